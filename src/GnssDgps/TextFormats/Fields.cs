using GnssDgps.Computing;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.TextFormats;

/// <summary>Reads times and satellite names as RINEX and the IGS's other text formats write them.</summary>
internal static class Fields
{
    /// <summary>Takes year, month, day, hour, minute and second off the front. Two-digit years run from 1980 to 2079.</summary>
    public static bool TryTakeTime(ref ReadOnlySpan<byte> text, out GpsTime reading)
    {
        reading = default;
        return TakeInteger(ref text, out int year) && year >= 0 && TakeInteger(ref text, out int month)
            && TakeInteger(ref text, out int day)
            && TakeInteger(ref text, out int hour) && TakeInteger(ref text, out int minute)
            && TextFields.TakeWord(ref text).TryNumber(out double second)
            && GpsTime.TryFromCalendar(year + (year < 80 ? 2000 : year < 100 ? 1900 : 0), month, day, hour, minute, second, out reading);
    }

    /// <summary>Reads three columns such as "G05", "G 5" or " 5", where a blank letter stands for <paramref name="unnamed"/>.</summary>
    public static bool TrySatellite(this ReadOnlySpan<byte> field, char unnamed, out SatelliteId satellite)
    {
        satellite = default;
        if (field.Length < 3)
        {
            return false;
        }

        uint tens = field[1] == ' ' ? 0 : (uint)(field[1] - '0');
        uint units = (uint)(field[2] - '0');
        if (tens > 9
            || units > 9
            || tens + units == 0
            || !GnssSystems.TryFromLetter(field[0] == ' ' ? unnamed : (char)field[0], out GnssSystem system))
        {
            return false;
        }

        satellite = new SatelliteId(system, (int)((tens * 10) + units));
        return true;
    }

    private static bool TakeInteger(ref ReadOnlySpan<byte> text, out int value) => TextFields.TakeWord(ref text).TryInteger(out value);
}
