using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>Makes events of MARKTIME and of MARK1TIME to MARK4TIME, which share one layout.</summary>
internal sealed class MarkLogs(ReceiverLog log, LogClock clock)
{
    private const int BodyBytes = 40;

    /// <summary>The clock model's status: 0 is valid, 1 converging and 2 iterating.</summary>
    private const int InvalidClockModel = 3;

    /// <summary>The receiver's clock is kept within milliseconds of GPS time.</summary>
    private const double LargestClockOffsetS = 1;

    /// <summary>The receiver clock's reading at the last pulse of each input.</summary>
    private readonly Dictionary<LogId, (int Week, double Seconds)> latest = [];

    /// <summary>False for a log that is short or has an impossible time.</summary>
    public bool TryDecode(NovAtelMessage message)
    {
        if (message.Body.Length < BodyBytes)
        {
            return false;
        }

        // A log that is asked for by time repeats the last pulse, and is all zeros before the first.
        LogId input = message.Id == LogId.MarkTime ? LogId.Mark1Time : message.Id;
        (int Week, double Seconds) reading = (message.Long(0), message.Double(4));
        if (reading == latest.GetValueOrDefault(input))
        {
            log.Notes.Unused(null, "NovAtel mark without a new pulse");
            return true;
        }

        latest[input] = reading;
        GpsTime? time = null;
        if (!message.IsUndated && reading.Week != 0 && message.ULong(36) < InvalidClockModel)
        {
            double clockOffsetS = message.Double(12);
            if (LogClock.At(reading.Week, reading.Seconds) is not GpsTime tag
                || clockOffsetS is not (> -LargestClockOffsetS and < LargestClockOffsetS))
            {
                return false;
            }

            time = tag.AddSeconds(-clockOffsetS);
        }

        InputLimits.Events.Check(log.Events.Count + 1, log.Notes.File);
        log.Events.Add(new RecordingEvent(RecordingEventKind.External, time) { IsClockCorrected = true, AfterEpoch = clock.Epoch });
        return true;
    }
}
