using GnssDgps.Diagnostics;

namespace GnssDgps.Photos;

/// <summary>What <see cref="Geotagger.Write"/> wrote and what it skipped.</summary>
public sealed class GeotagResult
{
    internal GeotagResult(IReadOnlyList<string> written, int skippedCount, IReadOnlyList<Diagnostic> warnings)
    {
        Written = written;
        SkippedCount = skippedCount;
        Warnings = warnings;
    }

    /// <summary>The full paths of the copies, in the order of the cameras.</summary>
    public IReadOnlyList<string> Written { get; }

    /// <summary>How many of the survey's images got no copy.</summary>
    public int SkippedCount { get; }

    /// <summary>The images that were skipped or tagged only in part, one warning per cause.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>How many images were written and skipped.</summary>
    public override string ToString() => FormattableString.Invariant($"{Written.Count} images geotagged, {SkippedCount} skipped");
}
