using System.Globalization;
using System.Text.RegularExpressions;

namespace GnssDgps.Photos;

/// <summary>
/// Where a camera looked, as mapping programs count it: yaw clockwise from north, then pitch, then roll.
/// With all three 0 it looks straight down with the top of the image to the north; at a pitch of 90 it looks level.
/// </summary>
internal readonly record struct CameraAttitude(double YawDeg, double PitchDeg, double RollDeg)
{
    /// <summary>Nearer to level than about 0.001°, yaw and roll turn about the same axis and cannot be told apart.</summary>
    private const double LeastCosine = 2e-5;

    private static readonly Regex GimbalAngle =
        new("""drone-dji:Gimbal(?<axis>Yaw|Pitch|Roll)Degree\s*(?:=\s*["']|>)\s*(?<angle>[-+]?[0-9]{1,3}(?:\.[0-9]+)?)\s*["'<]""");

    /// <summary>From the gimbal's angles in DJI's XMP, as attributes or as elements; null unless all three are there.</summary>
    public static CameraAttitude? FromXmp(string xmp)
    {
        Dictionary<string, double> anglesDeg = [];
        foreach (Match match in GimbalAngle.Matches(xmp))
        {
            anglesDeg.TryAdd(match.Groups["axis"].Value, double.Parse(match.Groups["angle"].Value, CultureInfo.InvariantCulture));
        }

        return anglesDeg.Count == 3 ? FromGimbal(anglesDeg["Yaw"], anglesDeg["Pitch"], anglesDeg["Roll"]) : null;
    }

    /// <summary>
    /// DJI's gimbal looks level at a pitch of 0 and down at -90, so its rotation is followed by a quarter turn in pitch.
    /// Adding 90 is not enough: looking down, a gimbal may report a roll of 180 with the opposite yaw.
    /// </summary>
    public static CameraAttitude FromGimbal(double yawDeg, double pitchDeg, double rollDeg)
    {
        (double sinPitch, double cosPitch) = Math.SinCos(double.DegreesToRadians(pitchDeg));
        (double sinRoll, double cosRoll) = Math.SinCos(double.DegreesToRadians(rollDeg));

        // The top of the image, in axes that point along the gimbal's yaw, to its right and down.
        double topAhead = -sinPitch * cosRoll;
        double topRight = sinRoll;
        double topDown = -cosPitch * cosRoll;
        double topLevel = double.Hypot(topAhead, topRight);
        bool isLevel = topLevel < LeastCosine;
        double turn = isLevel ? (cosPitch > 0 ? 0 : Math.PI) : Math.Atan2(topRight, topAhead);
        double roll = isLevel ? (topDown < 0 ? 0 : Math.PI) : Math.Atan2(cosPitch * sinRoll, -sinPitch);
        return new CameraAttitude(
            (((yawDeg + double.RadiansToDegrees(turn)) % 360) + 360) % 360,
            double.RadiansToDegrees(Math.Atan2(-topDown, topLevel)),
            double.RadiansToDegrees(roll));
    }
}
