using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>The first and last instant of some data.</summary>
internal readonly record struct Period(GpsTime First, GpsTime Last)
{
    public static Period Of(IReadOnlyList<ObservationEpoch> epochs) => new(epochs[0].Time, epochs[^1].Time);

    public bool Overlaps(Period other, double marginS) => First - other.Last <= marginS && other.First - Last <= marginS;

    public override string ToString() => $"{Second(First)} to {Second(Last)} GPST";

    private static string Second(GpsTime time) => time.AddSeconds(0.5).ToString()[..19];
}

/// <summary>Picks the epochs to process, and explains recordings that miss each other in time.</summary>
internal static class TimeCheck
{
    /// <summary>Time tags hold the receiver's clock error, so an epoch this near a limit is within it.</summary>
    private const double TagSlackS = 0.025;

    /// <summary>The rover's epochs within the span and count asked for.</summary>
    public static ObservationEpoch[] SelectSpan(Recording recording, ProcessingSettings settings)
    {
        RequireEpochs(recording);
        ObservationEpoch[] chosen = Between(recording, settings.Start, settings.End, TagSlackS, settings.MaxEpochs);
        return chosen.Length > 0 ? chosen : throw new DgpsException(
            ErrorCode.EmptySpan,
            $"'{recording.Name}' has no epoch from {settings.Start?.ToString() ?? "its start"} to {settings.End?.ToString() ?? "its end"}; it covers {Period.Of(recording.Epochs)}. Change the start or end time.");
    }

    public static ObservationEpoch[] Between(Recording recording, GpsTime? start, GpsTime? end, double marginS, int most = int.MaxValue)
    {
        var chosen = new List<ObservationEpoch>();
        foreach (ObservationEpoch epoch in recording.Epochs)
        {
            if (chosen.Count < most && !(start - epoch.Time > marginS) && !(epoch.Time - end > marginS))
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
            throw new InputFileException(ErrorCode.EmptyFile, recording.Name, null, "The recording is empty: it has no epochs.");
        }
    }

    /// <summary>Refuses a base that covers none of the rover's time, and warns of one that starts late or ends early.</summary>
    public static void CheckOverlap(Job job, Period basePeriod, Period rover)
    {
        if (!basePeriod.Overlaps(rover, job.Settings.MaxAgeS))
        {
            throw new DgpsException(
                ErrorCode.NoOverlap,
                $"Base and rover do not overlap in time: the base covers {basePeriod}, the rover {rover}.{WeekHint(basePeriod, rover)} Use a base recording of the rover's time.");
        }

        if (basePeriod.First - rover.First > job.Settings.MaxAgeS || rover.Last - basePeriod.Last > job.Settings.MaxAgeS)
        {
            job.Warn(DiagnosticCode.PartialOverlap, $"The base covers {basePeriod}, only part of the rover's {rover}. Epochs outside it get no corrections; add base files for the rest.");
        }
    }

    /// <summary>A sentence on the offset of whole weeks that would make two periods meet, if there is one; otherwise empty.</summary>
    public static string WeekHint(Period first, Period second)
    {
        foreach (int weeks in (ReadOnlySpan<int>)[1, -1, 1024, -1024, 2048, -2048])
        {
            double shift = (double)weeks * GpsTime.SecondsPerWeek;
            if (new Period(first.First.AddSeconds(shift), first.Last.AddSeconds(shift)).Overlaps(second, 0))
            {
                return Math.Abs(weeks) == 1
                    ? " They are 1 week apart, as when a log is converted with the wrong date: convert it again with the right one."
                    : Invariant($" They are {Math.Abs(weeks)} weeks apart: a receiver or converter has missed a GPS week rollover; update it and convert the log again.");
            }
        }

        return "";
    }
}
