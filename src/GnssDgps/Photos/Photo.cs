using System.Globalization;

namespace GnssDgps.Photos;

/// <summary>An image file and when it was taken.</summary>
/// <param name="Path">The file.</param>
/// <param name="CameraTime">What the camera's own clock showed, in any time zone and however wrong.</param>
public sealed record Photo(string Path, DateTime CameraTime)
{
    /// <summary>The file's name without its folder.</summary>
    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>From the image's XMP; null where it has none.</summary>
    internal CameraAttitude? Attitude { get; init; }

    /// <summary>Whether the path and the time are the same.</summary>
    public bool Equals(Photo? other) => other is not null && Path == other.Path && CameraTime == other.CameraTime;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Path, CameraTime);

    /// <summary>The path and the camera's time.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Path}, taken {CameraTime:yyyy-MM-dd HH:mm:ss.fff}");
}
