using System.Collections.ObjectModel;
using GnssDgps.Timing;

namespace GnssDgps.Receivers;

/// <summary>What a log may lack, and may learn from the user or from other logs.</summary>
internal sealed record LogFacts
{
    /// <summary>Noon of the day that the user gave.</summary>
    public GpsTime? Stated { get; init; }

    /// <summary>A time near the start that is no guess.</summary>
    public GpsTime? Known { get; init; }

    /// <summary>A time that is right but for a multiple of 1024 weeks.</summary>
    public GpsTime? Guessed { get; init; }

    /// <summary>Whether <see cref="Guessed"/> comes from the turn of a week, and so may be a week off as well.</summary>
    public bool IsWeekInDoubt { get; init; }

    /// <summary>Whether the protocol brought measurements.</summary>
    public bool HasMeasurements { get; init; }

    /// <summary>Frequency channels by slot.</summary>
    public IReadOnlyDictionary<int, int> GlonassChannels { get; init; } = ReadOnlyDictionary<int, int>.Empty;
}
