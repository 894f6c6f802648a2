using System.Runtime.CompilerServices;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>One ephemeris made ready for use. Thread-safe: threads that race to fill the cache compute the same values.</summary>
internal sealed class SatelliteOrbit
{
    /// <summary>Segments to either side of the reference time: enough for the longest validity and the oldest usual correction.</summary>
    private const int SegmentsEachSide = 18;

    /// <summary>
    /// The health bits of QZSS without those of L1C/A and L1C/B: a satellite sends one and flags the other (IS-QZSS-PNT, 4.1.2.3).
    /// </summary>
    private const int QzssHealthBits = 0b101110;

    /// <summary>In RINEX's data sources of Galileo: bit 1, the F/NAV message, and bit 8, a clock for E1 with E5a.</summary>
    private const int GalileoFNavBits = 0x102;

    // Squared ratios of frequencies, which are 154, 120, 115 and 118 times 10.23 MHz.
    private const double L1OverL2Squared = 77.0 * 77 / (60 * 60);
    private const double L1OverL5Squared = 154.0 * 154 / (115 * 115);
    private const double L1OverE5bSquared = 154.0 * 154 / (118 * 118);

    private readonly int segmentsEachSide = SegmentsEachSide;
    private OrbitSegment?[]? segments;

    public SatelliteOrbit(PreciseEphemeris ephemeris)
    {
        Ephemeris = ephemeris;
        Precise = ephemeris;
        ReferenceTime = ephemeris.ReferenceTime;
        Channel = ephemeris.Facts.Channel;
        IsBeiDou2 = ephemeris.Facts.IsBeiDou2;
        IsBeiDouGeostationary = ephemeris.Facts.IsBeiDouGeostationary;
        Issue = PreciseEphemeris.Issue;
        IsHealthy = true;
        segmentsEachSide = (int)(ephemeris.ReachS / OrbitSegment.LengthS) + 2;
    }

    public SatelliteOrbit(Ephemeris ephemeris)
    {
        Ephemeris = ephemeris;
        ReferenceTime = ephemeris.ReferenceTime;
        Channel = (ephemeris as GlonassEphemeris)?.Channel ?? 0;
        IsBeiDou2 = BeiDouFleet.IsSecondGeneration(ephemeris);
        IsBeiDouGeostationary = BeiDouFleet.IsGeostationary(ephemeris);

        // BeiDou's AODE is an age that seldom changes, so the reference time names the issue instead.
        Issue = ephemeris.Satellite.System == GnssSystem.BeiDou
            ? (int)(ReferenceTime.SecondsOfWeek / 720) % 240
            : ephemeris.IssueOfData & 0x3FF;
        IsHealthy = ephemeris.Satellite.System switch
        {
            GnssSystem.Qzss => (ephemeris.Health & QzssHealthBits) == 0,
            GnssSystem.Galileo => ephemeris is KeplerEphemeris { Health: 0, AccuracyM: >= 0 },
            _ => ephemeris.Health == 0,
        };
    }

    public Ephemeris Ephemeris { get; }

    /// <summary>Null for a broadcast ephemeris.</summary>
    public PreciseEphemeris? Precise { get; }

    public GpsTime ReferenceTime { get; }

    /// <summary>The number by which a correction names this ephemeris.</summary>
    public int Issue { get; }

    public bool IsHealthy { get; }

    /// <summary>The GLONASS frequency channel; 0 for other systems.</summary>
    public int Channel { get; }

    public bool IsBeiDou2 { get; }

    public bool IsBeiDouGeostationary { get; }

    /// <summary>Whether it is a Galileo F/NAV record, whose clock is that of E1 with E5a rather than with E5b.</summary>
    public bool IsGalileoFNav =>
        Ephemeris is KeplerEphemeris { Satellite.System: GnssSystem.Galileo } kepler && (kepler.DataSources & GalileoFNavBits) != 0;

    /// <summary>The position and clock straight from the ephemeris, at so many seconds from the reference time.</summary>
    public (Ecef Position, double ClockOffsetS) Evaluate(double seconds) => Ephemeris switch
    {
        KeplerEphemeris kepler => KeplerPropagator.Evaluate(kepler, seconds),
        PreciseEphemeris precise => precise.Evaluate(seconds),
        _ => GlonassPropagator.Evaluate((GlonassEphemeris)Ephemeris, seconds),
    };

    /// <summary>The state at so many seconds from the reference time.</summary>
    public SatelliteState StateAt(double seconds)
    {
        SatelliteState state = SegmentAt(seconds).StateAt(seconds);
        return Precise is null ? state : Precise.WithClock(state, seconds);
    }

    /// <summary>
    /// What to take from the clock offset for a code in a band
    /// (IS-GPS-200, 20.3.3.3.3.2; Galileo OS ICD, 5.1.5; BDS-SIS-ICD-B1I, 5.2.4.10).
    /// </summary>
    public double GroupDelayS(int band)
    {
        if (Ephemeris is not KeplerEphemeris kepler)
        {
            return Precise?.Facts.GroupDelaysS[band] ?? 0;
        }

        switch (kepler.Satellite.System)
        {
            case GnssSystem.BeiDou:
                return band switch { 1 or 2 => kepler.GroupDelayS, 7 => kepler.SecondGroupDelayS, _ => 0 };
            case GnssSystem.Galileo:
                double e1 = IsGalileoFNav ? kepler.GroupDelayS : kepler.SecondGroupDelayS;
                double beyondE1 = band switch
                {
                    5 => (L1OverL5Squared - 1) * kepler.GroupDelayS,
                    7 => (L1OverE5bSquared - 1) * kepler.SecondGroupDelayS,
                    _ => 0,
                };
                return e1 + beyondE1;
            default:
                return band == 2 ? L1OverL2Squared * kepler.GroupDelayS : kepler.GroupDelayS;
        }
    }

    /// <summary>Segments near the reference time are made once and kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OrbitSegment SegmentAt(double seconds)
    {
        double index = Math.Floor(seconds / OrbitSegment.LengthS);
        double startS = index * OrbitSegment.LengthS;
        if (!(index >= -segmentsEachSide && index < segmentsEachSide))
        {
            return new OrbitSegment(this, startS);
        }

        OrbitSegment?[] kept = segments ??= new OrbitSegment?[2 * segmentsEachSide];
        return kept[(int)index + segmentsEachSide] ??= new OrbitSegment(this, startS);
    }
}
