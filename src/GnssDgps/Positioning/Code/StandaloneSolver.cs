using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Code;

/// <summary>A receiver's position from its own pseudoranges, one per satellite, by iterated least squares. A workspace for one thread.</summary>
internal sealed class StandaloneSolver(Sky sky, bool modelsAtmosphere, Weighting weighting)
{
    private const int MostIterations = 12;

    /// <summary>After a step this short, the next is some tens of metres.</summary>
    private const double RoughEnoughM = 30_000;

    /// <summary>Within this distance of the reference point, a range is linear in the position to 0.1 mm.</summary>
    private const double LinearM = 60;

    private const double OutlierLimit = 5;

    /// <summary>After a solve: the equations, whose sources are indexes into the sky's views.</summary>
    public FitRows Rows { get; } = new();

    /// <summary>Whether the last solve came near enough to the receiver for the directions to be known.</summary>
    public bool HasDirections { get; private set; }

    /// <summary>QZSS keeps GPS time and uses its signals, so the two share a receiver clock.</summary>
    private static GnssSystem ClockSystem(GnssSystem system) => system == GnssSystem.Qzss ? GnssSystem.Gps : system;

    /// <summary>Solves the sky's epoch, whose satellites must have been placed. The fit is an offset from the sky's frame.</summary>
    /// <param name="start">Any point; the Earth's centre will do, and a near one saves a few rounds.</param>
    /// <param name="fit">The solution.</param>
    public EpochReason Solve(Ecef start, out Fit fit)
    {
        fit = default;
        HasDirections = Approach(ref start);
        for (int round = 0; HasDirections && round < MostIterations; round++)
        {
            sky.LookFrom(start, modelsAtmosphere);
            Fill();
            if (!Rows.TrySolveExcluding(OutlierLimit, out fit))
            {
                break;
            }

            if (fit.Offset.Length < LinearM)
            {
                return sky.Frame.HeightM is > -20_000 and < 2e6 ? EpochReason.None : EpochReason.InconsistentRanges;
            }

            start += sky.Frame.ToEcef(fit.Offset);
        }

        return Diagnose();
    }

    private static int ClockKey(in SatelliteView view, in Observation observation) => ((int)ClockSystem(view.Satellite.System) * 10) + observation.Signal.Band;

    /// <summary>Iterates on bare geometry, in Earth-fixed axes, since elevations mean nothing until the point is near.</summary>
    private bool Approach(ref Ecef point)
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        for (int round = 0; round < MostIterations; round++)
        {
            Rows.Clear();
            foreach (ref readonly SatelliteView view in sky.Views)
            {
                if (view.Status == SatelliteStatus.Used)
                {
                    double range = Sky.RangeM(view.State, point, out Ecef sight);
                    Rows.Add(new Enu(-sight.X, -sight.Y, -sight.Z), all[view.Primary].PseudorangeM - range, 1, ClockKey(view, all[view.Primary]), 0);
                }
            }

            if (!Rows.TrySolve(out Fit fit))
            {
                return false;
            }

            // The curvature that a step of this length ignores is not a fault in the ranges.
            double limit = 3000 + (fit.Offset.Dot(fit.Offset) / 4e6);
            if (fit.SumOfSquares > limit * limit && !Rows.TrySolveExcluding(limit, out fit))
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

    private void Fill()
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        Span<SatelliteView> views = sky.Views;
        Rows.Clear();
        for (int i = 0; i < views.Length; i++)
        {
            ref readonly SatelliteView view = ref views[i];
            if (view.Status == SatelliteStatus.Used)
            {
                ref readonly Observation observation = ref all[view.Primary];
                Rows.Add(view.Direction * -1, observation.PseudorangeM - view.Expected(observation.Signal.Band).CodeM, 1 / Variance(view, observation), ClockKey(view, observation), i);
            }
        }
    }

    /// <summary>Broadcast orbit and clock, what is left of the atmosphere, and receiver noise.</summary>
    private double Variance(in SatelliteView view, in Observation observation)
    {
        double atmosphere = modelsAtmosphere ? 1 : 9;
        if (weighting == Weighting.Equal)
        {
            return 4 * (2 + atmosphere);
        }

        double orbit = view.Satellite.System == GnssSystem.Glonass || view.Satellite.IsBeiDouGeostationary ? 9 : 1.5;
        float sin = (float)view.Direction.Up;
        byte strength = weighting == Weighting.Adaptive ? SignalRow.Quarters(sky.StrengthDbHz(observation)) : (byte)0;
        return orbit + (atmosphere / (0.03 + (sin * sin))) + (0.5 * NoiseShape.Of(sin, strength));
    }

    /// <summary>Finds the first step at which the satellites became too few.</summary>
    private EpochReason Diagnose()
    {
        int tracked = 0, placed = 0, used = 0;
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            tracked += view.Status is SatelliteStatus.SystemNotSelected or SatelliteStatus.NoPseudorange ? 0 : 1;
            placed += view.Status is SatelliteStatus.Used or SatelliteStatus.BelowElevationMask or SatelliteStatus.BelowStrengthMask ? 1 : 0;
            used += view.Status == SatelliteStatus.Used ? 1 : 0;
        }

        int needed = 3 + Math.Max(Rows.ClockCount, 1);
        return tracked < needed ? EpochReason.TooFewSatellites
            : placed < needed ? EpochReason.NoEphemerides
            : used < needed ? EpochReason.MaskedOut
            : Rows.TrySolve(out _) || !HasDirections ? EpochReason.InconsistentRanges
            : EpochReason.PoorGeometry;
    }
}
