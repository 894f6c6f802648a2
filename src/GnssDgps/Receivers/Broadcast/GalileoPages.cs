using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>The signal that carried a page: E1 and E5b have I/NAV, and E5a has F/NAV.</summary>
internal enum GalileoSignal
{
    E1,
    E5a,
    E5b,
}

/// <summary>Decodes Galileo's I/NAV words 1 to 5 and F/NAV pages 1 to 4 (Galileo OS SIS ICD, 4.3.5 and 4.2.4).</summary>
internal sealed class GalileoPages(EphemerisCollector ephemerides, LogClock clock)
{
    /// <summary>RINEX's data-source bits: the signal, and the pair of bands that the clock is for.</summary>
    public const int FromE1 = 0x201, FromE5b = 0x204, FromE5a = 0x102;

    /// <summary>After the type and IODnav.</summary>
    private const int BodyStart = 16;

    private const int OddHalfStart = 128, INavTimeStart = 73, FNavTimeStart = 155;

    private readonly Dictionary<int, MessageParts> inav = [];
    private readonly Dictionary<int, MessageParts> fnav = [];

    /// <summary>False if the page fails its CRC.</summary>
    public bool TryTake(SatelliteId satellite, GalileoSignal signal, ReadOnlySpan<byte> page) =>
        signal == GalileoSignal.E5a
            ? TryTakeFNav(satellite, page)
            : TryTakeINav(satellite, page, signal == GalileoSignal.E5b ? FromE5b : FromE1);

    /// <summary>Takes the 128 bits of an I/NAV word, or the 214 of an F/NAV page, whose CRC the receiver has checked and removed.</summary>
    public void TakeChecked(SatelliteId satellite, GalileoSignal signal, ReadOnlySpan<byte> data)
    {
        if (signal == GalileoSignal.E5a)
        {
            TakeFNavPage(satellite, data);
        }
        else
        {
            TakeINavWord(satellite, data, signal == GalileoSignal.E5b ? FromE5b : FromE1);
        }
    }

    /// <summary>SISA (ICD, 5.1.12); -1 where none is predicted.</summary>
    public static double AccuracyM(long index)
    {
        long centimetres = index switch
        {
            < 50 => index,
            < 75 => 50 + (2 * (index - 50)),
            < 100 => 100 + (4 * (index - 75)),
            <= 125 => 200 + (16 * (index - 100)),
            _ => -100,
        };
        return centimetres / 100.0;
    }

    /// <summary>
    /// Keeps the part that carries the time. After a long absence the other parts go, since their issue number may have come round again.
    /// </summary>
    private static void PutTimed(MessageParts parts, int number, ReadOnlySpan<byte> part, long mark, int timeStart)
    {
        if (parts.Mark(number, double.PositiveInfinity) is not null
            && Math.Abs(Seconds(part) - Seconds(parts[number])) > MessageParts.LongestAgeS)
        {
            parts.Clear();
        }

        parts.Put(number, part, mark);

        long Seconds(ReadOnlySpan<byte> bytes)
        {
            var bits = new BitReader(bytes) { Position = timeStart };
            return (bits.Unsigned(12) * GpsTime.SecondsPerWeek) + bits.Unsigned(20);
        }
    }

    private static void ReadClock(ref KeplerRecord record)
    {
        record.Seconds(Kepler.Toc, 14, 60);
        record.Signed(Kepler.Af0, 31, -34);
        record.Signed(Kepler.Af1, 21, -46);
        record.Signed(Kepler.Af2, 6, -59);
    }

    private static void ReadPlaneCorrections(ref KeplerRecord record)
    {
        record.Rate(Kepler.DeltaN, 16);
        record.Signed(Kepler.Cuc, 16, -29);
        record.Signed(Kepler.Cus, 16, -29);
        record.Signed(Kepler.Crc, 16, -5);
        record.Signed(Kepler.Crs, 16, -5);
    }

    private static KeplerFields ReadINav(MessageParts parts, int sources)
    {
        var fields = new KeplerFields();
        var record = new KeplerRecord(fields) { Bits = parts.Reader(1, 6) };
        record[Kepler.Sources] = sources;
        record.Unsigned(Kepler.Issue, 10);
        record.Seconds(Kepler.Toe, 14, 60);
        record.Angle(Kepler.M0);
        record.Unsigned(Kepler.Eccentricity, 32, -33);
        record.Unsigned(Kepler.RootA, 32, -19);

        record.Bits = parts.Reader(2, BodyStart);
        record.Angle(Kepler.Omega0);
        record.Angle(Kepler.I0);
        record.Angle(Kepler.Perigee);
        record.Rate(Kepler.IDot, 14);

        record.Bits = parts.Reader(3, BodyStart);
        record.Rate(Kepler.OmegaDot, 24);
        ReadPlaneCorrections(ref record);
        record[Kepler.Accuracy] = AccuracyM(record.Bits.Unsigned(8));

        record.Bits = parts.Reader(4, BodyStart + 6);
        record.Signed(Kepler.Cic, 16, -29);
        record.Signed(Kepler.Cis, 16, -29);
        ReadClock(ref record);

        // After the ionosphere: the group delays, then the health of E5b and E1 and their data validity, which go to RINEX's bits.
        record.Bits = parts.Reader(5, 47);
        record.Signed(Kepler.GroupDelay, 10, -32);
        record.Signed(Kepler.SecondGroupDelay, 10, -32);
        record[Kepler.Health] =
            (record.Bits.Unsigned(2) << 7) | (record.Bits.Unsigned(2) << 1) | (record.Bits.Unsigned(1) << 6) | record.Bits.Unsigned(1);
        record.Unsigned(Kepler.Week, 12);
        record.Unsigned(Kepler.Sent, 20);
        return fields;
    }

