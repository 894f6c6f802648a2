using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>
/// Decodes BeiDou's D1 and, from geostationary satellites, D2 message, from subframes without parity (BDS-SIS-ICD-B1I 3.0, 5.2.3 and
/// 5.3.2). Neither has an issue number in every part, so only the parts of one 30-second cycle are joined.
/// </summary>
internal sealed class BeiDouSubframes(EphemerisCollector ephemerides, LogClock clock)
{
    private const int Preamble = 0b111_0001_0010;
    private const int D1BodyStart = 38, D1BodyBits = 186, D2BodyStart = 42;
    private const double GroupDelayStepS = 1e-10;

    /// <summary>A D1 subframe lasts 6 s. D2 sends a frame of five subframes, which all bear its time, every 3 s.</summary>
    private const int D1SubframeS = 6;
    private const int D2FrameS = 3;

    private const int D2Pages = 10;

    private readonly Dictionary<int, MessageParts> d1Parts = [];
    private readonly Dictionary<int, MessageParts> d2Parts = [];
    private readonly Dictionary<int, Heard> lastHeard = [];

    /// <summary>False if this is no subframe.</summary>
    public bool TryTake(SatelliteId satellite, ReadOnlySpan<byte> subframe)
    {
        var header = new BitReader(subframe);
        long preamble = header.Unsigned(11);
        header.Skip(4);
        int number = (int)header.Unsigned(3);
        long second = header.Unsigned(20);
        int page = (int)header.Unsigned(4);
        if (preamble != Preamble || number is < 1 or > 5 || second >= GpsTime.SecondsPerWeek)
        {
            return false;
        }

        // The first subframes do not show yet which message they belong to, so each is kept for both.
        bool isD2 = SendsD2(satellite, number, second);
        if (number <= 3)
        {
            MessageParts parts = MessageParts.Of(d1Parts, satellite.Index, clock);
            long start = second - (D1SubframeS * (number - 1));
            parts.Put(number, subframe, start);
            if (!isD2 && parts.Agree(1, 2, 3))
            {
                Add(satellite, ReadD1(parts), start);
            }
        }

        if (number == 1 && page is >= 1 and <= D2Pages)
        {
            MessageParts parts = MessageParts.Of(d2Parts, satellite.Index, clock);
            long start = second - (D2FrameS * (page - 1));
            parts.Put(page, subframe, start);

            // Page 2 holds only the ionosphere.
            if (isD2 && parts.Agree(1, 3, 4, 5, 6, 7, 8, 9, 10))
            {
                Add(satellite, ReadD2(parts), start);
            }
        }

        return true;
    }

    /// <summary>Told by the pace of the subframes, and by the satellite's number only until two have come in a row.</summary>
    private bool SendsD2(SatelliteId satellite, int number, long second)
    {
        bool isD2 = satellite.HasBeiDouGeostationaryNumber;
        if (lastHeard.TryGetValue(satellite.Index, out Heard last))
        {
            isD2 = (number - last.Number, second - last.Second) switch
            {
                (1, D1SubframeS) => false,
                (1, 0) or (0, D2FrameS) => true,
                _ => last.IsD2,
            };
        }

        lastHeard[satellite.Index] = new Heard(number, second, isD2);
        return isD2;
    }

    private void Add(SatelliteId satellite, KeplerFields fields, long sentS)
    {
        fields[Kepler.Sent] = sentS;
        ephemerides.Add(satellite, fields);
    }

    /// <summary>Both messages begin alike.</summary>
    private static void ReadStatus(ref KeplerRecord record)
    {
        record.Unsigned(Kepler.Health, 1);
        record.Unsigned(Kepler.IssueOfClock, 5);
        record[Kepler.Accuracy] = KeplerRecord.RangeAccuracyM(record.Bits.Unsigned(4));
        record.Unsigned(Kepler.Week, 13);
        record.Seconds(Kepler.Toc, 17, 8);
        record[Kepler.GroupDelay] = record.Bits.Signed(10) * GroupDelayStepS;
        record[Kepler.SecondGroupDelay] = record.Bits.Signed(10) * GroupDelayStepS;
    }

    private static KeplerFields ReadD1(MessageParts parts)
    {
        byte[] joined = new byte[((3 * D1BodyBits) + 7) / 8];
        var packer = new BitPacker(joined);
        for (int number = 1; number <= 3; number++)
        {
            packer.Copy(parts[number], D1BodyStart, D1BodyBits);
        }

        var fields = new KeplerFields();
        var record = new KeplerRecord(fields) { Bits = new BitReader(joined) };
        ReadStatus(ref record);
        record.Bits.Skip(64);
        record.Signed(Kepler.Af2, 11, -66);
        record.Signed(Kepler.Af0, 24, -33);
        record.Signed(Kepler.Af1, 22, -50);
        record.Unsigned(Kepler.Issue, 5);
        record.Rate(Kepler.DeltaN, 16);
        record.Signed(Kepler.Cuc, 18, -31);
        record.Angle(Kepler.M0);
        record.Unsigned(Kepler.Eccentricity, 32, -33);
        record.Signed(Kepler.Cus, 18, -31);
        record.Signed(Kepler.Crc, 18, -6);
        record.Signed(Kepler.Crs, 18, -6);
        record.Unsigned(Kepler.RootA, 32, -19);
        record.Seconds(Kepler.Toe, 17, 8);
        record.Angle(Kepler.I0);
        record.Signed(Kepler.Cic, 18, -31);
        record.Rate(Kepler.OmegaDot, 24);
        record.Signed(Kepler.Cis, 18, -31);
        record.Rate(Kepler.IDot, 14);
        record.Angle(Kepler.Omega0);
        record.Angle(Kepler.Perigee);
        return fields;
    }

    private static KeplerFields ReadD2(MessageParts parts)
    {
        // The bits in use on pages 1 to 10. Those of page 3 follow 38 reserved ones.
        ReadOnlySpan<int> usedBits = [60, 0, 28, 64, 64, 64, 64, 66, 64, 19];
        byte[] joined = new byte[64];
        var packer = new BitPacker(joined);
        for (int page = 1; page <= usedBits.Length; page++)
        {
            packer.Copy(parts[page], D2BodyStart + (page == 3 ? 38 : 0), usedBits[page - 1]);
        }

        var fields = new KeplerFields();
        var record = new KeplerRecord(fields) { Bits = new BitReader(joined) };
        ReadStatus(ref record);
        record.Signed(Kepler.Af0, 24, -33);
        record.Signed(Kepler.Af1, 22, -50);
        record.Signed(Kepler.Af2, 11, -66);
        record.Unsigned(Kepler.Issue, 5);
        record.Rate(Kepler.DeltaN, 16);
        record.Signed(Kepler.Cuc, 18, -31);
        record.Angle(Kepler.M0);
        record.Signed(Kepler.Cus, 18, -31);
        record.Unsigned(Kepler.Eccentricity, 32, -33);
        record.Unsigned(Kepler.RootA, 32, -19);
        record.Signed(Kepler.Cic, 18, -31);
        record.Signed(Kepler.Cis, 18, -31);
        record.Seconds(Kepler.Toe, 17, 8);
        record.Angle(Kepler.I0);
        record.Signed(Kepler.Crc, 18, -6);
        record.Signed(Kepler.Crs, 18, -6);
        record.Rate(Kepler.OmegaDot, 24);
        record.Angle(Kepler.Omega0);
        record.Angle(Kepler.Perigee);
        record.Rate(Kepler.IDot, 14);
        return fields;
    }

    private readonly record struct Heard(int Number, long Second, bool IsD2);
}
