using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;

namespace GnssDgps.Receivers.SkyTraq;

/// <summary>
/// Hands the satellites' own bits to the decoder of their system. A payload begins with its message ID.
/// Each method is false for a message that has a wrong length or fails its check.
/// </summary>
internal sealed class NavigationMessages(ReceiverLog log, EphemerisCollector ephemerides, LogClock clock)
{
    /// <summary>The message ID, the satellite, and the number of the subframe or string.</summary>
    private const int HeaderBytes = 3;

    private const int GlonassDataBytes = 9, BeiDouDataBytes = 28, GlonassEphemerisBytes = 43;
    private const int GeneralHeaderBytes = 5, GeneralPageBytes = 32;

    /// <summary>What the Venus messages add to a satellite's number.</summary>
    private const int GlonassOffset = 64, BeiDouOffset = 200;

    private readonly GpsSubframes gps = new(ephemerides, clock);
    private readonly GalileoPages galileo = new(ephemerides, clock);
    private readonly BeiDouSubframes beiDou = new(ephemerides, clock);
    private readonly GlonassStrings glonass = new(ephemerides, clock);
    private readonly SbasCollector sbas = new(log);

    public KlobucharParameters? Klobuchar => gps.Klobuchar;

    /// <summary>A subframe of GPS or QZSS, without parity.</summary>
    public bool TryGps(ReadOnlySpan<byte> payload) =>
        payload.Length == HeaderBytes + GpsSubframes.Bytes
        && SkyTraqSignals.Satellite(payload[1] <= 32 ? GnssSystem.Gps : GnssSystem.Qzss, payload[1]) is SatelliteId satellite
        && gps.TryTake(satellite, payload[HeaderBytes..]);

    /// <summary>A D1 or D2 subframe, without parity.</summary>
    public bool TryBeiDou(ReadOnlySpan<byte> payload) =>
        payload.Length == HeaderBytes + BeiDouDataBytes
        && SkyTraqSignals.Satellite(GnssSystem.BeiDou, payload[1] - BeiDouOffset) is SatelliteId satellite
        && beiDou.TryTake(satellite, payload[HeaderBytes..]);

    /// <summary>The 72 bits of a string between its number and its check bits. The message names neither channel nor frame.</summary>
    public bool TryGlonass(ReadOnlySpan<byte> payload)
    {
        if (payload.Length != HeaderBytes + GlonassDataBytes
            || payload[2] is < 1 or > 15
            || SkyTraqSignals.Satellite(GnssSystem.Glonass, payload[1] - GlonassOffset) is not SatelliteId satellite)
        {
            return false;
        }

        if (!log.GlonassChannels.TryGetValue(satellite.Number, out int channel))
        {
            log.Notes.Unused(null, "SkyTraq GLONASS string before E5 or 90 has given the satellite's channel");
            return true;
        }

        Span<byte> text = stackalloc byte[GlonassDataBytes + 1];
        var packer = new BitPacker(text);
        packer.Put(payload[2], 5);
        packer.Copy(payload[HeaderBytes..], 0, 8 * GlonassDataBytes);
        return glonass.TryTakeChecked(satellite, channel, signal: 0, text, frameTag: 0);
    }

    /// <summary>Takes the slot and channel with which a GLONASS ephemeris message begins. An empty one has zeros after them.</summary>
    public bool TryGlonassChannel(ReadOnlySpan<byte> payload)
    {
        if (payload.Length != GlonassEphemerisBytes)
        {
            return false;
        }

        int channel = (sbyte)payload[2];
        if (!payload[HeaderBytes..].ContainsAnyExcept((byte)0))
        {
            log.Notes.Unused(null, "SkyTraq GLONASS ephemeris that is empty");
            return true;
        }

        if (SkyTraqSignals.Satellite(GnssSystem.Glonass, payload[1]) is null || !SkyTraqSignals.IsGlonassChannel(channel))
        {
            return false;
        }

        log.GlonassChannels[payload[1]] = channel;
        return true;
    }

    /// <summary>The general subframe: version, type byte, satellite, and a count of 32-bit words. What is read keeps its CRC.</summary>
    public bool TryGeneral(ReadOnlySpan<byte> payload)
    {
        if (payload.Length < GeneralHeaderBytes)
        {
            return false;
        }

        ReadOnlySpan<byte> words = payload[GeneralHeaderBytes..];
        GnssSystem? system = words.Length >= GeneralPageBytes ? SkyTraqSignals.System(payload[2]) : null;
        int? band = system is GnssSystem known ? SkyTraqSignals.Signal(known, payload[2])?.Band : null;
        if (system == GnssSystem.Galileo && band is 1 or 7)
        {
            return SkyTraqSignals.Satellite(GnssSystem.Galileo, payload[3]) is SatelliteId satellite
                && galileo.TryTake(satellite, band == 7 ? GalileoSignal.E5b : GalileoSignal.E1, words[..GeneralPageBytes]);
        }

        if (system != GnssSystem.Sbas || band != 1)
        {
            log.Notes.Unused(null, "SkyTraq subframe of another message");
        }
        else if (!sbas.TryTake(payload[3], words[..SbasFrames.Bytes], clock.Epoch))
        {
            log.Notes.Unused(null, "SBAS message that fails its CRC");
        }

        return true;
    }
}
