using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Code;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Motion;

/// <summary>Ties together the epochs that carriers alone do not serve, and bridges those that have too few satellites.</summary>
internal static class Trajectory
{
    /// <summary>A robust estimate's variance is about this many times what its weights state.</summary>
    private const double RobustVarianceFactor = 1.5;

    /// <summary>A velocity with a larger 3D sigma is withheld.</summary>
    private const double WorstVelocitySigmaMps = 2;

    /// <param name="track">The track, solved by the modes that need no motion model.</param>
    /// <param name="catalog">Its signals.</param>
    /// <param name="errors">Their biases.</param>
    /// <param name="source">What its ranges are corrected by.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static void Improve(RoverEpoch[] track, SignalCatalog catalog, CodeErrors errors, CorrectedBy source, Work work)
    {
        SolutionQuality least = source is CorrectedBy.Base or CorrectedBy.Sbas ? SolutionQuality.Code : SolutionQuality.Standalone;
        List<Node[]> stretches = Stretches.Find(track, least, catalog.Pairs.Length);
        Work inner = work with { Progress = null };
        work.ForEach(stretches.Count, () => stretches, (all, index) =>
        {
            var model = new RangeModel(catalog, errors, source);
            new TrajectorySolver(all[index], model).Solve(inner);
            Adopt(all[index], model, least);
        }, blockSize: 1);
    }

    private static void Adopt(Node[] nodes, RangeModel model, SolutionQuality least)
    {
        EnuCovariance[] covariances = FindCovariances(nodes, model);

        // Whole segments are compared, so that the track does not jump to and fro between two solutions.
        var gainBySegmentM2 = new Dictionary<int, double>();
        for (int n = 0; n < nodes.Length; n++)
        {
            if (nodes[n] is { Kind: NodeKind.Rival, Epoch: { CarrierSegment: int segment } epoch })
            {
                gainBySegmentM2[segment] = gainBySegmentM2.GetValueOrDefault(segment) + epoch.Covariance.Trace - covariances[n].Trace;
            }
        }

        for (int n = 0; n < nodes.Length; n++)
        {
            Node node = nodes[n];
            bool losesToRival = node is { Kind: NodeKind.Rival, Epoch.CarrierSegment: int segment } && gainBySegmentM2[segment] < 0;
            if (node.Kind != NodeKind.Anchor && !losesToRival && double.IsFinite(node.OffsetM.Length + covariances[n].Trace))
            {
                Adopt(node, covariances[n], model, least);
            }
        }
    }

    private static EnuCovariance[] FindCovariances(Node[] nodes, RangeModel model)
    {
        // The solve takes each epoch's errors for independent. How far an average of them stays above that shows how many count as one.
        double share = model.Levels.LastingShare;
        double epochsPerSample = Math.Max(share * share * LastingResiduals.EpochsAveraged(nodes[nodes.Length / 2].StepS), 1);
        EnuCovariance[] covariances = LastingErrors.Of(nodes, model);
        for (int n = 0; n < nodes.Length; n++)
        {
            covariances[n] = covariances[n].Plus(nodes[n].Covariance.Times(RobustVarianceFactor * epochsPerSample));
        }

        return covariances;
    }

    private static void Adopt(Node node, in EnuCovariance covariance, RangeModel model, SolutionQuality least)
    {
        EpochSolution solution = node.Epoch.Solution;
        bool isBridged = node.Kind == NodeKind.Bridged;
        EpochReason reason = isBridged ? EpochReason.Bridged : solution.Reason;
        node.Epoch.Accept(isBridged ? least : solution.Quality, node.OffsetM, covariance);
        solution.Reason = reason;
        if (node.VelocityVariance < Math.Min(node.Epoch.VelocityVariance, WorstVelocitySigmaMps * WorstVelocitySigmaMps))
        {
            solution.Velocity = node.VelocityMps;
            node.Epoch.VelocityVariance = node.VelocityVariance;
        }

        if (isBridged)
        {
            MarkSatellites(node, model);
        }
    }

    private static void MarkSatellites(Node node, RangeModel model)
    {
        Span<SatelliteResult> satellites = node.Epoch.Satellites;
        foreach (ref SatelliteResult satellite in satellites)
        {
            bool isUncorrected = satellite.Uncorrected != SatelliteStatus.Used;
            satellite = satellite with { Status = isUncorrected ? satellite.Uncorrected : satellite.Status, ResidualM = double.NaN };
        }

        ReadOnlySpan<SignalRow> signals = node.Epoch.Signals;
        for (int i = signals.Length - 1; i >= 0; i--)
        {
            ref SatelliteResult satellite = ref satellites[signals[i].SatelliteIndex];
            satellite = satellite with { Status = SatelliteStatus.Used, ResidualM = model.Code(node, signals[i]).Value };
        }

        node.Epoch.CountUsed();
    }
}
