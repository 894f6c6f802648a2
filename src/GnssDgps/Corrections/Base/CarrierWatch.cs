using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Corrections.Base;

/// <summary>
/// Measures the base antenna's displacement by time-differenced carrier phase, one carrier per satellite: since the last epoch that
/// was remembered, and over some seconds. The numbers are this project's own working values.
/// </summary>
internal sealed class CarrierWatch
{
    /// <summary>
    /// Older marks are this far apart or more, and serve up to this age, past which the atmosphere could pass for a move.
    /// </summary>
    private const double MarkIntervalS = 3;
    private const double OldestMarkS = 50;

    /// <summary>A fit that leaves a larger variance factor holds cycle slips.</summary>
    private const double LargestVarianceFactor = 9;

    /// <summary>After this long without its carrier, a satellite is watched on another.</summary>
    private const double LongestWaitS = 100;

    /// <summary>How many marks back a slow move is looked for. The last serves only to measure one found by the one before.</summary>
    private static readonly int[] Lags = [1, 2, 4, 8, 14];

    private readonly CarrierMarks?[] marksBySatellite = new CarrierMarks?[SatelliteId.IndexCount];
    private readonly double[] markTimesS = new double[CarrierMarks.Depth];
    private readonly List<Watched> watched = [];
    private readonly List<FitRow> rows = [];
    private int newestSlot;
    private int markCount;

    /// <summary>How many satellites of the loaded epoch have a carrier.</summary>
    public int Count => watched.Count;

