namespace GnssDgps;

// A base that does not stand still.
public sealed partial class DgpsOptions
{
    /// <summary>Whether the base may move. See <see cref="WithMovingBase"/>.</summary>
    public bool HasMovingBase => settings.BaseMoves;

    /// <summary>
    /// The base moves, as a second antenna on a vehicle or one on a ship does. Each epoch then has a
    /// <see cref="Positioning.EpochSolution.Baseline"/>. Its position is only as good as the base's standalone one, and its covariance
    /// says so. Any base position is ignored, and no static position is given. Default: the base stands still.
    /// </summary>
    /// <param name="knownLengthM">The distance between the two markers, if it is constant. A fix that disagrees is taken back.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length is not from 0.05 m to 10 km.</exception>
    public DgpsOptions WithMovingBase(double? knownLengthM = null) => new(settings with
    {
        BaseMoves = true,
        LocatesBase = false,
        KnownLengthM = knownLengthM is double lengthM ? Within(lengthM, 0.05, 10_000, nameof(knownLengthM)) : null,
    });
}
