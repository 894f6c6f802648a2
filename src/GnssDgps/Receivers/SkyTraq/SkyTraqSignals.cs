using GnssDgps.Observations;

namespace GnssDgps.Receivers.SkyTraq;

/// <summary>Gives SkyTraq's numbers their RINEX names.</summary>
internal static class SkyTraqSignals
{
    /// <summary>The system in the low half of a type byte of the extended messages.</summary>
    public static GnssSystem? System(byte types) => (types & 15) switch
    {
        0 => GnssSystem.Gps,
        1 => GnssSystem.Sbas,
        2 => GnssSystem.Glonass,
        3 => GnssSystem.Galileo,
        4 => GnssSystem.Qzss,
        5 => GnssSystem.BeiDou,
        6 => GnssSystem.NavIC,
        _ => null,
    };

    /// <summary>The signal in the high half of a type byte.</summary>
    public static SignalId? Signal(GnssSystem system, byte types) => (system, types >> 4) switch
    {
        (GnssSystem.BeiDou, 0) => new(2, 'I'),
        (GnssSystem.BeiDou, 5) => new(7, 'I'),
        (GnssSystem.BeiDou, 7) => new(6, 'I'),
        (GnssSystem.NavIC, 0 or 4) => new(5, 'A'),
        (_, 0) => new(1, 'C'),
        (GnssSystem.Gps or GnssSystem.Qzss or GnssSystem.BeiDou, 1) => new(1, 'X'),
        (GnssSystem.Gps or GnssSystem.Qzss, 2) => new(2, 'X'),
        (GnssSystem.Gps or GnssSystem.Qzss or GnssSystem.Galileo or GnssSystem.BeiDou, 4) => new(5, 'X'),
        (GnssSystem.Galileo, 5) => new(7, 'X'),
        (GnssSystem.Galileo or GnssSystem.Qzss, 6) => new(6, 'X'),
        (GnssSystem.Glonass, 2) => new(2, 'C'),
        (GnssSystem.Glonass, 4) => new(3, 'X'),
        _ => null,
    };

    /// <summary>Null for a number that the system cannot have.</summary>
    public static SatelliteId? Satellite(GnssSystem system, int svid) => (system, svid) switch
    {
        (GnssSystem.Gps or GnssSystem.Glonass, >= 1 and <= 32) or (GnssSystem.Galileo, >= 1 and <= 36) => new SatelliteId(system, svid),
        (GnssSystem.BeiDou, >= 1 and <= 63) or (GnssSystem.NavIC, >= 1 and <= 14) => new SatelliteId(system, svid),
        (GnssSystem.Sbas, >= 120 and <= 158) => new SatelliteId(system, svid - 100),
        (GnssSystem.Qzss, >= 193 and <= 202) => new SatelliteId(system, svid - 192),
        _ => null,
    };

    /// <summary>The satellite in the Venus measurements, which number all systems in one series.</summary>
    public static SatelliteId? VenusSatellite(int svid) => svid switch
    {
        <= 64 => Satellite(GnssSystem.Gps, svid),
        <= 96 => Satellite(GnssSystem.Glonass, svid - 64),
        <= 200 => Satellite(GnssSystem.Qzss, svid),
        <= 240 => Satellite(GnssSystem.BeiDou, svid - 200),
        _ => Satellite(GnssSystem.NavIC, svid - 240),
    };

    public static bool IsGlonassChannel(int channel) => channel is >= -7 and <= 6;
}
