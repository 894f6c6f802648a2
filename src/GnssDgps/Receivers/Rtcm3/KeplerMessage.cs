using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>1019 (GPS), 1042 and its draft number 63 (BeiDou), 1044 (QZSS), 1045 and 1046 (Galileo).</summary>
internal sealed class KeplerMessage : EphemerisMessage
{
    public const int EraSeconds = 1024 * GpsTime.SecondsPerWeek;

    private const int NearTurnS = 3600;

    private readonly KeplerFields fields = new();
    private SatelliteId satellite;

    public override DateClue? Clue
    {
        get
        {
            // GPS and QZSS number the week of sending, and send the week's first ephemeris at the end of the one before.
            bool nearTurn = ReferenceSeconds is < NearTurnS or > GpsTime.SecondsPerWeek - NearTurnS;
            ClueKind kind = nearTurn ? ClueKind.WeekOpen : HasShortWeek ? ClueKind.EraOpen : ClueKind.Ephemeris;
            return new DateClue(
                kind, GpsTime.FromWeek(Week + (HasShortWeek && ReferenceSeconds < NearTurnS ? 1 : 0), ReferenceSeconds), Place);
        }
    }

    private double ReferenceSeconds => fields[Kepler.Toe];

    private double ClockSeconds => fields[Kepler.Toc];

    private int Week => (int)fields[Kepler.Week] + satellite.System switch
    {
        GnssSystem.Galileo => LeapSeconds.GalileoFirstWeek,
        GnssSystem.BeiDou => LeapSeconds.BeiDouFirstWeek,
        _ => 0,
    };

    private bool HasShortWeek => satellite.System is GnssSystem.Gps or GnssSystem.Qzss;

    /// <summary>Null if the message is too short or holds what no satellite can have sent.</summary>
    public static KeplerMessage? Parse(int number, ReadOnlySpan<byte> payload)
    {
        var message = new KeplerMessage();
        var record = new KeplerRecord(message.fields) { Bits = new BitReader(payload) { Position = 12 } };
        int id = (int)record.Bits.Unsigned(number == 1044 ? 4 : 6);
        GnssSystem system = number switch
        {
            1019 => ReadGps(ref record),
            1044 => ReadQzss(ref record),
            1045 or 1046 => ReadGalileo(ref record, isFreeMessage: number == 1045),
            _ => ReadBeiDou(ref record),
        };
        if (id == 0 || record.Bits.IsOverrun || message.ClockSeconds >= GpsTime.SecondsPerWeek
            || message.fields.FindImpossible() is not null)
        {
            return null;
        }

        message.satellite = new SatelliteId(system, id);
        return message;
    }

    public override Ephemeris Resolve(GpsTime now, LeapSeconds leapSeconds)
    {
        // Senders disagree on which week to name around its turn. Elsewhere the week field rules, so that a stale ephemeris stays stale.
        GpsTime stated = now.NearestWith(((double)Week * GpsTime.SecondsPerWeek) + ReferenceSeconds, EraSeconds);
        GpsTime near = now.NearestWith(ReferenceSeconds);
        bool isAtTurn = Math.Abs(near.NearestWith(0) - near) <= 4 * NearTurnS || near.Week != now.Week;
        GpsTime reference = isAtTurn && Math.Abs(stated.Week - near.Week) == 1 && Math.Abs(near - now) < GpsTime.SecondsPerDay
            ? near
            : stated;
        return fields.ToEphemeris(satellite, reference.NearestWith(ClockSeconds)) with { TransmissionTime = null };
    }

    private static GnssSystem ReadGps(ref KeplerRecord record)
    {
        record.Unsigned(Kepler.Week, 10);
        record[Kepler.Accuracy] = KeplerRecord.RangeAccuracyM(record.Bits.Unsigned(4));
        record.Unsigned(Kepler.Sources, 2);
        record.Rate(Kepler.IDot, 14);
        record.Unsigned(Kepler.Issue, 8);
        record.GpsClock();
        record.Unsigned(Kepler.IssueOfClock, 10);
        ReadOrbit(ref record, 16, 16);
        record.Signed(Kepler.GroupDelay, 8, -31);
        record.Unsigned(Kepler.Health, 6);
        record.Unsigned(Kepler.L2PFlag, 1);
        record[Kepler.FitInterval] = record.Bits.Flag() ? 0 : 4;
        return GnssSystem.Gps;
    }

