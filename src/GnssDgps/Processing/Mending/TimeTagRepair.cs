using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning.Code;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Processing.Mending;

/// <summary>
/// Mends time tags that are 50 ms or more from the time of the measurements, as when a converter takes the wrong leap
/// seconds. A receiver's own ranges show that much. Smaller errors show only against the other receiver: see <see cref="TagOffset"/>.
/// </summary>
internal static class TimeTagRepair
{
    private const int SampleEpochs = 16;

    /// <summary>An epoch shows an error if its estimate is this many sigma from 0.</summary>
    private const double ClearSigmas = 10;

    /// <summary>Broadcast orbits and the atmosphere feign some milliseconds, so a smaller error is left to the corrected ranges.</summary>
    private const double LeastS = 0.05;

    /// <summary>An estimate agrees with a value within this many sigma.</summary>
    private const double AgreementSigmas = 4;

    /// <summary>Reflections can feign any error for a while, so one that is no whole second must be in this share of the sample.</summary>
    private const double ShareForFraction = 0.75;

    /// <summary>An estimate is known to be a whole second only if its sigma is below this.</summary>
    private const double WholeSecondSigmaS = 0.03;

    /// <summary>Gives the recording with its tags mended, and warns of it.</summary>
    /// <param name="job">The call.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="relevant">Those of its epochs that will be processed.</param>
    /// <param name="orbits">The ephemerides.</param>
    /// <param name="role">"base" or "rover".</param>
    public static MendedRecording Mend(
        Job job, Recording recording, IReadOnlyList<ObservationEpoch> relevant, BroadcastOrbits orbits, string role)
    {
        ObservationEpoch[] sample = [.. Sampling.Evenly(relevant, SampleEpochs)];
        var estimates = new TagCorrection?[sample.Length];
        job.Work.ForEach(
            sample.Length,
            () => new CoarseTimeSolver(orbits),
            (solver, i) => estimates[i] = solver.Solve(sample[i], start: default),
            blockSize: 1);
        double[] candidatesS = FindCandidates([.. estimates.OfType<TagCorrection>()]);
        if (candidatesS.Length == 0)
        {
            return new MendedRecording(recording);
        }

        double[] correctionsS = ChooseByEpoch(job, recording, new CoarseTimeSolver(orbits), [0, .. candidatesS]);
        int count = correctionsS.Count(correctionS => correctionS != 0);
        if (count == 0)
        {
            return new MendedRecording(recording);
        }

        Recording mended = Retag(recording, correctionsS);
        int first = Array.FindIndex(correctionsS, correctionS => correctionS != 0);
        int repeated = recording.Epochs.Count - mended.Epochs.Count;
        string message = Invariant($"The {role}'s time tags are {Math.Abs(correctionsS[first]):0.###} s ")
            + Invariant($"{(correctionsS[first] > 0 ? "early" : "late")} by its own ranges, at {count} epochs from ")
            + $"{recording.Epochs[first].Time}. They were corrected, with the events among them. "
            + (repeated > 0 ? Invariant($"{repeated} epochs then repeated an earlier time and were left out. ") : "")
            + "Check the time system and leap seconds of the program that wrote the file.";
        job.Warn(new Diagnostic(DiagnosticCode.TimeTagsWrong, message) { File = recording.Name, Count = count });
        return new MendedRecording(mended) { TagsWereMended = true, TagsAreInexact = !Array.TrueForAll(candidatesS, double.IsInteger) };
    }

    private static bool Agrees(TagCorrection estimate, double seconds) =>
        Math.Abs(estimate.Seconds - seconds) <= AgreementSigmas * estimate.SigmaS;

    /// <summary>The errors that the sample shows.</summary>
    private static double[] FindCandidates(TagCorrection[] sample)
    {
        TagCorrection[] clear = Array.FindAll(sample, each => Math.Abs(each.Seconds) > Math.Max(ClearSigmas * each.SigmaS, LeastS));
        double[] wholeSeconds =
        [
            .. clear.Where(each => each.SigmaS < WholeSecondSigmaS && Agrees(each, Math.Round(each.Seconds)))
                .Select(each => Math.Round(each.Seconds)).Distinct(),
        ];
        if (clear.Length == 0)
        {
            return [];
        }

        double medianS = Quantiles.Median(Array.ConvertAll(clear, each => each.Seconds));
        int agreeing = clear.Count(each => Agrees(each, medianS));
        if (agreeing < ShareForFraction * sample.Length)
        {
            return wholeSeconds;
        }

        bool isWhole = 2 * clear.Count(each => Agrees(each, Math.Round(medianS))) > clear.Length;
        return [isWhole ? Math.Round(medianS) : Math.Round(medianS, 3)];
    }

    /// <summary>Each epoch takes the candidate that it alone agrees with. One that cannot tell follows the epoch before it.</summary>
    private static double[] ChooseByEpoch(Job job, Recording recording, CoarseTimeSolver solver, double[] candidatesS)
    {
        double[] chosenS = new double[recording.Epochs.Count];
        double? latestS = null;
        for (int i = 0; i < chosenS.Length; i++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (solver.Solve(recording.Epochs[i]) is { } estimate
                && Array.FindAll(candidatesS, candidateS => Agrees(estimate, candidateS)) is [double onlyS])
            {
                chosenS.AsSpan(0, latestS is null ? i : 0).Fill(onlyS);
                latestS = onlyS;
            }

            chosenS[i] = latestS ?? 0;
        }

        return chosenS;
    }

    private static Recording Retag(Recording recording, double[] correctionsS)
    {
        var epochs = new List<ObservationEpoch>(correctionsS.Length);
        for (int i = 0; i < correctionsS.Length; i++)
        {
            ObservationEpoch epoch = recording.Epochs[i];
            ObservationEpoch retagged = epoch.With(epoch.Time.AddSeconds(correctionsS[i]), epoch.Memory);
            if (epochs.Count == 0 || retagged.Time > epochs[^1].Time)
            {
                epochs.Add(retagged);
            }
        }

        GpsTime[] tags = [.. recording.Epochs.Select(epoch => epoch.Time)];
        RecordingEvent Shift(RecordingEvent happening)
        {
            if (happening.Time is not { } time)
            {
                return happening;
            }

            int at = Array.BinarySearch(tags, time);
            int epochBefore = Math.Max(at >= 0 ? at : ~at - 1, 0);
            return happening with { Time = time.AddSeconds(correctionsS[epochBefore]) };
        }

        return new Recording(recording.Name, recording.Station, epochs) { Events = [.. recording.Events.Select(Shift)] };
    }
}
