using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Grids;
using GnssDgps.Input;

namespace GnssDgps.Tests.Grids;

public class PrjFileTests
{
    private const string Site = """
        PROJCS["Quarry",GEOGCS["GCS_ETRS_1989",DATUM["D_ETRS_1989",SPHEROID["GRS_1980",6378137.0,298.257222101]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
        PARAMETER["False_Easting",5000.0],PARAMETER["False_Northing",2000.0],PARAMETER["Central_Meridian",9.5],
        PARAMETER["Scale_Factor",1.00002],PARAMETER["Latitude_Of_Origin",56.0],UNIT["Meter",1.0],AUTHORITY["EPSG","25832"]]
        """;

    [TheoryNeeding("projinfo", "gie")]
    [InlineData("WKT1_ESRI")]
    [InlineData("WKT1_GDAL")]
    [InlineData("WKT2:2019")]
    public void Each_dialect_gives_the_grid_of_the_code_that_proj_wrote_it_from(string dialect)
    {
        int[] codes = [25832, 2263, 2222, 3448, 2048, 6677];

        MapGrid[] grids =
            Array.ConvertAll(codes, code => Load(ExternalProgram.Run("projinfo", ["-q", "-o", dialect, $"EPSG:{code}"]).Output));

        ProjJudge.ShouldAgree([.. grids.Zip(codes.Select(ProjJudge.System))]);
        foreach ((MapGrid grid, MapGrid listed) in grids.Zip(codes.Select(MapGrid.FromEpsg)))
        {
            grid.DatumName.Should().Be(listed.DatumName);
            grid.UnitName.Should().Be(listed.UnitName);
            grid.ProjName.Should().StartWith(dialect == "WKT1_ESRI" ? "+proj=" : listed.ProjName);
        }
    }

    [FactNeeding("gie")]
    public void The_proj_string_of_a_file_is_the_same_grid_and_a_stale_code_is_dropped()
    {
        MapGrid[] grids =
        [
            Load(Site),
            Load(Changed("1.00002", "-1")
                .Replace("5000.0", "0", StringComparison.Ordinal).Replace("2000.0", "0", StringComparison.Ordinal)),
            Load(Changed("Transverse_Mercator", "Lambert_Conformal_Conic_1SP")
                .Replace("\"Meter\",1.0", "\"Foot\",0.3048", StringComparison.Ordinal)),
        ];

        grids.Should().OnlyContain(grid => grid.ProjName.StartsWith("+proj=", StringComparison.Ordinal));
        ProjJudge.ShouldAgree([.. grids.Select(grid => (grid, grid.ProjName))]);
    }

    [Theory]
    [InlineData("D_ETRS_1989", "D_OSGB_1936", ErrorCode.GridUnsupported, "OSGB36")]
    [InlineData("D_ETRS_1989\"", "Mine\",TOWGS84[-199,74,246,0,0,0,0]", ErrorCode.GridUnsupported, "datum Mine")]
    [InlineData("6378137.0", "6377397.155", ErrorCode.GridUnsupported, "shift")]
    [InlineData("Transverse_Mercator", "Cassini", ErrorCode.GridUnsupported, "line 2*projection Cassini")]
    [InlineData("Scale_Factor", "XY_Plane_Rotation", ErrorCode.GridUnsupported, "line 4*XY_Plane_Rotation")]
    [InlineData("1.00002", "-1", ErrorCode.GridUnsupported, "false origin")]
    [InlineData("9.5", "9,5", ErrorCode.UnknownGrid, "line 3*decimal comma")]
    [InlineData("1.00002", "0", ErrorCode.UnknownGrid, "no projection")]
    [InlineData("\"25832\"]]", "", ErrorCode.UnknownGrid, "ends before")]
    [InlineData("PROJCS", "LOCAL_CS", ErrorCode.UnknownGrid, "not projected")]
    [InlineData(Site, "", ErrorCode.UnknownGrid, "no well-known text")]
    public void A_refusal_names_the_file_and_the_cause(string part, string replacement, ErrorCode code, string cause) =>
        FluentActions.Invoking(() => Load(Changed(part, replacement)))
            .Should().Throw<InputFileException>().WithMessage($"site.prj*{cause}*").Which.Code.Should().Be(code);

    private static string Changed(string part, string replacement) => Site.Replace(part, replacement, StringComparison.Ordinal);

    private static MapGrid Load(string text) =>
        MapGrid.Load(InputSource.FromStream(new MemoryStream([.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)]), "site.prj"));
}
