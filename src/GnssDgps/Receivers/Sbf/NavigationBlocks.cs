using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Sbf;

/// <summary>Reads the ephemerides that the receiver has decoded. Each is stamped with when it was received, and has semicircles.</summary>
internal sealed class NavigationBlocks(EphemerisCollector ephemerides, SbfNotes notes, LogClock clock)
{
    /// <summary>RINEX's data-source bits for I/NAV and F/NAV, and the block's own numbers for the two.</summary>
    private const int FromE1 = 0x201, FromE5a = 0x102, INav = 2, FNav = 16;

    private const int LargestUraIndex = 15;
    private const int GlonassFrameS = 30;
    private const double BeiDouDelayStepS = 1e-10;

    public void Decode(SbfBlock block)
    {
        (GnssSystem system, int leastBytes) = block.Number switch
        {
            BlockNumber.GpsNav => (GnssSystem.Gps, 140),
            BlockNumber.QzsNav => (GnssSystem.Qzss, 140),
            BlockNumber.BdsNav => (GnssSystem.BeiDou, 140),
            BlockNumber.GalNav => (GnssSystem.Galileo, 148),
            _ => (GnssSystem.Glonass, 96),
        };
        if (!notes.Holds(block, leastBytes) || notes.TimeOf(block) is not GpsTime received)
        {
            return;
        }

        if (SbfSignals.Satellite(block.U1()) is not SatelliteId satellite || satellite.System != system)
        {
            notes.Unused("SBF ephemeris of an unknown satellite or GLONASS slot");
            return;
        }

        clock.NoteEpoch(received);
        if (system == GnssSystem.Glonass)
        {
            AddGlonass(ref block, satellite, received);
            return;
        }

        KeplerFields? fields = system switch
        {
            GnssSystem.Galileo => ReadGalileo(ref block),
            GnssSystem.BeiDou => ReadBeiDou(ref block),
            _ => ReadLnav(ref block, system),
        };
        if (fields is null || block.HasNonFinite)
        {
            notes.Damaged(block, $"of {satellite} has an impossible value");
            return;
        }

        SetSent(fields, system, received);
        ephemerides.Add(satellite, fields);
    }

    /// <summary>In the week and second of the system's own clock.</summary>
    private static void SetSent(KeplerFields fields, GnssSystem system, GpsTime received)
    {
        GpsTime reading = system == GnssSystem.BeiDou ? received.AddSeconds(-LeapSeconds.GpsMinusBeiDouSeconds) : received;
        fields[Kepler.Sent] = reading.SecondsOfWeek;
        fields[Kepler.Week] = system switch
        {
            GnssSystem.Galileo => reading.Week - LeapSeconds.GalileoFirstWeek,
            GnssSystem.BeiDou => reading.Week - LeapSeconds.BeiDouFirstWeek,
            _ => reading.Week % 1024,
        };
    }

    private static KeplerFields? ReadLnav(ref SbfBlock block, GnssSystem system)
    {
        var fields = new KeplerFields();
        block.Skip(3);
        fields[Kepler.Sources] = block.U1() & 3;
        int accuracy = block.U1();
        fields[Kepler.Accuracy] = KeplerRecord.RangeAccuracyM(accuracy);
        fields[Kepler.Health] = block.U1();
        fields[Kepler.L2PFlag] = block.U1() & 1;
        fields[Kepler.IssueOfClock] = block.U2();
        fields[Kepler.Issue] = block.U1();
        bool isOneIssue = block.U1() == fields[Kepler.Issue];

        // A set flag means six hours or more for GPS. RINEX keeps the flag itself for QZSS.
        int fitFlag = block.U1() & 1;
        fields[Kepler.FitInterval] = system == GnssSystem.Qzss ? fitFlag : 4 + (2 * fitFlag);
        block.Skip(1);
        fields[Kepler.GroupDelay] = GroupDelayS(ref block);
        ReadClockAndOrbit(ref block, fields);
        return isOneIssue && accuracy <= LargestUraIndex ? fields : null;
    }

    private static KeplerFields? ReadBeiDou(ref SbfBlock block)
    {
        var fields = new KeplerFields();
        block.Skip(3);
        int accuracy = block.U1();
        fields[Kepler.Accuracy] = KeplerRecord.RangeAccuracyM(accuracy);
        fields[Kepler.Health] = block.U1();
        fields[Kepler.IssueOfClock] = block.U1();
        fields[Kepler.Issue] = block.U1();
        block.Skip(2);

        // Single precision does not hold the broadcast steps, without which the same ephemeris from BDSRaw would seem another.
        fields[Kepler.GroupDelay] = Math.Round(GroupDelayS(ref block) / BeiDouDelayStepS) * BeiDouDelayStepS;
        fields[Kepler.SecondGroupDelay] = Math.Round(GroupDelayS(ref block) / BeiDouDelayStepS) * BeiDouDelayStepS;
        ReadClockAndOrbit(ref block, fields);
        return accuracy <= LargestUraIndex ? fields : null;
    }

