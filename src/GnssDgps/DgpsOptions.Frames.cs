using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;

namespace GnssDgps;

// The choices about a base on an unknown point, and the frame of the results.
public sealed partial class DgpsOptions
{
    /// <summary>Whether the base is first located from precise products or SBAS.</summary>
    public bool LocatesBasePosition => settings.LocatesBase;

    /// <summary>The frame that positions are converted to; null leaves them in the frame that they are found in.</summary>
    public RegionalFrame? Frame => settings.Frame;

    /// <summary>
    /// First finds the base from its whole recording, whatever span is processed, with the precise products or else with SBAS.
    /// <see cref="DgpsResult.Base"/> then has its frame and covariance. This takes the place of a given or averaged position.
    /// </summary>
    /// <remarks>With neither source, or a base that moved, the call fails with <see cref="ErrorCode.BaseNotLocated"/>.</remarks>
    public DgpsOptions WithLocatedBasePosition() => new(settings with { BasePosition = null, AveragesBase = false, LocatesBase = true });

    /// <summary>
    /// Converts the positions of <c>Locate</c>, or a located base and its rover, to a regional frame. Motion within a plate is not
    /// modelled. Default: null, which leaves them in ITRF at the day's epoch.
    /// </summary>
    /// <remarks>
    /// Any other base has a frame of its own, which is not known here. With such a base, or with products that name no known frame,
    /// the call fails with <see cref="ErrorCode.UnknownFrame"/>.
    /// </remarks>
    public DgpsOptions WithFrame(RegionalFrame? frame) => frame is { } chosen && !Enum.IsDefined(chosen)
        ? throw new ArgumentOutOfRangeException(nameof(frame))
        : new(settings with { Frame = frame });

    /// <summary>The same options for a base whose position an earlier run has settled.</summary>
    internal DgpsOptions WithBaseAt(BaseSite site) =>
        settings.LocatesBase && site.Frame is not null ? new(settings with { LocatedBase = site }) : WithBasePosition(site.Marker);
}
