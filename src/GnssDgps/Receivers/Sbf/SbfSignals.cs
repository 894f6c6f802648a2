using GnssDgps.Observations;

namespace GnssDgps.Receivers.Sbf;

/// <summary>Septentrio's numbers for satellites and signals (mosaic-X5 reference guide, "SVID" and "Signal type").</summary>
internal static class SbfSignals
{
    /// <summary>The SVID of a GLONASS satellite whose slot the receiver does not know yet.</summary>
    public const int UnknownSlot = 62;

    /// <summary>The signal number of Galileo E5b.</summary>
    public const int GalileoE5b = 21;

    public static SatelliteId? Satellite(int svid) => svid switch
    {
        >= 1 and <= 37 => new SatelliteId(GnssSystem.Gps, svid),
        >= 38 and <= 61 => new SatelliteId(GnssSystem.Glonass, svid - 37),
        >= 63 and <= 68 => new SatelliteId(GnssSystem.Glonass, svid - 38),
        >= 71 and <= 106 => new SatelliteId(GnssSystem.Galileo, svid - 70),
        >= 120 and <= 140 => new SatelliteId(GnssSystem.Sbas, svid - 100),
        >= 141 and <= 180 => new SatelliteId(GnssSystem.BeiDou, svid - 140),
        >= 181 and <= 190 => new SatelliteId(GnssSystem.Qzss, svid - 180),
        >= 191 and <= 197 => new SatelliteId(GnssSystem.NavIC, svid - 190),
        >= 198 and <= 215 => new SatelliteId(GnssSystem.Sbas, svid - 157),
        >= 216 and <= 222 => new SatelliteId(GnssSystem.NavIC, svid - 208),
        >= 223 and <= 245 => new SatelliteId(GnssSystem.BeiDou, svid - 182),
        _ => null,
    };

    /// <summary>The channel that FreqNr names, with its offset of 8; null if there is none such.</summary>
    public static int? GlonassChannel(int frequencyNumber) => frequencyNumber is >= 1 and <= 21 ? frequencyNumber - 8 : null;

    /// <summary>The signal's number: the low five bits of Type or, where they are all set, 32 more than the top five of another.</summary>
    public static int Number(byte type, byte extension) => (type & 31) == 31 ? 32 + (extension >> 3) : type & 31;

    /// <summary>Whether the top three bits of Type name the main antenna.</summary>
    public static bool IsMainAntenna(byte type) => type >> 5 == 0;

    /// <summary>Null for a number that the system does not have, or that has no RINEX name.</summary>
    public static SignalId? Signal(GnssSystem system, int number, bool tracksE6B) => (system, number) switch
    {
        (GnssSystem.Gps, 0) or (GnssSystem.Qzss, 6) or (GnssSystem.Glonass, 8) => new SignalId(1, 'C'),
        (GnssSystem.Galileo, 17) or (GnssSystem.Sbas, 24) => new SignalId(1, 'C'),
        (GnssSystem.Gps, 1) => new SignalId(1, 'W'),
        (GnssSystem.Gps, 2) => new SignalId(2, 'W'),
        (GnssSystem.Gps, 3) or (GnssSystem.Qzss, 7) => new SignalId(2, 'L'),
        (GnssSystem.Gps, 4) or (GnssSystem.Galileo, 20) or (GnssSystem.Qzss, 26) => new SignalId(5, 'Q'),
        (GnssSystem.Gps, 5) or (GnssSystem.Qzss, 32) => new SignalId(1, 'L'),
        (GnssSystem.Glonass, 9) or (GnssSystem.BeiDou, 13) => new SignalId(1, 'P'),
        (GnssSystem.Glonass, 10) => new SignalId(2, 'P'),
        (GnssSystem.Glonass, 11) => new SignalId(2, 'C'),
        (GnssSystem.Glonass, 12) => new SignalId(3, 'Q'),
        (GnssSystem.BeiDou, 14) or (GnssSystem.Qzss, 39) => new SignalId(5, 'P'),
        (GnssSystem.NavIC, 15) => new SignalId(5, 'A'),
        (GnssSystem.Galileo, 19) => new SignalId(6, tracksE6B ? 'B' : 'C'),
        (GnssSystem.Galileo, GalileoE5b) => new SignalId(7, 'Q'),
        (GnssSystem.Galileo, 22) => new SignalId(8, 'Q'),
        (GnssSystem.Sbas, 25) => new SignalId(5, 'I'),
        (GnssSystem.BeiDou, 28) => new SignalId(2, 'I'),
        (GnssSystem.BeiDou, 29) => new SignalId(7, 'I'),
        (GnssSystem.BeiDou, 30) => new SignalId(6, 'I'),
        (GnssSystem.Qzss, 33) => new SignalId(1, 'Z'),
        (GnssSystem.BeiDou, 34) => new SignalId(7, 'D'),
        (GnssSystem.Qzss, 38) => new SignalId(1, 'E'),
        _ => null,
    };
}
