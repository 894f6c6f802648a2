using static System.FormattableString;

namespace GnssDgps.Geodesy;

/// <summary>The reference frame that coordinates are in, and the time for which they hold.</summary>
public sealed record CoordinateFrame
{
    /// <summary>The frame of the broadcast orbits and of SBAS.</summary>
    internal const string Wgs84Name = "WGS84";

    internal CoordinateFrame(string name, double epochYear)
    {
        Name = name;
        EpochYear = epochYear;
    }

    /// <summary>Such as <c>IGS20</c>, <c>WGS84</c> or <c>ETRF2000</c>. That of precise products is the text in their header.</summary>
    public string Name { get; }

    /// <summary>The middle of the recording, as a decimal year.</summary>
    public double EpochYear { get; }

    /// <summary>The frame that the coordinates were found in; null unless they were converted to a <see cref="RegionalFrame"/>.</summary>
    public string? ConvertedFrom { get; internal init; }

    /// <summary>What a user of the coordinates must know of this frame, in English.</summary>
    public string Note
    {
        get
        {
            const string Distances = "about 0.9 m from ETRS89 and 1 to 2 m from NAD83.";
            if (ConvertedFrom is not null)
            {
                return $"Converted from {ConvertedFrom}. Motion within the plate is not modelled.";
            }

            return Itrf.Named(Name, EpochYear) is null
                ? $"The products name no known frame. If it is an ITRF, it is {Distances}"
                : $"This is ITRF at the day's epoch: {Distances}";
        }
    }

    /// <summary>The name and the epoch.</summary>
    public override string ToString() => Invariant($"{Name} at epoch {EpochYear:F3}");
}
