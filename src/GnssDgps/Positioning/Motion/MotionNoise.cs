namespace GnssDgps.Positioning.Motion;

/// <summary>
/// The noise model of the trajectory, from which learning starts. A value that names no source is a judgement, checked on the five
/// city and phone drives of docs/accuracy.md.
/// </summary>
internal static class MotionNoise
{
    // Motion and clock.

    /// <summary>The spectral density of a car's or drone's acceleration, per horizontal axis: 1 m/s of velocity in a second.</summary>
    public const double HorizontalM2PerS3 = 1;

    /// <summary>The same in height.</summary>
    public const double VerticalM2PerS3 = 0.1;

    /// <summary>
    /// A vehicle's acceleration lasts about this long, so over a shorter step its path is smoother than white noise would make it.
    /// </summary>
    public const double AccelerationS = 5;

    /// <summary>The random walk of a temperature-compensated crystal's drift.</summary>
    public const double DriftWalkM2PerS3 = 0.1;

    /// <summary>The random walk of its offset, beside what the drift explains.</summary>
    public const double ClockWalkM2PerS = 0.1;

    /// <summary>No learnt density or sigma is below this share of its usual value.</summary>
    public const double LeastShare = 0.1;

    // Measurements, at a NoiseShape of 1.

    /// <summary>A cheap receiver's pseudorange noise.</summary>
    public const double CodeM = 1;

    /// <summary>The same for its range rate.</summary>
    public const double DopplerMps = 0.05;

    /// <summary>The same for its time-differenced carrier phase.</summary>
    public const double CarrierStepM = 0.02;

    /// <summary>How fast a line of sight turns, by which an error in the reference point spoils a range rate.</summary>
    public const double TurnRadPerS = Smoothing.TimeDifferenceModel.TurnRadPerS;

    /// <summary>Twice a satellite's distance: an offset d from the reference point leaves d² over this of curvature out.</summary>
    public const double CurvatureM = 4e7;

    // Robust weights.

    /// <summary>
    /// A residual has lost half its weight at this many sigma: Cauchy's weight at 95% efficiency (Holland and Welsch 1977).
    /// </summary>
    public const double CauchySigmas = 2.385;

    /// <summary>A code's residual is averaged over this time either way, to tell a reflection from noise.</summary>
    public const double ReflectionS = 3;

    /// <summary>The multipath that a direct signal may keep for that long, whatever its noise.</summary>
    public const double MultipathM = 1.5;

    /// <summary>A reflection only lengthens a range, so one that stays this many sigma long has lost half its weight.</summary>
    public const double LongSigmas = 1.5;

    /// <summary>One that stays short keeps its pull, which only stops growing at about this many sigma.</summary>
    public const double ShortSigmas = 2;
}
