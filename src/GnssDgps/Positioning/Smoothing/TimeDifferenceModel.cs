using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>The time-differenced carrier phase of one signal, and its variance if there was no cycle slip.</summary>
/// <param name="catalog">The signals.</param>
/// <param name="isLive">Whether corrections are extrapolated from the past, and not interpolated.</param>
internal sealed class TimeDifferenceModel(SignalCatalog catalog, bool isLive = false)
{
    /// <summary>How fast a line of sight turns, at most: a GPS satellite goes round in half a sidereal day.</summary>
    public const double TurnRadPerS = 1.5e-4;

    /// <summary>Keeps the ionosphere's growth towards the horizon finite, at about the thin-shell model's factor of 3.</summary>
    private const double HorizonSinSquared = 0.1;

    /// <summary>The variance factor follows the last twenty epochs or so.</summary>
    private const double AdaptationPerEpoch = 0.05;

    /// <summary>An excluded carrier counts as a residual of 3 sigma.</summary>
    private const double ExcludedSquare = 9;

    /// <summary>One epoch counts for no more than twice the expected scatter.</summary>
    private const double LargestEpochFactor = 4;

    private const double LeastVarianceFactor = 0.5;
    private const double LargestVarianceFactor = 16;

    /// <summary>Recent fits' variance over the usual.</summary>
    private double varianceFactor = 1;

    public bool IsLive => isLive;

    /// <summary>The sum of all pulls of the carriers' position towards the codes'. Carriers seen before a pull are moved by it.</summary>
    public Enu Steering { get; set; }

    /// <summary>What the position and clock must explain if the carrier is unbroken.</summary>
    public double ChangeM(RoverEpoch epoch, in SignalRow signal, CarrierHistory history)
    {
        double steeredM = epoch.Satellites[signal.SatelliteIndex].Partial.Dot(Steering - history.Steering);
        return signal.CarrierM - history.RepairM - history.LevelM + steeredM;
    }

    /// <summary>The variance of <see cref="ChangeM"/>.</summary>
    public double VarianceM2(RoverEpoch epoch, in SignalRow signal, CarrierHistory history)
    {
        ref readonly SignalPair pair = ref catalog.Pairs[signal.Pair];
        float sinElevation = epoch.Satellites[signal.SatelliteIndex].SinElevation;
        double gapS = epoch.ElapsedS - history.TimeS;

        double noiseM2 = CarrierNoise.UsualVarianceOf(pair) * (CarrierNoise.Shape(signal, sinElevation) + history.Shape);
        double stepS = isLive ? Math.Max(gapS, ExtrapolationStepS(signal, history)) : gapS;
        double unobservedS = Math.Min(stepS, signal.CarrierStalenessS + history.StalenessS);
        double satelliteClockM2 = CarrierNoise.ClockWalkM2PerS(pair) * unobservedS;
        double zenithM = DelayPriors.UsualIonospherePerM * epoch.BaselineM * pair.IonosphereRatio;
        double zenithChangeM2 = 2 * zenithM * zenithM * gapS / DelayPriors.Ionosphere.CorrelationS;
        if (pair.Products is not null)
        {
            double driftM = DelayPriors.UnmodelledIonosphereRateMps * pair.IonosphereRatio * gapS;
            zenithChangeM2 = driftM * driftM;
        }

        double ionosphereM2 = zenithChangeM2 / (HorizonSinSquared + (sinElevation * sinElevation));

        // An error in the position projects differently once the line of sight has turned.
        double turnRad = TurnRadPerS * gapS;
        double geometryM2 = turnRad * turnRad * epoch.Covariance.Trace / 6;
        return (varianceFactor * (noiseM2 + satelliteClockM2 + ionosphereM2)) + geometryM2;
    }

    /// <summary>An extrapolated correction grows stale at a rising rate, and sheds its whole error at once when a new one comes.</summary>
    private static double ExtrapolationStepS(in SignalRow signal, CarrierHistory history) => signal.CarrierStalenessS < history.StalenessS
        ? signal.CarrierStalenessS + history.StalenessS
        : signal.CarrierStalenessS - history.StalenessS;

    /// <summary>Moves the variances towards the scatter that a fit showed.</summary>
    public void Adapt(in Fit fit, int excludedCount)
    {
        if (fit.Freedom > 0)
        {
            double meanSquare = (fit.SumOfSquares + (excludedCount * ExcludedSquare)) / (fit.Freedom + excludedCount);
            double step = AdaptationPerEpoch * (Math.Min(meanSquare, LargestEpochFactor) - 1);
            varianceFactor = Math.Clamp(varianceFactor * (1 + step), LeastVarianceFactor, LargestVarianceFactor);
        }
    }
}