    /// <summary>GPSNav, QZSNav and BDSNav end alike.</summary>
    private static void ReadClockAndOrbit(ref SbfBlock block, KeplerFields fields)
    {
        fields[Kepler.Toc] = block.U4();
        fields[Kepler.Af2] = block.F4();
        fields[Kepler.Af1] = block.F4();
        fields[Kepler.Af0] = block.F4();
        fields[Kepler.Crs] = block.F4();
        fields[Kepler.DeltaN] = block.F4() * Math.PI;
        fields[Kepler.M0] = block.F8() * Math.PI;
        fields[Kepler.Cuc] = block.F4();
        fields[Kepler.Eccentricity] = block.F8();
        fields[Kepler.Cus] = block.F4();
        fields[Kepler.RootA] = block.F8();
        fields[Kepler.Toe] = block.U4();
        fields[Kepler.Cic] = block.F4();
        fields[Kepler.Omega0] = block.F8() * Math.PI;
        fields[Kepler.Cis] = block.F4();
        fields[Kepler.I0] = block.F8() * Math.PI;
        fields[Kepler.Crc] = block.F4();
        fields[Kepler.Perigee] = block.F8() * Math.PI;
        fields[Kepler.OmegaDot] = block.F4() * Math.PI;
        fields[Kepler.IDot] = block.F4() * Math.PI;
    }

    private static KeplerFields? ReadGalileo(ref SbfBlock block)
    {
        var fields = new KeplerFields();
        int source = block.U1();
        fields[Kepler.Sources] = source == FNav ? FromE5a : FromE1;
        fields[Kepler.RootA] = block.F8();
        fields[Kepler.M0] = block.F8() * Math.PI;
        fields[Kepler.Eccentricity] = block.F8();
        fields[Kepler.I0] = block.F8() * Math.PI;
        fields[Kepler.Perigee] = block.F8() * Math.PI;
        fields[Kepler.Omega0] = block.F8() * Math.PI;
        fields[Kepler.OmegaDot] = block.F4() * Math.PI;
        fields[Kepler.IDot] = block.F4() * Math.PI;
        fields[Kepler.DeltaN] = block.F4() * Math.PI;
        fields[Kepler.Cuc] = block.F4();
        fields[Kepler.Cus] = block.F4();
        fields[Kepler.Crc] = block.F4();
        fields[Kepler.Crs] = block.F4();
        fields[Kepler.Cic] = block.F4();
        fields[Kepler.Cis] = block.F4();
        fields[Kepler.Toe] = block.U4();
        fields[Kepler.Toc] = block.U4();
        fields[Kepler.Af2] = block.F4();
        fields[Kepler.Af1] = block.F4();
        fields[Kepler.Af0] = block.F8();
        block.Skip(4);
        fields[Kepler.Issue] = block.U2();

        // The block has E1, E5b and E5a in this order, and RINEX has E1, E5a and E5b.
        int health = block.U2();
        fields[Kepler.Health] = source == FNav ? Status(health >> 8) << 3 : Status(health) | (Status(health >> 4) << 6);
        block.Skip(1);
        int e5aAccuracy = block.U1();
        int e5bAccuracy = block.U1();
        fields[Kepler.Accuracy] = GalileoPages.AccuracyM(source == FNav ? e5aAccuracy : e5bAccuracy);
        block.Skip(1);
        fields[Kepler.GroupDelay] = GroupDelayS(ref block);
        fields[Kepler.SecondGroupDelay] = source == FNav ? 0 : GroupDelayS(ref block);
        return source is INav or FNav ? fields : null;

        // The low bit says whether the next three, the data validity and the health, were received.
        static int Status(int bits) => (bits & 1) == 0 ? 0 : (bits >> 1) & 7;
    }

    private static double GroupDelayS(ref SbfBlock block) => block.F4() is not SbfBlock.DoNotUse and var delay ? delay : 0;

    private void AddGlonass(ref SbfBlock block, SatelliteId satellite, GpsTime received)
    {
        int? channel = SbfSignals.GlonassChannel(block.U1());
        double[] positionKm = [block.F8(), block.F8(), block.F8()];
        double[] velocityKmS = [block.F4(), block.F4(), block.F4()];
        double[] accelerationKmS2 = [block.F4(), block.F4(), block.F4()];
        double gamma = block.F4();
        double tauS = block.F4();
        double deltaTauS = block.F4();
        block.Skip(8);
        int ageDays = block.U1();
        int bn = block.U1();
        long referenceS = 60 * block.U2();
        if (channel is null || block.HasNonFinite || referenceS % GlonassFields.QuarterHourS != 0)
        {
            notes.Damaged(block, $"of {satellite} has an impossible value");
            return;
        }

        var fields = new GlonassFields(Axis(0), Axis(1), Axis(2))
        {
            ClockBiasS = -tauS,
            ClockDrift = gamma,
            GroupDelayS = deltaTauS == SbfBlock.DoNotUse ? null : deltaTauS,

            // The top bit of Bn.
            Health = (bn >> 2) & 1,
            Channel = channel.Value,
            AgeDays = ageDays,
        };

        // The block lacks tk, and older satellites send no day. Both follow from when the frame was received.
        long moscowS = (long)(received - default(GpsTime)) - clock.LeapSeconds.At(received) + GlonassTime.MoscowOffsetS;
        long secondOfDay = moscowS % GpsTime.SecondsPerDay;
        long dayOfCycle = (((moscowS / GpsTime.SecondsPerDay) - GlonassTime.FirstCycleDay) % GlonassTime.CycleDays) + 1;
        ephemerides.Add(satellite, new GlonassFrame(fields, referenceS, secondOfDay - (secondOfDay % GlonassFrameS), dayOfCycle));

        GlonassAxis Axis(int index) => new(positionKm[index], velocityKmS[index], accelerationKmS2[index]);
    }
}
