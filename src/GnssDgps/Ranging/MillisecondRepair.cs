using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Ranging;

/// <summary>
/// Mends pseudoranges that are whole milliseconds off, as when a receiver or converter mistakes the period of a code, a bit or
/// Galileo's secondary code. A clock of their own would take up the distance, but the satellites would be placed at the wrong time,
/// which costs up to 0.8 m per millisecond.
/// </summary>
internal static class MillisecondRepair
{
    public const double MillisecondM = Wgs84.SpeedOfLightMps / 1000;

    /// <summary>A range this near a whole millisecond is taken for one. It allows for a second of the satellite's motion.</summary>
    private const double ToleranceM = 2000;

    /// <summary>Receivers keep their clocks within this, so ranges that say so outvote a majority that does not.</summary>
    private const double LargestUsualClockM = 15 * MillisecondM;

    /// <summary>It takes this many ranges to do so.</summary>
    private const int FewestToOutvote = 4;

    /// <summary>The sky's epoch with its ranges mended; null if none needs it. The sky must have looked from near the receiver.</summary>
    public static ObservationEpoch? Mend(Sky sky)
    {
        if (!RangesDisagree(sky))
        {
            return null;
        }

        List<(int Index, double ClockM)> ranges = ClocksByRange(sky);
        double clockM = Consensus(ranges.ConvertAll(range => range.ClockM));
        Observation[]? mended = null;
        foreach ((int index, double ownClockM) in ranges)
        {
            double errorM = MillisecondM * Math.Round((ownClockM - clockM) / MillisecondM);
            if (errorM != 0 && Math.Abs(ownClockM - clockM - errorM) < ToleranceM)
            {
                mended ??= sky.Epoch.Observations.ToArray();
                mended[index] = mended[index] with { PseudorangeM = mended[index].PseudorangeM - errorM };
                sky.Faults?.Note(RangeFaultKind.WholeMilliseconds, mended[index].Satellite.System, sky.Epoch.Time, errorM);
            }
        }

        return mended is null ? null : sky.Epoch.With(sky.Epoch.Time, mended);
    }

    /// <summary>The quick test that every epoch gets.</summary>
    private static bool RangesDisagree(Sky sky)
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        double leastM = double.PositiveInfinity;
        double mostM = double.NegativeInfinity;
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            foreach (ref readonly Observation observation in all.Slice(view.First, view.Orbit is null ? 0 : view.Count))
            {
                // A missing range is NaN, and fails both comparisons.
                double clockM = observation.PseudorangeM - view.CommonRangeM;
                leastM = clockM < leastM ? clockM : leastM;
                mostM = clockM > mostM ? clockM : mostM;
            }
        }

        return mostM - leastM > MillisecondM / 2;
    }

    /// <summary>The receiver's clock offset by each usable observation.</summary>
    private static List<(int Index, double ClockM)> ClocksByRange(Sky sky)
    {
        ReadOnlySpan<Observation> all = sky.Epoch.Observations;
        var ranges = new List<(int Index, double ClockM)>();
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            for (int i = view.First; view.Orbit is not null && i < view.First + view.Count; i++)
            {
                if (sky.IsUsable(all[i]))
                {
                    ranges.Add((i, all[i].PseudorangeM - view.CommonRangeM));
                }
            }
        }

        return ranges;
    }

    /// <summary>The clock offset that most ranges agree on, a usual one before any other.</summary>
    private static double Consensus(List<double> clocksM)
    {
        double bestM = 0;
        (bool IsUsual, int Votes) best = default;
        foreach (double clockM in clocksM)
        {
            int votes = clocksM.Count(other => Math.Abs(other - clockM) < ToleranceM);
            (bool IsUsual, int Votes) merit = (votes >= FewestToOutvote && Math.Abs(clockM) < LargestUsualClockM, votes);
            if (merit.CompareTo(best) > 0)
            {
                best = merit;
                bestM = clockM;
            }
        }

        return bestM;
    }
}
