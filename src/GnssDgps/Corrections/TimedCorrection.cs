namespace GnssDgps.Corrections;

/// <summary>
/// A correction factor brought to the rover's time. Its <i>staleness</i> is the time for which a random walk would have to run to
/// leave it as uncertain as interpolation or extrapolation has; the rover multiplies it by the walk's variance per second.
/// </summary>
/// <param name="Factor">The values at that time.</param>
/// <param name="CodeStalenessS">The code correction's staleness; 0 at a base epoch.</param>
/// <param name="CarrierStalenessS">The same for the carrier correction.</param>
internal readonly record struct TimedCorrection(CorrectionFactor Factor, float CodeStalenessS, float CarrierStalenessS);