    private static KeplerFields ReadFNav(MessageParts parts)
    {
        var fields = new KeplerFields();
        var record = new KeplerRecord(fields) { Bits = parts.Reader(1, 12) };
        record[Kepler.Sources] = FromE5a;
        record.Unsigned(Kepler.Issue, 10);
        ReadClock(ref record);
        record[Kepler.Accuracy] = AccuracyM(record.Bits.Unsigned(8));
        record.Bits.Skip(41);
        record.Signed(Kepler.GroupDelay, 10, -32);
        record.Unsigned(Kepler.Health, 2, 4);
        record.Unsigned(Kepler.Week, 12);
        record.Unsigned(Kepler.Sent, 20);
        record[Kepler.Health] += record.Bits.Unsigned(1) << 3;

        record.Bits = parts.Reader(2, BodyStart);
        record.Angle(Kepler.M0);
        record.Rate(Kepler.OmegaDot, 24);
        record.Unsigned(Kepler.Eccentricity, 32, -33);
        record.Unsigned(Kepler.RootA, 32, -19);
        record.Angle(Kepler.Omega0);
        record.Rate(Kepler.IDot, 14);

        record.Bits = parts.Reader(3, BodyStart);
        record.Angle(Kepler.I0);
        record.Angle(Kepler.Perigee);
        ReadPlaneCorrections(ref record);
        record.Seconds(Kepler.Toe, 14, 60);

        record.Bits = parts.Reader(4, BodyStart);
        record.Signed(Kepler.Cic, 16, -29);
        record.Signed(Kepler.Cis, 16, -29);
        return fields;
    }

    private bool TryTakeINav(SatelliteId satellite, ReadOnlySpan<byte> page, int sources)
    {
        // The CRC covers 114 bits of the even half and 82 of the odd, and follows them. Leading zeros fill the bytes.
        Span<byte> covered = stackalloc byte[28];
        Span<byte> word = stackalloc byte[16];
        var packer = new BitPacker(covered);
        packer.Put(0, 4);
        packer.Copy(page, 0, 114);
        packer.Copy(page, OddHalfStart, 82 + 24);
        if (Crc24Q.Of(covered) != 0)
        {
            return false;
        }

        // The two top bits of a half say whether it is odd, and whether the page is an alert.
        if (page[0] >> 6 != 0 || page[OddHalfStart / 8] >> 6 != 2)
        {
            return true;
        }

        packer = new BitPacker(word);
        packer.Copy(page, 2, 112);
        packer.Copy(page, OddHalfStart + 2, 16);
        TakeINavWord(satellite, word, sources);
        return true;
    }

    private void TakeINavWord(SatelliteId satellite, ReadOnlySpan<byte> word, int sources)
    {
        int type = word[0] >> 2;
        if (type is < 1 or > 5)
        {
            return;
        }

        MessageParts parts = MessageParts.Of(inav, satellite.Index, clock);
        if (type < 5)
        {
            parts.Put(type, word, new BitReader(word) { Position = 6 }.Unsigned(10));
            return;
        }

        // Word 5 has no issue number, so only one that follows the other four completes them.
        PutTimed(parts, type, word, 0, INavTimeStart);
        if (parts.Agree(1, 2, 3, 4))
        {
            ephemerides.Add(satellite, ReadINav(parts, sources));
        }
    }

    private bool TryTakeFNav(SatelliteId satellite, ReadOnlySpan<byte> page)
    {
        Span<byte> covered = stackalloc byte[30];
        var packer = new BitPacker(covered);
        packer.Put(0, 2);
        packer.Copy(page, 0, 214 + 24);
        if (Crc24Q.Of(covered) != 0)
        {
            return false;
        }

        TakeFNavPage(satellite, page);
        return true;
    }

    private void TakeFNavPage(SatelliteId satellite, ReadOnlySpan<byte> page)
    {
        int type = page[0] >> 2;
        if (type is < 1 or > 4)
        {
            return;
        }

        MessageParts parts = MessageParts.Of(fnav, satellite.Index, clock);
        long issue = new BitReader(page) { Position = type == 1 ? 12 : 6 }.Unsigned(10);
        if (type == 1)
        {
            PutTimed(parts, type, page, issue, FNavTimeStart);
        }
        else
        {
            parts.Put(type, page, issue);
        }

        if (parts.Agree(1, 2, 3, 4))
        {
            ephemerides.Add(satellite, ReadFNav(parts));
        }
    }
}
