using GnssDgps.Observations;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>Gives NovAtel's numbers their RINEX names (OEM7 manual, "PRN Numbers" and the RANGE log's channel tracking status).</summary>
internal static class NovAtelSignals
{
    /// <summary>What is added to a GLONASS slot, and to a frequency channel.</summary>
    private const int SlotOffset = 37, ChannelOffset = 7;

    public static GnssSystem? System(int number) => number switch
    {
        0 => GnssSystem.Gps,
        1 => GnssSystem.Glonass,
        2 => GnssSystem.Sbas,
        3 => GnssSystem.Galileo,
        4 => GnssSystem.BeiDou,
        5 => GnssSystem.Qzss,
        6 => GnssSystem.NavIC,
        _ => null,
    };

    /// <summary>Null for a number that names no satellite, such as that of a GLONASS satellite whose slot is not known yet.</summary>
    public static SatelliteId? Satellite(GnssSystem system, int prn) => (system, prn) switch
    {
        (GnssSystem.Gps, >= 1 and <= 32) or (GnssSystem.Galileo, >= 1 and <= 36) => new SatelliteId(system, prn),
        (GnssSystem.BeiDou, >= 1 and <= 63) or (GnssSystem.NavIC, >= 1 and <= 14) => new SatelliteId(system, prn),
        (GnssSystem.Glonass, > SlotOffset and <= SlotOffset + 32) => new SatelliteId(system, prn - SlotOffset),
        (GnssSystem.Sbas, >= 120 and <= 158) => new SatelliteId(system, prn - 100),
        (GnssSystem.Qzss, >= 193 and <= 202) => new SatelliteId(system, prn - 192),
        _ => null,
    };

    /// <summary>Null if there is no such channel. Satellites used channels up to 13 before 2005.</summary>
    public static int? GlonassChannel(int field) => field - ChannelOffset is <= 13 and int channel ? channel : null;

    public static SignalId? Signal(GnssSystem system, int signalType) => (system, signalType) switch
    {
        (GnssSystem.Gps or GnssSystem.Glonass or GnssSystem.Qzss or GnssSystem.Sbas, 0) or (GnssSystem.Galileo, 2) => new(1, 'C'),
        (GnssSystem.Gps or GnssSystem.Glonass, 5) => new(2, 'P'),
        (GnssSystem.Gps, 9) => new(2, 'W'),
        (GnssSystem.Gps or GnssSystem.Qzss, 14) or (GnssSystem.Galileo, 12) => new(5, 'Q'),
        (GnssSystem.Gps or GnssSystem.Qzss, 16) => new(1, 'L'),
        (GnssSystem.Gps or GnssSystem.Qzss, 17) => new(2, 'S'),
        (GnssSystem.Qzss, 27) => new(6, 'L'),
        (GnssSystem.Glonass, 1) => new(2, 'C'),
        (GnssSystem.Glonass, 6) => new(3, 'Q'),
        (GnssSystem.Galileo, 6) => new(6, 'B'),
        (GnssSystem.Galileo, 7) => new(6, 'C'),
        (GnssSystem.Galileo, 17) => new(7, 'Q'),
        (GnssSystem.Galileo, 20) => new(8, 'Q'),
        (GnssSystem.BeiDou, 0 or 4) => new(2, 'I'),
        (GnssSystem.BeiDou, 1 or 5) => new(7, 'I'),
        (GnssSystem.BeiDou, 2 or 6) => new(6, 'I'),
        (GnssSystem.BeiDou, 7) => new(1, 'P'),
        (GnssSystem.BeiDou, 9) => new(5, 'P'),
        (GnssSystem.BeiDou, 11) => new(7, 'D'),
        (GnssSystem.Sbas, 6) => new(5, 'I'),
        (GnssSystem.NavIC, 0) => new(5, 'A'),
        _ => null,
    };
}
