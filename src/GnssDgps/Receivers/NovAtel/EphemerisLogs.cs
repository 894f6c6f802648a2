using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>Reads the ephemerides that the receiver has decoded. Each method is false for a log that is short or impossible.</summary>
internal sealed class EphemerisLogs(ReceiverLog log, EphemerisCollector ephemerides)
{
    /// <summary>The lengths of the bodies.</summary>
    private const int GpsBytes = 224, QzssBytes = 228, GlonassBytes = 144, BeiDouBytes = 196;
    private const int GalileoBytes = 220, INavBytes = 184, FNavBytes = 172;

    /// <summary>The logs of GPS lack the fit interval, so the shortest is taken.</summary>
    private const int GpsFitHours = 4;

    /// <summary>The order of the orbit in GPSEPHEM, QZSSEPHEMERIS and GALEPHEMERIS, after the semi-major axis.</summary>
    private static ReadOnlySpan<Kepler> CommonOrbit =>
    [
        Kepler.DeltaN, Kepler.M0, Kepler.Eccentricity, Kepler.Perigee, Kepler.Cuc, Kepler.Cus, Kepler.Crc, Kepler.Crs,
        Kepler.Cic, Kepler.Cis, Kepler.I0, Kepler.IDot, Kepler.Omega0, Kepler.OmegaDot,
    ];

    private static ReadOnlySpan<Kepler> Clock => [Kepler.Af0, Kepler.Af1, Kepler.Af2];

    /// <summary>The order in GALINAVEPHEMERIS and GALFNAVEPHEMERIS.</summary>
    private static ReadOnlySpan<Kepler> GalileoOrbitAndClock =>
    [
        Kepler.M0, Kepler.DeltaN, Kepler.Eccentricity, Kepler.RootA, Kepler.I0, Kepler.IDot, Kepler.Omega0, Kepler.Perigee,
        Kepler.OmegaDot, Kepler.Cuc, Kepler.Cus, Kepler.Crc, Kepler.Crs, Kepler.Cic, Kepler.Cis,
        Kepler.Af0, Kepler.Af1, Kepler.Af2, Kepler.GroupDelay,
    ];

    private static ReadOnlySpan<Kepler> BeiDouOrbit =>
    [
        Kepler.RootA, Kepler.Eccentricity, Kepler.Perigee, Kepler.DeltaN, Kepler.M0, Kepler.Omega0, Kepler.OmegaDot, Kepler.I0,
        Kepler.IDot, Kepler.Cuc, Kepler.Cus, Kepler.Crc, Kepler.Crs, Kepler.Cic, Kepler.Cis,
    ];

    /// <summary>GPSEPHEM or QZSSEPHEMERIS.</summary>
    public bool TryGps(NovAtelMessage message, GnssSystem system)
    {
        if (message.Body.Length < (system == GnssSystem.Gps ? GpsBytes : QzssBytes))
        {
            return false;
        }

        double sentS = message.Double(4);
        bool hasOneIssue = message.ULong(16) == message.ULong(20);
        if (!hasOneIssue || !IsInWeek(sentS) || LogClock.At(message.Long(24), message.Double(32)) is not GpsTime reference)
        {
            return false;
        }

        var fields = new KeplerFields();
        fields[Kepler.Health] = message.ULong(12);
        fields[Kepler.Issue] = message.ULong(16);
        fields[Kepler.Toe] = message.Double(32);
        fields[Kepler.RootA] = Math.Sqrt(message.Double(40));
        ReadDoubles(message, 48, fields, CommonOrbit);
        fields[Kepler.IssueOfClock] = message.ULong(160);
        ReadDoubles(message, 164, fields, Kepler.Toc, Kepler.GroupDelay);
        ReadDoubles(message, 180, fields, Clock);

        // The log gives the URA as a variance.
        fields[Kepler.Accuracy] = Math.Sqrt(message.Double(216));
        fields[Kepler.FitInterval] = system == GnssSystem.Gps ? GpsFitHours : message.Body[224];
        return TryAdd(system, message.Long(0), fields, reference.NearestWith(sentS));
    }

