using GnssDgps.Computing;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// Learns <see cref="CodeErrors"/> from the residuals of a sample of epochs, by iterated variance component estimation: a group's
/// variance is its squared residuals over its redundancy numbers. A signal pair's mean residual shows its bias and the scatter about that
/// mean shows its group's noise; each is drawn towards its usual value as far as the sample is small. The numbers are this project's own
/// choice.
/// </summary>
internal sealed class CodeErrorLearner(SignalCatalog catalog, Weighting weighting)
{
    /// <summary>The sample has about this many ranges, which puts each group's noise level within a few percent.</summary>
    private const int SampleRanges = 6000;

    /// <summary>However many ranges an epoch has, the sample aims at this many epochs or more.</summary>
    private const double LeastSampleEpochs = 40;

    /// <summary>Rounds of fitting and learning. The first two find the noise levels alone; the others remove biases too.</summary>
    private const int Rounds = 4;
    private const int RoundsWithoutBiases = 2;

    /// <summary>
    /// The w-test's limit in the first round, in sigmas. Until the noise level is known, only gross faults can be told from it.
    /// </summary>
    private const double FirstOutlierLimit = 30;

    /// <summary>The w-test's limit in the later rounds, in sigmas.</summary>
    private const double OutlierLimit = 5;

    /// <summary>A range with a redundancy number below this shows too little of its error to learn from.</summary>
    private const double LeastRedundancy = 0.05;

    /// <summary>Multipath keeps a range error much the same for this long.</summary>
    private const double CorrelationS = 60;

    /// <summary>Over this time the satellites move enough for a bias to be told from a shift of the position.</summary>
    private const double GeometryTimeS = 3600;

    /// <summary>A signal pair needs more independent samples than this for its mean to be told from its noise.</summary>
    private const double LeastSamplesForMean = 3;

    /// <summary>The noise level pooled over all groups is at least (1 cm)².</summary>
    private const double LeastScaleM2 = 1e-4;

    /// <summary>The pooled noise level counts as this many independent samples in each group's.</summary>
    private const double PooledScaleSamples = 2;

    /// <summary>The usual variance of the biases counts as this many well measured signal pairs in each group's.</summary>
    private const double UsualBiasPairs = 0.3;

    /// <summary>The first look at the scatter takes about this many epochs.</summary>
    private const int ScatterEpochs = 12;

    /// <summary>An epoch scatters if more than one in this many of its redundant ranges is a gross fault.</summary>
    private const int ScatterShare = 2;

    /// <summary>How many epochs other threads may fit ahead of the one whose residuals are being summed.</summary>
    private const int EpochsAhead = 8;

    private readonly Fitter[] fitters = [.. Enumerable.Range(0, EpochsAhead).Select(_ => new Fitter(new CodeSolver(catalog)))];

    /// <summary>Three coordinates and a clock leave no residuals in four ranges.</summary>
    public static bool CanLearnFrom(RoverEpoch epoch) => epoch.Signals.Count > 4;

    public CodeErrors Learn(IReadOnlyList<RoverEpoch> epochs, Work work)
    {
        List<RoverEpoch> sample = Sample(epochs);
        CodeErrors errors = CodeErrors.Usual(weighting);
        if (sample.Count == 0)
        {
            return errors;
        }

        errors = RaiseToTheScatter(sample, errors);

        // What one sample is worth as an independent one, from 0 to 1.
        double spanS = sample[^1].Solution.Time - sample[0].Solution.Time;
        double independence = Math.Min(1, Math.Max(spanS, 1) / sample.Count / CorrelationS);
        for (int round = 0; round < Rounds; round++)
        {
            PairResiduals[] residuals = Gather(sample, errors, round == 0 ? FirstOutlierLimit : OutlierLimit, work);
            double[] scales = NoiseScales(residuals, independence);
            if (weighting != Weighting.Adaptive)
            {
                errors = errors with { Scales = scales };
                continue;
            }

            double[] spreads = BiasSpreads(residuals, scales, independence);
            bool removesBiases = round >= RoundsWithoutBiases;
            double[] biases = removesBiases ? Biases(residuals, scales, spreads, independence) : [];

            // In a short recording, much of a bias goes into the position and stays unseen.
            double shareLeft = removesBiases ? 1 / (1 + (spanS / GeometryTimeS)) : 1;
            double[] variancesLeft = Array.ConvertAll(spreads, spread => spread * shareLeft);
            errors = new CodeErrors(weighting, scales, variancesLeft, biases) { BiasVariancesBeforeRemoval = spreads };
        }

        return errors;
    }

