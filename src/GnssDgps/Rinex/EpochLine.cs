using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.TextFormats;
using GnssDgps.Timing;

namespace GnssDgps.Rinex;

/// <summary>The line that opens an epoch or an event (RINEX 2.11 and 3.05).</summary>
/// <param name="Reading">The time tag in the file's time system; an event may have none.</param>
/// <param name="Flag">Whether observations follow, or which kind of event.</param>
/// <param name="Count">The satellites, or the event's header lines, that follow.</param>
/// <param name="ClockOffsetS">The receiver's clock offset, if given.</param>
internal readonly record struct EpochLine(GpsTime? Reading, EpochFlag Flag, int Count, double? ClockOffsetS)
{
    // Columns count from 0.
    private const int TimeWidth = 26;
    private const int Version2PointColumn = 18;
    private const int Version2FlagColumn = 28;
    private const int Version2CountColumn = 29;
    private const int Version2ClockColumn = 68;
    private const int Version3PointColumn = 21;
    private const int CountWidth = 3;
    private const int Version2ClockWidth = 12;
    private const int FurtherDigitCount = 5;

    public bool HasSatellites => Flag is EpochFlag.Ok or EpochFlag.PowerFailure or EpochFlag.CycleSlips;

    private bool IsValid => Flag is >= EpochFlag.Ok and <= EpochFlag.CycleSlips
        && Count is >= 0 and <= InputLimits.RecordsPerEpoch
        && (Reading is not null || !HasSatellites);

    public static bool TryParse(ReadOnlySpan<byte> line, bool isVersion2, out EpochLine epoch)
    {
        // The default is not valid: it announces observations and has no time.
        epoch = (isVersion2 ? FromVersion2(line) : FromVersion3(line)).GetValueOrDefault();
        return epoch.IsValid;
    }

    /// <summary>Whether a line that cannot be read has the point of the seconds in its place, where no line of values has one.</summary>
    public static bool Resembles(ReadOnlySpan<byte> line, bool isVersion2) =>
        line.At(isVersion2 ? Version2PointColumn : Version3PointColumn) == '.';

    /// <summary>Only its columns tell this line from a line of values, whose second value has its point in column 26.</summary>
    private static EpochLine? FromVersion2(ReadOnlySpan<byte> line)
    {
        bool hasGapBeforeFlag = line.Length > Version2FlagColumn && line[TimeWidth] == ' ' && line[TimeWidth + 1] == ' ';
        if (!hasGapBeforeFlag || !TryCount(line.Field(Version2CountColumn, CountWidth), out int count))
        {
            return null;
        }

        ReadOnlySpan<byte> time = line[..TimeWidth];
        byte flagDigit = line[Version2FlagColumn];
        if (time.IsBlank())
        {
            return new EpochLine(null, (EpochFlag)(flagDigit - '0'), count, null);
        }

        if (!Fields.TryTakeTime(ref time, out GpsTime reading) || !time.IsBlank())
        {
            return null;
        }

        EpochFlag flag = flagDigit == ' ' ? EpochFlag.Ok : (EpochFlag)(flagDigit - '0');
        return new EpochLine(reading, flag, count, Offset(line.Field(Version2ClockColumn, Version2ClockWidth)));
    }

    /// <summary>Read word by word, because writers misplace the columns. Zeros that a logger left in front are passed over.</summary>
    private static EpochLine? FromVersion3(ReadOnlySpan<byte> line)
    {
        line = line.TrimStart((byte)0);
        ReadOnlySpan<byte> rest = line.Field(1);
        bool hasTime = !rest.Field(0, TimeWidth).IsBlank();
        GpsTime reading = default;
        if (line.At(0) != '>' || (hasTime && !Fields.TryTakeTime(ref rest, out reading)))
        {
            return null;
        }

        rest = rest.TrimStart(" \t"u8);
        var flag = (EpochFlag)(rest.At(0) - '0');
        rest = rest.Field(1);
        if (!TryCount(TextFields.TakeWord(ref rest), out int count))
        {
            return null;
        }

        // RINEX 4.02 may add five more digits of the second after the clock offset, whose own field may be blank.
        ReadOnlySpan<byte> word = TextFields.TakeWord(ref rest);
        double? offsetS = null;
        if (!AreFurtherDigits(word))
        {
            offsetS = Offset(word);
            word = TextFields.TakeWord(ref rest);
        }

        if (AreFurtherDigits(word) && word.TryInteger(out int picoseconds))
        {
            reading = reading.AddSeconds(picoseconds * 1e-12);
        }

        return new EpochLine(hasTime ? reading : null, flag, count, offsetS);
    }

    private static bool AreFurtherDigits(ReadOnlySpan<byte> word) =>
        word.Length == FurtherDigitCount && !word.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    private static bool TryCount(ReadOnlySpan<byte> field, out int count) => field.TryInteger(out count) || field.IsBlank();

    private static double? Offset(ReadOnlySpan<byte> field) => field.TryNumber(out double seconds) ? seconds : null;
}
