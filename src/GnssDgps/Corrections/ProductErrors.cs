namespace GnssDgps.Corrections;

/// <summary>What precise products leave in one satellite's ranges.</summary>
/// <param name="ClockWalkM2PerS">How fast its clock's variance grows away from the product's samples.</param>
/// <param name="ClockIntervalS">The time between those samples.</param>
/// <param name="OrbitErrorM">The sigma of the slow error along the line of sight, from its orbit and its antenna.</param>
/// <param name="ZenithIonosphereM">The sigma of what the ionosphere's model misses at the zenith and at L1.</param>
internal sealed record ProductErrors(double ClockWalkM2PerS, double ClockIntervalS, double OrbitErrorM, double ZenithIonosphereM);
