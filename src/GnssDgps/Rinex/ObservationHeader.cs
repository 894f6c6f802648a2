using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using GnssDgps.Timing;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Rinex;

/// <summary>The header of an observation file as it stands at the current record (RINEX 2.11 and 3.05).</summary>
internal sealed class ObservationHeader(VersionLine version, ReadingLog log, Dictionary<int, int> glonassChannels) : RinexHeader(version, log)
{
    private readonly StationComments comments = new();
    private string timeSystem = version.System switch { 'R' => "GLO", 'C' => "BDT", _ => "GPS" };
    private long timeSystemLine;

    public string TimeSystem => timeSystem;

    public bool HasCorrectedEvents { get; private set; }

    public Station Station { get; private set; } = new();

    /// <summary>RCV CLOCK OFFS APPL.</summary>
    public bool IsClockOffsetApplied { get; private set; }

    public ObservationTypes Types { get; } = new(version, log);

    /// <summary>The instant of a time tag that is written in the file's time system.</summary>
    public GpsTime ToGpsTime(GpsTime reading) => timeSystem switch
    {
        "GLO" or "UTC" => LeapSecondsAt(reading).FromUtcReading(reading),
        "BDT" or "BDS" => reading.AddSeconds(LeapSeconds.GpsMinusBeiDouSeconds),
        _ => reading,
    };

    protected override bool TryApply(HeaderLine line)
    {
        HasCorrectedEvents |= EventClock.SaysCorrected(line);
        bool isRead = TryRead(line);
        Station = comments.Annotate(Station);
        return isRead;
    }

    protected override void Complete(long line)
    {
        if (timeSystem is not ("GPS" or "GPST" or "GAL" or "QZS" or "IRN" or "GLO" or "UTC" or "BDT" or "BDS"))
        {
            throw Invalid(timeSystemLine, $"The time system '{timeSystem}' is none of GPS, GLO, GAL, BDT, QZS and IRN.");
        }

        if (Types.Complete() is (long faultLine, string cause))
        {
            throw Invalid(faultLine, cause);
        }

        if (Types.IsEmpty)
        {
            string label = Version.IsVersion2 ? "# / TYPES OF OBSERV" : "SYS / # / OBS TYPES";
            throw Invalid(line, $"The header lists no observation types ({label}), so the records cannot be read.");
        }
    }

    private bool TryRead(HeaderLine line)
    {
        switch (line.Label)
        {
            case "COMMENT":
                comments.Read(line);
                return true;
            case "RCV CLOCK OFFS APPL":
                IsClockOffsetApplied = line.Text(0, LabelColumn).Trim() == "1";
                return true;
            case "MARKER NAME":
                Station = Station with { MarkerName = line.Text(0, LabelColumn) };
                return true;
            case "REC # / TYPE / VERS":
                Station = Station with { ReceiverNumber = line.Text(0, 20), ReceiverType = line.Text(20, 20), ReceiverVersion = line.Text(40, 20) };
                return true;
            case "ANT # / TYPE":
                Station = Station with { AntennaNumber = line.Text(0, 20), AntennaType = line.Text(20, 20) };
                return true;
            case "APPROX POSITION XYZ":
                bool hasPosition = TryThreeNumbers(line.Content, out double x, out double y, out double z);
                Station = hasPosition ? Station with { MarkerPosition = (x, y, z) == (0, 0, 0) ? null : new Ecef(x, y, z) } : Station;
                return hasPosition;
            case "ANTENNA: DELTA H/E/N":
                bool hasOffset = TryThreeNumbers(line.Content, out double up, out double east, out double north);
                Station = hasOffset ? Station with { AntennaOffset = new Enu(east, north, up) } : Station;
                return hasOffset;
            case "TIME OF FIRST OBS":
                string named = string.Concat(line.Text(43, 17).Where(char.IsAsciiLetter)).ToUpperInvariant();
                (timeSystem, timeSystemLine) = (named.Length > 0 ? named : timeSystem, line.Number);
                return true;
            case "GLONASS SLOT / FRQ #":
                return TryGlonassChannels(line.Content);
            default:
                return Types.TryApply(line);
        }
    }

    /// <summary>Reads 3F14.4, where a blank is zero, or three numbers typed anywhere on the line.</summary>
    private static bool TryThreeNumbers(ReadOnlySpan<byte> content, out double first, out double second, out double third)
    {
        ReadOnlySpan<byte> words = content;
        second = third = 0;
        return (TryMetres(TextFields.TakeWord(ref words), out first) && TryMetres(TextFields.TakeWord(ref words), out second)
            && TryMetres(TextFields.TakeWord(ref words), out third))
            || (TryColumn(content, 0, out first) && TryColumn(content, 14, out second) && TryColumn(content, 28, out third));

        static bool TryColumn(ReadOnlySpan<byte> content, int start, out double value) => TryMetres(content.Field(start, 14), out value) || content.Field(start, 14).IsBlank();

        static bool TryMetres(ReadOnlySpan<byte> field, out double value) => field.TryNumber(out value) && Math.Abs(value) < 1e9;
    }

    private bool TryGlonassChannels(ReadOnlySpan<byte> content)
    {
        for (ReadOnlySpan<byte> rest = content.Field(3).TrimStart((byte)' '); !rest.IsBlank(); rest = rest.TrimStart((byte)' '))
        {
            if (!rest.TrySatellite('R', out SatelliteId satellite) || !rest.Field(3, 3).TryInteger(out int channel) || channel is < -7 or > 24)
            {
                return false;
            }

            glonassChannels[satellite.Number] = channel;
            rest = rest.Field(6);
        }

        return true;
    }
}
