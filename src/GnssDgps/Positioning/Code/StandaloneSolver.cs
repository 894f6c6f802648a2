using System.Runtime.CompilerServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// Single point positioning: a receiver's position from its own pseudoranges, one per satellite, by Gauss-Newton iteration with Baarda's
/// data snooping. The limits are this project's own choice. A workspace for one thread.
/// </summary>
internal sealed class StandaloneSolver(Sky sky, bool modelsAtmosphere, Weighting weighting)
{
    private const int MostIterations = 12;

    /// <summary>After a step this short, the next is some tens of metres.</summary>
    private const double RoughEnoughM = 30_000;

    /// <summary>Within this distance of the reference point, a range is linear in the position to 0.1 mm.</summary>
    private const double LinearM = 60;

    /// <summary>The w-test's limit, in sigmas.</summary>
    private const double OutlierLimit = 5;

    /// <summary>While the point is rough and the rows have unit weight, a residual beyond this is a fault.</summary>
    private const double RoughOutlierLimitM = 3000;

    /// <summary>
    /// A step d leaves about d² / (2 x 20,000 km) of a range's curvature out. Ten times that, d² over this, is no fault.
    /// </summary>
    private const double CurvatureLengthM = 4e6;

    /// <summary>A solution outside these heights, from far below any ground to the top of low orbits, comes from faulty ranges.</summary>
    private const double LowestM = -20_000;
    private const double HighestM = 2e6;

    /// <summary>Bands are numbered by one digit.</summary>
    private const int BandNumbers = 10;

    /// <summary>The weights count as this many degrees of freedom against the epoch's own residuals.</summary>
    private const double PriorFreedom = 2;

    private readonly FitRows allRanges = new();

    /// <summary>After a solve: the equations, whose sources are indexes into the sky's views.</summary>
    public FitRows Rows { get; } = new();

    /// <summary>Whether the last solve came near enough to the receiver for the directions to be known.</summary>
    public bool HasDirections { get; private set; }

    /// <summary>Solves the sky's epoch, whose satellites must have been placed. The fit is an offset from the sky's frame.</summary>
    /// <param name="start">Any point; the Earth's centre will do, and a near one saves a few rounds.</param>
    /// <param name="fit">The solution.</param>
    public EpochReason Solve(Ecef start, out Fit fit)
    {
        fit = default;
        Ecef point = start;
        HasDirections = TryApproach(ref point);
        if (!HasDirections)
        {
            return Diagnose();
        }

        for (int round = 0; round < MostIterations; round++)
        {
            sky.LookFrom(point, modelsAtmosphere);
            FillRows(Rows);
            if (!Rows.TrySolveExcluding(OutlierLimit, out fit))
            {
                break;
            }

            if (fit.Offset.Length < LinearM)
            {
                return sky.Frame.HeightM is > LowestM and < HighestM ? EpochReason.None : EpochReason.InconsistentRanges;
            }

            point += sky.Frame.ToEcef(fit.Offset);
        }

        return Diagnose();
    }

    /// <summary>The covariance of the last solve's fit.</summary>
    public EnuCovariance Covariance(in Fit fit)
    {
        int excluded = 0;
        foreach (ref readonly FitRow row in Rows.All)
        {
            excluded += row.Weight > 0 ? 0 : 1;
        }

        if (!ExclusionCheck.IsConvincing(Rows.All.Length - excluded, excluded, fit))
        {
            FillRows(allRanges);
            if (allRanges.TrySolve(out Fit ofAllRanges))
            {
                return ExclusionCheck.Widen(fit, ofAllRanges);
            }
        }

        // Uncorrected ranges share errors that no residual shows, so small residuals do not shrink the covariance.
        return fit.Covariance.Times(Math.Max(1, fit.VarianceFactor(PriorFreedom)));
    }

    /// <summary>Writes an equation for each satellite in use, about the point that the sky last looked from.</summary>
    public void FillRows(FitRows rows)
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        Span<SatelliteView> views = sky.Views;
        rows.Clear();
        for (int i = 0; i < views.Length; i++)
        {
            ref readonly SatelliteView view = ref views[i];
            if (view.Status == SatelliteStatus.Used)
            {
                ref readonly Observation observation = ref all[view.Primary];
                double observedLessComputedM = observation.PseudorangeM - view.Expected(observation.Signal.Band).CodeM;
                double variance = PseudorangeNoise.StandaloneVariance(
                    weighting, view, (float)view.Direction.Up, sky.StrengthDbHz(observation), modelsAtmosphere);
                rows.Add(view.Direction * -1, observedLessComputedM, 1 / variance, ClockKey(observation), i);
            }
        }
    }

    /// <summary>Each system and band has a receiver clock of its own, except that QZSS keeps GPS time and uses its signals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ClockKey(in Observation observation)
    {
        GnssSystem system = observation.Satellite.System == GnssSystem.Qzss ? GnssSystem.Gps : observation.Satellite.System;
        return ((int)system * BandNumbers) + observation.Signal.Band;
    }

    /// <summary>Iterates on bare geometry, since elevations mean nothing until the point is near.</summary>
    private bool TryApproach(ref Ecef point)
    {
        for (int round = 0; round < MostIterations; round++)
        {
            FillRoughRows(point);
            if (!Rows.TrySolve(out Fit fit))
            {
                return false;
            }

            double limitM = RoughOutlierLimitM + (fit.Offset.Dot(fit.Offset) / CurvatureLengthM);
            bool mayHoldFault = fit.SumOfSquares > limitM * limitM;
            if (mayHoldFault && !Rows.TrySolveExcluding(limitM, out fit))
            {
                return false;
            }

            point += new Ecef(fit.Offset.East, fit.Offset.North, fit.Offset.Up);
            if (fit.Offset.Length < RoughEnoughM)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Rows of unit weight, whose three axes stand for X, Y and Z: the Earth's centre has no east, north and up.</summary>
    private void FillRoughRows(Ecef point)
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        Rows.Clear();
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            if (view.Status == SatelliteStatus.Used)
            {
                ref readonly Observation observation = ref all[view.Primary];
                double rangeM = Sky.RangeM(view.State, point, out Ecef sight);
                Rows.Add(new Enu(-sight.X, -sight.Y, -sight.Z), observation.PseudorangeM - rangeM, 1, ClockKey(observation), 0);
            }
        }
    }

    /// <summary>Finds the first step at which the satellites became too few.</summary>
    private EpochReason Diagnose()
    {
        int tracked = 0;
        int withEphemeris = 0;
        int withinMasks = 0;
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            bool isUsed = view.Status == SatelliteStatus.Used;
            bool isMasked = view.Status is SatelliteStatus.BelowElevationMask or SatelliteStatus.BelowStrengthMask;
            tracked += view.HasPseudorange ? 1 : 0;
            withEphemeris += isUsed || isMasked ? 1 : 0;
            withinMasks += isUsed ? 1 : 0;
        }

        int unknowns = 3 + Math.Max(Rows.ClockCount, 1);
        if (tracked < unknowns)
        {
            return EpochReason.TooFewSatellites;
        }

        if (withEphemeris < unknowns)
        {
            return EpochReason.NoEphemerides;
        }

        if (withinMasks < unknowns)
        {
            return EpochReason.MaskedOut;
        }

        bool isSingular = !Rows.TrySolve(out _);
        return isSingular && HasDirections ? EpochReason.PoorGeometry : EpochReason.InconsistentRanges;
    }
}
