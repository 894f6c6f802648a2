using GnssDgps.Timing;

namespace GnssDgps.Corrections;

/// <summary>
/// Base epochs that lacked a signal, or its phase, although the receiver kept lock. It is told at the epoch that ends it.
/// </summary>
/// <param name="Row">The signal's index in that epoch.</param>
/// <param name="Start">The time of the last epoch before the hole.</param>
/// <param name="IssueStepM">How much its correction rose in between through a change of ephemeris.</param>
internal readonly record struct SignalHole(int Row, GpsTime Start, double IssueStepM);

/// <summary>Interpolates each signal across its holes, so that an epoch that lacks some signals serves no worse than none.</summary>
internal static class SignalHoles
{
    /// <summary>The epochs as a rover needs them; the same array where none has a hole.</summary>
    public static EpochCorrections[] Fill(EpochCorrections[] epochs)
    {
        var filled = new Dictionary<int, List<CorrectionFactor>>();
        for (int end = 0; end < epochs.Length; end++)
        {
            foreach (SignalHole hole in epochs[end].Holes)
            {
                if (EndsOf(hole, epochs, end) is not { } ends)
                {
                    continue;
                }

                for (int i = end - 1; epochs[i].Time > hole.Start; i--)
                {
                    if (!filled.TryGetValue(i, out List<CorrectionFactor>? factors))
                    {
                        factors = [.. epochs[i].Rows];
                        filled.Add(i, factors);
                    }

                    Insert(factors, ends, epochs[i].Time - hole.Start, epochs[end].Time - hole.Start);
                }
            }
        }

        EpochCorrections[] whole = filled.Count == 0 ? epochs : [.. epochs];
        foreach ((int index, List<CorrectionFactor> factors) in filled)
        {
            whole[index] = epochs[index].With(factors.ToArray());
        }

        return whole;
    }

    /// <summary>Null where the epoch before the hole is not among these, or the base has moved since.</summary>
    private static Ends? EndsOf(SignalHole hole, EpochCorrections[] epochs, int end)
    {
        CorrectionFactor after = epochs[end].Rows[hole.Row];
        EpochCorrections? start = end > 0 ? CorrectionSeries.Around(epochs.AsSpan(0, end), hole.Start, 0).Near : null;
        if (start?.Time == hole.Start && start.Setup == epochs[end].Setup)
        {
            foreach (ref readonly CorrectionFactor before in start.Of(after.Satellite))
            {
                if (before.Signal == after.Signal)
                {
                    return new Ends(before, after, hole.IssueStepM);
                }
            }
        }

        return null;
    }

    /// <summary>Adds the signal after its satellite's others and under their ephemeris, or gives it the carrier that it lacks.</summary>
    private static void Insert(List<CorrectionFactor> factors, Ends hole, double elapsedS, double spanS)
    {
        int satellite = hole.Before.Satellite.Index;
        int last = factors.FindLastIndex(factor => factor.Satellite.Index <= satellite);
        int issue = last >= 0 && factors[last].Satellite.Index == satellite ? factors[last].IssueOfData : hole.Before.IssueOfData;
        if (issue != hole.Before.IssueOfData && issue != hole.After.IssueOfData)
        {
            return;
        }

        CorrectionFactor between = issue == hole.Before.IssueOfData
            ? CorrectionWindow.Bridge(hole.Before, hole.After, elapsedS, spanS, hole.IssueStepM)
            : CorrectionWindow.Bridge(hole.After, hole.Before, elapsedS - spanS, -spanS, -hole.IssueStepM);
        int present = factors.FindIndex(factor => factor.Satellite.Index == satellite && factor.Signal == between.Signal);
        if (present < 0)
        {
            factors.Insert(last + 1, between);
        }
        else if (!double.IsNaN(between.CarrierM))
        {
            factors[present] = between;
        }
    }

    private readonly record struct Ends(CorrectionFactor Before, CorrectionFactor After, double IssueStepM);
}
