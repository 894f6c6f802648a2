using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>Decodes the LNAV message of GPS and QZSS, from subframes without parity (IS-GPS-200, tables 20-I, 20-III and 20-X).</summary>
internal sealed class GpsSubframes(EphemerisCollector ephemerides, LogClock clock)
{
    public const int Bytes = 30;
    public const byte Preamble = 0x8B;

    private const int BodyStart = 48, IonospherePage = 56;

    private readonly Dictionary<int, MessageParts> satellites = [];

    public KlobucharParameters? Klobuchar { get; private set; }

    /// <summary>False if this is no subframe.</summary>
    public bool TryTake(SatelliteId satellite, ReadOnlySpan<byte> subframe)
    {
        int number = (subframe[5] >> 2) & 7;
        if (subframe[0] != Preamble || number is < 1 or > 5 || SentS(subframe) >= GpsTime.SecondsPerWeek)
        {
            return false;
        }

        if (number <= 3)
        {
            // The mark is the IODE, which is also the low byte of subframe 1's IODC.
            MessageParts parts = MessageParts.Of(satellites, satellite.Index, clock);
            parts.Put(number, subframe, subframe[number == 1 ? 21 : number == 2 ? 6 : 27]);
            if (parts.Agree(1, 2, 3) && AreClose(parts[1], parts[2]) && AreClose(parts[1], parts[3]))
            {
                ephemerides.Add(satellite, ReadEphemeris(satellite.System, parts));
            }
        }
        else if (number == 4 && satellite.System == GnssSystem.Gps && (subframe[6] & 63) == IonospherePage)
        {
            // QZSS has this page too, but its coefficients are fitted to its own region.
            ReadIonosphereAndUtc(subframe);
        }

        return true;
    }

    /// <summary>The hand-over word's time: the second of the week at which the subframe ends.</summary>
    private static long SentS(ReadOnlySpan<byte> subframe) => 6 * new BitReader(subframe[3..]).Unsigned(17);

    private static bool AreClose(ReadOnlySpan<byte> one, ReadOnlySpan<byte> other) =>
        Math.Abs(Math.IEEERemainder(SentS(one) - SentS(other), GpsTime.SecondsPerWeek)) <= MessageParts.LongestAgeS;

    private static KeplerFields ReadEphemeris(GnssSystem system, MessageParts parts)
    {
        var fields = new KeplerFields();
        var record = new KeplerRecord(fields) { Bits = parts.Reader(1, BodyStart) };
        record[Kepler.Sent] = SentS(parts[1]);
        record.Unsigned(Kepler.Week, 10);
        record.Unsigned(Kepler.Sources, 2);
        record[Kepler.Accuracy] = KeplerRecord.RangeAccuracyM(record.Bits.Unsigned(4));
        record.Unsigned(Kepler.Health, 6);
        long clockIssue = record.Bits.Unsigned(2) << 8;
        record.Unsigned(Kepler.L2PFlag, 1);
        record.Bits.Skip(87);

        // The most negative group delay says that there is none (IS-QZSS-PNT, 4.1.2.3).
        record[Kepler.GroupDelay] = record.Bits.Signed(8) is not sbyte.MinValue and var delay ? Math.ScaleB(delay, -31) : 0;
        record[Kepler.IssueOfClock] = clockIssue + record.Bits.Unsigned(8);
        record.GpsClock();

        record.Bits = parts.Reader(2, BodyStart);
        record.Unsigned(Kepler.Issue, 8);
        record.Signed(Kepler.Crs, 16, -5);
        record.Rate(Kepler.DeltaN, 16);
        record.Angle(Kepler.M0);
        record.Signed(Kepler.Cuc, 16, -29);
        record.Unsigned(Kepler.Eccentricity, 32, -33);
        record.Signed(Kepler.Cus, 16, -29);
        record.Unsigned(Kepler.RootA, 32, -19);
        record.Seconds(Kepler.Toe, 16, 16);

        // A set flag means six hours or more for GPS. RINEX keeps the flag itself for QZSS.
        long fitFlag = record.Bits.Unsigned(1);
        record[Kepler.FitInterval] = system == GnssSystem.Qzss ? fitFlag : 4 + (2 * fitFlag);

        record.Bits = parts.Reader(3, BodyStart);
        record.Signed(Kepler.Cic, 16, -29);
        record.Angle(Kepler.Omega0);
        record.Signed(Kepler.Cis, 16, -29);
        record.Angle(Kepler.I0);
        record.Signed(Kepler.Crc, 16, -5);
        record.Angle(Kepler.Perigee);
        record.Rate(Kepler.OmegaDot, 24);
        record.Bits.Skip(8);
        record.Rate(Kepler.IDot, 14);
        return fields;
    }

    private void ReadIonosphereAndUtc(ReadOnlySpan<byte> page)
    {
        Klobuchar ??= new KlobucharParameters(
            Scaled(page[7], -30), Scaled(page[8], -27), Scaled(page[9], -24), Scaled(page[10], -24),
            Scaled(page[11], 11), Scaled(page[12], 14), Scaled(page[13], 16), Scaled(page[14], 16));
        clock.NoteLeapSeconds((sbyte)page[24]);

        static double Scaled(byte field, int powerOfTwo) => Math.ScaleB((sbyte)field, powerOfTwo);
    }
}
