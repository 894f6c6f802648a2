using GnssDgps.Diagnostics;
using GnssDgps.Rinex.Hatanaka;

namespace GnssDgps.Input.Unpacking;

/// <summary>A file with all its packing taken off.</summary>
/// <param name="Name">The name given, followed by the member's name where it came from an archive.</param>
/// <param name="Content">
/// The bytes. After the last that could be recovered from damaged packing, reading throws <see cref="InvalidDataException"/>.
/// </param>
/// <param name="Layers">The packing, outermost first, such as gzip and Hatanaka.</param>
internal sealed record UnpackedFile(string Name, Stream Content, IReadOnlyList<string> Layers)
{
    /// <summary>Whether it came from a zip or tar archive, which may hold other files too.</summary>
    public bool IsMember => Layers.Contains("zip") || Layers.Contains("tar");

    /// <summary>The damaged Hatanaka records in what has been read so far.</summary>
    public IEnumerable<Diagnostic> Diagnostics => (Content as HatanakaDecoder)?.Diagnostics ?? [];
}
