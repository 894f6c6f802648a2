using GnssDgps.Timing;

namespace GnssDgps.Input;

/// <summary>The unpacked bytes of a receiver's log, kept in case other files turn out to continue it.</summary>
/// <param name="Name">What messages call the file.</param>
/// <param name="Blocks">Its content, in order.</param>
internal sealed record LogPiece(string Name, IReadOnlyList<byte[]> Blocks)
{
    /// <summary>Noon of the day that the user gave for this file.</summary>
    public GpsTime? Stated { get; init; }

    /// <summary>The file's full path; null for a stream.</summary>
    public string? Path { get; init; }
}
