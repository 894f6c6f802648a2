using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Sbf;

/// <summary>Unpacks the blocks that hold a satellite's own bits for the decoder of their system. Each is stamped with their end.</summary>
internal sealed class RawBitBlocks(EphemerisCollector ephemerides, SbasCollector sbas, SbfNotes notes, LogClock clock)
{
    private const int HeaderBytes = 20;
    private const int SubframeWords = 10;
    private const int PageWords = 8;
    private const int StringWords = 3;
    private const int GlonassStringS = 2;

    private readonly GpsSubframes gps = new(ephemerides, clock);
    private readonly GalileoPages galileo = new(ephemerides, clock);
    private readonly BeiDouSubframes beiDou = new(ephemerides, clock);
    private readonly GlonassStrings glonass = new(ephemerides, clock);

    public KlobucharParameters? Klobuchar => gps.Klobuchar;

    public void Decode(SbfBlock block)
    {
        int words = block.Number switch
        {
            BlockNumber.GloRawCA => StringWords,
            BlockNumber.GalRawINav or BlockNumber.GalRawFNav or BlockNumber.GeoRawL1 => PageWords,
            _ => SubframeWords,
        };
        if (!notes.Holds(block, HeaderBytes + (4 * words)) || notes.TimeOf(block) is not GpsTime time)
        {
            return;
        }

        int svid = block.U1();
        bool passedCheck = block.U1() != 0;
        block.Skip(1);
        int signal = block.U1() & 31;
        int? channel = SbfSignals.GlonassChannel(block.U1());
        block.Skip(1);
        if (!passedCheck)
        {
            // Receivers pass on what they hear of a weak satellite, so this says nothing against the log.
            notes.Unused("SBF navigation bits that failed the receiver's check");
            return;
        }

        // The first bit that was received is the top one of the first little-endian word.
        Span<byte> bits = stackalloc byte[4 * words];
        for (int at = 0; at < bits.Length; at += 4)
        {
            WriteUInt32BigEndian(bits[at..], ReadUInt32LittleEndian(block.Rest[at..]));
        }

        clock.NoteEpoch(time);
        bool isSound = (block.Number, SbfSignals.Satellite(svid)) switch
        {
            (BlockNumber.GpsRawCA, { System: GnssSystem.Gps } satellite) => TakeLnav(satellite, bits),
            (BlockNumber.QzsRawL1CA, { System: GnssSystem.Qzss } satellite) => TakeLnav(satellite, bits),
            (BlockNumber.GalRawINav, { System: GnssSystem.Galileo } satellite) => TakeINav(satellite, signal, bits),
            (BlockNumber.GalRawFNav, { System: GnssSystem.Galileo } satellite) => galileo.TryTake(satellite, GalileoSignal.E5a, bits),
            (BlockNumber.BdsRaw, { System: GnssSystem.BeiDou } satellite) => TakeBeiDou(satellite, bits),
            (BlockNumber.GeoRawL1, { System: GnssSystem.Sbas } satellite) => sbas.TryTake(100 + satellite.Number, bits, time),
            (BlockNumber.GloRawCA, var slot) when slot?.System == GnssSystem.Glonass || svid == SbfSignals.UnknownSlot =>
                channel is int known && glonass.TryTake(slot, known, signal, bits, FrameStartS(time, bits)),
            _ => false,
        };
        if (!isSound)
        {
            notes.Damaged(block, "has navigation bits that fail their check, or an impossible satellite,");
        }
    }

    /// <summary>The second at which a GLONASS string's frame began, which ties the strings of one frame together.</summary>
    private static uint FrameStartS(GpsTime stringEnd, ReadOnlySpan<byte> text)
    {
        int stringNumber = (text[0] >> 3) & 15;
        return (uint)(Math.Round(stringEnd - default(GpsTime)) - (GlonassStringS * stringNumber));
    }

    /// <summary>Each 32 bits hold two spare ones, 24 of data and 6 of parity.</summary>
    private bool TakeLnav(SatelliteId satellite, ReadOnlySpan<byte> bits)
    {
        Span<byte> subframe = stackalloc byte[GpsSubframes.Bytes];
        var packer = new BitPacker(subframe);
        for (int word = 0; word < SubframeWords; word++)
        {
            packer.Copy(bits, (32 * word) + 2, 24);
        }

        return gps.TryTake(satellite, subframe);
    }

    /// <summary>The odd half follows the 114 bits of the even half at once, and is moved to the middle of the page.</summary>
    private bool TakeINav(SatelliteId satellite, int signal, ReadOnlySpan<byte> bits)
    {
        const int HalfBits = 114;
        Span<byte> page = stackalloc byte[4 * PageWords];
        new BitPacker(page).Copy(bits, 0, HalfBits);
        new BitPacker(page[(page.Length / 2)..]).Copy(bits, HalfBits, HalfBits);
        return galileo.TryTake(satellite, signal == SbfSignals.GalileoE5b ? GalileoSignal.E5b : GalileoSignal.E1, page);
    }

    /// <summary>Ten words of 30 bits, of which the first ends in 4 parity bits and the others in 8 (BDS-SIS-ICD-B1I 3.0, 5.1.3).</summary>
    private bool TakeBeiDou(SatelliteId satellite, ReadOnlySpan<byte> bits)
    {
        Span<byte> subframe = stackalloc byte[32];
        var packer = new BitPacker(subframe);
        for (int word = 0; word < SubframeWords; word++)
        {
            packer.Copy(bits, 30 * word, word == 0 ? 26 : 22);
        }

        return beiDou.TryTake(satellite, subframe);
    }
}