    /// <summary>GALEPHEMERIS, which holds one orbit with the clocks of both messages.</summary>
    public bool TryGalileo(NovAtelMessage message) =>
        message.Body.Length >= GalileoBytes
        && (message.ULong(8) == 0 || TryGalileoPart(message, isINav: true))
        && (message.ULong(4) == 0 || TryGalileoPart(message, isINav: false));

    public bool TryINav(NovAtelMessage message)
    {
        ReadOnlySpan<byte> body = message.Body;
        if (body.Length < INavBytes)
        {
            return false;
        }

        KeplerFields fields = ReadGalileo(message, issueOffset: 12);
        fields[Kepler.Sources] = GalileoPages.FromE1 | GalileoPages.FromE5b;
        fields[Kepler.Health] = INavHealth(e1Health: body[8], e1Validity: body[9], e5bHealth: body[4], e5bValidity: body[5]);
        fields[Kepler.SecondGroupDelay] = message.Double(176);
        return TryAdd(GnssSystem.Galileo, message.Long(0), fields, message.Time);
    }

    public bool TryFNav(NovAtelMessage message)
    {
        if (message.Body.Length < FNavBytes)
        {
            return false;
        }

        KeplerFields fields = ReadGalileo(message, issueOffset: 8);
        fields[Kepler.Sources] = GalileoPages.FromE5a;
        fields[Kepler.Health] = FNavHealth(health: message.Body[4], validity: message.Body[5]);
        return TryAdd(GnssSystem.Galileo, message.Long(0), fields, message.Time);
    }

    public bool TryBeiDou(NovAtelMessage message)
    {
        if (message.Body.Length < BeiDouBytes)
        {
            return false;
        }

        var fields = new KeplerFields();
        fields[Kepler.Accuracy] = message.Double(8);
        fields[Kepler.Health] = message.ULong(16);
        ReadDoubles(message, 20, fields, Kepler.GroupDelay, Kepler.SecondGroupDelay);
        fields[Kepler.IssueOfClock] = message.ULong(36);
        fields[Kepler.Toc] = message.ULong(40);
        ReadDoubles(message, 44, fields, Clock);
        fields[Kepler.Issue] = message.ULong(68);
        fields[Kepler.Toe] = message.ULong(72);
        ReadDoubles(message, 76, fields, BeiDouOrbit);
        return TryAdd(GnssSystem.BeiDou, message.Long(0), fields, message.Time?.AddSeconds(-LeapSeconds.GpsMinusBeiDouSeconds));
    }

    public bool TryGlonass(NovAtelMessage message)
    {
        if (message.Body.Length < GlonassBytes
            || NovAtelSignals.Satellite(GnssSystem.Glonass, message.UShort(0)) is not SatelliteId satellite
            || NovAtelSignals.GlonassChannel(message.UShort(2)) is not int channel
            || LogClock.At(message.UShort(6), message.ULong(8) / 1e3) is not GpsTime reference
            || !AreFinite(message, offset: 28, count: 12))
        {
            return false;
        }

        var fields = new GlonassFields(ReadAxis(message, 28), ReadAxis(message, 36), ReadAxis(message, 44))
        {
            // OEMV marks a bad satellite with 1, and later receivers with 4 or more.
            Health = message.ULong(24) == 0 ? 0 : 1,
            ClockBiasS = -message.Double(100),
            GroupDelayS = message.Double(108),
            ClockDrift = message.Double(116),
            Channel = channel,
            AgeDays = (int)Math.Min(message.ULong(136), byte.MaxValue),
        };

        // Satellites older than GLONASS-M send no day number, so it is taken from the log's own reference time.
        long sentS = message.ULong(124);
        GpsTime sentInMoscow = reference.AddSeconds(GlonassTime.MoscowOffsetS).NearestWith(sentS, GpsTime.SecondsPerDay);
        long days = (sentInMoscow.Nanoseconds / GpsTime.NanosecondsPerSecond / GpsTime.SecondsPerDay) - GlonassTime.FirstCycleDay;
        long referenceS = (long)message.ULong(20) * GlonassFields.QuarterHourS;
        log.GlonassChannels[satellite.Number] = channel;
        ephemerides.Add(satellite, new GlonassFrame(fields, referenceS, sentS, (days % GlonassTime.CycleDays) + 1));
        return true;
    }

    private static bool IsInWeek(double seconds) => seconds is >= 0 and < GpsTime.SecondsPerWeek;

