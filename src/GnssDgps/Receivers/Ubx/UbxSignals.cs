using GnssDgps.Observations;

namespace GnssDgps.Receivers.Ubx;

/// <summary>Gives u-blox's numbers their RINEX names (interface description, "GNSS, satellite, and signal identifiers").</summary>
internal static class UbxSignals
{
    /// <summary>The svId of a GLONASS satellite whose slot the receiver does not know yet.</summary>
    public const int UnknownSlot = 255;

    /// <summary>Null for IMES and for numbers that were not assigned when this was written.</summary>
    public static GnssSystem? System(int gnssId) => gnssId switch
    {
        0 => GnssSystem.Gps,
        1 => GnssSystem.Sbas,
        2 => GnssSystem.Galileo,
        3 => GnssSystem.BeiDou,
        5 => GnssSystem.Qzss,
        6 => GnssSystem.Glonass,
        7 => GnssSystem.NavIC,
        _ => null,
    };

    /// <summary>Null for a number that the system cannot have.</summary>
    public static SatelliteId? Satellite(GnssSystem system, int svId) => (system, svId) switch
    {
        (GnssSystem.Sbas, >= 120 and <= 158) => new SatelliteId(system, svId - 100),
        (GnssSystem.Gps or GnssSystem.Glonass, >= 1 and <= 32)
            or (GnssSystem.Galileo, >= 1 and <= 36)
            or (GnssSystem.BeiDou, >= 1 and <= 63)
            or (GnssSystem.Qzss, >= 1 and <= 10)
            or (GnssSystem.NavIC, >= 1 and <= 14) => new SatelliteId(system, svId),
        _ => null,
    };

    /// <summary>The satellite in RXM-RAW and RXM-SFRB, which number all systems in one series.</summary>
    public static SatelliteId? LegacySatellite(int number) => number switch
    {
        <= 32 => Satellite(GnssSystem.Gps, number),
        <= 158 => Satellite(GnssSystem.Sbas, number),
        _ => Satellite(GnssSystem.Qzss, number - 192),
    };

    /// <summary>The frequency channel of a freqId; null if there is none such.</summary>
    public static int? GlonassChannel(int freqId) => freqId <= 13 ? freqId - 7 : null;

    public static SignalId? Signal(GnssSystem system, int sigId) => (system, sigId) switch
    {
        (GnssSystem.BeiDou, 0 or 1) => new(2, 'I'),
        (GnssSystem.BeiDou, 2 or 3) => new(7, 'I'),
        (GnssSystem.BeiDou, 4 or 10) => new(6, 'I'),
        (GnssSystem.BeiDou, 5) => new(1, 'P'),
        (GnssSystem.BeiDou, 6) => new(1, 'D'),
        (GnssSystem.BeiDou, 7) => new(5, 'P'),
        (GnssSystem.BeiDou, 8) => new(5, 'D'),
        (GnssSystem.NavIC, 0) => new(5, 'A'),
        (_, 0) => new(1, 'C'),
        (GnssSystem.Gps, 3) or (GnssSystem.Qzss, 5) => new(2, 'L'),
        (GnssSystem.Gps or GnssSystem.Qzss, 4) => new(2, 'S'),
        (GnssSystem.Gps, 6) or (GnssSystem.Galileo, 3) or (GnssSystem.Qzss, 8) => new(5, 'I'),
        (GnssSystem.Gps, 7) or (GnssSystem.Galileo, 4) or (GnssSystem.Qzss, 9) => new(5, 'Q'),
        (GnssSystem.Galileo, 1) => new(1, 'B'),
        (GnssSystem.Galileo, 5) => new(7, 'I'),
        (GnssSystem.Galileo, 6) => new(7, 'Q'),
        (GnssSystem.Galileo, 8) => new(6, 'B'),
        (GnssSystem.Galileo, 9) => new(6, 'C'),
        (GnssSystem.Galileo, 10) => new(6, 'A'),
        (GnssSystem.Qzss, 1) => new(1, 'Z'),
        (GnssSystem.Qzss, 12) => new(1, 'E'),
        (GnssSystem.Glonass, 2) => new(2, 'C'),
        _ => null,
    };
}