    /// <summary>The time of the last epoch that was remembered.</summary>
    public double RememberedS { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether the receiver reports a loss of lock on most carriers of the loaded epoch.</summary>
    public bool MostLostLock => 2 * watched.Count(each => each.Marks.LostLock) > Count;

    /// <summary>Picks an epoch's carriers. The other methods take the same residuals.</summary>
    public void Load(ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        watched.Clear();
        for (int i = 0; i < residuals.Length; i++)
        {
            ref readonly BaseResidual residual = ref residuals[i];
            bool isTaken = watched.Count > 0 && residuals[watched[^1].Index].Satellite == residual.Satellite;
            if (isTaken || double.IsNaN(residual.CarrierM))
            {
                continue;
            }

            ref CarrierMarks? marks = ref marksBySatellite[residual.Satellite.Index];
            if (marks is null || (marks.Signal != residual.Signal && timeS - marks.Latest.TimeS > LongestWaitS))
            {
                marks = new CarrierMarks(residual.Satellite, residual.Signal);
            }

            if (marks.Signal == residual.Signal)
            {
                marks.LostLock |= residual.LostLock || residual.HalfCycle != marks.HalfCycle;
                watched.Add(new Watched(i, marks));
            }
        }
    }

    /// <summary>The displacement since the last remembered epoch; null where too few carriers run unbroken from there.</summary>
    public Displacement? SinceRemembered(ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        // Some receivers and converters flag every carrier though none slipped.
        return Fit(residuals, timeS, slot: null, believesFlags: true) ?? Fit(residuals, timeS, slot: null, believesFlags: false);
    }

    /// <summary>
    /// Whether a displacement is the echo of a move in the very first step. That is taken for the carriers' rates, and so shows
    /// reversed in the second, where the steps themselves hold none of it.
    /// </summary>
    public bool IsEcho(ReadOnlySpan<BaseResidual> residuals, double timeS, Enu displacement)
    {
        rows.Clear();
        foreach ((int index, CarrierMarks marks) in watched.Where(each => each.Marks is { Latest.RateSteps: 1, LostLock: false }))
        {
            CarrierMark mark = marks.Latest with { RateMps = 0, RateSteps = 0 };
            double weight = 1 / marks.VarianceM2(mark, residuals[index], timeS);
            rows.Add(new FitRow(residuals[index].Direction, CarrierMarks.UnpredictedM(mark, residuals[index], timeS), weight, 0, index));
        }

        return 2 * rows.Count > Count && Displacement.Of(CollectionsMarshal.AsSpan(rows), 1) is { } plain
            && plain.Misfit(default, 0) < plain.Misfit(displacement, 0);
    }

    /// <summary>
    /// Where <see cref="SinceRemembered"/> shows no move: finds one too slow for that, and then goes back to the marks from before it.
    /// </summary>
    public Displacement? FindSlowMove(ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        if (!IsMarkDue(timeS))
        {
            return null;
        }

        for (int i = 0; i + 1 < Lags.Length && SlotOf(Lags[i], timeS) is { } slot; i++)
        {
            if (IsOfRememberedEpoch(slot) || Fit(residuals, timeS, slot, believesFlags: true) is not { ShowsMove: true } move)
            {
                continue;
            }

            // It may have begun before that mark.
            if (SlotOf(Lags[i + 1], timeS) is { } earlier && Fit(residuals, timeS, earlier, believesFlags: true) is { } longer
                && longer.Offset.Length > move.Offset.Length)
            {
                ReturnTo(earlier);
                return longer;
            }

            ReturnTo(slot);
            return move;
        }

        return null;
    }

    /// <summary>
    /// The antenna's mean velocity in metres per second, by the rates that predict its carriers, and the time that it holds. A steady
    /// creep goes into those rates, where no step shows it.
    /// </summary>
    public Displacement? Velocity(ReadOnlySpan<BaseResidual> residuals, out double spanS)
    {
        rows.Clear();
        spanS = 0;
        foreach ((int index, CarrierMarks marks) in watched)
        {
            if (marks.Latest.RateSteps > 1)
            {
                ref readonly BaseResidual residual = ref residuals[index];
                rows.Add(new FitRow(residual.Direction, marks.Latest.RateMps, 1 / marks.RateVarianceM2PerS2(residual), 0, index));
                spanS = Math.Max(spanS, marks.Latest.RateSpanS);
            }
        }

        return Displacement.Of(CollectionsMarshal.AsSpan(rows), 1);
    }

    /// <summary>Tests a displacement by the fractions of the carriers' steps, in units of a cycle or half a cycle.</summary>
    public PhaseCoherence Coherence(ReadOnlySpan<BaseResidual> residuals, double timeS, Enu displacement, double unitCycles)
    {
        var steps = new List<PhaseStep>();
        foreach ((int index, CarrierMarks marks) in watched)
        {
            ref readonly BaseResidual residual = ref residuals[index];
            double sigmaM = Math.Sqrt(marks.VarianceM2(marks.Latest, residual, timeS));
            if (sigmaM < PhaseCoherence.LargestSigmaCycles * residual.WavelengthM && !marks.HalfCycle && !residual.HalfCycle)
            {
                double stepM = CarrierMarks.UnpredictedM(marks.Latest, residual, timeS) - residual.Direction.Dot(displacement);
                double unitM = unitCycles * residual.WavelengthM;
                steps.Add(new PhaseStep(residual.Satellite.System, residual.WavelengthM, stepM / unitM, sigmaM / unitM));
            }
        }

        return PhaseCoherence.Of(steps);
    }

    /// <summary>Makes the loaded epoch the one to compare with. The base's clock must have been removed from the residuals.</summary>
    public void Remember(ReadOnlySpan<BaseResidual> residuals, double timeS)
    {
        bool isMarkDue = IsMarkDue(timeS);
        if (isMarkDue)
        {
            newestSlot = (newestSlot + 1) % CarrierMarks.Depth;
            markTimesS[newestSlot] = timeS;
            markCount = Math.Min(markCount + 1, CarrierMarks.Depth);
        }

        foreach ((int index, CarrierMarks marks) in watched)
        {
            marks.Add(residuals[index], timeS);
            if (isMarkDue)
            {
                marks.Keep(newestSlot);
            }
        }

        RememberedS = timeS;
    }

    /// <summary>Lets no later epoch be compared with those remembered so far.</summary>
    public void Forget()
    {
        Array.Clear(marksBySatellite);
        markCount = 0;
    }

    /// <summary>Keeps the carriers' rates, but lets no step be taken from before the loaded epoch.</summary>
    public void Break()
    {
        foreach (CarrierMarks? marks in marksBySatellite)
        {
            marks?.Break();
        }

        markCount = 0;
    }

    /// <summary>Lets no slow move be looked for from before this epoch.</summary>
    public void ForgetOlderMarks() => markCount = 0;

    private bool IsMarkDue(double timeS) => markCount == 0 || timeS - markTimesS[newestSlot] > 0.9 * MarkIntervalS;

    /// <summary>Whether a slot holds just the marks that <see cref="SinceRemembered"/> compares with, as at a low rate.</summary>
    private bool IsOfRememberedEpoch(int slot) =>
        markTimesS[slot] == RememberedS && watched.TrueForAll(each => each.Marks.Latest.TimeS == RememberedS);

    private int? SlotOf(int lag, double timeS)
    {
        int slot = (newestSlot - (lag - 1) + CarrierMarks.Depth) % CarrierMarks.Depth;
        return lag <= markCount && timeS - markTimesS[slot] <= OldestMarkS ? slot : null;
    }

    private void ReturnTo(int slot)
    {
        foreach (CarrierMarks? marks in marksBySatellite)
        {
            marks?.ReturnTo(slot);
        }

        RememberedS = markTimesS[slot];
    }

    private Displacement? Fit(ReadOnlySpan<BaseResidual> residuals, double timeS, int? slot, bool believesFlags)
    {
        rows.Clear();
        double longestS = slot is null ? BaseTuning.LongestGapS : OldestMarkS;
        foreach ((int index, CarrierMarks marks) in watched)
        {
            CarrierMark? from = slot is { } older ? marks.Older(older) : marks.Latest;
            if (from is { } mark && timeS - mark.TimeS <= longestS && !(believesFlags && marks.LostLock))
            {
                ref readonly BaseResidual residual = ref residuals[index];
                double weight = 1 / marks.VarianceM2(mark, residual, timeS);
                rows.Add(new FitRow(residual.Direction, CarrierMarks.UnpredictedM(mark, residual, timeS), weight, 0, index));
            }
        }

        if (Displacement.Of(CollectionsMarshal.AsSpan(rows), 1) is not { VarianceFactor: < LargestVarianceFactor } fit)
        {
            return null;
        }

        // Among many slips a few carriers can agree on a move by chance, so each exclusion asks for more redundancy among the rest.
        int freedomNeeded = (believesFlags ? 1 : 2) + (fit.ShowsMove ? 2 * fit.Excluded : 0);
        return fit.Freedom >= freedomNeeded ? fit : null;
    }

    /// <summary>A carrier of the loaded epoch, by its index among the residuals.</summary>
    private readonly record struct Watched(int Index, CarrierMarks Marks);
}
