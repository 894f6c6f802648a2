using System.Runtime.InteropServices;
using GnssDgps.Diagnostics;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Decides for a stream, without hindsight, what its date is and when an epoch is whole.</summary>
internal sealed class RtcmStream(ReceiverLog log, HeldMessages held)
{
    /// <summary>How many messages wait at most: ten minutes of six messages a second, and no more than 4 MB.</summary>
    private const int MostWaiting = 4096;

    /// <summary>
    /// Six messages of each of the seven systems, and more. A longer run of one time is a station whose clock stands still.
    /// </summary>
    private const int MostInEpoch = 256;

    private readonly EpochAssembler assembler = new(log, held.GlonassChannels, new LockUnit());
    private readonly EpochEnds ends = new();
    private int cluesWeighed;

    /// <summary>The start; once an epoch is out, its time.</summary>
    private GpsTime? now;
    private ObservationMessage? lastGivenOut;

    /// <inheritdoc cref="IProtocolDecoder.Release"/>
    public void Release(bool atEnd)
    {
        if (now is null && held.Count > 0)
        {
            now = FindStart(atEnd);
        }

        if (now is not GpsTime near)
        {
            DropExcess(atEnd);
            return;
        }

        // The date may have been settled before any message told the time of the week.
        near = lastGivenOut is null ? held.Clock.Start(near, 0) : near;
        GpsTime[] times = held.Clock.Times(near);
        CheckDates(times is [.., GpsTime latest] ? latest : near);
        held.GiveOutEphemerides(near, times);
        held.Seen.ForgetOldest();
        if (log.RawProtocol is null)
        {
            log.LeapSeconds = held.Clock.LeapSecondsAt(near);
        }

        GiveOutWholeEpochs(times, atEnd);
    }

    private GpsTime? FindStart(bool atEnd)
    {
        bool mustDecide = atEnd || log.StatedDate is not null || held.Count >= MostWaiting || held.Clues.Count >= MostWaiting;
        if (!mustDecide && held.Clues.Count == cluesWeighed)
        {
            return null;
        }

        cluesWeighed = held.Clues.Count;
        var calendar = new RtcmCalendar(held.Clock, held.Clues);
        if (!mustDecide && !calendar.IsFirm)
        {
            return null;
        }

        GpsTime? start = calendar.Settle(new LogFacts { Stated = log.RawProtocol is null ? log.StatedDate : null }, log.Notes);
        held.Clues.Clear();
        return start;
    }

    private void DropExcess(bool atEnd)
    {
        // A stream of nothing but dates needs only the latest.
        if (held.Count == 0 && held.Clues.Count > 1)
        {
            held.Clues.RemoveRange(0, held.Clues.Count - 1);
        }

        while (held.Count > (atEnd ? 0 : MostWaiting))
        {
            if (held.Observations.Count > held.Ephemerides.Count)
            {
                held.Observations.RemoveAt(0);
            }
            else
            {
                held.Ephemerides.RemoveAt(0);
            }

            log.NoteUndated("An RTCM 3 message");
        }
    }

    /// <summary>The date is not changed once it is in use, but a message that contradicts it is reported.</summary>
    private void CheckDates(GpsTime time)
    {
        foreach (DateClue clue in held.Clues)
        {
            bool hasTimeOfWeek = lastGivenOut is not null || held.Observations.Count > 0;
            if (clue.Kind == ClueKind.Date && hasTimeOfWeek && Math.Abs(clue.Time - time) > GpsTime.SecondsPerDay)
            {
                string dates = Invariant($"{time.ToCalendar():yyyy-MM-dd}, but its own messages say {clue.Time.ToCalendar():yyyy-MM-dd}");
                log.Notes.Add(DiagnosticCode.DateDoubtful, null, $"The stream is being dated {dates}. Check the date.");
            }
        }

        held.Clues.Clear();
    }

    private void GiveOutWholeEpochs(ReadOnlySpan<GpsTime> times, bool atEnd)
    {
        if (lastGivenOut is { } last && times is [GpsTime time] && time == now)
        {
            ends.NoteFollowed(last);
            lastGivenOut = held.Observations[0];
            held.Observations.Clear();
            log.Notes.Add(DiagnosticCode.RepeatedEpochs, null, $"A message came after the end of its epoch at {time}, and was left out.");
            return;
        }

        int whole = atEnd ? times.Length : ends.CountWhole(CollectionsMarshal.AsSpan(held.Observations), times);
        whole = times.Length - whole > MostInEpoch ? times.Length : whole;
        if (whole > 0)
        {
            now = times[whole - 1];
            lastGivenOut = held.Observations[whole - 1];
            held.GiveOutEpochs(assembler, times[..whole], atEnd);
        }
    }
}
