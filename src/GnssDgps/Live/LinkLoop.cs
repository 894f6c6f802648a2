using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Network;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Live;

/// <summary>One run of a link: takes the two receivers' epochs in time order, and solves each of the rover's.</summary>
internal sealed class LinkLoop
{
    /// <summary>Base epochs this long before the rover's, in seconds, are too old to add to the smoothing. A working value.</summary>
    private const double BaseLeadS = 600;

    private readonly LinkContext context;
    private readonly EphemerisStore ephemerides;
    private readonly StreamCalendar calendar;
    private readonly LeapSeconds navigationLeapSeconds;
    private readonly List<BytePump> pumps = [];
    private readonly Feed baseFeed;
    private readonly Feed roverFeed;
    private readonly BaseSide baseSide;
    private readonly RoverSide roverSide;
    private readonly BaseGrace? grace;
    private readonly NtripStream? caster;
    private GpsTime? lastBaseTag;
    private bool hasReportedBaseGap;

    private LinkLoop(LinkContext context, LinkSource baseSource, LinkSource roverSource)
    {
        this.context = context;
        var files = LinkFiles.Read(context, baseSource.Files, roverSource.Files);
        ephemerides = new EphemerisStore(files.Navigation, files.Logged);
        calendar = new StreamCalendar(context, files.Navigation);
        navigationLeapSeconds = files.Navigation.LeapSeconds;
        caster = baseSource.Stream as NtripStream;
        baseFeed = FeedOf("base", baseSource, files.Base, context.Link.OnBaseBytes);
        roverFeed = FeedOf("rover", roverSource, files.Rover, context.Link.OnRoverBytes);
        baseSide = new BaseSide(context, baseFeed, ephemerides);
        roverSide = new RoverSide(context, roverFeed, ephemerides);
        if (baseFeed is StreamFeed liveBase)
        {
            liveBase.OnCorrections = roverSide.Receive;
            grace = new BaseGrace(context, liveBase, roverFeed);
        }
    }

    private IEnumerable<StreamFeed> Streams => new[] { baseFeed, roverFeed }.OfType<StreamFeed>();

    /// <summary>As the rover states them, or else the navigation files, or else the base.</summary>
    private LeapSeconds LeapSeconds =>
        new(roverFeed.LeapSeconds.StatedSeconds ?? navigationLeapSeconds.StatedSeconds ?? baseFeed.LeapSeconds.StatedSeconds);

    /// <summary>Runs to the end of the rover or of the span. No stream is being read any more when it returns.</summary>
    public static async Task RunAsync(LinkContext context, LinkSource baseSource, LinkSource roverSource, SolutionQueue solutions)
    {
        var loop = new LinkLoop(context, baseSource, roverSource);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        Task[] reading = [.. loop.pumps.Select(pump => Task.Run(() => pump.RunAsync(stop.Token), CancellationToken.None))];
        try
        {
            await loop.SolveAllAsync(solutions).ConfigureAwait(false);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await Task.WhenAll(reading).ConfigureAwait(false);
            foreach (StreamFeed stream in loop.Streams)
            {
                stream.ReportCounts();
            }
        }
    }

    private Feed FeedOf(string role, LinkSource source, Recording? recording, Action<ReadOnlyMemory<byte>>? listener)
    {
        if (recording is not null)
        {
            if (recording.Epochs is [var first, ..])
            {
                calendar.Note(first.Time);
            }

            return new RecordedFeed(recording);
        }

        pumps.Add(new BytePump(context, source.Stream ?? Stream.Null, listener));
        return new StreamFeed(role, context, pumps[^1], calendar, ephemerides);
    }

    private async Task SolveAllAsync(SolutionQueue solutions)
    {
        int solved = 0;
        while (solved < context.Settings.MaxEpochs && await NextRoverEpochAsync().ConfigureAwait(false) is { } epoch)
        {
            if (epoch.Time - context.Settings.End > LinkTuning.TagSlackS)
            {
                return;
            }

            if (context.Settings.Start - epoch.Time > LinkTuning.TagSlackS)
            {
                continue;
            }

            ephemerides.AdvanceTo(epoch.Time);
            await CatchUpBaseAsync(epoch.Time).ConfigureAwait(false);
            ReportBaseGap(epoch.Time);
            EpochSolution solution = roverSide.Solve(epoch);
            TellCaster(solution.Position ?? (roverFeed as StreamFeed)?.OwnFix);
            await solutions.AddAsync(new SolutionQueue.Entry(solution, LeapSeconds), roverFeed).ConfigureAwait(false);
            solved++;
        }
    }

