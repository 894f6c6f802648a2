using GnssDgps.Timing;

namespace GnssDgps.Planning;

/// <summary>A stretch of a plan, judged by its worst epoch.</summary>
/// <param name="Start">Its first epoch.</param>
/// <param name="End">Its last epoch.</param>
/// <param name="WorstPdop">The highest PDOP in it.</param>
/// <param name="FewestSatellites">The lowest number of satellites in it.</param>
public sealed record PlanWindow(GpsTime Start, GpsTime End, double WorstPdop, int FewestSatellites)
{
    private const int MostWindows = 3;

    /// <summary>The hours with the lowest worst PDOP that do not overlap, best first. A shorter plan is one stretch.</summary>
    internal static List<PlanWindow> Best(PlanEpoch[] epochs, TimeSpan step)
    {
        int steps = Math.Min((int)Math.Ceiling(TimeSpan.FromHours(1) / step), epochs.Length - 1);
        double[] pdops = Array.ConvertAll(epochs, epoch => epoch.Dop?.Position ?? double.PositiveInfinity);
        double Worst(int first) => new ArraySegment<double>(pdops, first, steps + 1).Max();
        List<PlanWindow> best = [];
        foreach (int first in Enumerable.Range(0, epochs.Length - steps).OrderBy(Worst))
        {
            if (best.Count == MostWindows || !double.IsFinite(Worst(first)))
            {
                break;
            }

            GpsTime start = epochs[first].Time;
            GpsTime end = epochs[first + steps].Time;
            if (best.TrueForAll(other => other.End <= start || end <= other.Start))
            {
                best.Add(new PlanWindow(start, end, Worst(first), epochs.Skip(first).Take(steps + 1).Min(epoch => epoch.Satellites.Count)));
            }
        }

        return best;
    }
}
