using GnssDgps.Computing;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// Learns <see cref="CodeErrors"/> from the residuals of a sample of epochs. A track's mean residual shows its bias and the scatter
/// about that mean shows its group's noise; each is drawn towards its usual value as far as the sample is small.
/// </summary>
internal sealed class CodeErrorLearner(SignalCatalog catalog, Weighting weighting)
{
    /// <summary>The sample has about this many ranges, which puts each group's noise level within a few percent.</summary>
    private const int SampleRows = 6000;

    private const int Rounds = 4;

    /// <summary>Reflections keep a range error much the same for this long.</summary>
    private const double CorrelationS = 60;

    /// <summary>Over this time the satellites move enough for a bias to be told from a shift of the position.</summary>
    private const double GeometryTimeS = 3600;

    private readonly CodeSolver solver = new(catalog);

    public CodeErrors Learn(IReadOnlyList<RoverEpoch> epochs)
    {
        List<RoverEpoch> sample = Sample(epochs);
        CodeErrors errors = CodeErrors.Usual(weighting);
        if (sample.Count == 0)
        {
            return errors;
        }

        double spanS = sample[^1].Solution.Time - sample[0].Solution.Time;
        for (int round = 0; round < Rounds; round++)
        {
            // Until the noise level is known, only gross faults can be told from it.
            errors = Update(errors, Gather(sample, errors, round == 0 ? 30 : 5), spanS, sample.Count, removeBiases: round >= 2);
        }

        return errors;
    }

    private static List<RoverEpoch> Sample(IReadOnlyList<RoverEpoch> epochs)
    {
        long rows = 0;
        foreach (RoverEpoch epoch in epochs)
        {
            rows += epoch.Signals.Count;
        }

        var sample = new List<RoverEpoch>();
        double share = Math.Max((double)SampleRows / rows, 40.0 / epochs.Count), due = 1;
        foreach (RoverEpoch epoch in epochs)
        {
            if (epoch.Signals.Count > 4 && (due += share) >= 1)
            {
                sample.Add(epoch);
                due = 0;
            }
        }

        return sample;
    }

    private Sums[] Gather(List<RoverEpoch> sample, CodeErrors errors, double outlierLimit)
    {
        var sums = new Sums[catalog.Tracks.Length];
        foreach (RoverEpoch epoch in sample)
        {
            if (!solver.TryFit(epoch, errors, outlierLimit, out _))
            {
                continue;
            }

            foreach (ref readonly FitRow row in solver.Rows.All)
            {
                if (row.Weight > 0 && row.Redundancy > 0.05)
                {
                    ref readonly SignalRow signal = ref epoch.Signals.AsSpan()[row.Source];
                    double weight = 1 / errors.Shape(signal, epoch.Satellites[signal.View].SinElevation), error = row.Residual + errors.Bias(signal.Track);
                    ref Sums sum = ref sums[signal.Track];
                    sum = new Sums(sum.Count + 1, sum.Redundancy + row.Redundancy, sum.Weight + weight, sum.Error + (weight * error), sum.Square + (weight * error * error));
                }
            }
        }

        return sums;
    }

    private CodeErrors Update(CodeErrors errors, Sums[] sums, double spanS, int epochCount, bool removeBiases)
    {
        ReadOnlySpan<Track> tracks = catalog.Tracks;
        bool adaptive = weighting == Weighting.Adaptive;
        double independence = Math.Min(1, Math.Max(spanS, 1) / epochCount / CorrelationS);

        // A track's mean takes up as many of its samples as make one independent one.
        var groups = new (double Square, double Freedom, double BiasExcess, double BiasWeight, double Usual)[catalog.GroupCount];
        (double square, double freedom) = (0, 0);
        for (int i = 0; i < sums.Length; i++)
        {
            Sums sum = sums[i];
            bool centred = adaptive && sum.Count * independence > 3;
            double own = centred ? sum.Square - (sum.Error * sum.Error / sum.Weight) : sum.Square;
            double left = centred ? sum.Redundancy * (1 - (1 / (sum.Count * independence))) : sum.Redundancy;
            ref var group = ref groups[adaptive ? tracks[i].Group : 0];
            (group.Square, group.Freedom, square, freedom) = (group.Square + own, group.Freedom + left, square + own, freedom + left);
        }

        double pooled = Math.Max((square + CodeErrors.UsualScale) / (freedom + 1), 1e-4), priorFreedom = 2 / independence;
        double[] scales = Array.ConvertAll(groups, group => adaptive ? (group.Square + (priorFreedom * pooled)) / (group.Freedom + priorFreedom) : pooled);
        if (!adaptive)
        {
            return errors with { Scales = scales };
        }

        double NoiseOfMean(int track) => scales[catalog.Tracks[track].Group] / sums[track].Weight * Math.Min(sums[track].Count, 1 / independence);
        for (int i = 0; i < sums.Length; i++)
        {
            ref var group = ref groups[tracks[i].Group];
            group.Usual = CodeErrors.UsualBiasVariance(tracks[i]);
            if (sums[i].Count > 0)
            {
                double mean = sums[i].Error / sums[i].Weight, noise = NoiseOfMean(i), share = sums[i].Redundancy / sums[i].Count;
                double weight = share * Math.Pow(scales[tracks[i].Group] / (scales[tracks[i].Group] + noise), 2);
                (group.BiasExcess, group.BiasWeight) = (group.BiasExcess + (weight * ((mean * mean / share) - noise)), group.BiasWeight + weight);
            }
        }

        double[] spreads = Array.ConvertAll(groups, group => (Math.Max(group.BiasExcess, 0) + (0.3 * group.Usual)) / (group.BiasWeight + 0.3));
        double[] biases = new double[sums.Length];
        for (int i = 0; removeBiases && i < sums.Length; i++)
        {
            double spread = spreads[tracks[i].Group];
            biases[i] = sums[i].Count > 0 ? sums[i].Error / sums[i].Weight * spread / (spread + NoiseOfMean(i)) : 0;
        }

        double unresolved = removeBiases ? 1 / (1 + (spanS / GeometryTimeS)) : 1;
        return new CodeErrors(weighting, scales, Array.ConvertAll(spreads, spread => spread * unresolved), biases) { BiasSpreads = spreads };
    }

    /// <summary>Of one track; errors are weighted by the inverse of their shape.</summary>
    private readonly record struct Sums(int Count, double Redundancy, double Weight, double Error, double Square);
}
