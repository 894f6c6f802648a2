using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Guarding;
using GnssDgps.Processing.Jobs;
using GnssDgps.Ranging;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>After the solve: warns of what was mended, left out or doubted on the way.</summary>
internal static class FindingsCheck
{
    /// <summary>No receiver's pseudoranges are this noisy: a phone's are at about 5 m.</summary>
    private const double LargestCodeNoiseM = 15;

    /// <summary>An epoch's reason tells of a passing misfit; it takes this share of them, and several, for a warning.</summary>
    private const double WarningShare = 0.05;

    /// <summary>A carrier solution's residuals do not fit their model where they made its variance this many times larger.</summary>
    private const double MisfitFactor = 9;

    /// <summary>Sound receivers slip a millisecond now and then as they acquire a satellite, and nothing is lost by it.</summary>
    private const int FewestMended = 10;

    public static void WarnOfRanges(Job job, RangeFaults faults, string role)
    {
        foreach (RangeFault fault in faults.ToArray().Where(IsWorthTelling))
        {
            string ranges = Invariant($"{fault.Count} of the {role}'s {fault.System.Name()} pseudoranges, from {fault.First},");
            Diagnostic warning = fault.Kind == RangeFaultKind.WholeMilliseconds
                ? new Diagnostic(
                    DiagnosticCode.RangesOffByMilliseconds,
                    Invariant(
                        $"{ranges} are off in time by whole milliseconds, up to {fault.LargestM / MillisecondRepair.MillisecondM:F0} ms. ")
                    + "They were mended. Check the program that wrote the file.")
                : new Diagnostic(
                    DiagnosticCode.BandsDisagree,
                    Invariant($"{ranges} are up to {Math.Abs(fault.LargestM) / 1000:F0} km from their satellite's other bands once ")
                    + "corrected, and were left out. If they are many, check both receivers' logs.");
            job.Warn(warning with { Count = fault.Count });
        }
    }

    public static void Warn(Job job, TrackFindings findings, RoverEpoch[] track)
    {
        WarnOfTags(job, findings);
        if (findings.PhaseIsNotWholeCycles)
        {
            job.Warn(
                DiagnosticCode.PhaseNotWholeCycles,
                "The carrier phases do not differ by whole cycles, so no ambiguity was fixed. Phones and some converters start the phase "
                + "at any fraction of a cycle; strong reflections or a wrong base position can do the same. Use the smoothed mode.");
        }

        WarnOfMisfits(job, findings, track);
        if (findings.Disagreements is { Count: > 0 } doubts)
        {
            string message = Invariant($"At {doubts.Count} epochs from {doubts.First}, two modes disagree by up to {doubts.Largest:F2} m, ")
                + "which is beyond their sigmas. The lower mode was taken and its sigma widened. "
                + "Look for reflections, or faults in the logs.";
            job.Warn(new Diagnostic(DiagnosticCode.ModesDisagree, message) { Count = doubts.Count });
        }
    }

    private static bool IsWorthTelling(RangeFault fault) => fault.Kind != RangeFaultKind.WholeMilliseconds || fault.Count >= FewestMended;

    private static void WarnOfTags(Job job, TrackFindings findings)
    {
        const string Advice = "Check that the program that wrote each file does not round or shift the tags.";
        if (findings.TagOffsetS is double offsetS)
        {
            job.Warn(
                DiagnosticCode.TimeTagsWrong,
                Invariant($"The rover's time tags are {Math.Abs(offsetS) * 1000:F1} ms {(offsetS > 0 ? "early" : "late")}, ")
                + $"or the base's as much the other way. The ranges were mended; the times given may be off by that much. {Advice}");
        }
        else if (findings.TagStepS is double stepS)
        {
            job.Warn(
                DiagnosticCode.TimeTagsWrong,
                Invariant($"One receiver's time tags, or the instants at which it reads its phase, step by up to {stepS * 1000:F1} ms. ")
                + $"The ranges were mended; the times given may be off by that much. {Advice}");
        }
        else if (findings.TagsWander)
        {
            job.Warn(
                DiagnosticCode.TimeTagsWrong,
                "One receiver's time tags do not follow its clock. The error was estimated with the track, which makes that less "
                + $"precise. {Advice}");
        }
    }

    private static void WarnOfMisfits(Job job, TrackFindings findings, RoverEpoch[] track)
    {
        const string Advice = "Look for reflections, interference or faults in the logs.";
        int contradictory = track.Count(epoch => epoch.Solution.Reason == EpochReason.InconsistentRanges);
        int misfits = track.Count(epoch => epoch.ResidualFactor > MisfitFactor);
        if (findings.CodeNoiseM > LargestCodeNoiseM)
        {
            job.Warn(
                DiagnosticCode.ResidualsTooLarge,
                Invariant($"The pseudoranges scatter by {findings.CodeNoiseM:F0} m, far more than any receiver's noise. ")
                + $"The sigmas were widened to match. {Advice}");
        }
        else if (contradictory + misfits > WarningShare * track.Length)
        {
            string message = Invariant($"At {contradictory + misfits} of {track.Length} epochs the ranges fit their model poorly, ")
                + $"so the sigma was widened or the quality lowered. {Advice}";
            job.Warn(new Diagnostic(DiagnosticCode.ResidualsTooLarge, message) { Count = contradictory + misfits });
        }
    }
}
