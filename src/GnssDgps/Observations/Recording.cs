using System.Collections.ObjectModel;
using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Timing;

namespace GnssDgps.Observations;

/// <summary>One receiver's observations, from one file or several. Immutable and safe to share between threads.</summary>
public sealed class Recording
{
    /// <summary>Makes a recording of epochs that are in time order.</summary>
    /// <param name="name">What messages call it, usually the file's path.</param>
    /// <param name="station">The receiver's set-up.</param>
    /// <param name="epochs">The epochs; each must be later than the one before.</param>
    /// <exception cref="ArgumentException">The epochs are out of order or a time tag repeats.</exception>
    public Recording(string name, Station station, IEnumerable<ObservationEpoch> epochs)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(station);
        ArgumentNullException.ThrowIfNull(epochs);
        ObservationEpoch[] all = [.. epochs];
        if (Array.Exists(all, epoch => epoch is null))
        {
            throw new ArgumentException("An epoch is null.", nameof(epochs));
        }

        for (int i = 1; i < all.Length; i++)
        {
            if (all[i].Time <= all[i - 1].Time)
            {
                throw new ArgumentException($"The epoch at {all[i].Time} is not later than the one before it.", nameof(epochs));
            }
        }

        Name = name;
        Station = station;
        Epochs = all.AsReadOnly();
    }

    /// <summary>What messages call the recording, usually the file's path.</summary>
    public string Name { get; }

    /// <summary>The full paths of the files that it was read from; empty if it came from memory or a stream that is no file.</summary>
    public IReadOnlyList<string> Paths { get; private set; } = [];

    /// <summary>The receiver's set-up at the start.</summary>
    public Station Station { get; }

    /// <summary>The epochs, each later than the one before.</summary>
    public IReadOnlyList<ObservationEpoch> Epochs { get; }

    /// <summary>The events, in the order of the file.</summary>
    public IReadOnlyList<RecordingEvent> Events { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(value))]; } = [];

    /// <summary>What was damaged or skipped in reading.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal init; } = [];

    /// <summary>The leap seconds that the file states, if any.</summary>
    public LeapSeconds LeapSeconds { get; init; }

    /// <summary>RINEX's name for the time system in which the file wrote its tags, so that they can be written the same again.</summary>
    internal string TimeSystem { get; init; } = "GPS";

    /// <summary>GLONASS frequency channels by slot, as far as the file gives them.</summary>
    internal IReadOnlyDictionary<int, int> GlonassChannels { get; init; } = ReadOnlyDictionary<int, int>.Empty;

    /// <summary>The name, the number of epochs and their span.</summary>
    public override string ToString()
    {
        string span = Epochs.Count > 0 ? $" from {Epochs[0].Time} to {Epochs[^1].Time}" : "";
        return string.Create(CultureInfo.InvariantCulture, $"{Name}: {Epochs.Count} epochs{span}");
    }

    /// <summary>The same recording with each set-up replaced, and a diagnostic that says why.</summary>
    internal Recording WithStations(Func<Station, Station> replace, Diagnostic why)
    {
        Station first = replace(Station);
        return new Recording(Name, first, Epochs.Select(Replaced))
        {
            Paths = Paths,
            Events = Events,
            Diagnostics = [.. Diagnostics, why],
            LeapSeconds = LeapSeconds,
            TimeSystem = TimeSystem,
            GlonassChannels = GlonassChannels,
        };

        ObservationEpoch Replaced(ObservationEpoch epoch) =>
            epoch.Station is null ? epoch : epoch.With(replace(epoch.Station) is var own && own != first ? own : null);
    }

    /// <summary>The same recording, sharing its epochs, with other <see cref="Paths"/>.</summary>
    internal Recording WithPaths(IEnumerable<string> paths)
    {
        var copy = (Recording)MemberwiseClone();
        copy.Paths = [.. paths.Distinct()];
        return copy;
    }
}
