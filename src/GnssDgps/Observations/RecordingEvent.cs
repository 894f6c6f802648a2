using GnssDgps.Timing;

namespace GnssDgps.Observations;

/// <summary>Something that a receiver noted between epochs.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Time">When, on the GPS scale; null where the file gives no time.</param>
public sealed record RecordingEvent(RecordingEventKind Kind, GpsTime? Time)
{
    /// <summary>The header or comment lines that came with the event.</summary>
    public IReadOnlyList<string> Lines { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = [];

    /// <summary>
    /// Whether <see cref="Time"/> is true time, as a u-blox receiver's marks are. Otherwise it is a reading of the receiver's clock, like
    /// an epoch's tag.
    /// </summary>
    public bool IsClockCorrected { get; init; }

    /// <summary>Whether its file says that <see cref="Time"/> cannot be trusted.</summary>
    internal bool HasInvalidTime => Lines.Any(line => line.Contains(EventComments.InvalidTime, StringComparison.OrdinalIgnoreCase));

    /// <summary>The tag of the epoch that the event followed in its file; null if it came before the first.</summary>
    internal GpsTime? AfterEpoch { get; init; }

    /// <summary>For <see cref="RecordingEventKind.CycleSlips"/>: the slips, in the place of the observations.</summary>
    internal ReadOnlyMemory<Observation> Slips { get; init; }

    /// <summary>The kind and time.</summary>
    public override string ToString() => $"{Kind} at {Time?.ToString() ?? "an unknown time"}";
}

/// <summary>The kinds of event; the values are RINEX's event flags.</summary>
public enum RecordingEventKind
{
    /// <summary>The antenna began to move.</summary>
    StartMoving = 2,

    /// <summary>The antenna was set up at a new site.</summary>
    NewSite = 3,

    /// <summary>Header lines or comments.</summary>
    HeaderChange = 4,

    /// <summary>A pulse on the event input, such as a camera's shutter.</summary>
    External = 5,

    /// <summary>Cycle slips that the receiver found and repaired.</summary>
    CycleSlips = 6,
}