    private static GnssSystem ReadQzss(ref KeplerRecord record)
    {
        record.GpsClock();
        record.Unsigned(Kepler.Issue, 8);
        ReadOrbit(ref record, 16, 16);
        record.Rate(Kepler.IDot, 14);
        record.Unsigned(Kepler.Sources, 2);
        record.Unsigned(Kepler.Week, 10);
        record[Kepler.Accuracy] = KeplerRecord.RangeAccuracyM(record.Bits.Unsigned(4));
        record.Unsigned(Kepler.Health, 6);
        record.Signed(Kepler.GroupDelay, 8, -31);
        record.Unsigned(Kepler.IssueOfClock, 10);
        record.Unsigned(Kepler.FitInterval, 1);

        // QZSS has no L2 P code, and RINEX fixes its flag at 1.
        record[Kepler.L2PFlag] = 1;
        return GnssSystem.Qzss;
    }

    private static GnssSystem ReadGalileo(ref KeplerRecord record, bool isFreeMessage)
    {
        record.Unsigned(Kepler.Week, 12);
        record.Unsigned(Kepler.Issue, 10);
        record[Kepler.Accuracy] = GalileoPages.AccuracyM(record.Bits.Unsigned(8));
        record.Rate(Kepler.IDot, 14);
        record.Seconds(Kepler.Toc, 14, 60);
        record.Signed(Kepler.Af2, 6, -59);
        record.Signed(Kepler.Af1, 21, -46);
        record.Signed(Kepler.Af0, 31, -34);
        ReadOrbit(ref record, 14, 60);
        record.Signed(Kepler.GroupDelay, 10, -32);
        record[Kepler.SecondGroupDelay] = isFreeMessage ? 0 : Math.ScaleB(record.Bits.Signed(10), -32);

        // In RINEX, health has three bits each for E1, E5a and E5b; the sources are F/NAV with E5a's clock, or I/NAV with E5b's.
        record[Kepler.Health] = isFreeMessage ? record.Bits.Unsigned(3) << 3 : (record.Bits.Unsigned(3) << 6) | record.Bits.Unsigned(3);
        record[Kepler.Sources] = isFreeMessage ? 0x102 : 0x205;
        return GnssSystem.Galileo;
    }

    private static GnssSystem ReadBeiDou(ref KeplerRecord record)
    {
        record.Unsigned(Kepler.Week, 13);
        record[Kepler.Accuracy] = KeplerRecord.RangeAccuracyM(record.Bits.Unsigned(4));
        record.Rate(Kepler.IDot, 14);
        record.Unsigned(Kepler.Issue, 5);
        record.Seconds(Kepler.Toc, 17, 8);
        record.Signed(Kepler.Af2, 11, -66);
        record.Signed(Kepler.Af1, 22, -50);
        record.Signed(Kepler.Af0, 24, -33);
        record.Unsigned(Kepler.IssueOfClock, 5);
        ReadOrbit(ref record, 17, 8, harmonicBits: 18, radiusPower: -6, anglePower: -31);
        record[Kepler.GroupDelay] = record.Bits.Signed(10) * 1e-10;
        record[Kepler.SecondGroupDelay] = record.Bits.Signed(10) * 1e-10;
        record.Unsigned(Kepler.Health, 1);
        return GnssSystem.BeiDou;
    }

    /// <summary>From Crs to the node's rate, which every system sends in one order.</summary>
    private static void ReadOrbit(
        ref KeplerRecord record, int timeBits, int timeUnitS, int harmonicBits = 16, int radiusPower = -5, int anglePower = -29)
    {
        record.Signed(Kepler.Crs, harmonicBits, radiusPower);
        record.Rate(Kepler.DeltaN, 16);
        record.Angle(Kepler.M0);
        record.Signed(Kepler.Cuc, harmonicBits, anglePower);
        record.Unsigned(Kepler.Eccentricity, 32, -33);
        record.Signed(Kepler.Cus, harmonicBits, anglePower);
        record.Unsigned(Kepler.RootA, 32, -19);
        record.Seconds(Kepler.Toe, timeBits, timeUnitS);
        record.Signed(Kepler.Cic, harmonicBits, anglePower);
        record.Angle(Kepler.Omega0);
        record.Signed(Kepler.Cis, harmonicBits, anglePower);
        record.Angle(Kepler.I0);
        record.Signed(Kepler.Crc, harmonicBits, radiusPower);
        record.Angle(Kepler.Perigee);
        record.Rate(Kepler.OmegaDot, 24);
    }
}