    /// <summary>Null at the rover's end. While it waits, the base is kept flowing.</summary>
    private async ValueTask<ObservationEpoch?> NextRoverEpochAsync()
    {
        while (true)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (roverFeed.Epochs.TryDequeue(out ObservationEpoch? epoch) || roverFeed.HasEnded)
            {
                return epoch;
            }

            bool hasReadRover = roverFeed.TryRead();
            if (roverFeed.Epochs.Count > 0)
            {
                continue;
            }

            (roverFeed as StreamFeed)?.ReportSilence();
            if (!ReadBaseAhead() && !hasReadRover)
            {
                await context.WaitForBytesAsync(LinkTuning.TickS).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Reads a portion of the base while there is no rover epoch. False if there was none, or if the base can wait.</summary>
    private bool ReadBaseAhead()
    {
        while (baseFeed.Epochs.Count >= LinkTuning.MostWaitingEpochs)
        {
            if (baseFeed.AheadS > 0)
            {
                return false;
            }

            Correct(baseFeed.Epochs.Dequeue());
        }

        return TryReadBase();
    }

    /// <summary>
    /// Gives the rover the corrections of the base's epochs up to its own time, as far as they have come or come very soon.
    /// </summary>
    private async ValueTask CatchUpBaseAsync(GpsTime tag)
    {
        double deadlineS = grace?.DeadlineS ?? 0;
        (baseFeed as StreamFeed)?.RoverTime = tag;
        while (true)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            CorrectUpTo(tag);

            // An epoch with a wrong tag far ahead must not stop the reading, and a base that pours out garbage must not stop the rover.
            bool mayRead = baseFeed.Epochs.Count < LinkTuning.MostWaitingEpochs && context.NowS < deadlineS + LinkTuning.GraceS;
            if (mayRead && TryReadBase())
            {
                continue;
            }

            if (grace?.ShouldWait(tag, deadlineS) != true || !mayRead)
            {
                return;
            }

            await context.WaitForBytesAsync(Math.Clamp(deadlineS - context.NowS, 0, LinkTuning.TickS)).ConfigureAwait(false);
        }
    }

    private void CorrectUpTo(GpsTime tag)
    {
        while (baseFeed.Epochs.TryPeek(out ObservationEpoch? next))
        {
            double ageS = tag - next.Time;
            bool isOvertaken = next.Time > baseFeed.Latest;
            if (ageS < -LinkTuning.TagSlackS && !isOvertaken)
            {
                return;
            }

            baseFeed.Epochs.Dequeue();
            if (ageS >= -LinkTuning.TagSlackS && ageS <= Math.Max(BaseLeadS, context.Settings.MaxAgeS))
            {
                Correct(next);
            }
        }
    }

    private void Correct(ObservationEpoch baseEpoch)
    {
        lastBaseTag = baseEpoch.Time;
        if (baseSide.Correct(baseEpoch) is { } corrections)
        {
            roverSide.Receive(corrections);
        }
    }

    private bool TryReadBase()
    {
        if (baseFeed is not StreamFeed { HasEnded: false } stream)
        {
            return false;
        }

        bool hasRead = stream.TryRead();
        if (!hasRead || stream.Epochs.Count == 0)
        {
            stream.ReportSilence();
        }

        return hasRead;
    }

    /// <summary>Says once for each time why a base that is not merely silent has nothing for the rover.</summary>
    private void ReportBaseGap(GpsTime tag)
    {
        GpsTime? next = baseFeed.Epochs.TryPeek(out ObservationEpoch? waiting) ? waiting.Time : null;
        double maxAgeS = context.Settings.MaxAgeS;
        bool isCovered = tag - lastBaseTag <= maxAgeS + LinkTuning.TagSlackS || next - tag <= maxAgeS;
        bool isOver = baseFeed is StreamFeed { HasEnded: true } && next is null && !(tag - baseFeed.Latest < LinkTuning.SilenceS);
        bool isOnlyLate = baseFeed is StreamFeed && lastBaseTag is not null && next is null;
        bool isOfAnotherTime = !isCovered && baseFeed.Latest is not null && !isOnlyLate;
        if (isOver && !hasReportedBaseGap)
        {
            context.Warn(DiagnosticCode.SourceSilent, $"The base's stream has ended before the rover's epoch at {tag}.");
        }
        else if (isOfAnotherTime && !hasReportedBaseGap)
        {
            string nearest = next is null ? $"last is at {baseFeed.Latest}" : $"next is at {next}";
            context.Warn(DiagnosticCode.PartialOverlap, $"The base has no epoch near the rover's at {tag}: its {nearest}.");
        }

        hasReportedBaseGap = isOver || isOfAnotherTime;
    }

    /// <summary>A network service makes its virtual station where the rover is.</summary>
    private void TellCaster(Ecef? position)
    {
        if (caster is not null && position is { } known)
        {
            caster.RoverPosition = known.ToGeodetic();
        }
    }
}
