using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Observations;

namespace GnssDgps.Corrections.Base;

/// <summary>
/// How fast the ionosphere that the model misses changes at the base, by the geometry-free combination of each satellite's first two
/// carriers. No move of the antenna shows in that.
/// </summary>
internal sealed class IonosphereRates
{
    /// <summary>A rate is taken over this time or more, so that phase noise hardly counts.</summary>
    private const double ShortestSpanS = 50;

    /// <summary>A rate older than this no longer counts.</summary>
    private const double OldestS = 300;

    /// <summary>Bands whose delays differ by less than this share show the ionosphere too faintly.</summary>
    private const double LeastRatioDifference = 0.3;

    /// <summary>It takes this many rates for their median to stand a cycle slip.</summary>
    private const int FewestRates = 3;

    private readonly Sample?[] samples = new Sample?[SatelliteId.IndexCount];
    private readonly List<double> sizesMps = [];

    /// <summary>
    /// Takes in an epoch, and gives the median size of the satellites' rates in their first band; null if too few have one.
    /// </summary>
    public double? Measure(ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        sizesMps.Clear();
        for (int i = 1; i < residuals.Length; i++)
        {
            bool isSecondOfSatellite = residuals[i].Satellite == residuals[i - 1].Satellite
                && (i == 1 || residuals[i].Satellite != residuals[i - 2].Satellite);
            if (isSecondOfSatellite && RateMps(residuals, i - 1, timeS) is double rateMps)
            {
                sizesMps.Add(Math.Abs(rateMps));
            }
        }

        return sizesMps.Count < FewestRates ? null : Quantiles.Median(CollectionsMarshal.AsSpan(sizesMps));
    }

    /// <summary>
    /// The delay in the band of one residual, up to a constant, from the next of its satellite that is far enough in frequency.
    /// </summary>
    private static double? DelayM(ReadOnlySpan<BaseResidual> residuals, int first)
    {
        ref readonly BaseResidual own = ref residuals[first];
        for (int i = first + 1; i < residuals.Length && residuals[i].Satellite == own.Satellite; i++)
        {
            double wavelengthRatio = residuals[i].WavelengthM / own.WavelengthM;
            double ratioDifference = (wavelengthRatio * wavelengthRatio) - 1;
            double differenceM = residuals[i].CarrierM - own.CarrierM;
            if (Math.Abs(ratioDifference) > LeastRatioDifference && !double.IsNaN(differenceM))
            {
                return differenceM / ratioDifference;
            }
        }

        return null;
    }

    private double? RateMps(ReadOnlySpan<BaseResidual> residuals, int first, double timeS)
    {
        if (DelayM(residuals, first) is not double delayM)
        {
            return null;
        }

        ref Sample? sample = ref samples[residuals[first].Satellite.Index];
        if (sample is not { } earlier || timeS - earlier.TimeS > OldestS)
        {
            sample = new Sample(timeS, delayM, RateMps: null);
        }
        else if (timeS - earlier.TimeS >= ShortestSpanS)
        {
            sample = new Sample(timeS, delayM, (delayM - earlier.DelayM) / (timeS - earlier.TimeS));
        }

        return sample?.RateMps;
    }

    /// <summary>A satellite's delay at one time, and its rate up to then.</summary>
    private readonly record struct Sample(double TimeS, double DelayM, double? RateMps);
}
