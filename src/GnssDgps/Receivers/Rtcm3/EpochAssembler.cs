using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>The station that sent an epoch, and the <see cref="ObservationMessage.Place"/> of its last message.</summary>
internal readonly record struct EpochOrigin(int StationId, int LastMessage);

/// <summary>Makes epochs of the messages that share a time. An epoch whose last message is lost ends where the next begins.</summary>
internal sealed class EpochAssembler(ReceiverLog log, IReadOnlyDictionary<int, int> glonassChannels, LockUnit lockUnit)
{
    /// <summary>How far a file is read ahead for the unit of its lock times: over a minute of six systems at 20 Hz.</summary>
    private const int MostMessagesAhead = 8192;

    private readonly EpochBuffer epoch = new(glonassChannels, lockUnit);

    /// <summary>The last message of the epoch before.</summary>
    private ObservationMessage? previous;
    private int reportedSlots;

    /// <summary>Where given, it gets an entry for each epoch that is given out.</summary>
    public List<EpochOrigin>? Origins { get; init; }

    /// <summary>Reads the start of a file for the unit of its lock times, which its first epochs need too.</summary>
    public static LockUnit FindLockUnit(
        ReadOnlySpan<ObservationMessage> messages, ReadOnlySpan<GpsTime> times, IReadOnlyDictionary<int, int> glonassChannels)
    {
        var unit = new LockUnit();
        var trial = new EpochAssembler(new ReceiverLog(""), glonassChannels, unit);
        for (int i = 0; i < Math.Min(messages.Length, MostMessagesAhead) && !unit.IsSettled; i++)
        {
            trial.AssembleOne(messages.Slice(i, 1), times[i]);
        }

        return unit;
    }

    /// <summary>Gives out the epochs of these messages, which end with an epoch unless the log ends with them.</summary>
    public void Assemble(ReadOnlySpan<ObservationMessage> messages, ReadOnlySpan<GpsTime> times, bool atEnd)
    {
        for (int first = 0, end = 0; first < messages.Length; first = end)
        {
            while (end < messages.Length && times[end] == times[first])
            {
                end++;
            }

            if (atEnd && end == messages.Length && messages[^1].HasSequel && previous is { HasSequel: false })
            {
                log.Notes.Add(DiagnosticCode.TruncatedFile, null, $"The log ends inside the epoch at {times[first]}, which was left out.");
                break;
            }

            AssembleOne(messages[first..end], times[first]);
        }

        if (epoch.SlotsWithoutChannel.Count > reportedSlots)
        {
            reportedSlots = epoch.SlotsWithoutChannel.Count;
            string satellites = string.Join(' ', epoch.SlotsWithoutChannel.Select(slot => new SatelliteId(GnssSystem.Glonass, slot)));
            string cause = $"No message or input gives the frequency channels of {satellites}, so their carrier phases were left out.";
            log.Notes.Add(DiagnosticCode.GlonassChannelUnknown, null, $"{cause} Processing with a GLONASS navigation file keeps them.");
        }
    }

    private void AssembleOne(ReadOnlySpan<ObservationMessage> messages, GpsTime time)
    {
        int stationId = messages[0].StationId;
        epoch.Begin(time, stationId);
        Read(messages, epoch, log.Notes);
        if (epoch.End() is { IsEmpty: false } observations)
        {
            Station? station = messages[^1].StationId == stationId ? messages[^1].Station : messages[0].Station;
            log.Add(new ObservationEpoch(time, observations) { Station = station, FollowsDamage = messages[0].FollowsDamage });
            Origins?.Add(new EpochOrigin(stationId, messages[^1].Place));
        }

        if (previous is { } before && before.StationId != stationId)
        {
            string change = Invariant($"The station number changes from {before.StationId} to {stationId} at {time}.");
            log.Notes.Add(DiagnosticCode.DifferentStations, null, $"{change} Check that the log is of one receiver.");
        }

        previous = messages[^1];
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
                    log.Add(
                        DiagnosticCode.DifferentStations,
                        null,
                        Invariant($"Stations {messages[0].StationId} and {message.StationId} send in the same epoch; ")
                            + "only the first was kept. Log one station to a file.");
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
