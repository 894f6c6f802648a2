using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Corrections.Base;

/// <summary>One satellite's carrier residual at an instant, with the base's clock removed, and what predicts it from there.</summary>
/// <param name="TimeS">The instant, in seconds from the base's first epoch.</param>
/// <param name="LevelM">The residual, less the steps between ephemerides.</param>
/// <param name="RateMps">Its mean rate before that.</param>
/// <param name="RateSpanS">The time that the mean holds.</param>
/// <param name="RateSteps">How many steps went into the mean.</param>
/// <param name="VarianceFactor">The variance of the steps before it, over the usual.</param>
internal readonly record struct CarrierMark(
    double TimeS, double LevelM, double RateMps, double RateSpanS, int RateSteps, double VarianceFactor);

/// <summary>
/// The recent marks of one carrier of one satellite, and how well they predict it. The numbers are this project's own working values.
/// </summary>
internal sealed class CarrierMarks(SatelliteId satellite, SignalId signal)
{
    /// <summary>How many older marks are kept beside the latest.</summary>
    public const int Depth = 16;

    /// <summary>The phase noise of one epoch at the zenith.</summary>
    private const double NoiseM = 0.0015;

    /// <summary>How far the atmosphere's rate at the zenith strays from its mean; and the share of any rate that does not last.</summary>
    private const double RateErrorMps = 0.0002;
    private const double FleetingRateShare = 0.1;

    /// <summary>The rate of a residual before it has been measured: that of a base position 30 m off.</summary>
    private const double UnknownRateMps = 0.005;

    private const double RateTimeS = 120;

    /// <summary>A step beyond this many sigma, and nearly half a cycle, is a cycle slip. A shorter one may be part of a move.</summary>
    private const double SlipSigmas = 6;
    private const double SlipM = 0.08;

    /// <summary>The variance factor follows the last twenty steps or so, and stays above a floor.</summary>
    private const double Adaptation = 0.05;
    private const double LeastVarianceFactor = 0.2;

    private readonly CarrierMark?[] older = new CarrierMark?[Depth];
    private readonly double clockM2PerS = SatelliteClocks.WalkM2PerS(satellite.System);
    private double intervalS;

    public SignalId Signal => signal;

    public CarrierMark Latest { get; private set; } = new(double.NegativeInfinity, 0, 0, 0, 0, 1);

    /// <summary>Whether the receiver has reported a loss of lock since the latest mark.</summary>
    public bool LostLock { get; set; }

    /// <summary>Whether the latest mark may be half a cycle off.</summary>
    public bool HalfCycle { get; private set; }

    public static double UnpredictedM(in CarrierMark mark, in BaseResidual residual, double timeS) =>
        residual.CarrierM - residual.EphemerisStepsM - mark.LevelM - (mark.RateMps * (timeS - mark.TimeS));

    public CarrierMark? Older(int slot) => older[slot];

    /// <summary>Keeps the latest mark as an older one.</summary>
    public void Keep(int slot) => older[slot] = Latest;

    /// <summary>Makes an older mark the latest, because the antenna has been moving since.</summary>
    public void ReturnTo(int slot)
    {
        LostLock |= older[slot] is null;
        Latest = older[slot] ?? Latest;
    }

    /// <summary>Lets no step be taken from the marks so far. A rate that rests on a step or two may be what broke them.</summary>
    public void Break()
    {
        CarrierMark kept = Latest.RateSteps > 2 ? Latest : WithoutRate(Latest);
        Latest = kept with { TimeS = double.NegativeInfinity };
    }

    /// <summary>The variance of <see cref="UnpredictedM"/>. What was learnt from epoch to epoch narrows it over such times only.</summary>
    public double VarianceM2(in CarrierMark mark, in BaseResidual residual, double timeS)
    {
        double ageS = timeS - mark.TimeS;
        double factor = ageS <= 2 * intervalS ? mark.VarianceFactor : Math.Max(1, mark.VarianceFactor);
        return factor * UsualVarianceM2(mark, residual, ageS);
    }

    /// <summary>The variance of the latest mark's rate about 0, for an antenna at rest.</summary>
    public double RateVarianceM2PerS2(in BaseResidual residual)
    {
        double slant = 1 / Math.Max(residual.SinElevation, BaseTuning.LeastSinElevation);
        double meanM2PerS2 = ((2 * NoiseM * NoiseM * slant / Latest.RateSpanS) + clockM2PerS) / Latest.RateSpanS;
        return meanM2PerS2 + (RateErrorMps * RateErrorMps * slant * slant);
    }

    /// <summary>Takes in a residual without the base's clock, from an antenna that has not moved against its assumed position.</summary>
    public void Add(in BaseResidual residual, double timeS)
    {
        double ageS = timeS - Latest.TimeS;
        CarrierMark next = Latest with { TimeS = timeS, LevelM = residual.CarrierM - residual.EphemerisStepsM };
        if (LostLock || ageS > BaseTuning.LongestGapS)
        {
            Array.Clear(older);
        }
        else
        {
            next = Learn(next, residual, ageS);
        }

        Latest = next;
        LostLock = false;
        HalfCycle = residual.HalfCycle;
    }

    private static CarrierMark WithoutRate(CarrierMark mark) => mark with { RateMps = 0, RateSpanS = 0, RateSteps = 0 };

    private CarrierMark Learn(CarrierMark next, in BaseResidual residual, double ageS)
    {
        double stepM = UnpredictedM(Latest, residual, next.TimeS);
        double square = stepM * stepM / UsualVarianceM2(Latest, residual, ageS);
        double slipSquare = SlipSigmas * SlipSigmas * next.VarianceFactor;
        if (Latest.RateSteps > 0)
        {
            intervalS = ageS;
            double factor = next.VarianceFactor + (Adaptation * (Math.Min(square, slipSquare) - next.VarianceFactor));
            next = next with { VarianceFactor = Math.Max(factor, LeastVarianceFactor) };
            if (square > slipSquare && Math.Abs(stepM) > SlipM)
            {
                Array.Clear(older);
                return WithoutRate(next);
            }
        }

        double spanS = Math.Min(next.RateSpanS + ageS, Math.Max(RateTimeS, ageS));
        int steps = Math.Min(next.RateSteps + 1, byte.MaxValue);
        return next with { RateMps = next.RateMps + (stepM / spanS), RateSpanS = spanS, RateSteps = steps };
    }

    private double UsualVarianceM2(in CarrierMark mark, in BaseResidual residual, double ageS)
    {
        double slant = 1 / Math.Max(residual.SinElevation, BaseTuning.LeastSinElevation);
        double noiseM2 = 2 * NoiseM * NoiseM * slant;
        double unknownMps = mark.RateSteps == 0 ? UnknownRateMps : 0;
        double strayMps = (RateErrorMps * slant) + (FleetingRateShare * Math.Abs(mark.RateMps)) + unknownMps;
        double meanRateM2PerS2 = mark.RateSteps > 0 ? ((noiseM2 / mark.RateSpanS) + clockM2PerS) / mark.RateSpanS : 0;
        return noiseM2 + (clockM2PerS * ageS) + (((strayMps * strayMps) + meanRateM2PerS2) * ageS * ageS);
    }
}
