using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Fixing;

/// <summary>
/// Weighs, over the whole recording, whether the ambiguities are whole cycles at all. Some receivers, phones above all, start their
/// phase at any fraction. Each search can then still find a few that fit by moving the position, and pass its tests.
/// </summary>
/// <remarks>
/// A search's evidence is the logarithm of a Bayes factor: the float ambiguities' density if they are integers, against the uniform
/// density that they have if they are not. A signal may keep its fraction through slips, so each counts once, by the mean of its arcs.
/// </remarks>
internal sealed class IntegerEvidence
{
    /// <summary>What the searches made of each arc. A fix stands over an earlier misfit, which may have been another arc's fault.</summary>
    private readonly Dictionary<Arc, double> logOddsByArc = [];

    private readonly Dictionary<Arc, int> segmentByArc = [];

    private bool hasMisfit;

    /// <summary>Where nothing spoke against whole cycles they are taken for granted; otherwise they must be shown.</summary>
    public bool AllowsFixes => !hasMisfit || LogOdds >= FixingLimits.LeastLogOdds;

    /// <summary>Whether the searches speak clearly against whole cycles, rather than too little for them.</summary>
    public bool SpeaksAgainst => LogOdds < -FixingLimits.LeastLogOdds;

    /// <summary>The natural logarithm of the odds that the searches give for whole cycles.</summary>
    public double LogOdds => LogOddsOf(logOddsByArc.Keys);

    /// <summary>
    /// The carrier segments whose own searches speak against whole cycles. A fault may begin at a break, and the sound rest of the
    /// recording must not vouch for what follows.
    /// </summary>
    public IEnumerable<int> FindSegmentsAgainst() =>
        logOddsByArc.Keys.GroupBy(arc => segmentByArc[arc]).Where(arcs => LogOddsOf(arcs) < 0).Select(arcs => arcs.Key);

    /// <summary>Counts one search of <paramref name="differences"/> in a carrier segment.</summary>
    public void Add(List<DoubleDifference> differences, SearchOutcome outcome, int segment)
    {
        differences.ForEach(difference => segmentByArc[difference.Arc] = segment);
        foreach (IntegerFix fix in outcome.Fixes)
        {
            logOddsByArc[differences[fix.Index].Arc] = outcome.LogDensity / outcome.Fixes.Length;
        }

        foreach (int index in outcome.Misfits)
        {
            hasMisfit = true;
            logOddsByArc.TryAdd(differences[index].Arc, Math.Log(FixingLimits.BiasedShare));
        }
    }

    private double LogOddsOf(IEnumerable<Arc> arcs) => arcs.GroupBy(arc => arc.Pair).Sum(MeanOverTime);

    private double MeanOverTime(IEnumerable<Arc> arcs) =>
        arcs.Sum(arc => arc.EpochCount * logOddsByArc[arc]) / arcs.Sum(arc => arc.EpochCount);
}
