using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Corrections.Base;

/// <summary>
/// Each satellite's mean code residual at the base over the last minutes. Where the carriers broke, the step in those means is all
/// that shows a move. The numbers are this project's own working values.
/// </summary>
internal sealed class CodeWatch
{
    /// <summary>The reflections in a step between two long means at the zenith, and what one epoch's noise adds.</summary>
    private const double StepSigmaM = 0.25;
    private const double EpochSigmaM = 0.5;

    /// <summary>How fast the atmosphere changes a residual at the zenith.</summary>
    private const double DriftMps = 0.001;

    /// <summary>The error of an uncorrected range at the zenith: orbit, clock and ionosphere.</summary>
    private const double RangeSigmaM = 1.5;

    /// <summary>Means further apart in time than this share too little of that error to be compared satellite by satellite.</summary>
    private const double LongestStepS = 900;

    /// <summary>
    /// Receivers differ fivefold in those, so they count as only this many degrees of freedom against a step's residuals.
    /// </summary>
    private const double PriorFreedom = 3;

    private static readonly int SystemCount = (int)Enum.GetValues<GnssSystem>().Max() + 1;

    private readonly Mean?[] means = new Mean?[SatelliteId.IndexCount];
    private double latestS = double.NaN;

    public bool IsEmpty => double.IsNaN(latestS);

    /// <summary>The means of a single epoch.</summary>
    public static CodeWatch Of(ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        var watch = new CodeWatch();
        watch.Add(residuals, timeS);
        return watch;
    }

    /// <summary>Takes in an epoch. Unless it is the only one, the base's clock must have been removed.</summary>
    public void Add(ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        latestS = timeS;
        foreach (ref readonly BaseResidual residual in residuals)
        {
            if (!residual.IsPrimary)
            {
                continue;
            }

            ref Mean? mean = ref means[residual.Satellite.Index];
            if (mean is null || !IsRecent(mean))
            {
                mean = new Mean(residual.Satellite.System, residual.Signal);
            }

            if (mean.Signal == residual.Signal)
            {
                mean.Add(residual, timeS);
            }
        }
    }

    /// <summary>Where the uncorrected ranges put the antenna, from its assumed position.</summary>
    public Displacement? OwnOffset()
    {
        var rows = new List<FitRow>();
        foreach (Mean? mean in means)
        {
            if (mean is not null && IsRecent(mean))
            {
                double weight = 1 / (RangeSigmaM * RangeSigmaM * mean.Slant);
                rows.Add(new FitRow(mean.Direction, mean.LevelM + mean.EphemerisStepsM, weight, (int)mean.System, 0));
            }
        }

        return Displacement.Of(CollectionsMarshal.AsSpan(rows), SystemCount);
    }

    /// <summary>The antenna's displacement since earlier means.</summary>
    /// <param name="earlier">Those means.</param>
    /// <param name="assumed">How far the assumed position has been moved in between.</param>
    public Displacement? Since(CodeWatch earlier, Enu assumed)
    {
        var rows = new List<FitRow>();
        for (int i = 0; i < means.Length; i++)
        {
            if (means[i] is { } now && earlier.means[i] is { } then && now.Signal == then.Signal && now.TimeS - then.TimeS <= LongestStepS)
            {
                double driftM = DriftMps * (now.TimeS - then.TimeS);
                double noiseM2 = EpochSigmaM * EpochSigmaM * (now.NoiseShare + then.NoiseShare);
                double varianceM2 = ((StepSigmaM * StepSigmaM) + noiseM2 + (driftM * driftM * now.Slant)) * now.Slant;
                double stepM = now.LevelM - then.LevelM + now.Direction.Dot(assumed);
                rows.Add(new FitRow(now.Direction, stepM, 1 / varianceM2, (int)now.System, i));
            }
        }

        return Displacement.Of(CollectionsMarshal.AsSpan(rows), SystemCount, PriorFreedom) ?? BetweenOwnSolutions(earlier, assumed);
    }

    private Displacement? BetweenOwnSolutions(CodeWatch earlier, Enu assumed)
    {
        if (OwnOffset() is not { } now || earlier.OwnOffset() is not { } then)
        {
            return null;
        }

        Displacement step = now with { Offset = now.Offset - then.Offset + assumed, Covariance = now.Covariance.Plus(then.Covariance) };
        return step with { Significance = step.Misfit(default, 0) };
    }

    private bool IsRecent(Mean mean) => latestS - mean.TimeS <= MoveLimits.CodeAveragingS;

    /// <summary>One signal's residual, less the steps between ephemerides: a plain mean at first, then an exponential one.</summary>
    private sealed class Mean(GnssSystem system, SignalId signal)
    {
        private int count;
        private double firstS;

        public GnssSystem System => system;

        public SignalId Signal => signal;

        public double LevelM { get; private set; }

        public double EphemerisStepsM { get; private set; }

        public double TimeS { get; private set; }

        public Enu Direction { get; private set; }

        public double Slant => 1 / Math.Max(Direction.Up, BaseTuning.LeastSinElevation);

        /// <summary>One over the number of independent samples.</summary>
        public double NoiseShare => 1 / (1 + (Math.Min(TimeS - firstS, MoveLimits.CodeAveragingS) / BaseTuning.CodeCorrelationS));

        public void Add(in BaseResidual residual, double timeS)
        {
            firstS = count == 0 ? timeS : firstS;
            count++;
            double gain = Math.Clamp((timeS - TimeS) / MoveLimits.CodeAveragingS, 1.0 / count, 1);
            LevelM += gain * (residual.CodeM - residual.EphemerisStepsM - LevelM);
            EphemerisStepsM = residual.EphemerisStepsM;
            Direction = residual.Direction;
            TimeS = timeS;
        }
    }
}
