using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>Orbits that are good for directions, days from their reference time, and not for ranges.</summary>
internal static class CoarseOrbits
{
    // The constants of PZ-90 (GLONASS ICD 5.1).
    private const double GravityM3PerS2 = 3.986004418e14;
    private const double EquatorM = 6_378_136;
    private const double J2 = 1.08262575e-3;

    /// <summary>Each satellite's one ephemeris that is nearest to a time.</summary>
    public static Ephemeris[] NearestTo(GpsTime time, IEnumerable<Ephemeris> ephemerides)
    {
        var nearest = new Ephemeris?[SatelliteId.IndexCount];
        foreach (Ephemeris ephemeris in ephemerides)
        {
            ref Ephemeris? held = ref nearest[ephemeris.Satellite.Index];
            if (held is null || Math.Abs(ephemeris.ReferenceTime - time) < Math.Abs(held.ReferenceTime - time))
            {
                held = ephemeris;
            }
        }

        return [.. nearest.OfType<Ephemeris>()];
    }

    /// <summary>Any ephemeris as Keplerian elements, which reach any time in one step.</summary>
    public static KeplerEphemeris ElementsOf(Ephemeris ephemeris) =>
        ephemeris as KeplerEphemeris ?? ElementsOf((GlonassEphemeris)ephemeris);

    public static Ecef PositionAt(KeplerEphemeris elements, GpsTime time) =>
        KeplerPropagator.Evaluate(elements, time - elements.ReferenceTime).Position;

    /// <summary>The unit vector to the satellite. The signal's travel time turns it by under 0.001°, and is left out.</summary>
    public static Enu DirectionAt(KeplerEphemeris elements, GpsTime time, in LocalFrame site)
    {
        Enu sight = site.ToEnu(PositionAt(elements, time) - site.Origin);
        return sight * (1 / sight.Length);
    }

    /// <summary>The elements of a state vector, with the first-order effects of the Earth's oblateness on a near-circular orbit.</summary>
    private static KeplerEphemeris ElementsOf(GlonassEphemeris state)
    {
        // The inertial frame is the one that coincides with the Earth's at the reference time.
        Ecef position = state.Position;
        Ecef velocity = state.Velocity + Cross(new Ecef(0, 0, Wgs84.RotationRadPerS), position);
        Ecef momentum = Cross(position, velocity);
        double radiusM = position.Length;
        double inclination = Math.Acos(momentum.Z / momentum.Length);
        (double sinInclination, double cosInclination) = Math.SinCos(inclination);
        double node = Math.Atan2(momentum.X, -momentum.Y);
        double latitude = Math.Atan2(position.Z / sinInclination, (position.X * Math.Cos(node)) + (position.Y * Math.Sin(node)));

        double axisM = 1 / ((2 / radiusM) - (velocity.Dot(velocity) / GravityM3PerS2));
        double eCosAnomaly = 1 - (radiusM / axisM);
        double eSinAnomaly = position.Dot(velocity) / Math.Sqrt(GravityM3PerS2 * axisM);
        double eccentricity = double.Hypot(eCosAnomaly, eSinAnomaly);
        double trueAnomaly = Math.Atan2(
            Math.Sqrt(1 - (eccentricity * eccentricity)) * eSinAnomaly, eCosAnomaly - (eccentricity * eccentricity));

        // The osculating axis swings by 2 km twice an orbit. Taken for the mean, it would cost 40 km a day along the track.
        double oblateness = 1.5 * J2 * Math.Pow(EquatorM / axisM, 2);
        double meanAxisM = axisM * (1 - (oblateness * sinInclination * sinInclination * Math.Cos(2 * latitude)));
        double meanMotion = Math.Sqrt(GravityM3PerS2 / Math.Pow(meanAxisM, 3));
        return new KeplerEphemeris
        {
            Satellite = state.Satellite,
            ReferenceTime = state.ReferenceTime,
            ClockTime = state.ReferenceTime,
            IssueOfData = state.IssueOfData,
            Health = state.Health,
            RootSemiMajorAxis = Math.Sqrt(meanAxisM),
            Eccentricity = eccentricity,
            InclinationRad = inclination,
            ArgumentOfPerigeeRad = latitude - trueAnomaly,
            MeanAnomalyRad = Math.Atan2(eSinAnomaly, eCosAnomaly) - eSinAnomaly,
            MeanMotionDifferenceRadPerS = meanMotion * oblateness * ((4 * cosInclination * cosInclination) - 1),
            AscendingNodeRad = node + (Wgs84.RotationRadPerS * state.ReferenceTime.SecondsOfWeek),
            AscendingNodeRateRadPerS = -meanMotion * oblateness * cosInclination,
        };
    }

    private static Ecef Cross(Ecef a, Ecef b) => new((a.Y * b.Z) - (a.Z * b.Y), (a.Z * b.X) - (a.X * b.Z), (a.X * b.Y) - (a.Y * b.X));
}
