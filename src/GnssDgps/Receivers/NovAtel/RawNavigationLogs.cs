using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>
/// Hands the satellites' own bits to the decoder of their system. The receiver has checked and removed the parity, but for GLONASS.
/// Each method is false for a log that is short or impossible.
/// </summary>
internal sealed class RawNavigationLogs(ReceiverLog log, EphemerisCollector ephemerides, LogClock clock)
{
    private const int INavWordBytes = 16, FNavPageBytes = 27, BeiDouSubframeBytes = 28, SbasBytes = 29;

    /// <summary>The signal type of GALINAVRAWWORD that means E5b.</summary>
    private const int GalileoE5b = 10499;

    /// <summary>The 85 bits of a GLONASS string fill 11 bytes from the low end, and a reserved byte follows.</summary>
    private const int StringBits = 85, StringPadBits = 3, StringBytes = 11, StringRecordBytes = 12;

    /// <summary>The strings of one log belong together, which any frame number but 0 says.</summary>
    private const uint OneFrame = 1;

    private readonly GpsSubframes gps = new(ephemerides, clock);
    private readonly GalileoPages galileo = new(ephemerides, clock);
    private readonly BeiDouSubframes beiDou = new(ephemerides, clock);
    private readonly GlonassStrings glonass = new(ephemerides, clock);
    private readonly SbasCollector sbas = new(log);

    public KlobucharParameters? Klobuchar => gps.Klobuchar;

    /// <summary>RAWEPHEM and QZSSRAWEPHEM with three subframes, or RAWGPSSUBFRAME and QZSSRAWSUBFRAME with one.</summary>
    public bool TryLnav(NovAtelMessage message, GnssSystem system, int prnOffset, int dataOffset, int subframes)
    {
        if (message.Body.Length < dataOffset + (subframes * GpsSubframes.Bytes)
            || NovAtelSignals.Satellite(system, message.Long(prnOffset)) is not SatelliteId satellite)
        {
            return false;
        }

        bool isSound = true;
        for (int index = 0; index < subframes; index++)
        {
            isSound &= gps.TryTake(satellite, message.Body.Slice(dataOffset + (index * GpsSubframes.Bytes), GpsSubframes.Bytes));
        }

        return isSound;
    }

    /// <summary>GALINAVRAWEPHEMERIS or GALFNAVRAWEPHEMERIS. A reserved byte follows each F/NAV page.</summary>
    public bool TryGalileoEphemeris(NovAtelMessage message, GalileoSignal signal)
    {
        const int FirstRecord = 16;
        int recordBytes = signal == GalileoSignal.E5a ? FNavPageBytes + 1 : INavWordBytes;
        if (!message.HasRecords(FirstRecord, recordBytes)
            || NovAtelSignals.Satellite(GnssSystem.Galileo, message.Long(0)) is not SatelliteId satellite)
        {
            return false;
        }

        for (int at = FirstRecord; at < message.Body.Length; at += recordBytes)
        {
            galileo.TakeChecked(satellite, signal, message.Body.Slice(at, recordBytes));
        }

        return true;
    }

    /// <summary>GALINAVRAWWORD or GALFNAVRAWPAGE.</summary>
    public bool TryGalileoPage(NovAtelMessage message, bool isINav)
    {
        int dataOffset = isINav ? 12 : 8;
        int dataBytes = isINav ? INavWordBytes : FNavPageBytes;
        if (message.Body.Length < dataOffset + dataBytes
            || NovAtelSignals.Satellite(GnssSystem.Galileo, message.Long(4)) is not SatelliteId satellite)
        {
            return false;
        }

        GalileoSignal iNavSignal = message.Long(8) == GalileoE5b ? GalileoSignal.E5b : GalileoSignal.E1;
        galileo.TakeChecked(satellite, isINav ? iNavSignal : GalileoSignal.E5a, message.Body.Slice(dataOffset, dataBytes));
        return true;
    }

    /// <summary>BDSRAWNAVSUBFRAME.</summary>
    public bool TryBeiDou(NovAtelMessage message)
    {
        const int DataOffset = 16;
        return message.Body.Length >= DataOffset + BeiDouSubframeBytes
            && NovAtelSignals.Satellite(GnssSystem.BeiDou, message.Long(4)) is SatelliteId satellite
            && beiDou.TryTake(satellite, message.Body.Slice(DataOffset, BeiDouSubframeBytes));
    }

    /// <summary>GLORAWEPHEM.</summary>
    public bool TryGlonass(NovAtelMessage message)
    {
        const int FirstRecord = 20;
        if (!message.HasRecords(FirstRecord, StringRecordBytes)
            || NovAtelSignals.Satellite(GnssSystem.Glonass, message.UShort(0)) is not SatelliteId satellite
            || NovAtelSignals.GlonassChannel(message.UShort(2)) is not int channel)
        {
            return false;
        }

        Span<byte> text = stackalloc byte[StringBytes];
        for (int at = FirstRecord; at < message.Body.Length; at += StringRecordBytes)
        {
            new BitPacker(text).Copy(message.Body[at..], StringPadBits, StringBits);
            if (!glonass.TryTake(satellite, channel, signal: 0, text, OneFrame))
            {
                return false;
            }
        }

        log.GlonassChannels[satellite.Number] = channel;
        return true;
    }

    /// <summary>RAWSBASFRAME or RAWWAASFRAME. The header's time is the start of the frame.</summary>
    public bool TrySbas(NovAtelMessage message)
    {
        const int DataOffset = 12;
        if (message.Body.Length < DataOffset + SbasBytes)
        {
            return false;
        }

        if (!sbas.TryTakeChecked(message.Long(4), message.Body.Slice(DataOffset, SbasBytes), message.Time))
        {
            log.Notes.Unused(null, "NovAtel SBAS frame of another service, such as QZSS L1S");
        }

        return true;
    }
}