    /// <summary>Epochs at even steps through the recording.</summary>
    private static List<RoverEpoch> Sample(IReadOnlyList<RoverEpoch> epochs)
    {
        long ranges = 0;
        foreach (RoverEpoch epoch in epochs)
        {
            ranges += epoch.Signals.Count;
        }

        var sample = new List<RoverEpoch>();
        double share = Math.Max((double)SampleRanges / ranges, LeastSampleEpochs / epochs.Count);
        double due = 1;
        foreach (RoverEpoch epoch in epochs)
        {
            if (!CanLearnFrom(epoch))
            {
                continue;
            }

            due += share;
            if (due >= 1)
            {
                sample.Add(epoch);
                due = 0;
            }
        }

        return sample;
    }

    /// <summary>
    /// Fits the sample with what is known so far, and sums the residuals by signal pair, with the removed biases put back.
    /// </summary>
    private PairResiduals[] Gather(List<RoverEpoch> sample, CodeErrors errors, double outlierLimit, Work work)
    {
        var residuals = new PairResiduals[catalog.Pairs.Length];
        work.InOrder(sample.Count, fitters, Fit, Sum);
        return residuals;

        void Fit(Fitter fitter, int index) => fitter.HasFit = fitter.Solver.TryFit(sample[index], errors, outlierLimit, out _);

        void Sum(Fitter fitter, int index)
        {
            RoverEpoch epoch = sample[index];
            foreach (ref readonly FitRow row in fitter.HasFit ? fitter.Solver.Rows.All : [])
            {
                if (row.Weight > 0 && row.Redundancy > LeastRedundancy)
                {
                    ref readonly SignalRow signal = ref epoch.Signals.AsSpan()[row.Source];
                    double weight = 1 / errors.Shape(signal, epoch.Satellites[signal.SatelliteIndex].SinElevation);
                    residuals[signal.Pair].Add(row.Residual + errors.Bias(signal.Pair), weight, row.Redundancy);
                }
            }
        }
    }

    /// <summary>
    /// Where most epochs scatter as far as gross faults do, that is their noise, and excluding it would leave ranges that agree by chance.
    /// Learning then starts from that scatter.
    /// </summary>
    private CodeErrors RaiseToTheScatter(List<RoverEpoch> sample, CodeErrors errors)
    {
        CodeSolver solver = fitters[0].Solver;
        var meanSquares = new List<double>();
        for (int i = 0; i < sample.Count; i += 1 + (sample.Count / ScatterEpochs))
        {
            if (solver.TryFit(sample[i], errors, FirstOutlierLimit, out Fit fit) && fit.Freedom > 0)
            {
                int excluded = solver.Rows.All.ToArray().Count(row => row.Weight == 0);
                bool isGross = ScatterShare * excluded > excluded + fit.Freedom
                    && solver.TryFit(sample[i], errors, double.MaxValue, out fit);
                meanSquares.Add(isGross ? fit.SumOfSquares / fit.Freedom : 0);
            }
        }

        double factor = meanSquares.Count > 0 ? Quantiles.Median([.. meanSquares]) : 0;
        return factor > 1
            ? errors with { Scales = [.. Enumerable.Repeat(factor * PseudorangeNoise.UsualScaleM2, catalog.GroupCount)] }
            : errors;
    }

    /// <summary>Per group: the variance at a shape of 1. Only adaptive weighting lets the groups differ.</summary>
    private double[] NoiseScales(PairResiduals[] residuals, double independence)
    {
        bool isAdaptive = weighting == Weighting.Adaptive;
        var groups = new Scatter[catalog.GroupCount];
        Scatter all = default;
        for (int pair = 0; pair < residuals.Length; pair++)
        {
            PairResiduals own = residuals[pair];
            double independentSamples = own.Count * independence;
            Scatter scatter = isAdaptive && independentSamples > LeastSamplesForMean ? own.AboutMean(independentSamples) : own.AboutZero;
            groups[catalog.Pairs[pair].Group] += scatter;
            all += scatter;
        }

        double pooled = Math.Max(all.Variance(PseudorangeNoise.UsualScaleM2, priorFreedom: 1), LeastScaleM2);
        double pooledFreedom = PooledScaleSamples / independence;
        return Array.ConvertAll(groups, group => isAdaptive ? group.Variance(pooled, pooledFreedom) : pooled);
    }

