using GnssDgps.Timing;

namespace GnssDgps.Planning;

/// <summary>A stretch of a plan, judged by its worst epoch.</summary>
public sealed class PlanWindow
{
    private const int MostWindows = 3;

    private PlanWindow(GpsTime start, GpsTime end, double worstPdop, int fewestSatellites)
    {
        Start = start;
        End = end;
        WorstPdop = worstPdop;
        FewestSatellites = fewestSatellites;
    }

    /// <summary>Its first epoch.</summary>
    public GpsTime Start { get; }

    /// <summary>Its last epoch.</summary>
    public GpsTime End { get; }

    /// <summary>The highest PDOP in it.</summary>
    public double WorstPdop { get; }

    /// <summary>The lowest number of satellites in it.</summary>
    public int FewestSatellites { get; }

    /// <summary>The span and its worst values.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Start} to {End}: PDOP up to {WorstPdop:F1}, at least {FewestSatellites} satellites");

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
