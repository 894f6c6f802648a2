using GnssDgps.Geodesy;

namespace GnssDgps.Antennas;

/// <summary>The phase that a circularly polarised carrier gains as two antennas turn against each other (Wu and others 1993).</summary>
internal static class WindUp
{
    /// <summary>
    /// The cycles by which a carrier range is expected to be longer, in (-0.5, 0.5]; the caller keeps count of whole turns.
    /// The receiver's antenna is level, with its mark to the north.
    /// </summary>
    public static double Cycles(in Attitude attitude, Ecef receiverToSatelliteUnit, in LocalFrame receiver)
    {
        Ecef travel = receiverToSatelliteUnit * -1;
        Ecef north = receiver.ToEcef(new Enu(0, 1, 0));
        Ecef west = receiver.ToEcef(new Enu(-1, 0, 0));
        Ecef sendingDipole = Across(attitude.X, travel) - Directions.Cross(travel, attitude.Y);
        Ecef receivingDipole = Across(north, travel) + Directions.Cross(travel, west);
        double sin = travel.Dot(Directions.Cross(sendingDipole, receivingDipole));
        double cycles = Math.Atan2(sin, sendingDipole.Dot(receivingDipole)) / Math.Tau;
        return cycles <= -0.5 ? 0.5 : cycles;
    }

    private static Ecef Across(Ecef axis, Ecef travel) => axis - (travel * travel.Dot(axis));
}
