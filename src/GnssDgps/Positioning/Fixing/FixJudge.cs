using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Fixing;

/// <summary>Decides whether one epoch, just fitted with the integers held, may be called fixed. A workspace for one thread.</summary>
internal sealed class FixJudge(SignalCatalog catalog)
{
    /// <summary>The fixed carriers alone. Arcs that are fixed to each other share an unknown, which acts as their clock.</summary>
    private readonly FitRows fixedRows = new();

    /// <summary>
    /// Gives <see cref="EpochReason.None"/> where the fixed carriers agree with the position and determine it to centimetres.
    /// </summary>
    public EpochReason Judge(FittedCarriers carriers, in EnuCovariance covariance)
    {
        FixedCounts counts = GatherFixedCarriers(carriers.All);
        if (counts.Carriers == 0)
        {
            return EpochReason.AmbiguitiesNotFixed;
        }

        int offTheIntegers = CountSatellitesOffTheIntegers(carriers);
        bool residualsContradict = FixingLimits.CarriersPerLargeResidual * counts.LargeResiduals > counts.Carriers;
        bool floatsContradict = offTheIntegers >= FixingLimits.FewestOffIntegerSatellites
            && offTheIntegers >= FixingLimits.OffIntegerShare * counts.Satellites;
        if (residualsContradict || floatsContradict)
        {
            return EpochReason.FixRejected;
        }

        bool isStrong = counts.Satellites >= FixingLimits.FewestSatellites && FixedCarriersSuffice() && IsCentimetric(covariance);
        return isStrong ? EpochReason.None : EpochReason.FixedGeometryWeak;
    }

    private static bool IsCentimetric(in EnuCovariance covariance) =>
        covariance.EastEast + covariance.NorthNorth <= FixingLimits.WorstHorizontalSigmaM * FixingLimits.WorstHorizontalSigmaM
        && covariance.UpUp <= FixingLimits.WorstVerticalSigmaM * FixingLimits.WorstVerticalSigmaM;

    private static int CountSatellitesOffTheIntegers(FittedCarriers carriers)
    {
        int count = 0;
        foreach (ReadOnlySpan<FittedCarrier> satellite in carriers.BySatellite)
        {
            if (AreAllOffTheIntegers(satellite))
            {
                count++;
            }
        }

        return count;
    }

    private static bool AreAllOffTheIntegers(ReadOnlySpan<FittedCarrier> carriers)
    {
        foreach (ref readonly FittedCarrier carrier in carriers)
        {
            if (!carrier.Arc.IsOffTheIntegers)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Fills <see cref="fixedRows"/> with the carriers that are fixed to another of the same epoch.</summary>
    private FixedCounts GatherFixedCarriers(ReadOnlySpan<FittedCarrier> carriers)
    {
        Span<int> unknowns = stackalloc int[carriers.Length];
        for (int i = 0; i < carriers.Length; i++)
        {
            unknowns[i] = carriers[i].Arc.Unknown.Index;
        }

        int satellites = 0;
        int largeResiduals = 0;
        int? lastCounted = null;
        fixedRows.Clear();
        for (int i = 0; i < carriers.Length; i++)
        {
            int firstWithUnknown = unknowns.IndexOf(unknowns[i]);
            if (firstWithUnknown == unknowns.LastIndexOf(unknowns[i]))
            {
                continue;
            }

            ref readonly FittedCarrier carrier = ref carriers[i];
            fixedRows.Add(carrier.Row.Partial, carrier.Row.Residual, carrier.Row.Weight, clockKey: firstWithUnknown, i);
            if (carrier.Row.Weight > 0 && carrier.SatelliteIndex != lastCounted)
            {
                satellites++;
                lastCounted = carrier.SatelliteIndex;
            }

            if (HasLargeResidual(carrier))
            {
                largeResiduals++;
            }
        }

        return new FixedCounts(fixedRows.All.Length, satellites, largeResiduals);
    }

    private bool HasLargeResidual(in FittedCarrier carrier)
    {
        FitRow row = carrier.Row;
        bool isSignificant = row.Weight == 0 || EpochFitter.IsBeyond(row, FixingLimits.ClearSigmas);
        return isSignificant && Math.Abs(row.Residual) > FixingLimits.LargeResidualCycles * catalog.Pairs[carrier.Arc.Pair].WavelengthM;
    }

    /// <summary>Whether the fixed carriers alone give centimetres, with one to spare.</summary>
    private bool FixedCarriersSuffice() =>
        fixedRows.TrySolve(out Fit fit) && fit.Freedom >= 1 && IsCentimetric(fit.Covariance.Times(CarrierNoise.VariancePerScale));

    /// <summary>An epoch's fixed carriers, the satellites that they put to use, and how many of them have a large residual.</summary>
    private readonly record struct FixedCounts(int Carriers, int Satellites, int LargeResiduals);
}
