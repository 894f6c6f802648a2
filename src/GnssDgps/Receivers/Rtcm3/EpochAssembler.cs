using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Makes epochs of the messages that share a time. An epoch whose last message is lost ends where the next begins.</summary>
internal static class EpochAssembler
{
    public static void Assemble(ReadOnlySpan<ObservationMessage> messages, GpsTime[] times, RecordingBuilder recording, ReadingLog log)
    {
        var epoch = new EpochBuffer(recording.GlonassChannels);
        var station = new Station();
        for (int first = 0, end = 0; first < messages.Length; first = end)
        {
            while (end < messages.Length && times[end] == times[first])
            {
                end++;
            }

            if (end == messages.Length && messages[^1].HasSequel && first > 0 && !messages[first - 1].HasSequel)
            {
                log.Add(DiagnosticCode.TruncatedFile, null, $"The log ends inside the epoch at {times[first]}, which was left out.");
                break;
            }

            epoch.Begin(times[first], messages[first].StationId);
            Read(messages[first..end], epoch, log);
            if (epoch.End() is { IsEmpty: false } observations)
            {
                recording.Add(times[first], observations, station, null);
            }

            if (first > 0 && messages[first].StationId != messages[first - 1].StationId)
            {
                log.Add(DiagnosticCode.DifferentStations, null, Invariant($"The station number changes from {messages[first - 1].StationId} to {messages[first].StationId} at {times[first]}. Check that the log is of one receiver."));
            }
        }

        if (epoch.SlotsWithoutChannel.Count > 0)
        {
            string satellites = string.Join(' ', epoch.SlotsWithoutChannel.Select(slot => new SatelliteId(GnssSystem.Glonass, slot)));
            log.Add(DiagnosticCode.GlonassChannelUnknown, null, $"No message or input gives the frequency channels of {satellites}, so their carrier phases were left out. Processing with a GLONASS navigation file keeps them.");
        }
    }

    /// <summary>The finest messages come first, so theirs are the values that are kept.</summary>
    private static void Read(ReadOnlySpan<ObservationMessage> messages, EpochBuffer epoch, ReadingLog log)
    {
        for (int level = 7; level > 0; level--)
        {
            foreach (ref readonly ObservationMessage message in messages)
            {
                if (message.Level != level)
                {
                    continue;
                }

                if (message.StationId != messages[0].StationId)
                {
                    log.Add(DiagnosticCode.DifferentStations, null, Invariant($"Stations {messages[0].StationId} and {message.StationId} send in the same epoch; only the first was kept. Log one station to a file."));
                }
                else if (message.IsMsm)
                {
                    new MsmMessage(message, message.Payload.Span).ReadSignals(epoch, log);
                }
                else
                {
                    new LegacyMessage(message, message.Payload.Span).ReadSignals(epoch);
                }
            }
        }
    }
}
