using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Input;

/// <summary>Makes one recording of epochs that come in any order, overlap or repeat.</summary>
internal static class RecordingMerger
{
    public static Recording Merge(Recording[] parts)
    {
        if (parts.Length == 1)
        {
            return parts[0];
        }

        // The order in which the files were given must not decide which of two epochs wins.
        parts = [.. parts.OrderBy(part => part.Epochs[0].Time).ThenBy(part => part.Name, StringComparer.Ordinal)];
        (Station station, List<ObservationEpoch> epochs) =
            EpochOrder.Sort(parts.SelectMany(part => part.Epochs.Select(epoch => (epoch, epoch.Station ?? part.Station))));
        var earlierEvents = new HashSet<(RecordingEventKind, GpsTime?, string)>();
        List<RecordingEvent> events = [];
        GpsTime? lastEpoch = null;
        foreach (Recording part in parts)
        {
            GpsTime? before = lastEpoch < part.Epochs[0].Time ? lastEpoch : null;
            events.AddRange(part.Events.Where(each => !earlierEvents.Contains(EpochOrder.Identity(each)))
                .Select(each => each with { AfterEpoch = each.AfterEpoch ?? before }));
            earlierEvents.UnionWith(part.Events.Select(EpochOrder.Identity));
            lastEpoch = lastEpoch > part.Epochs[^1].Time ? lastEpoch : part.Epochs[^1].Time;
        }

        IEnumerable<Diagnostic> ownDiagnostics = parts.SelectMany(part => part.Diagnostics).Distinct();
        IEnumerable<Recording> strangers = parts.Where(part => !EpochOrder.IsSameReceiver(part.Station, station));
        return new Recording(string.Join(", ", parts.Select(part => part.Name).Distinct()), station, epochs)
        {
            Events = events,
            Diagnostics = [.. ownDiagnostics, .. strangers.Select(Stranger)],
            LeapSeconds = parts.Select(part => part.LeapSeconds).FirstOrDefault(leap => leap.StatedSeconds is not null),
            TimeSystem = parts[0].TimeSystem,
            GlonassChannels = parts.SelectMany(part => part.GlonassChannels).DistinctBy(pair => pair.Key).ToDictionary(),
        };

        Diagnostic Stranger(Recording part) => new(
            DiagnosticCode.DifferentStations,
            $"The file is from {Describe(part.Station)}, but is read as one recording with {parts[0].Name} from {Describe(station)}. "
                + "Check that they belong together.")
        {
            File = part.Name,
        };
    }

    private static string Describe(Station station)
    {
        string receiver = $"{station.ReceiverType} {station.ReceiverNumber}".Trim();
        return $"marker '{station.MarkerName}', receiver '{receiver}'";
    }
}
