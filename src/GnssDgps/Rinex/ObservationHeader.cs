using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using GnssDgps.Timing;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Rinex;

/// <summary>The header of an observation file as it stands at the current record (RINEX 2.11 and 3.05).</summary>
internal sealed class ObservationHeader(VersionLine version, ReadingLog log, Dictionary<int, int> glonassChannels)
    : RinexHeader(version, log)
{
    /// <summary>The width of a length in metres, F14.4.</summary>
    private const int MetresWidth = 14;

    /// <summary>F14.4 has nine places before its point.</summary>
    private const double LargestLengthM = 1e9;

    /// <summary>GLONASS's frequency channels are now -7 to 6, and once went up to 24.</summary>
    private const int LowestChannel = -7;
    private const int HighestChannel = 24;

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
                Station = Station with
                {
                    ReceiverNumber = line.Text(0, 20),
                    ReceiverType = line.Text(20, 20),
                    ReceiverVersion = line.Text(40, 20),
                };
                return true;
            case "ANT # / TYPE":
                Station = Station with { AntennaNumber = line.Text(0, 20), AntennaType = line.Text(20, 20) };
                return true;
            case "APPROX POSITION XYZ":
                return TryPosition(line.Content);
            case "ANTENNA: DELTA H/E/N":
                return TryAntennaOffset(line.Content);
            case "TIME OF FIRST OBS":
                ReadTimeSystem(line);
                return true;
            case "GLONASS SLOT / FRQ #":
                return TryGlonassChannels(line.Content);
            default:
                return Types.TryApply(line);
        }
    }

    /// <summary>Writers that do not know the position put zeros.</summary>
    private bool TryPosition(ReadOnlySpan<byte> content)
    {
        if (!TryThreeNumbers(content, out double x, out double y, out double z))
        {
            return false;
        }

        bool isUnknown = x == 0 && y == 0 && z == 0;
        Station = Station with { MarkerPosition = isUnknown ? null : new Ecef(x, y, z) };
        return true;
    }

    private bool TryAntennaOffset(ReadOnlySpan<byte> content)
    {
        if (!TryThreeNumbers(content, out double up, out double east, out double north))
        {
            return false;
        }

        Station = Station with { AntennaOffset = new Enu(east, north, up) };
        return true;
    }

    /// <summary>Takes the letters after the time of the first observation, wherever they stand.</summary>
    private void ReadTimeSystem(HeaderLine line)
    {
        const int TimeWidth = 43;
        string afterTime = line.Text(TimeWidth, LabelColumn - TimeWidth);
        string named = string.Concat(afterTime.Where(char.IsAsciiLetter)).ToUpperInvariant();
        timeSystem = named.Length > 0 ? named : timeSystem;
        timeSystemLine = line.Number;
    }

    /// <summary>Reads 3F14.4, where a blank is zero, or three numbers typed anywhere on the line.</summary>
    private static bool TryThreeNumbers(ReadOnlySpan<byte> content, out double first, out double second, out double third)
    {
        ReadOnlySpan<byte> words = content;
        second = 0;
        third = 0;
        bool areWords = TryMetres(TextFields.TakeWord(ref words), out first)
            && TryMetres(TextFields.TakeWord(ref words), out second)
            && TryMetres(TextFields.TakeWord(ref words), out third);
        if (areWords)
        {
            return true;
        }

        return TryColumn(content.Field(0, MetresWidth), out first)
            && TryColumn(content.Field(MetresWidth, MetresWidth), out second)
            && TryColumn(content.Field(2 * MetresWidth, MetresWidth), out third);

        static bool TryColumn(ReadOnlySpan<byte> field, out double value) => TryMetres(field, out value) || field.IsBlank();

        static bool TryMetres(ReadOnlySpan<byte> field, out double value) => field.TryNumber(out value) && Math.Abs(value) < LargestLengthM;
    }

    private bool TryGlonassChannels(ReadOnlySpan<byte> content)
    {
        for (ReadOnlySpan<byte> rest = content.Field(3).TrimStart((byte)' '); !rest.IsBlank(); rest = rest.TrimStart((byte)' '))
        {
            if (!rest.TrySatellite('R', out SatelliteId satellite)
                || !rest.Field(3, 3).TryInteger(out int channel)
                || channel is < LowestChannel or > HighestChannel)
            {
                return false;
            }

            glonassChannels[satellite.Number] = channel;
            rest = rest.Field(6);
        }

        return true;
    }
}
