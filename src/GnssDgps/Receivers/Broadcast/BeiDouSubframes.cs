using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>
/// Decodes BeiDou's D1 and, from geostationary satellites, D2 message, from subframes without parity (BDS-SIS-ICD-B1I 3.0, 5.2.3 and 5.3.2).
/// Neither has an issue number in every part, so only the parts of one 30-second cycle are joined.
/// </summary>
internal sealed class BeiDouSubframes(EphemerisCollector ephemerides, LogClock clock)
{
    private const int Preamble = 0b111_0001_0010;
    private const int D1BodyStart = 38, D1BodyBits = 186, D2BodyStart = 42;
    private const double GroupDelayStepS = 1e-10;

    private readonly Dictionary<int, MessageParts> satellites = [];

    /// <summary>False if this is no subframe.</summary>
    public bool TryTake(SatelliteId satellite, ReadOnlySpan<byte> subframe)
    {
        var header = new BitReader(subframe);
        (long preamble, _, int number, long second, int page) = (header.Unsigned(11), header.Unsigned(4), (int)header.Unsigned(3), header.Unsigned(20), (int)header.Unsigned(4));
        bool isD2 = satellite.IsBeiDouGeostationary;
        if (preamble != Preamble || number is < 1 or > 5 || second >= GpsTime.SecondsPerWeek || (isD2 && number == 1 && page is < 1 or > 10))
        {
            return false;
        }

        if (number > (isD2 ? 1 : 3))
        {
            return true;
        }

        // A D1 subframe lasts 6 s, and a D2 page comes every 3 s. D2's page 2 holds only the ionosphere.
        MessageParts parts = MessageParts.Of(satellites, satellite.Index, clock);
        long start = second - (isD2 ? 3 * (page - 1) : 6 * (number - 1));
        parts.Put(isD2 ? page : number, subframe, start);
        if (isD2 ? parts.Agree(1, 3, 4, 5, 6, 7, 8, 9, 10) : parts.Agree(1, 2, 3))
        {
            KeplerFields fields = isD2 ? ReadD2(parts) : ReadD1(parts);
            fields[Kepler.Sent] = start;
            ephemerides.Add(satellite, fields);
        }

        return true;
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
}
