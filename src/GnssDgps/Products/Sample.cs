using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>A value of a product at an instant of GPS time.</summary>
internal readonly record struct Sample<T>(GpsTime Time, T Value)
{
    /// <summary>Whether a manoeuvre or a clock event lies between the sample before and this one.</summary>
    public bool FollowsBreak { get; init; }

    public bool IsPredicted { get; init; }
}
