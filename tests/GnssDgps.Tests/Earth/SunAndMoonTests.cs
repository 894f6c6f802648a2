using System.Globalization;
using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Earth;

public class SunAndMoonTests
{
    /// <summary>Kilometres, from ERFA 2.0's epv00, moon98 and c2t06a.</summary>
    [Theory]
    [InlineData("1997-04-06T03:00", -106436688, 103944293, 16775381, -173599, 317218, -4738)]
    [InlineData("2009-06-30T18:00", 2456919, -139842684, 59738730, 368527, 77241, -96319)]
    [InlineData("2020-06-25T09:00", 97379662, 100024113, 60316122, -63721, 352411, 110920)]
    [InlineData("2026-04-30T12:00", 145632349, -1573833, 38657273, -373799, 102309, -94900)]
    public void They_stand_where_ERFA_has_them(string time, double sunX, double sunY, double sunZ, double moonX, double moonY, double moonZ)
    {
        SunAndMoon bodies = SunAndMoon.At(GpsTime.FromCalendar(DateTime.Parse(time, CultureInfo.InvariantCulture)));
        Ecef sun = new Ecef(sunX, sunY, sunZ) * 1000;
        Ecef moon = new Ecef(moonX, moonY, moonZ) * 1000;

        ((bodies.Sun - sun).Length / sun.Length).Should().BeLessThan(double.DegreesToRadians(1.0 / 60));
        ((bodies.Moon - moon).Length / moon.Length).Should().BeLessThan(double.DegreesToRadians(2.0 / 60));
    }
}
