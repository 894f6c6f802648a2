using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>The orbits and clocks of precise products, made ready for ranging. Safe to share between threads.</summary>
internal sealed record PreciseOrbits
{
    /// <summary>An interval of more than this many nominal ones is a gap, across which no orbit is interpolated.</summary>
    private const double GapSteps = 1.5;

    private readonly SatelliteOrbit[]?[] stretchesBySatellite = new SatelliteOrbit[]?[SatelliteId.IndexCount];

    /// <param name="products">The products.</param>
    /// <param name="factsOf">Null for a satellite that cannot be used.</param>
    public PreciseOrbits(PreciseProducts products, Func<SatelliteId, SatelliteFacts?> factsOf)
    {
        Products = products;
        HashSet<GpsTime?> fileStarts = [.. products.Files.Select(file => (GpsTime?)file.First)];
        foreach (SatelliteId satellite in products.Satellites)
        {
            if (products.PositionsOf(satellite) is { } positions
                && products.ClocksOf(satellite) is { } clocks
                && factsOf(satellite) is { } facts)
            {
                var clock = new PreciseClock(clocks, facts.Block);
                stretchesBySatellite[satellite.Index] =
                    [.. Stretches(positions, fileStarts).Select(orbit => Prepare(satellite, orbit, clock, facts))];
            }
        }
    }

    public PreciseProducts Products { get; }

    /// <summary>The products' frames are free of tides, so whoever ranges to these orbits moves with them.</summary>
    public Tides Tides { get; init; } = Tides.SolidOnly;

    /// <summary>Null where the products lack the satellite's orbit or clock at that time.</summary>
    public SatelliteOrbit? Select(SatelliteId satellite, GpsTime time)
    {
        foreach (SatelliteOrbit stretch in stretchesBySatellite[satellite.Index] ?? [])
        {
            if (stretch.Precise?.Covers(time) == true)
            {
                return stretch;
            }
        }

        return null;
    }

    /// <summary>Null where the satellite has no orbit or clock at any time.</summary>
    public PreciseClock? ClockOf(SatelliteId satellite) => stretchesBySatellite[satellite.Index]?.FirstOrDefault()?.Precise?.Clock;

    /// <summary>Cut at gaps and manoeuvres. Successive files are joined, or the last minutes of each day would have no orbit.</summary>
    private static IEnumerable<OrbitInterpolator> Stretches(SatelliteSeries<Ecef> series, HashSet<GpsTime?> fileStarts)
    {
        GpsTime[] times = series.Times;
        int first = 0;
        for (int next = 1; next <= times.Length; next++)
        {
            bool runsOn = next < times.Length
                && times[next] - times[next - 1] <= GapSteps * series.StepsS[next - 1]
                && (series.Pieces[next] == series.Pieces[next - 1] || fileStarts.Contains(times[next]));
            if (runsOn)
            {
                continue;
            }

            if (next - first >= OrbitInterpolator.FewestSamples)
            {
                yield return new OrbitInterpolator(new(times, first, next - first), new(series.Values, first, next - first));
            }

            first = next;
        }
    }

    /// <summary>The reference time is a whole number of segments from the first sample, so that segments end at samples.</summary>
    private static SatelliteOrbit Prepare(SatelliteId satellite, OrbitInterpolator orbit, PreciseClock clock, SatelliteFacts facts)
    {
        double segmentsToMiddle = Math.Floor((orbit.Last - orbit.First) / 2 / OrbitSegment.LengthS);
        return new SatelliteOrbit(new PreciseEphemeris
        {
            Satellite = satellite,
            ReferenceTime = orbit.First.AddSeconds(segmentsToMiddle * OrbitSegment.LengthS),
            IssueOfData = PreciseEphemeris.Issue,
            Orbit = orbit,
            Clock = clock,
            Facts = facts,
        });
    }
}
