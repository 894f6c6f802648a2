using GnssDgps.Antennas;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Tests.Antennas;

public class AttitudeTests
{
    private const double GpsRadiusM = 26_560e3;
    private const double GeosynchronousRadiusM = 42_164e3;

    /// <summary>Bar-Sever's nominal yaw is atan2(-tan β, sin μ), from the direction of flight and about the downward axis.</summary>
    [Theory]
    [InlineData(30, 90, -30)]
    [InlineData(30, 180, -90)]
    [InlineData(-45, 270, 135)]
    [InlineData(10, 30, -19.43)]
    public void A_satellite_steers_its_x_axis_towards_the_Sun(double betaDeg, double pastMidnightDeg, double yawDeg)
    {
        var orbit = new Orbit("G01", "BLOCK IIF", GpsRadiusM, betaDeg);

        orbit.YawDeg(pastMidnightDeg).Should().BeApproximately(yawDeg, 0.02);
        orbit.At(pastMidnightDeg).IsSure.Should().BeTrue();
        (orbit.At(pastMidnightDeg).Z + orbit.Direction(pastMidnightDeg)).Length.Should().BeLessThan(1e-12);
    }

    [Theory]
    [InlineData("C01", "BEIDOU-2G", 1, 20, 0)]
    [InlineData("C60", "", 1, 20, 0)]
    [InlineData("C08", "BEIDOU-2I", 55, 2, 0)]
    [InlineData("C08", "BEIDOU-2I", 55, 6, 90)]
    [InlineData("C38", "BEIDOU-3I", 55, 3.5, 90)]
    [InlineData("J01", "QZSS", 41, 10, 180)]
    [InlineData("J02", "QZSS-2I", 41, 10, 90)]
    public void Some_satellites_do_not_steer(string satellite, string block, double inclinationDeg, double betaDeg, double noonYawDeg)
    {
        var orbit = new Orbit(satellite, block, GeosynchronousRadiusM, betaDeg, inclinationDeg);

        Math.Abs(orbit.YawDeg(180)).Should().BeApproximately(noonYawDeg, 0.01);
        orbit.At(180).IsSure.Should().BeTrue();
    }

    [Theory]
    [InlineData("C08", 4)]
    [InlineData("C13", 2)]
    public void An_unknown_mode_is_sure_only_where_both_modes_agree(string satellite, double betaDeg)
    {
        var orbit = new Orbit(satellite, "BEIDOU-2I", GeosynchronousRadiusM, betaDeg);

        orbit.At(90).IsSure.Should().BeTrue();
        orbit.At(270).IsSure.Should().BeFalse();
    }

    /// <summary>
    /// Half a turn takes a IIR 15 minutes and a IIF 27, and a GPS satellite is in the shadow for up to 56. GLONASS turns in 12 minutes,
    /// and Galileo's FOC in 47. The last 20° of each do not count. No turn is too fast above 2.4° for a IIR, 4.4° for a IIF, 2° for
    /// GLONASS and 4.1° for Galileo.
    /// </summary>
    [Theory]
    [InlineData("G05", "BLOCK IIR-M", GpsRadiusM, 0.01, 180, 12, 15)]
    [InlineData("G05", "BLOCK IIR-M", GpsRadiusM, 0.01, 0, 12, 15)]
    [InlineData("G05", "BLOCK IIR-M", GpsRadiusM, 2.4, 0, 0, 0)]
    [InlineData("G01", "BLOCK IIF", GpsRadiusM, 0.01, 180, 23, 27)]
    [InlineData("G01", "BLOCK IIF", GpsRadiusM, 4.4, 180, 0, 0)]
    [InlineData("G01", "BLOCK IIF", GpsRadiusM, -0.5, 0, 54, 58)]
    [InlineData("G01", "BLOCK IIF", GpsRadiusM, 8, 0, 0, 0)]
    [InlineData("G08", "BLOCK IIA", GpsRadiusM, 0.01, 0, 84, 88)]
    [InlineData("G08", "BLOCK IIA", GpsRadiusM, 14.5, 0, 0, 0)]
    [InlineData("G08", "", GpsRadiusM, 0.01, 0, 84, 88)]
    [InlineData("G04", "BLOCK IIIA", GpsRadiusM, 4.8, 0, 0, 0)]
    [InlineData("R01", "GLONASS-M", 25_510e3, 0.01, 180, 8, 12)]
    [InlineData("R01", "GLONASS-M", 25_510e3, 2, 180, 0, 0)]
    [InlineData("R01", "GLONASS-M", 25_510e3, 5, 0, 27, 53)]
    [InlineData("E01", "GALILEO-2", 29_600e3, 0.01, 180, 23, 47)]
    [InlineData("E01", "GALILEO-2", 29_600e3, 4.1, 0, 0, 0)]
    [InlineData("E11", "GALILEO-1", 29_600e3, 0.01, 0, 20, 70)]
    [InlineData("E11", "GALILEO-1", 29_600e3, 2, 0, 0, 0)]
    [InlineData("C19", "BEIDOU-3M-CAST", 27_906e3, 0.01, 0, 13, 26)]
    [InlineData("C25", "BEIDOU-3M-SECM", 27_906e3, 3, 0, 0, 0)]
    public void A_turn_is_unsure_for_one_stretch_of_its_published_length(
        string satellite, string block, double radiusM, double betaDeg, double middleDeg, double leastMinutes, double mostMinutes)
    {
        var orbit = new Orbit(satellite, block, radiusM, betaDeg);
        double stepDeg = double.RadiansToDegrees(orbit.RadPerS * 6);

        int[] tenths = [.. Enumerable.Range(-1200, 2400).Where(tenth => !orbit.At(middleDeg + (tenth * stepDeg)).IsSure)];

        (tenths.Length / 10.0).Should().BeInRange(leastMinutes, mostMinutes);
        tenths.Should().Equal(Enumerable.Range(tenths.FirstOrDefault(), tenths.Length));
    }

