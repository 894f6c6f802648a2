using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Moving;

namespace GnssDgps.Processing.Jobs;

internal sealed partial record ProcessingSettings
{
    public bool BaseMoves { get; init; }

    public double? KnownLengthM { get; init; }

    /// <summary>A moving base finds its own position as a rover with no base would.</summary>
    public RoverSettings ForMovingBase(Station? station) =>
        new(ForBase(station), Weighting, MaxAgeS, BaseAntennaOffset, station?.AntennaOffset ?? default);

    /// <summary>What gives a base its position at each epoch; null for one that stands still.</summary>
    public Func<ObservationEpoch, BroadcastOrbits, BaseMotion?>? FollowerOf(Station? station) =>
        BaseMoves ? new BaseFollower(ForMovingBase(station)).Next : null;
}
