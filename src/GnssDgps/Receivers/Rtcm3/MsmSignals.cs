using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>What the bits of an MSM's satellite and signal masks stand for (DF394, DF395).</summary>
internal static class MsmSignals
{
    /// <summary>The satellite of a mask bit, counted from 1. SBAS starts at PRN 120.</summary>
    public static SatelliteId Satellite(GnssSystem system, int bit) => new(system, system == GnssSystem.Sbas ? bit + 19 : bit);

    /// <summary>The signal of a mask bit, counted from 1; null for a reserved one.</summary>
    /// <remarks>QZSS's signal 3 is not in RTCM 10403.3; Trimble and Septentrio receivers send L1C/B under it.</remarks>
    public static SignalId? Signal(GnssSystem system, int bit)
    {
        ReadOnlySpan<byte> names = system switch
        {
            GnssSystem.Gps => "-- 1C 1P 1W -- -- -- 2C 2P 2W -- -- -- -- 2S 2L 2X -- -- -- -- 5I 5Q 5X -- -- -- -- -- 1S 1L 1X"u8,
            GnssSystem.Glonass => "-- 1C 1P -- -- -- -- 2C 2P"u8,
            GnssSystem.Galileo => "-- 1C 1A 1B 1X 1Z -- 6C 6A 6B 6X 6Z -- 7I 7Q 7X -- 8I 8Q 8X -- 5I 5Q 5X"u8,
            GnssSystem.BeiDou => "-- 2I 2Q 2X -- -- -- 6I 6Q 6X -- -- -- 7I 7Q 7X -- -- -- -- -- 5D 5P 5X 7D -- -- -- -- 1D 1P 1X"u8,
            GnssSystem.Qzss => "-- 1C 1E -- -- -- -- -- 6S 6L 6X -- -- -- 2S 2L 2X -- -- -- -- 5I 5Q 5X -- -- -- -- -- 1S 1L 1X"u8,
            GnssSystem.Sbas => "-- 1C -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- 5I 5Q 5X"u8,
            _ => "-- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- -- 5A"u8,
        };
        int at = 3 * (bit - 1);
        return at < names.Length && names[at] != '-' ? new SignalId(names[at] - '0', (char)names[at + 1]) : null;
    }
}
