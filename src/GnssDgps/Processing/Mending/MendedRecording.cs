using GnssDgps.Observations;

namespace GnssDgps.Processing.Mending;

/// <summary>A recording after its faults were mended, and what that did to its time tags.</summary>
internal sealed record MendedRecording(Recording Recording)
{
    /// <summary>Whether any tag differs from the file's.</summary>
    public bool TagsWereMended { get; init; }

    /// <summary>Whether tags were moved by a measured amount, rather than by whole seconds.</summary>
    public bool TagsAreInexact { get; init; }
}
