using System.Globalization;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Products;

/// <summary>Small invented products, laid out by their specifications. Times are minutes after the start of 2021-03-04, day 63.</summary>
internal static class ProductText
{
    public static readonly SatelliteId G01 = SatelliteId.Parse("G01");
    public static readonly SatelliteId G02 = SatelliteId.Parse("G02");

    private static readonly DateTime Midnight = new(2021, 3, 4);

    public static GpsTime At(double minutes) => GpsTime.FromCalendar(Midnight.AddMinutes(minutes));

    public static double[] Minutes(GpsTime[] times) => Array.ConvertAll(times, time => (time - At(0)) / 60);

    /// <summary>The files are named a, b, c and so on.</summary>
    public static PreciseProducts Load(params string[] texts) =>
        PreciseProducts.Load(texts.Select((text, index) => Source(text, $"{(char)('a' + index)}")));

    /// <summary>Seven lines. It claims 96 epochs, and accuracies of 2^5 mm for G01 and none for G02.</summary>
    public static string Sp3Header(string timeSystem = "GPS", string agency = "TEST") =>
        $"#dP2021  3  4  0  0  0.00000000      96 ORBIT IGb14 FIT {agency,4}\n"
        + "## 2147 345600.00000000   900.00000000 59277 0.0000000000000\n"
        + "+    2   G01G02  0  0  0  0  0  0  0  0  0  0  0  0  0  0  0\n"
        + "++         5  0  0  0  0  0  0  0  0  0  0  0  0  0  0  0  0\n"
        + $"%c M  cc {timeSystem} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc\n"
        + "%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc\n"
        + "/* PCV:IGS14_2148 OL/AL:FES2004  NONE     Y  ORB:CMB CLK:CMB\n";

    public static string Epoch(double minutes) => Invariant($"*  {Midnight.AddMinutes(minutes):yyyy MM dd HH mm ss}.00000000\n");

    /// <summary>The flags are columns 75 to 80.</summary>
    public static string Position(string satellite = "G01", double xKm = 15_000, double clockUs = 100, string flags = "") =>
        Invariant($"P{satellite}{xKm,14:F6}{-12_000.25,14:F6}{18_000.125,14:F6}{clockUs,14:F6}{"",14}{flags}").TrimEnd() + "\n";

    /// <summary>G01 alone, with one clock throughout.</summary>
    public static string Sp3(double clockUs, params double[] minutes) =>
        Sp3Header() + string.Concat(minutes.Select(each => Epoch(each) + Position(clockUs: clockUs))) + "EOF\n";

    /// <summary>Six lines.</summary>
    public static string ClockHeader(string version = "3.00", string timeSystem = "GPS")
    {
        bool isWide = version == "3.04";
        (string Content, string Label)[] lines =
        [
            (isWide ? $"{version,-21}C{"G",21}" : $"{version,9}           CLOCK DATA", "RINEX VERSION / TYPE"),
            ($"   {timeSystem}", "TIME SYSTEM ID"),
            ("TST  A test", "ANALYSIS CENTER"),
            ("     1    IGb14 : a frame", "# OF SOLN STA / TRF"),
            ("G program           igs14_2148.atx", "SYS / PCVS APPLIED"),
            ("", "END OF HEADER"),
        ];
        return string.Concat(lines.Select(line => $"{line.Content.PadRight(isWide ? 65 : 60)}{line.Label}\n"));
    }

    public static string Clock(double minutes, double offsetS, string name = "AS G01 ", int count = 1) => Invariant(
        $"{name} {Midnight.AddMinutes(minutes):yyyy MM dd HH mm ss}.000000{count,3}   {offsetS,19:0.000000000000E+00}\n");

    public static string Clocks(double offsetS, params double[] minutes) =>
        ClockHeader() + string.Concat(minutes.Select(each => Clock(each, offsetS)));

    /// <summary>The records begin on line 6.</summary>
    public static string Biases(string records, string keyword = " TIME_SYSTEM                             G") =>
        $"%=BIA 1.00 TST 2021:070:00000 TST 2021:063:00000 2021:064:00000 A 00000001\n+BIAS/DESCRIPTION\n{keyword}\n-BIAS/DESCRIPTION\n"
        + $"+BIAS/SOLUTION\n{records}-BIAS/SOLUTION\n%=ENDBIA\n";

    /// <summary>One signal makes an OSB and two a DSB.</summary>
    public static string Bias(
        string signals, double value, string who = "G01", string unit = "ns", string span = "2021:063:00000 2021:064:00000") =>
        Invariant($" {(signals.Length > 3 ? "DSB" : "OSB")}  G063 {who,-13} {signals,-9} {span} {unit,-4} {value,21:F4}      0.0100\n");

    /// <summary>Eight lines. Row r and tide t, from 1, hold r/100 + t/100,000 metres or -(10 r + t/10) degrees.</summary>
    public static string Site(string name, string place = "") =>
        $"  {name}\n$$ {name}, RADI TANG  {place}\n" + string.Concat(Enumerable.Range(1, 6).Select(row =>
            " " + string.Concat(Enumerable.Range(1, 11).Select(tide => row <= 3
                ? Invariant($" .0{row}0{tide:00}")
                : (-(row * 10) - (tide / 10.0)).ToString("F1", CultureInfo.InvariantCulture).PadLeft(7))) + "\n"));

    /// <summary>Five lines.</summary>
    public static string WeatherHeader(string version = "3.05", string types = "     3    HR    PR    TD", string marker = "ROOF") =>
        Line($"{version,9}           METEOROLOGICAL DATA", "RINEX VERSION / TYPE") + Line(marker, "MARKER NAME")
        + Line(types, "# / TYPES OF OBSERV") + Line($"{"0.0",14}{"0.0",14}{"0.0",14}{"123.5",14} PR", "SENSOR POS XYZ/H")
        + Line("", "END OF HEADER");

    public static string Reading(double minutes, params double[] values) =>
        Invariant($" {Midnight.AddMinutes(minutes):yyyy MM dd HH mm ss}")
        + string.Concat(values.Select(value => Invariant($"{value,7:F1}"))) + "\n";

    /// <summary>MJD 59277 is 2021-03-04.</summary>
    public static string Poles() => "version 2\nA test\n  MJD      Xpole   Ypole  UT1-UTC    LOD\n             10**-6\"        .1us\n"
        + "59276.50   50000  380000 -1700000   100\n59277.50   52000  381000 -1700100   100\n";

    /// <summary>Four lines.</summary>
    public static string Geo(string start = "S23 2021 03 04 00 01 04") =>
        NavigationRecord(start, 0, 0, 345_660, 35_950.5, 0, 0, 0, 22_030.25, 0, 0, 4, 1.5, 0, 0, 17);
}
