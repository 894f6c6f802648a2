using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>The user algorithm of IS-GPS-200, table 20-IV, which Galileo, BeiDou and QZSS share but for their constants.</summary>
internal static class KeplerPropagator
{
    // The Earth's gravitational constant and rotation as each system's specification has them.
    private const double GpsGravityM3PerS2 = 3.986005e14;
    private const double GalileoAndBeiDouGravityM3PerS2 = 3.986004418e14;
    private const double BeiDouRotationRadPerS = 7.292115e-5;

    /// <summary>A step of Newton's method this small leaves an error of about its square.</summary>
    private const double SmallStepRad = 1e-8;

    private const int MostIterations = 30;

    /// <summary>
    /// The position and clock offset at so many seconds from the reference time. Week crossovers cannot arise, as times are absolute.
    /// </summary>
    public static (Ecef Position, double ClockOffsetS) Evaluate(KeplerEphemeris ephemeris, double seconds)
    {
        bool beiDou = ephemeris.Satellite.System == GnssSystem.BeiDou;
        double gravity = beiDou || ephemeris.Satellite.System == GnssSystem.Galileo ? GalileoAndBeiDouGravityM3PerS2 : GpsGravityM3PerS2;
        double rotation = beiDou ? BeiDouRotationRadPerS : Wgs84.RotationRadPerS;
        double axis = ephemeris.RootSemiMajorAxis * ephemeris.RootSemiMajorAxis;
        double eccentricity = ephemeris.Eccentricity;

        double meanMotion = Math.Sqrt(gravity / (axis * axis * axis)) + ephemeris.MeanMotionDifferenceRadPerS;
        (double sinAnomaly, double cosAnomaly) = SolveKepler(ephemeris.MeanAnomalyRad + (meanMotion * seconds), eccentricity);
        double trueAnomaly = Math.Atan2(Math.Sqrt(1 - (eccentricity * eccentricity)) * sinAnomaly, cosAnomaly - eccentricity);

        // The argument of latitude, and the second harmonic perturbations.
        double latitude = trueAnomaly + ephemeris.ArgumentOfPerigeeRad;
        (double sin2, double cos2) = Math.SinCos(2 * latitude);
        double radius = (axis * (1 - (eccentricity * cosAnomaly))) + (ephemeris.Crs * sin2) + (ephemeris.Crc * cos2);
        double inclination = ephemeris.InclinationRad + (ephemeris.InclinationRateRadPerS * seconds)
            + (ephemeris.Cis * sin2) + (ephemeris.Cic * cos2);
        (double sinLatitude, double cosLatitude) = Math.SinCos(latitude + (ephemeris.Cus * sin2) + (ephemeris.Cuc * cos2));

        double referenceOfWeek = ephemeris.ReferenceTime.AddSeconds(beiDou ? -LeapSeconds.GpsMinusBeiDouSeconds : 0).SecondsOfWeek;
        double node = ephemeris.AscendingNodeRad + (ephemeris.AscendingNodeRateRadPerS * seconds) - (rotation * referenceOfWeek);
        Ecef inclined = RotateX(new Ecef(radius * cosLatitude, radius * sinLatitude, 0), inclination);

        // A geostationary BeiDou orbit is given in a frame tilted by 5° (BDS-SIS-ICD-B1I 3.0).
        Ecef position = BeiDouFleet.IsGeostationary(ephemeris)
            ? RotateZ(RotateX(RotateZ(inclined, node), double.DegreesToRadians(5)), -rotation * seconds)
            : RotateZ(inclined, node - (rotation * seconds));

        // IS-GPS-200, 20.3.3.3.3.1: the polynomial and the relativistic term.
        double sinceClockTime = seconds + (ephemeris.ReferenceTime - ephemeris.ClockTime);
        double polynomial = ephemeris.ClockBiasS + (sinceClockTime * (ephemeris.ClockDrift + (sinceClockTime * ephemeris.ClockDriftRate)));
        double relativity = -2 * Math.Sqrt(gravity * axis) * eccentricity * sinAnomaly / (Wgs84.SpeedOfLightMps * Wgs84.SpeedOfLightMps);
        return (position, polynomial + relativity);
    }

    /// <summary>The eccentric anomaly E of Kepler's equation, <c>M = E - e sin E</c>, by Newton's method.</summary>
    private static (double Sin, double Cos) SolveKepler(double meanAnomaly, double eccentricity)
    {
        double anomaly = meanAnomaly;
        for (int round = 0; ; round++)
        {
            (double sin, double cos) = Math.SinCos(anomaly);
            double step = (meanAnomaly - anomaly + (eccentricity * sin)) / (1 - (eccentricity * cos));
            if (Math.Abs(step) < SmallStepRad || round == MostIterations)
            {
                return (sin + (step * cos), cos - (step * sin));
            }

            anomaly += step;
        }
    }

    private static Ecef RotateX(Ecef vector, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return new Ecef(vector.X, (cos * vector.Y) - (sin * vector.Z), (sin * vector.Y) + (cos * vector.Z));
    }

    private static Ecef RotateZ(Ecef vector, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return new Ecef((cos * vector.X) - (sin * vector.Y), (sin * vector.X) + (cos * vector.Y), vector.Z);
    }
}
