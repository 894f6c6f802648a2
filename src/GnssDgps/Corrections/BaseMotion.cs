using GnssDgps.Geodesy;

namespace GnssDgps.Corrections;

/// <summary>What a moving base knows of itself at one epoch, from its own measurements alone.</summary>
/// <param name="Antenna">Where its corrections are made for. The error in this is in every rover position, and not in the baseline.</param>
/// <param name="AntennaOffset">From its marker to the antenna.</param>
/// <param name="Covariance">That of <paramref name="Antenna"/>.</param>
/// <param name="VelocityMps">Its velocity; 0 where unknown.</param>
/// <param name="VelocitySigmaMps">The sigma of that on each axis.</param>
/// <param name="Jumps">Counts the times that its position did not follow on from the last, so that its error changed at a step.</param>
internal sealed record BaseMotion(
    Ecef Antenna, Enu AntennaOffset, EnuCovariance Covariance, Ecef VelocityMps, double VelocitySigmaMps, int Jumps);