    [Theory]
    [InlineData("G05", "BLOCK IIR-M", 180, 3)]
    [InlineData("G08", "BLOCK IIA", 0, 20)]
    [InlineData("R01", "GLONASS-M", 0, -10)]
    public void GPS_turns_late_and_GLONASS_early(string satellite, string block, double middleDeg, double unsureDeg)
    {
        var orbit = new Orbit(satellite, block, GpsRadiusM, 0.2);

        orbit.At(middleDeg + unsureDeg).IsSure.Should().BeFalse();
        orbit.At(middleDeg - unsureDeg).IsSure.Should().BeTrue();
    }

    /// <summary>
    /// A right-handed field that comes straight down turns clockwise, seen from above. A satellite that turns the same way sends
    /// each phase sooner, which shortens the range.
    /// </summary>
    [Theory]
    [InlineData(0, 0)]
    [InlineData(90, -0.25)]
    [InlineData(-45, 0.125)]
    [InlineData(200, 160 / 360.0)]
    public void A_satellite_that_turns_with_its_field_seems_nearer(double azimuthOfXDeg, double cycles)
    {
        var place = new LocalFrame(new Geodetic(40, 20, 0).ToEcef());
        (double sin, double cos) = double.SinCosPi(azimuthOfXDeg / 180);
        Ecef up = place.ToEcef(new Enu(0, 0, 1));
        var attitude = new Attitude(place.ToEcef(new Enu(sin, cos, 0)), place.ToEcef(new Enu(cos, -sin, 0)), up * -1, true);

        WindUp.Cycles(attitude, up, place).Should().BeApproximately(cycles, 1e-9);
    }

    /// <summary>A circular orbit whose midnight is on the x axis.</summary>
    private sealed record Orbit(string Satellite, string Block, double RadiusM, double BetaDeg, double InclinationDeg = 55)
    {
        public double RadPerS => Math.Sqrt(3.986004418e14 / Math.Pow(RadiusM, 3));

        private Ecef Normal => new(0, -double.SinPi(InclinationDeg / 180), double.CosPi(InclinationDeg / 180));

        public Ecef Direction(double pastMidnightDeg)
        {
            (double sin, double cos) = double.SinCosPi(pastMidnightDeg / 180);
            return new Ecef(cos, sin * Normal.Z, -sin * Normal.Y);
        }

        public Attitude At(double pastMidnightDeg)
        {
            Ecef position = Direction(pastMidnightDeg) * RadiusM;
            Ecef ground = new Ecef(-position.Y, position.X, 0) * Wgs84.RotationRadPerS;
            Ecef velocity = (Direction(pastMidnightDeg + 90) * (RadiusM * RadPerS)) - ground;
            Ecef sun = (Direction(180) * double.CosPi(BetaDeg / 180)) + (Normal * double.SinPi(BetaDeg / 180));
            return Attitude.Of(SatelliteId.Parse(Satellite), Block, position, velocity, sun * 1.496e11);
        }

        public double YawDeg(double pastMidnightDeg)
        {
            Ecef x = At(pastMidnightDeg).X;
            return double.RadiansToDegrees(Math.Atan2(-x.Dot(Normal), x.Dot(Direction(pastMidnightDeg + 90))));
        }
    }
}