    /// <summary>Per group: the variance of its signal pairs' biases, which is what their squared means hold beyond noise.</summary>
    private double[] BiasSpreads(PairResiduals[] residuals, double[] scales, double independence)
    {
        var excesses = new Scatter[scales.Length];
        double[] spreads = new double[scales.Length];
        for (int pair = 0; pair < residuals.Length; pair++)
        {
            int group = catalog.Pairs[pair].Group;
            spreads[group] = PseudorangeNoise.UsualBiasVariance(catalog.Pairs[pair]);
            PairResiduals own = residuals[pair];
            if (own.Count > 0)
            {
                double scale = scales[group];
                double noise = own.NoiseOfMean(scale, independence);
                double redundancy = own.Redundancy / own.Count;
                double excess = (own.Mean * own.Mean / redundancy) - noise;
                double weight = redundancy * Math.Pow(scale / (scale + noise), 2);
                excesses[group] += new Scatter(weight * excess, weight);
            }
        }

        for (int group = 0; group < spreads.Length; group++)
        {
            Scatter excess = excesses[group] with { Squares = Math.Max(excesses[group].Squares, 0) };
            spreads[group] = excess.Variance(spreads[group], UsualBiasPairs);
        }

        return spreads;
    }

    /// <summary>Per signal pair: its mean residual, shrunk towards 0 as far as noise could have made it.</summary>
    private double[] Biases(PairResiduals[] residuals, double[] scales, double[] spreads, double independence)
    {
        double[] biases = new double[residuals.Length];
        for (int pair = 0; pair < residuals.Length; pair++)
        {
            int group = catalog.Pairs[pair].Group;
            PairResiduals own = residuals[pair];
            if (own.Count > 0)
            {
                biases[pair] = own.Mean * spreads[group] / (spreads[group] + own.NoiseOfMean(scales[group], independence));
            }
        }

        return biases;
    }

    /// <summary>A solver, and whether its last epoch could be fitted.</summary>
    private sealed class Fitter(CodeSolver solver)
    {
        public CodeSolver Solver => solver;

        public bool HasFit { get; set; }
    }

    /// <summary>A weighted sum of squares and its degrees of freedom.</summary>
    private readonly record struct Scatter(double Squares, double Freedom)
    {
        public static Scatter operator +(Scatter left, Scatter right) => new(left.Squares + right.Squares, left.Freedom + right.Freedom);

        /// <summary>The variance, drawn towards a prior one that counts as so many degrees of freedom.</summary>
        public double Variance(double prior, double priorFreedom) => (Squares + (priorFreedom * prior)) / (Freedom + priorFreedom);
    }

    /// <summary>The residuals of one signal pair, weighted by the inverse of their shape.</summary>
    private struct PairResiduals
    {
        private double weights;
        private double weightedSum;
        private double weightedSquares;

        public int Count { get; private set; }

        /// <summary>The sum of the redundancy numbers.</summary>
        public double Redundancy { get; private set; }

        public readonly double Mean => weightedSum / weights;

        public readonly Scatter AboutZero => new(weightedSquares, Redundancy);

        /// <summary>The mean takes up as many of the samples as make one independent one.</summary>
        public readonly Scatter AboutMean(double independentSamples) =>
            new(weightedSquares - (weightedSum * weightedSum / weights), Redundancy * (1 - (1 / independentSamples)));

        /// <summary>The variance that noise alone gives <see cref="Mean"/>.</summary>
        public readonly double NoiseOfMean(double scale, double independence) => scale / weights * Math.Min(Count, 1 / independence);

        public void Add(double residualM, double weight, double redundancy)
        {
            Count++;
            Redundancy += redundancy;
            weights += weight;
            weightedSum += weight * residualM;
            weightedSquares += weight * residualM * residualM;
        }
    }
}
