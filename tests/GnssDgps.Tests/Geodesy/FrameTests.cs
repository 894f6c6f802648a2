using System.Globalization;
using GnssDgps.Geodesy;

namespace GnssDgps.Tests.Geodesy;

public class FrameTests
{
    /// <summary>Each row has the EPSG operations that lead there, the direct one where there is one; a minus runs one backwards.</summary>
    [TheoryNeeding("cct")]
    [InlineData("ITR88", RegionalFrame.Etrf2014, 1990, "8069 8366")]
    [InlineData("ITRF89", RegionalFrame.Etrf2000, 1991, "7942")]
    [InlineData("ITR90", RegionalFrame.Etrf2014, 1992, "8878")]
    [InlineData("ITR91", RegionalFrame.Etrf2000, 1993, "7944")]
    [InlineData("ITR92", RegionalFrame.Etrf2000, 1994, "7945")]
    [InlineData("ITR93", RegionalFrame.Etrf2000, 1995, "7946")]
    [InlineData("ITR94", RegionalFrame.Etrf2014, 1997, "8874")]
    [InlineData("ITR96", RegionalFrame.Nad83Csrs, 1998, "8259")]
    [InlineData("ITR97", RegionalFrame.Nad83Csrs, 2000, "8260")]
    [InlineData("IGS97", RegionalFrame.Etrf2000, 2000, "7949")]
    [InlineData("IGS00", RegionalFrame.Nad83Csrs, 2002, "8261")]
    [InlineData("IGb00", RegionalFrame.Etrf2000, 2005, "7941")]
    [InlineData("IGS05", RegionalFrame.Nad83Csrs, 2009, "9227")]
    [InlineData("IGS05", RegionalFrame.Etrf2014, 2009, "8870")]
    [InlineData("IGS08", RegionalFrame.Etrf2000, 2012, "7951")]
    [InlineData("IGb08", RegionalFrame.Nad83Of2011, 2016, "7807")]
    [InlineData("IGb08", RegionalFrame.Nad83Csrs, 2019, "8264")]
    [InlineData("IGb08", RegionalFrame.Gda2020, 2015, "7790 8049")]
    [InlineData("IGS14", RegionalFrame.Etrf2000, 2018, "8405")]
    [InlineData("IGS14", RegionalFrame.Nad83Csrs, 2018, "8265")]
    [InlineData("IGb14", RegionalFrame.Nad83Of2011, 2021, "8970")]
    [InlineData("ITRF2014", RegionalFrame.Etrf2014, 2021, "8880")]
    [InlineData("IGS20", RegionalFrame.Etrf2000, 2024, "-9991 8405")]
    [InlineData("IGb20", RegionalFrame.Gda2020, 2025, "-9991 8049")]
    [InlineData("IGc20", RegionalFrame.Nad83Of2011, 2026, "-9991 8970")]
    [InlineData("WGS84", RegionalFrame.Etrf2000, 2008, "7941")]
    [InlineData("WGS84", RegionalFrame.Nad83Of2011, 2019, "7807")]
    [InlineData("WGS84", RegionalFrame.Etrf2014, 2025, "-9991 8366")]
    public void A_conversion_is_within_a_millimetre_of_proj(string source, RegionalFrame target, int year, string operations)
    {
        var random = new Random(year);
        Ecef Anywhere() => new Geodetic(random.Next(-90, 91), random.Next(-180, 180), random.Next(4000)).ToEcef();
        (Ecef Position, double Year)[] points = [.. Enumerable.Range(0, 50).Select(_ => (Anywhere(), year + random.NextDouble()))];

        Ecef[] expected = Cct.Transform(points, operations);

        double[] offM = [.. points.Zip(expected, (point, proj) =>
            (RegionalDatum.Of(target).From(Itrf.Named(source, point.Year)!, point.Position, point.Year) - proj).Length)];
        offM.Should().HaveCount(50).And.OnlyContain(each => each < 0.001, offM.Max().ToString(CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("")]
    [InlineData("UNDEF")]
    [InlineData("IGS26")]
    [InlineData("ITRF")]
    [InlineData("PZ-90")]
    [InlineData("ETRF2000")]
    public void An_unknown_frame_is_not_guessed(string name) => Itrf.Named(name, 2020).Should().BeNull();

    [Theory]
    [InlineData("Lisbon", RegionalFrame.Etrf2000, 38.7, -9.1, true, true)]
    [InlineData("Ny-Ålesund", RegionalFrame.Etrf2000, 78.9, 11.9, true, true)]
    [InlineData("Rome", RegionalFrame.Etrf2014, 41.9, 12.5, true, true)]
    [InlineData("Athens", RegionalFrame.Etrf2000, 38.0, 23.7, true, false)]
    [InlineData("Algiers", RegionalFrame.Etrf2000, 36.7, 3.1, true, false)]
    [InlineData("Ottawa", RegionalFrame.Etrf2000, 45.4, -75.7, false, false)]
    [InlineData("Ottawa", RegionalFrame.Nad83Csrs, 45.4, -75.7, true, true)]
    [InlineData("Vancouver", RegionalFrame.Nad83Csrs, 49.3, -123.1, true, true)]
    [InlineData("Miami", RegionalFrame.Nad83Csrs, 25.8, -80.2, false, true)]
    [InlineData("Attu", RegionalFrame.Nad83Of2011, 52.9, 173.2, true, true)]
    [InlineData("Los Angeles", RegionalFrame.Nad83Of2011, 34.1, -118.2, true, false)]
    [InlineData("Honolulu", RegionalFrame.Nad83Of2011, 21.3, -157.9, true, false)]
    [InlineData("San Juan", RegionalFrame.Nad83Of2011, 18.5, -66.1, true, false)]
    [InlineData("Darwin", RegionalFrame.Gda2020, -12.5, 130.8, true, true)]
    [InlineData("Hobart", RegionalFrame.Gda2020, -42.9, 147.3, true, true)]
    [InlineData("Christchurch", RegionalFrame.Gda2020, -43.5, 172.6, true, false)]
    public void Area_and_plate_are_told_apart(
        string town, RegionalFrame frame, double latitude, double longitude, bool inArea, bool onPlate)
    {
        var datum = RegionalDatum.Of(frame);
        var place = new Geodetic(latitude, longitude, 0);

        (datum.Area.Contains(place), datum.Plate.Contains(place)).Should().Be((inArea, onPlate), town);
    }
}