    private static bool AreFinite(NovAtelMessage message, int offset, int count)
    {
        for (int index = 0; index < count; index++)
        {
            if (!double.IsFinite(message.Double(offset + (index * sizeof(double)))))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The three positions are followed by the three velocities and the three accelerations, all in metres.</summary>
    private static GlonassAxis ReadAxis(NovAtelMessage message, int offset) =>
        new(message.Double(offset) / 1000, message.Double(offset + 24) / 1000, message.Double(offset + 48) / 1000);

    private static void ReadDoubles(NovAtelMessage message, int offset, KeplerFields fields, params ReadOnlySpan<Kepler> names)
    {
        foreach (Kepler name in names)
        {
            fields[name] = message.Double(offset);
            offset += sizeof(double);
        }
    }

    /// <summary>RINEX's bits for health and data validity.</summary>
    private static int INavHealth(int e1Health, int e1Validity, int e5bHealth, int e5bValidity) =>
        (e5bHealth << 7) | (e5bValidity << 6) | (e1Health << 1) | e1Validity;

    private static int FNavHealth(int health, int validity) => (health << 4) | (validity << 3);

    /// <summary>From IODnav on, GALINAVEPHEMERIS and GALFNAVEPHEMERIS are alike.</summary>
    private static KeplerFields ReadGalileo(NovAtelMessage message, int issueOffset)
    {
        var fields = new KeplerFields();
        fields[Kepler.Issue] = message.UShort(issueOffset);
        fields[Kepler.Accuracy] = GalileoPages.AccuracyM(message.Body[issueOffset + 2]);
        fields[Kepler.Toe] = message.ULong(issueOffset + 4);
        fields[Kepler.Toc] = message.ULong(issueOffset + 8);
        ReadDoubles(message, issueOffset + 12, fields, GalileoOrbitAndClock);
        return fields;
    }

    private bool TryGalileoPart(NovAtelMessage message, bool isINav)
    {
        ReadOnlySpan<byte> body = message.Body;
        var fields = new KeplerFields();
        fields[Kepler.Sources] = isINav ? GalileoPages.FromE1 | GalileoPages.FromE5b : GalileoPages.FromE5a;
        fields[Kepler.Health] = isINav
            ? INavHealth(e1Health: body[12], e1Validity: body[15], e5bHealth: body[14], e5bValidity: body[17])
            : FNavHealth(health: body[13], validity: body[16]);
        fields[Kepler.Accuracy] = GalileoPages.AccuracyM(body[18]);
        fields[Kepler.Issue] = message.ULong(20);
        fields[Kepler.Toe] = message.ULong(24);
        fields[Kepler.RootA] = message.Double(28);
        ReadDoubles(message, 36, fields, CommonOrbit);

        int clockOffset = isINav ? 176 : 148;
        fields[Kepler.Toc] = message.ULong(clockOffset);
        ReadDoubles(message, clockOffset + sizeof(uint), fields, Clock);
        fields[Kepler.GroupDelay] = message.Double(204);
        fields[Kepler.SecondGroupDelay] = isINav ? message.Double(212) : 0;
        return TryAdd(GnssSystem.Galileo, message.Long(0), fields, message.Time);
    }

    /// <summary><paramref name="sentReading"/> is when the ephemeris was sent, as its own system's clock reads.</summary>
    private bool TryAdd(GnssSystem system, int prn, KeplerFields fields, GpsTime? sentReading)
    {
        if (NovAtelSignals.Satellite(system, prn) is not SatelliteId satellite || sentReading is not GpsTime sent)
        {
            return false;
        }

        int firstWeek = system switch
        {
            GnssSystem.Galileo => LeapSeconds.GalileoFirstWeek,
            GnssSystem.BeiDou => LeapSeconds.BeiDouFirstWeek,
            _ => 0,
        };
        fields[Kepler.Week] = sent.Week - firstWeek;
        fields[Kepler.Sent] = sent.SecondsOfWeek;
        if (!IsInWeek(fields[Kepler.Toc]) || !Array.TrueForAll(Enum.GetValues<Kepler>(), name => double.IsFinite(fields[name])))
        {
            return false;
        }

        ephemerides.Add(satellite, fields);
        return true;
    }
}
