using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Ubx;

/// <summary>
/// Unpacks the words of UBX-RXM-SFRBX and UBX-RXM-SFRB for the decoder of their system (receiver description, "Broadcast navigation data").
/// </summary>
internal sealed class SubframeDecoder(EphemerisCollector ephemerides, SbasCollector sbas, ReadingLog log, LogClock clock)
{
    private const int SfrbxHeaderBytes = 8, SfrbHeaderBytes = 2, SubframeWords = 10;

    /// <summary>In RXM-SFRB, an SBAS frame fills seven words and this many low bits of the eighth.</summary>
    private const int SfrbLastSbasBits = 26;

    private readonly GpsSubframes gps = new(ephemerides, clock);
    private readonly GalileoPages galileo = new(ephemerides, clock);
    private readonly BeiDouSubframes beiDou = new(ephemerides, clock);
    private readonly GlonassStrings glonass = new(ephemerides, clock);

    public KlobucharParameters? Klobuchar => gps.Klobuchar;

    /// <summary>Each word holds 24 data bits, with the parity taken off.</summary>
    public void DecodeSfrb(ReadOnlySpan<byte> payload)
    {
        if (payload.Length != SfrbHeaderBytes + (4 * SubframeWords))
        {
            Damaged("An RXM-SFRB message has a wrong length and was left out.");
        }
        else if (UbxSignals.LegacySatellite(payload[1]) is not { } satellite)
        {
            Unused();
        }
        else if (satellite.System == GnssSystem.Sbas)
        {
            TakeSbas(payload[1], payload[SfrbHeaderBytes..], SfrbLastSbasBits);
        }
        else if (!gps.TryTake(satellite, Pack(payload[SfrbHeaderBytes..], stackalloc byte[GpsSubframes.Bytes], 24, 0)))
        {
            FailedCheck(satellite.System);
        }
    }

    public void DecodeSfrbx(ReadOnlySpan<byte> payload)
    {
        if (payload.Length < SfrbxHeaderBytes || payload.Length != SfrbxHeaderBytes + (4 * payload[4]))
        {
            Damaged("An RXM-SFRBX message's length does not fit its count of words; it was left out.");
            return;
        }

        ReadOnlySpan<byte> words = payload[SfrbxHeaderBytes..];
        if (UbxSignals.System(payload[0]) == GnssSystem.Sbas && payload[2] == 0 && words.Length >= SbasFrames.Bytes)
        {
            TakeSbas(payload[1], words, lastWordBits: 32);
            return;
        }

        if (UbxSignals.System(payload[0]) is not GnssSystem system || !CarriesEphemeris(system, payload[2], words))
        {
            Unused();
            return;
        }

        int signal = payload[2];
        int count = payload[4];
        Span<byte> bits = stackalloc byte[32];
        bool isSound = (system, UbxSignals.Satellite(system, payload[1])) switch
        {
            (GnssSystem.Glonass, var slot) =>
                count == 4
                && (slot is not null || payload[1] == UbxSignals.UnknownSlot)
                && UbxSignals.GlonassChannel(payload[3]) is int channel
                && glonass.TryTake(slot, channel, signal, Pack(words[..12], bits, 32, 0), frameTag: ReadUInt32LittleEndian(words[12..])),
            (GnssSystem.Gps or GnssSystem.Qzss, SatelliteId satellite) =>
                count == SubframeWords && gps.TryTake(satellite, Pack(words, bits, 24, 6)),
            (GnssSystem.Galileo, SatelliteId satellite) =>
                count >= 8 && galileo.TryTake(satellite, GalileoSignalOf(signal), Pack(words[..32], bits, 32, 0)),
            (GnssSystem.BeiDou, SatelliteId satellite) => count == SubframeWords && beiDou.TryTake(satellite, PackBeiDou(words, bits)),
            _ => false,
        };
        if (!isSound)
        {
            FailedCheck(system);
        }
    }

    /// <summary>
    /// Early firmware leaves sigId zero, so a GPS CNAV message is also known by its preamble in the top byte of the first word.
    /// </summary>
    private static bool CarriesEphemeris(GnssSystem system, int sigId, ReadOnlySpan<byte> words) => (system, sigId) switch
    {
        (GnssSystem.Gps, 0) or (GnssSystem.Qzss, 0 or 12) =>
            words is not [_, _, _, GpsSubframes.Preamble, ..] && (system == GnssSystem.Gps || words.Length == 4 * SubframeWords),
        (GnssSystem.Galileo, 0 or 1 or 3 or 5) or (GnssSystem.BeiDou, <= 4 or 10) or (GnssSystem.Glonass, 0 or 2) => true,
        _ => false,
    };

    private static GalileoSignal GalileoSignalOf(int sigId) => sigId switch
    {
        3 => GalileoSignal.E5a,
        5 => GalileoSignal.E5b,
        _ => GalileoSignal.E1,
    };

    /// <summary>Joins the <paramref name="width"/> bits above the <paramref name="parityBits"/> of each little-endian word.</summary>
    private static Span<byte> Pack(ReadOnlySpan<byte> words, Span<byte> bits, int width, int parityBits)
    {
        var packer = new BitPacker(bits);
        for (; !words.IsEmpty; words = words[4..])
        {
            packer.Put(ReadUInt32LittleEndian(words) >> parityBits, width);
        }

        return bits;
    }

    /// <summary>The first word ends in 4 parity bits and the others in 8 (BDS-SIS-ICD-B1I 3.0, 5.1.3).</summary>
    private static Span<byte> PackBeiDou(ReadOnlySpan<byte> words, Span<byte> bits)
    {
        var packer = new BitPacker(bits);
        for (int at = 0; at < words.Length; at += 4)
        {
            int parityBits = at == 0 ? 4 : 8;
            packer.Put(ReadUInt32LittleEndian(words[at..]) >> parityBits, 30 - parityBits);
        }

        return bits;
    }

    private void TakeSbas(int prn, ReadOnlySpan<byte> words, int lastWordBits)
    {
        Span<byte> frame = stackalloc byte[SbasFrames.Bytes];
        var packer = new BitPacker(frame);
        for (int at = 0; at < SbasFrames.Bytes; at += 4)
        {
            packer.Put(ReadUInt32LittleEndian(words[at..]), at + 4 < SbasFrames.Bytes ? 32 : lastWordBits);
        }

        // Receivers pass on what they hear of a weak GEO, so a failed CRC says nothing against the log.
        if (!sbas.TryTake(prn, frame, clock.Epoch))
        {
            log.Unused(null, "SBAS message that fails its CRC");
        }
    }

    private void Unused() => log.Unused(null, "UBX subframe of another message, such as CNAV");

    private void FailedCheck(GnssSystem system) =>
        Damaged($"A {system.Name()} navigation subframe fails its check or has an impossible value, and was left out.");

    private void Damaged(string message) => log.Add(DiagnosticCode.DamagedRecord, null, message);
}
