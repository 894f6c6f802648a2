using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Input;

/// <summary>
/// A file that has been read to its end, but may need the date or the GLONASS channels from the files that are read with it.
/// </summary>
/// <param name="Facts">What it can tell the others.</param>
/// <param name="Finish">Completes it, once, from what all the files know.</param>
internal sealed record ScannedFile(SharedFacts Facts, Func<SharedFacts, GnssFile> Finish)
{
    /// <summary>Its bytes, if it is a log that is read with other files.</summary>
    public LogPiece? Piece { get; init; }

    /// <summary>A file that needs nothing from others.</summary>
    public static ScannedFile Complete(GnssFile file)
    {
        Dictionary<int, int> channels = file.Observations is null ? [] : new(file.Observations.GlonassChannels);
        IReadOnlyList<Ephemeris> ephemerides = file.Navigation?.Ephemerides ?? [];
        long[] times = new long[ephemerides.Count];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = ephemerides[i].ReferenceTime.Nanoseconds;
            if (ephemerides[i] is GlonassEphemeris glonass)
            {
                channels.TryAdd(glonass.Satellite.Number, glonass.Channel);
            }
        }

        Array.Sort(times);
        var facts = new SharedFacts(channels)
        {
            Observed = file.Observations?.Epochs is [var first, ..] ? first.Time : null,
            Broadcast = times.Length > 0 ? new GpsTime(times[times.Length / 2]) : null,
        };
        return new ScannedFile(facts, _ => file);
    }
}

/// <summary>What files that are read together tell each other.</summary>
/// <param name="GlonassChannels">Frequency channels by slot.</param>
internal sealed record SharedFacts(IReadOnlyDictionary<int, int> GlonassChannels)
{
    /// <summary>Noon of the day that the user gave for the file that is being finished.</summary>
    public GpsTime? Stated { get; init; }

    /// <summary>When a recording starts.</summary>
    public GpsTime? Observed { get; init; }

    /// <summary>The middle of a set of ephemerides.</summary>
    public GpsTime? Broadcast { get; init; }

    /// <summary>A time that is right but for a multiple of 1024 weeks.</summary>
    public GpsTime? Guessed { get; init; }

    /// <summary>Whether <see cref="Guessed"/> comes from the turn of a week, and so may be a week off as well.</summary>
    public bool IsWeekInDoubt { get; init; }

    /// <summary>The best time that is no guess.</summary>
    public GpsTime? Known => Stated ?? Observed ?? Broadcast;

    /// <summary>Where files differ, the first wins, except that a guess at the date yields to a firmer one.</summary>
    public static SharedFacts Pool(IEnumerable<ScannedFile> files)
    {
        Dictionary<int, int> channels = [];
        var pooled = new SharedFacts(channels);
        foreach ((SharedFacts facts, _) in files)
        {
            pooled = pooled with { Observed = pooled.Observed ?? facts.Observed, Broadcast = pooled.Broadcast ?? facts.Broadcast };
            if (facts.Guessed is not null && (pooled.Guessed is null || (pooled.IsWeekInDoubt && !facts.IsWeekInDoubt)))
            {
                pooled = pooled with { Guessed = facts.Guessed, IsWeekInDoubt = facts.IsWeekInDoubt };
            }

            foreach ((int slot, int channel) in facts.GlonassChannels)
            {
                channels.TryAdd(slot, channel);
            }
        }

        return pooled;
    }
}
