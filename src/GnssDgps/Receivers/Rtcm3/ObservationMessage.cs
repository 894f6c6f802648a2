using GnssDgps.Computing;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>A message of measurements, kept as sent until the week and the GLONASS channels are known.</summary>
/// <param name="System">The constellation.</param>
/// <param name="Level">4 to 7 for MSM4 to MSM7; 1 for 1002 and 1010, and 2 for 1004 and 1012, which is their number of bands.</param>
/// <param name="StationId">DF003.</param>
/// <param name="Day">GLONASS's day of the week, 7 if unknown; 0 for the other systems.</param>
/// <param name="Milliseconds">Into the system's week; for GLONASS into the Moscow day.</param>
/// <param name="HasSequel">Whether more messages of the same epoch follow.</param>
internal readonly record struct ObservationMessage(GnssSystem System, int Level, int StationId, int Day, int Milliseconds, bool HasSequel)
{
    public const int UnknownDay = 7;

    public ReadOnlyMemory<byte> Payload { get; init; }

    /// <summary>In a stream, the set-up that was last stated before it.</summary>
    public Station? Station { get; init; }

    /// <summary>In a file, how many observation messages came before it.</summary>
    public int Place { get; init; }

    /// <summary>Whether a frame was damaged since the message before it.</summary>
    public bool FollowsDamage { get; init; }

    public bool IsMsm => Level >= 4;

    /// <summary>A GLONASS day may end with a leap second.</summary>
    public bool HasValidTime => Milliseconds < 1000 * (System == GnssSystem.Glonass ? GpsTime.SecondsPerDay + 1 : GpsTime.SecondsPerWeek);

    /// <summary>The header; null for other messages, which include those that give ranges only modulo a millisecond.</summary>
    public static ObservationMessage? Parse(ReadOnlySpan<byte> payload)
    {
        var bits = new BitReader(payload);
        int number = (int)bits.Unsigned(12);
        int station = (int)bits.Unsigned(12);
        if (number is 1002 or 1004)
        {
            return new(GnssSystem.Gps, number == 1002 ? 1 : 2, station, 0, (int)bits.Unsigned(30), bits.Flag());
        }

        if (number is 1010 or 1012)
        {
            return new(GnssSystem.Glonass, number == 1010 ? 1 : 2, station, UnknownDay, (int)bits.Unsigned(27), bits.Flag());
        }

        if (number is < 1074 or > 1137 || number % 10 is < 4 or > 7)
        {
            return null;
        }

        ReadOnlySpan<GnssSystem> byDecade =
        [
            GnssSystem.Gps,
            GnssSystem.Glonass,
            GnssSystem.Galileo,
            GnssSystem.Sbas,
            GnssSystem.Qzss,
            GnssSystem.BeiDou,
            GnssSystem.NavIC,
        ];
        GnssSystem system = byDecade[(number - 1070) / 10];
        int dayBits = system == GnssSystem.Glonass ? 3 : 0;
        return new(system, number % 10, station, (int)bits.Unsigned(dayBits), (int)bits.Unsigned(30 - dayBits), bits.Flag());
    }
}
