using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Code;

/// <summary>What to add to an epoch's time tag, and one sigma of that.</summary>
internal readonly record struct TagCorrection(double Seconds, double SigmaS);

/// <summary>
/// Finds how far an epoch's time tag is from the time of its pseudoranges, as a fifth unknown beside position and clock. This is
/// coarse-time navigation (van Diggelen, "A-GPS", 2009, chapter 4): each range is off by its rate, up to 800 m/s, times the error.
/// A workspace for one thread.
/// </summary>
internal sealed class CoarseTimeSolver
{
    private const int MostIterations = 8;

    /// <summary>A step of the time below this moves no range by as much as a metre.</summary>
    private const double SettledS = 1e-3;

    /// <summary>No ephemeris of the tag's time serves further away than this.</summary>
    private const double LargestS = 7200;

    private readonly Sky sky;
    private readonly StandaloneSolver standalone;

    public CoarseTimeSolver(BroadcastOrbits orbits)
    {
        sky = new Sky(orbits, new RangingSettings());
        standalone = new StandaloneSolver(sky, modelsAtmosphere: true, Weighting.Adaptive);
    }

    /// <summary>Null where the satellites are too few, or the iteration does not settle.</summary>
    public TagCorrection? Solve(ObservationEpoch epoch) => Solve(epoch, start: sky.Frame.Origin);

    /// <summary>The same from any point, such as the Earth's centre, so that the epochs solved before play no part.</summary>
    public TagCorrection? Solve(ObservationEpoch epoch, Ecef start)
    {
        Place(epoch);
        standalone.Solve(start, out _);
        if (!standalone.HasDirections)
        {
            return null;
        }

        double seconds = 0;
        for (int round = 0; round < MostIterations && Math.Abs(seconds) < LargestS; round++)
        {
            if (SolveStep() is not { } step)
            {
                return null;
            }

            seconds += step.Value;
            double sigmaS = Math.Sqrt(step.Variance * Math.Max(1, step.SumOfSquares / step.Freedom));
            if (Math.Abs(step.Value) < Math.Max(SettledS, sigmaS))
            {
                return new TagCorrection(seconds, sigmaS);
            }

            Ecef point = sky.Frame.Origin + sky.Frame.ToEcef(step.Offset);
            Place(epoch.With(epoch.Time.AddSeconds(Math.Clamp(seconds, -LargestS, LargestS)), epoch.Memory));
            sky.LookFrom(point, modelAtmosphere: true);
        }

        return null;
    }

    private void Place(ObservationEpoch epoch)
    {
        sky.Load(epoch);
        foreach (ref SatelliteView view in sky.Views)
        {
            sky.Place(ref view, sky.Orbits.Select(view.Satellite, epoch.Time));
        }
    }

    private ExtraUnknown? SolveStep()
    {
        standalone.FillRows(standalone.Rows);
        Span<FitRow> rows = standalone.Rows.All;
        Span<double> ratesMps = stackalloc double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            ratesMps[i] = sky.RangeRateAtRestMps(sky.Views[rows[i].Source]);
        }

        return ExtraUnknown.Solve(rows, standalone.Rows.ClockCount, ratesMps);
    }
}
