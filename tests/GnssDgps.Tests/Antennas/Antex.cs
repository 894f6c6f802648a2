using System.Text;
using GnssDgps.Antennas;
using GnssDgps.Input;
using static System.FormattableString;

namespace GnssDgps.Tests.Antennas;

/// <summary>Writes small ANTEX files, with zenith angles 0°, 45° and 90° and values in millimetres.</summary>
internal static class Antex
{
    public static string File(params string[] entries) =>
        Line("     1.4            M", "ANTEX VERSION / SYST") + Line("A", "PCV TYPE / REFANT") + Line("", "END OF HEADER") + string.Concat(entries);

    public static string Entry(string name, double azimuthStepDeg, params string[] frequencies) =>
        Line("", "START OF ANTENNA") + Line(name, "TYPE / SERIAL NO") + Line(Invariant($"{azimuthStepDeg,8:F1}"), "DAZI") + Line("     0.0  90.0  45.0", "ZEN1 / ZEN2 / DZEN")
        + Line(Invariant($"{frequencies.Length,6}"), "# OF FREQUENCIES") + string.Concat(frequencies) + Line("", "END OF ANTENNA");

    /// <summary>The first row is NOAZI; any others are spread evenly from 0° to 360°.</summary>
    public static string Frequency(string code, double north, double east, double up, params double[][] rows) =>
        Line($"   {code}", "START OF FREQUENCY") + Line(Invariant($"{north,10:F2}{east,10:F2}{up,10:F2}"), "NORTH / EAST / UP")
        + string.Concat(rows.DefaultIfEmpty([0, 0, 0]).Select((row, i) =>
            (i == 0 ? "   NOAZI" : Invariant($"{360.0 * (i - 1) / (rows.Length - 2),8:F1}")) + string.Concat(row.Select(value => Invariant($"{value,8:F2}"))) + "\n"))
        + Line($"   {code}", "END OF FREQUENCY");

    /// <summary>An antenna with only a height, the same at every frequency.</summary>
    public static string Raised(string name, double up) => Entry(name, 0, Frequency("G01", 0, 0, up));

    public static AntennaCalibrations Load(string text) => AntennaCalibrations.Load(InputSource.FromStream(new MemoryStream(Encoding.ASCII.GetBytes(text)), "own.atx"));

    public static string Line(string content, string label) => $"{content,-60}{label}\n";
}
