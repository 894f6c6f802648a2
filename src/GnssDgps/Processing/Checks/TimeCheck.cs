using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>Picks the epochs to process, and explains recordings that miss each other in time.</summary>
internal static class TimeCheck
{
    /// <summary>Time tags hold the receiver's clock error, so an epoch this near a limit is within it. A working value.</summary>
    private const double TagSlackS = 0.025;

    /// <summary>The legacy GPS navigation message gives the week in ten bits (IS-GPS-200).</summary>
    private const int RolloverWeeks = 1024;

    /// <summary>A recording's epochs within the span and count asked for.</summary>
    public static ObservationEpoch[] SelectSpan(Recording recording, ProcessingSettings settings)
    {
        RequireEpochs(recording);
        ObservationEpoch[] chosen = Between(recording, settings.Start, settings.End, TagSlackS, settings.MaxEpochs);
        if (chosen.Length == 0)
        {
            string start = settings.Start?.ToString() ?? "its start";
            string end = settings.End?.ToString() ?? "its end";
            throw new DgpsException(
                ErrorCode.EmptySpan,
                $"'{recording.Name}' has no epoch from {start} to {end}; it covers {Period.Of(recording.Epochs)}. "
                + "Change the start or end time.");
        }

        return chosen;
    }

    /// <summary>The first epochs, up to a count, within a margin of a span. A null limit leaves that end open.</summary>
    public static ObservationEpoch[] Between(Recording recording, GpsTime? start, GpsTime? end, double marginS, int most = int.MaxValue)
    {
        var chosen = new List<ObservationEpoch>();
        foreach (ObservationEpoch epoch in recording.Epochs)
        {
            bool isEarly = start - epoch.Time > marginS;
            bool isLate = epoch.Time - end > marginS;
            if (!isEarly && !isLate && chosen.Count < most)
            {
                chosen.Add(epoch);
            }
        }

        return [.. chosen];
    }

    public static void RequireEpochs(Recording recording)
    {
        if (recording.Epochs.Count == 0)
        {
            throw EmptyRecording.Refusal(recording);
        }
    }

    /// <summary>The period that corrections cover; refuses empty ones.</summary>
    public static Period RequirePeriod(CorrectionSeries corrections)
    {
        if (corrections.Epochs.Count == 0)
        {
            throw new DgpsException(ErrorCode.NoOverlap, "The corrections are empty, so they do not overlap the rover's time.");
        }

        return new Period(corrections.Epochs[0].Time, corrections.Epochs[^1].Time);
    }

    /// <summary>Refuses a base that covers none of the rover's time, and warns of one that starts late or ends early.</summary>
    public static void CheckOverlap(Job job, Period basePeriod, Period rover)
    {
        double maxAgeS = job.Settings.MaxAgeS;
        if (!basePeriod.Overlaps(rover, maxAgeS))
        {
            throw new DgpsException(
                ErrorCode.NoOverlap,
                $"Base and rover do not overlap in time: the base covers {basePeriod}, the rover {rover}.{WeekHint(basePeriod, rover)} "
                + "Use a base recording of the rover's time.");
        }

        bool startsLate = basePeriod.First - rover.First > maxAgeS;
        bool endsEarly = rover.Last - basePeriod.Last > maxAgeS;
        if (startsLate || endsEarly)
        {
            job.Warn(
                DiagnosticCode.PartialOverlap,
                $"The base covers {basePeriod}, only part of the rover's {rover}. "
                + "Epochs outside it get no corrections; add base files for the rest.");
        }
    }

    /// <summary>A sentence on the offset of whole weeks that would make two periods meet, if there is one; otherwise empty.</summary>
    public static string WeekHint(Period first, Period second)
    {
        bool MeetWhenShifted(double weeks) => first.Shifted(weeks * GpsTime.SecondsPerWeek).Overlaps(second, 0);
        bool AreApart(int weeks) => MeetWhenShifted(weeks) || MeetWhenShifted(-weeks);

        if (AreApart(1))
        {
            return " They are 1 week apart, as when a log is converted with the wrong date: convert it again with the right one.";
        }

        foreach (int weeks in (ReadOnlySpan<int>)[RolloverWeeks, 2 * RolloverWeeks])
        {
            if (AreApart(weeks))
            {
                return Invariant($" They are {weeks} weeks apart: ")
                    + "a receiver or converter has missed a GPS week rollover; update it and convert the log again.";
            }
        }

        return "";
    }
}
