using GnssDgps.Computing;

namespace GnssDgps.Positioning.Motion;

/// <summary>
/// Learns the noise of the Doppler shifts and of the time-differenced carriers: a level for the stretch, and a factor around each
/// epoch. Among towers most shifts can be a reflection's, metres per second off, and robust weights alone would then trust any four.
/// </summary>
internal sealed class RateLevels(Node[] nodes, RangeModel model)
{
    /// <summary>Three of velocity and the drift, or three of displacement and the clock step: so many residuals can always be 0.</summary>
    private const int UnknownsPerEpoch = 4;

    /// <summary>The motion model holds those in part, so they take about this many degrees of freedom.</summary>
    private const double FreedomTaken = 3;

    /// <summary>An epoch's factor is a geometric mean over this many epochs either way.</summary>
    private const int Reach = 2;

    /// <summary>The variance factor where no epoch nearby has a measurement to spare.</summary>
    private const double UncheckedFactor = 4;

    private readonly ResidualSizes all = new();

    /// <summary>Per node: the median size of the residuals that its unknowns cannot take; null if there are none.</summary>
    private readonly double?[] sizeByNode = new double?[nodes.Length];

    public void LearnDopplers()
    {
        Span<double> sizes = new double[nodes.Max(node => node.Epoch.Satellites.Length)];
        for (int n = 0; n < nodes.Length; n++)
        {
            int count = 0;
            foreach (ref readonly SatelliteResult satellite in nodes[n].Epoch.Satellites)
            {
                if (model.Doppler(nodes[n], satellite) is { } doppler)
                {
                    sizes[count++] = doppler.Sigmas;
                }
            }

            sizeByNode[n] = Gather(sizes[..count]);
        }

        double formerMps = model.Levels.DopplerMps;
        model.Levels.DopplerMps = Math.Max(formerMps * (all.TakeFactor() ?? 1), MotionNoise.LeastShare * MotionNoise.DopplerMps);
        for (int n = 0; n < nodes.Length; n++)
        {
            nodes[n].DopplerFactor = FactorAround(n, formerMps / model.Levels.DopplerMps);
        }
    }

    public void LearnCarriers()
    {
        Span<double> sizes = new double[nodes.Max(node => node.Predecessors.Length)];
        Span<Misclosure?> room = new Misclosure?[sizes.Length];
        sizeByNode[0] = null;
        for (int n = 1; n < nodes.Length; n++)
        {
            Span<Misclosure?> steps = room[..nodes[n].Predecessors.Length];
            int count = 0;
            foreach (Misclosure? each in model.TryFindCarrierSteps(nodes[n - 1], nodes[n], steps) ? steps : [])
            {
                if (each is { } step)
                {
                    sizes[count++] = step.Sigmas;
                }
            }

            sizeByNode[n] = Gather(sizes[..count]);
        }

        double formerM = model.Levels.CarrierStepM;
        model.Levels.CarrierStepM = Math.Max(formerM * (all.TakeFactor() ?? 1), MotionNoise.LeastShare * MotionNoise.CarrierStepM);
        for (int n = 0; n < nodes.Length; n++)
        {
            nodes[n].CarrierFactor = FactorAround(n, formerM / model.Levels.CarrierStepM);
        }
    }

    /// <summary>Counts one epoch's residuals towards the level, and gives its entry for <see cref="sizeByNode"/>.</summary>
    private double? Gather(Span<double> sizes)
    {
        if (sizes.Length <= UnknownsPerEpoch)
        {
            return null;
        }

        double unfitted = Math.Sqrt(sizes.Length / (sizes.Length - FreedomTaken));
        foreach (double size in sizes)
        {
            all.Add(size * unfitted);
        }

        return Quantiles.Of(sizes, share: (UnknownsPerEpoch + ((sizes.Length - UnknownsPerEpoch) / 2.0)) / sizes.Length);
    }

    /// <param name="n">The node.</param>
    /// <param name="rescale">From the sigmas in which the sizes were gathered to the new ones.</param>
    private double FactorAround(int n, double rescale)
    {
        double product = 1;
        int count = 0;
        for (int near = Math.Max(n - Reach, 0); near <= Math.Min(n + Reach, nodes.Length - 1); near++)
        {
            if (sizeByNode[near] is double size)
            {
                product *= Math.Max(size * rescale, 1);
                count++;
            }
        }

        return count == 0 ? UncheckedFactor : Math.Pow(product, 2.0 / count);
    }
}
