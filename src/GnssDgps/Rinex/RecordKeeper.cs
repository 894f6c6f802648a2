using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Rinex;

/// <summary>An epoch or an event as the file has it, with the number of its first line.</summary>
internal readonly record struct ParsedRecord(EpochLine Epoch, Memory<Observation> Observations, long LineNumber);

/// <summary>Adds parsed records to a recording, in the file's order, with the time system and set-up that the header then states.</summary>
internal readonly struct RecordKeeper(RecordingBuilder recording, ObservationHeader header)
{
    /// <summary>The instant of the time tag; an event may have none.</summary>
    public GpsTime? TimeOf(EpochLine epoch) => epoch.Reading is GpsTime reading ? header.ToGpsTime(reading) : null;

    /// <summary>Keeps an epoch, a list of cycle slips, or an event with no lines.</summary>
    public void Keep(ParsedRecord record, bool followsDamage)
    {
        EpochLine epoch = record.Epoch;
        if (!epoch.HasSatellites)
        {
            KeepEvent(epoch.Flag, TimeOf(epoch), []);
            return;
        }

        GpsTime time = TimeOf(epoch).GetValueOrDefault();
        if (epoch.Flag == EpochFlag.CycleSlips)
        {
            recording.Add(new RecordingEvent(RecordingEventKind.CycleSlips, time) { Slips = record.Observations });
            return;
        }

        if (recording.LeapSeconds.StatedSeconds is null)
        {
            recording.LeapSeconds = header.LeapSecondsAt(time);
        }

        recording.TimeSystem = header.TimeSystem;
        var kept = new ObservationEpoch(time, record.Observations)
        {
            FollowsPowerFailure = epoch.Flag == EpochFlag.PowerFailure,
            ReceiverClockOffsetS = epoch.ClockOffsetS,
            IsClockOffsetApplied = header.IsClockOffsetApplied,
            FollowsDamage = followsDamage,
        };
        recording.Add(kept, header.Station, record.LineNumber);
    }

    public void KeepEvent(EpochFlag flag, GpsTime? time, List<string> texts)
    {
        bool isCorrected = flag == EpochFlag.ExternalEvent && header.HasCorrectedEvents && !EventClock.SaysReceiverTime(texts);
        recording.Add(new RecordingEvent((RecordingEventKind)flag, time) { Lines = texts, IsClockCorrected = isCorrected });
    }
}
