using GnssDgps.Computing;
using GnssDgps.Positioning.Fixing;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>
/// Fixes the live filter's ambiguities with the whole-track solve's search and tests. While its arc runs, an integer is only
/// pending in the filter, so the float solution stays free of it, tests it at every update, and is there to fall back on.
/// </summary>
internal sealed class LiveFixer(FloatFilter floats, SignalCatalog catalog) : IAmbiguityEstimates
{
    /// <summary>Two fixes of one difference agree within this; they differ by a cycle or not at all.</summary>
    private const double SameFixM = 0.01;

    /// <summary>When the integers now held were first found; null if there are none.</summary>
    private double? foundS;

    private double checkedS;

    /// <summary>Whether searches have kept finding the integers for long enough that they are held when one fails.</summary>
    public bool IsConfirmed
    {
        get => floats.Arcs.HoldsForGood;
        private set => floats.Arcs.HoldsForGood = value;
    }

    /// <summary>Whether any integers are pending in the filter.</summary>
    public bool HasFixes => foundS is not null;

    /// <summary>Whether every carrier of the epoch in hand that can be fixed is.</summary>
    public bool IsComplete =>
        floats.Arcs.Present.All(carrier => carrier is not { Held: null } || !DoubleDifferences.IsFixable(carrier.Arc, catalog));

    private KalmanFilter Filter => floats.Filter;

    private IEnumerable<LiveCarrier> Carriers => floats.Arcs.All;

    public double EstimateM(UnknownId unknown) => Filter.Mean(unknown.Index);

    public double CovarianceM2(UnknownId unknown, UnknownId other) => Filter.Covariance(unknown.Index, other.Index);

    public void Condition(UnknownId unknown, UnknownId reference, double differenceM, double varianceM2) =>
        Filter.Observe([new StateTerm(unknown.Index, 1), new StateTerm(reference.Index, -1)], differenceM, varianceM2);

    /// <summary>After an update: tests the integers that are held, and searches for more. They are left pending in the filter.</summary>
    public void Fix(double nowS)
    {
        if (IsConfirmed && Carriers.Count(carrier => carrier.Held is not null) <= FixingLimits.FewestAmbiguities)
        {
            // Too few are left to vouch for more, but they still help a fresh search.
            Carriers.ToList().ForEach(floats.Arcs.KeepInteger);
            Release();
        }

        if (!IsConfirmed || nowS - checkedS >= LiveTuning.RecheckS)
        {
            checkedS = nowS;
            SearchAfresh(nowS);
        }

        if (IsConfirmed)
        {
            AmbiguitySearch search = NewSearch(evidence: null);
            HoldAgain(search);
            search.FixAll(floats.Block);
            Record(search.Fixed);
        }
    }

    /// <summary>Lets go of all integers.</summary>
    public void Release()
    {
        Filter.Discard();
        foundS = null;
        IsConfirmed = false;
        foreach (LiveCarrier carrier in Carriers)
        {
            carrier.Held = null;
        }
    }

    /// <summary>Makes the arcs that are fixed to each other share one unknown, as the fits and their judge expect.</summary>
    public void ShowFixed()
    {
        foreach (IGrouping<int, LiveCarrier> set in Sets())
        {
            // The set's level is the mean of its members', so that no one's multipath is in all.
            double levelM = set.Average(carrier => EstimateM(carrier.Ambiguity) - HeldOffsetM(carrier));
            UnknownId root = set.First().Ambiguity;
            foreach (LiveCarrier carrier in set)
            {
                carrier.Arc.Unknown = root;
                carrier.Arc.OffsetM = carrier.OffsetM + HeldOffsetM(carrier) + levelM - EstimateM(root);
            }
        }
    }

    private static double HeldOffsetM(LiveCarrier carrier) => carrier.Held?.OffsetM ?? 0;

    private IEnumerable<IGrouping<int, LiveCarrier>> Sets() =>
        Carriers.Where(carrier => carrier.Held is not null).GroupBy(carrier => carrier.Held?.Set ?? 0);

    private AmbiguitySearch NewSearch(IntegerEvidence? evidence)
    {
        Filter.Discard();
        foreach (LiveCarrier carrier in Carriers)
        {
            carrier.ShowFloat();
            carrier.Arc.IsFixed = false;
            carrier.Arc.IsOffTheIntegers = false;
        }

        return new AmbiguitySearch(catalog, this, new FixedAmbiguities(Filter.Size), evidence);
    }

    /// <summary>A search that owes nothing to earlier ones. What it finds stands over what was held, if the two disagree.</summary>
    private void SearchAfresh(double nowS)
    {
        var evidence = new IntegerEvidence();
        AmbiguitySearch search = NewSearch(evidence);
        search.FixAll(floats.Block);
        if (search.FixCount == 0 || !evidence.AllowsFixes || evidence.LogOdds < 0)
        {
            if (!IsConfirmed)
            {
                Release();
            }

            return;
        }

        if (foundS is null || Contradicts(search.Fixed))
        {
            foundS = nowS;
            IsConfirmed = false;
        }

        if (!IsConfirmed)
        {
            Record(search.Fixed);
            IsConfirmed = nowS - foundS >= LiveTuning.ConfirmationS;
        }
    }

    /// <summary>Whether two arcs that were held together have been fixed to each other by another number of cycles.</summary>
    private bool Contradicts(FixedAmbiguities found)
    {
        var shiftsM = new Dictionary<(int Set, UnknownId Root), double>();
        foreach (LiveCarrier carrier in Carriers)
        {
            if (carrier.Held is { } held)
            {
                ArcBias bias = found.InTermsOfRoot(carrier.Ambiguity);
                double shiftM = bias.OffsetM - held.OffsetM;
                if (!shiftsM.TryAdd((held.Set, bias.Unknown), shiftM) && Math.Abs(shiftsM[(held.Set, bias.Unknown)] - shiftM) > SameFixM)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Holds each set again, oldest arcs first, without those that the float solution now contradicts.</summary>
    private void HoldAgain(AmbiguitySearch search)
    {
        foreach (IGrouping<int, LiveCarrier> set in Sets())
        {
            LiveCarrier[] members = [.. set.OrderBy(carrier => carrier.Arc.NoiseM2).ThenBy(carrier => carrier.Arc.StartS)];
            LiveCarrier reference = members[0];
            foreach (LiveCarrier carrier in members.AsSpan(1))
            {
                var difference = new DoubleDifference(carrier.Arc, reference.Arc);
                double fixedM = HeldOffsetM(carrier) - HeldOffsetM(reference);
                if (search.MisfitSigmas(difference, fixedM) <= LiveTuning.ReleaseSigmas)
                {
                    search.Hold(difference, fixedM);
                }
            }
        }
    }

    private void Record(FixedAmbiguities found)
    {
        foreach (LiveCarrier carrier in Carriers)
        {
            ArcBias bias = found.InTermsOfRoot(carrier.Ambiguity);
            carrier.Held = carrier.Arc.IsFixed ? new HeldBias(bias.Unknown.Index, bias.OffsetM) : null;
        }
    }
}
