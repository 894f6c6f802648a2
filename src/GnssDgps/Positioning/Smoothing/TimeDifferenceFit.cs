using GnssDgps.Computing;
using GnssDgps.Observations;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Fits the position and a clock step per band to one epoch's time-differenced carrier phases. Whatever the motion, all unbroken
/// carriers agree on those, so each cycle slip is left in its residual, on a single band too.
/// </summary>
internal sealed class TimeDifferenceFit(SignalCatalog catalog, TimeDifferenceModel model)
{
    /// <summary>Three coordinates and a clock.</summary>
    public const int FewestCarriers = 4;

    /// <summary>A standardised residual beyond this is a slip; a sound carrier passes it once in 150,000.</summary>
    private const double SlipSigmas = 4.5;

    /// <summary>With no carrier to spare the flags alone are trusted, but not across more than one interval of a 30 s file.</summary>
    private const double LongestUncheckedS = 35;

    /// <summary>A jump further than this from a whole number of cycles is not a plain slip.</summary>
    private const double FractionalCycles = 0.2;

    /// <summary>
    /// A fit that cannot check itself must lie within this, plus <see cref="CodeAgreementSigmas"/>, of the code position.
    /// </summary>
    private const double CodeAgreementM = 2;

    private const double CodeAgreementSigmas = 5;

    /// <summary>A system may have been absent for this long: two messages at 30 s.</summary>
    private const double LongestAbsenceS = 65;

    private readonly FitRows rows = new();

    /// <summary>Per system: the time of the last epoch that had any of its carriers.</summary>
    private readonly double[] lastSeenS =
        [.. Enumerable.Repeat(double.NegativeInfinity, (int)Enum.GetValues<GnssSystem>().Max() + 1)];

    /// <summary>After a fit: a row per carrier that has a history, whose source is the signal's index. Slips have no weight.</summary>
    public ReadOnlySpan<FitRow> Rows => rows.All;

    /// <summary>False where no set of carriers can be trusted to be unbroken.</summary>
    /// <param name="epoch">The epoch.</param>
    /// <param name="histories">Per signal of the epoch: its carrier as last seen, or null.</param>
    /// <param name="previousS">The time of the last epoch that had carriers.</param>
    /// <param name="fit">The position, as an offset from the epoch's reference point.</param>
    public bool TrySolve(RoverEpoch epoch, ReadOnlySpan<CarrierHistory?> histories, double previousS, out Fit fit)
    {
        // Some receivers and converters flag every carrier though none slipped, as at the start of each file.
        return TrySolve(epoch, histories, previousS, believesFlags: true, out fit)
            || TrySolve(epoch, histories, previousS, believesFlags: false, out fit);
    }

    /// <summary>Whether an epoch has no signal of a system whose carriers were there shortly before.</summary>
    public bool LacksASystem(RoverEpoch epoch)
    {
        Span<bool> isThere = stackalloc bool[lastSeenS.Length];
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            isThere[SystemOf(signal)] = true;
        }

        for (int system = 0; system < isThere.Length; system++)
        {
            if (!isThere[system] && epoch.ElapsedS - lastSeenS[system] <= LongestAbsenceS)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Notes the systems of an epoch whose carriers joined arcs.</summary>
    public void Remember(RoverEpoch epoch)
    {
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            if (signal.HasCarrier)
            {
                lastSeenS[SystemOf(signal)] = epoch.ElapsedS;
            }
        }
    }

    private static bool IsFlagged(in SignalRow signal, CarrierHistory history) =>
        history.HasLostLock || signal.RoverLostLock || signal.BaseArc != history.BaseArc;

    /// <summary>Among many slips a few carriers can agree by chance, so each exclusion asks for more redundancy among the rest.</summary>
    private int FreedomNeeded(Exclusions exclusions, bool believesFlags)
    {
        if (!believesFlags)
        {
            return 3 + (2 * exclusions.Count);
        }

        // Live, a total break costs minutes of metre errors, since no later data can mend it. One spare carrier per exclusion must do.
        if (model.IsLive)
        {
            return exclusions.Count;
        }

        return exclusions.Count == 0 ? 0 : Math.Max(Math.Max(2, exclusions.Count - 1), 1 + (2 * exclusions.Fractional));
    }

    private static bool AgreesWithCodes(RoverEpoch epoch, in Fit fit) =>
        (fit.Offset - epoch.Offset).Length < CodeAgreementM + (CodeAgreementSigmas * Math.Sqrt(epoch.Covariance.Trace));

    private int SystemOf(in SignalRow signal) => (int)catalog.Pairs[signal.Pair].Satellite.System;

    /// <summary>A satellite that is absent alone was blocked. Where its whole system is, only a message was lost.</summary>
    private bool MissedNoEpoch(in SignalRow signal, CarrierHistory history, double previousS) =>
        history.TimeS == lastSeenS[SystemOf(signal)] && previousS - history.TimeS <= LongestAbsenceS;

    private bool TrySolve(RoverEpoch epoch, ReadOnlySpan<CarrierHistory?> histories, double previousS, bool believesFlags, out Fit fit)
    {
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        Span<bool> isTrusted = stackalloc bool[signals.Length];
        double oldestS = previousS;
        rows.Clear();
        for (int i = 0; i < signals.Length; i++)
        {
            if (histories[i] is not { } history)
            {
                continue;
            }

            ref readonly SignalRow signal = ref signals[i];
            bool runsOn = MissedNoEpoch(signal, history, previousS) && signal.HasHalfCycleFlag == history.HadHalfCycleFlag;
            isTrusted[i] = runsOn && !(believesFlags && IsFlagged(signal, history));
            oldestS = isTrusted[i] ? Math.Min(oldestS, history.TimeS) : oldestS;
            double weight = isTrusted[i] ? 1 / model.VarianceM2(epoch, signal, history) : 0;
            double changeM = model.ChangeM(epoch, signal, history);
            rows.Add(epoch.Satellites[signal.SatelliteIndex].Partial, changeM, weight, catalog.Pairs[signal.Pair].CarrierClock, i);
        }

        fit = default;
        if (isTrusted.Count(true) < FewestCarriers || !rows.TrySolveExcluding(SlipSigmas, out fit))
        {
            return false;
        }

        Exclusions exclusions = CountExclusions(signals, isTrusted);
        model.Adapt(fit, exclusions.Count);
        bool holdsNoSlip = !LeastSquares.TryFindOutlier(rows.All, SlipSigmas, out _);
        bool isChecked = fit.Freedom > 0 || epoch.ElapsedS - oldestS <= LongestUncheckedS;
        bool isPlausible = fit.Freedom >= 2 || AgreesWithCodes(epoch, fit);
        return fit.Freedom >= FreedomNeeded(exclusions, believesFlags) && holdsNoSlip && isChecked && isPlausible;
    }

    private Exclusions CountExclusions(ReadOnlySpan<SignalRow> signals, ReadOnlySpan<bool> wasTrusted)
    {
        int count = 0;
        int fractional = 0;
        foreach (ref readonly FitRow row in Rows)
        {
            if (wasTrusted[row.Source] && row.Weight == 0)
            {
                double cycles = row.Residual / catalog.Pairs[signals[row.Source].Pair].WavelengthM;
                count++;
                fractional += Math.Abs(cycles - Math.Round(cycles)) > FractionalCycles ? 1 : 0;
            }
        }

        return new Exclusions(count, fractional);
    }

    /// <summary>How many trusted carriers a fit had to exclude, and how many of those jumped by no whole number of cycles.</summary>
    private readonly record struct Exclusions(int Count, int Fractional);
}
