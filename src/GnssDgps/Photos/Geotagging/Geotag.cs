using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Photos.Geotagging;

/// <summary>What is written into one image.</summary>
/// <param name="LatitudeDeg">North is positive.</param>
/// <param name="LongitudeDeg">East is positive.</param>
/// <param name="AltitudeM">Above the ellipsoid or sea level, as <see cref="IsAboveSeaLevel"/> says.</param>
/// <param name="SigmaM">One sigma along each axis.</param>
/// <param name="Quality">How the position was found.</param>
internal sealed record Geotag(double LatitudeDeg, double LongitudeDeg, double AltitudeM, Enu SigmaM, SolutionQuality Quality)
{
    /// <summary>What every camera writes, and every reader presumes.</summary>
    public const string Wgs84 = "WGS-84";

    /// <summary>The datum's name, in ASCII letters, digits and punctuation that needs no escape in XML.</summary>
    public string Datum
    {
        get;
        init => field = string.Concat(value.Select(each => char.IsAsciiLetterOrDigit(each) || each is '(' or ')' or '-' ? each : '_'));
    } = Wgs84;

    public bool IsAboveSeaLevel { get; init; }

    /// <summary>One accuracy stands for both axes, so it is the larger, as in the camera lists.</summary>
    public double HorizontalSigmaM => Math.Max(SigmaM.East, SigmaM.North);
}
