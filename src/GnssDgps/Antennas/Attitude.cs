using GnssDgps.Geodesy;
using GnssDgps.Observations;
using static GnssDgps.Antennas.Directions;

namespace GnssDgps.Antennas;

/// <summary>A satellite's body axes in the IGS's convention (Montenbruck and others 2015), as Earth-fixed unit vectors.</summary>
/// <param name="X">Towards the sunlit side while the satellite steers its yaw.</param>
/// <param name="Y">Along the solar panels' axis.</param>
/// <param name="Z">Towards the Earth's centre.</param>
/// <param name="IsSure">False where the true yaw may be more than 20° from this. It may then come back a whole turn apart.</param>
internal readonly record struct Attitude(Ecef X, Ecef Y, Ecef Z, bool IsSure)
{
    /// <summary>Geostationary orbits are inclined by a few degrees, and all others by more than 25°.</summary>
    private const double LeastGeostationaryCosInclination = 0.96;

    /// <summary>
    /// BeiDou-2 stops steering with the Sun within 4° of its orbit's plane, at a moment of that day that is not published.
    /// </summary>
    private const double BeiDouSwitchDeg = 4;
    private const double BeiDouSwitchMarginDeg = 0.7;

    /// <summary>QZS-1 did so at about 20°, give or take some days.</summary>
    private const double QzssSwitchDeg = 20;
    private const double QzssSwitchMarginDeg = 3;

    /// <summary>The nominal attitude.</summary>
    /// <param name="satellite">The satellite.</param>
    /// <param name="block">ANTEX's name of its type. If that is empty or unknown, a cautious guess is made from the system.</param>
    /// <param name="position">Its Earth-fixed position.</param>
    /// <param name="velocity">Its Earth-fixed velocity.</param>
    /// <param name="sun">The Sun's Earth-fixed position.</param>
    public static Attitude Of(SatelliteId satellite, string block, Ecef position, Ecef velocity, Ecef sun)
    {
        Ecef inertialVelocity = velocity + Cross(new Ecef(0, 0, Wgs84.RotationRadPerS), position);
        Ecef momentum = Cross(position, inertialVelocity);
        Ecef normal = Unit(momentum);
        Ecef down = Unit(position) * -1;
        Ecef forward = Cross(down, normal);

        // In the IGS's axes, QZSS flies backwards when it does not steer.
        Ecef unsteeredY = satellite.System == GnssSystem.Qzss ? normal : normal * -1;
        if (normal.Z > LeastGeostationaryCosInclination)
        {
            return From(unsteeredY, down, true);
        }

        Ecef toSun = Unit(sun - position);
        Ecef acrossSun = Cross(down, toSun);
        if (acrossSun.Length == 0)
        {
            return From(unsteeredY, down, false);
        }

        Ecef steeredY = Unit(acrossSun);
        double beta = Math.Asin(Math.Min(Math.Abs(toSun.Dot(normal)), 1));
        YawLaw law = YawLaws.Of(satellite, block);
        if (law is YawLaw.BeiDou2 or YawLaw.BeiDou2MaybeSteering or YawLaw.Qzs1)
        {
            double beyondSwitchDeg = double.RadiansToDegrees(beta) - (law == YawLaw.Qzs1 ? QzssSwitchDeg : BeiDouSwitchDeg);
            bool isModeKnown = Math.Abs(beyondSwitchDeg) > (law == YawLaw.Qzs1 ? QzssSwitchMarginDeg : BeiDouSwitchMarginDeg)
                && (beyondSwitchDeg > 0 || law != YawLaw.BeiDou2MaybeSteering);
            bool modesAgree = steeredY.Dot(unsteeredY) > Math.Cos(YawTurn.ToleranceRad);
            return From(beyondSwitchDeg > 0 ? steeredY : unsteeredY, down, isModeKnown || modesAgree);
        }

        double sunBelow = toSun.Dot(down);
        bool isNight = sunBelow > 0;
        double pastMiddle = Math.Atan2(isNight ? toSun.Dot(forward) : -toSun.Dot(forward), Math.Abs(sunBelow));
        var turn = new YawTurn(beta, pastMiddle, isNight, momentum.Length / position.Dot(position), position.Length);
        return From(steeredY, down, !law.Departs(turn));
    }

    private static Attitude From(Ecef y, Ecef z, bool isSure) => new(Cross(y, z), y, z, isSure);
}
