using GnssDgps.Corrections;
using GnssDgps.Geodesy;

namespace GnssDgps.Processing.Jobs;

// The choices about a base on an unknown point, and the frame of the results.
internal sealed partial record ProcessingSettings
{
    public bool LocatesBase { get; init; }

    /// <summary>The base, once it has been located.</summary>
    public BaseSite? LocatedBase { get; init; }

    public RegionalFrame? Frame { get; init; }

    /// <summary>The full paths of the precise products and SBAS messages.</summary>
    public IEnumerable<string> ProductPaths =>
        (Products?.Files ?? []).Select(file => file.FullPath).OfType<string>().Union(Sbas?.Paths ?? []);
}
