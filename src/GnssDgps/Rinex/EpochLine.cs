using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.TextFormats;
using GnssDgps.Timing;

namespace GnssDgps.Rinex;

/// <summary>The line that opens an epoch or an event (RINEX 2.11 and 3.05).</summary>
/// <param name="Reading">The time tag in the file's time system; an event may have none.</param>
/// <param name="Flag">0 or 1 for observations, 2 to 6 for an event.</param>
/// <param name="Count">The satellites, or the event's header lines, that follow.</param>
/// <param name="ClockOffsetS">The receiver's clock offset, if given.</param>
internal readonly record struct EpochLine(GpsTime? Reading, int Flag, int Count, double? ClockOffsetS)
{
    private const int TimeWidth = 26;

    public bool HasSatellites => Flag is 0 or 1 or 6;

    private bool IsValid => Flag is >= 0 and <= 6 && Count is >= 0 and <= InputLimits.RecordsPerEpoch && (Reading is not null || !HasSatellites);

    public static bool TryParse(ReadOnlySpan<byte> line, bool isVersion2, out EpochLine epoch)
    {
        epoch = (isVersion2 ? FromVersion2(line) : FromVersion3(line)) ?? new EpochLine(null, -1, 0, null);
        return epoch.IsValid;
    }

    /// <summary>Whether a line that cannot be read has the point of the seconds in its place, where no line of values has one.</summary>
    public static bool Resembles(ReadOnlySpan<byte> line, bool isVersion2) => line.At(isVersion2 ? 18 : 21) == '.';

    /// <summary>Only its columns tell this line from a line of values, whose second value has its point in column 26.</summary>
    private static EpochLine? FromVersion2(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> time = line.Field(0, TimeWidth);
        if (line.Length < 29 || line[26] != ' ' || line[27] != ' ' || !TryCount(line.Field(29, 3), out int count))
        {
            return null;
        }

        return time.IsBlank() ? new EpochLine(null, line[28] - '0', count, null)
            : Fields.TryTakeTime(ref time, out GpsTime reading) && time.IsBlank() ? new EpochLine(reading, line[28] == ' ' ? 0 : line[28] - '0', count, Offset(line.Field(68, 12)))
            : null;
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
        int flag = rest.At(0) - '0';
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
        word.Length == 5 && !word.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    private static bool TryCount(ReadOnlySpan<byte> field, out int count) => field.TryInteger(out count) || field.IsBlank();

    private static double? Offset(ReadOnlySpan<byte> field) => field.TryNumber(out double seconds) ? seconds : null;
}
