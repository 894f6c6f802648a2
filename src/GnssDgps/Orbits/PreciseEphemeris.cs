using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>A stretch of a precise orbit that has no gap, with its clock. It serves wherever a broadcast ephemeris does.</summary>
internal sealed record PreciseEphemeris : Ephemeris
{
    /// <summary>The issue by which a correction names a precise orbit: beyond the ten bits of any broadcast one.</summary>
    public const int Issue = 1024;

    /// <summary>The velocity is the change of position over twice this.</summary>
    private const double HalfStepS = 0.5;

    public required OrbitInterpolator Orbit { get; init; }

    public required PreciseClock Clock { get; init; }

    public required SatelliteFacts Facts { get; init; }

    /// <summary>How far the stretch reaches to either side of the reference time.</summary>
    public double ReachS => Math.Max(ReferenceTime - Orbit.First, Orbit.Last - ReferenceTime);

    public bool Covers(GpsTime time) =>
        time - Orbit.First >= -PreciseClock.MarginS && time - Orbit.Last <= PreciseClock.MarginS && Clock.Covers(time);

    /// <summary>
    /// The antenna's position, and the periodic relativistic term that precise clocks leave out (IERS Conventions 2010, 10.2),
    /// at so many seconds from the reference time.
    /// </summary>
    public (Ecef Position, double ClockOffsetS) Evaluate(double seconds)
    {
        double sinceFirstS = ReferenceTime - Orbit.First + seconds;
        Ecef centre = Orbit.At(sinceFirstS);
        Ecef velocity = (Orbit.At(sinceFirstS + HalfStepS) - Orbit.At(sinceFirstS - HalfStepS)) * (1 / (2 * HalfStepS));
        double relativityS = -2 * centre.Dot(velocity) / (Wgs84.SpeedOfLightMps * Wgs84.SpeedOfLightMps);
        return (centre * (1 - (Facts.TowardsEarthM / centre.Length)), relativityS);
    }

    /// <summary>A state from <see cref="Evaluate"/> with the clock added, which is too rough to be part of a polynomial.</summary>
    public SatelliteState WithClock(in SatelliteState state, double seconds)
    {
        ClockReading clock = Clock.At(ReferenceTime.AddSeconds(seconds));
        return state with { ClockOffsetS = state.ClockOffsetS + clock.OffsetS, ClockDrift = state.ClockDrift + clock.Drift };
    }
}

/// <summary>What ranging needs to know of a satellite that precise orbits and clocks do not say.</summary>
/// <param name="TowardsEarthM">From the centre of mass to the antenna, along the radius.</param>
/// <param name="Channel">The GLONASS frequency channel; 0 for other systems.</param>
/// <param name="IsBeiDou2">Whether it is of BeiDou's second generation.</param>
/// <param name="GroupDelaysS">By band: the code's delay against the precise clock, by the broadcast values; 0 where unknown.</param>
internal sealed record SatelliteFacts(double TowardsEarthM, int Channel, bool IsBeiDou2, double[] GroupDelaysS)
{
    public bool IsBeiDouGeostationary { get; init; }

    /// <summary>ANTEX's name of its kind, such as BLOCK IIF; empty if unknown.</summary>
    public string Block { get; init; } = "";
}
