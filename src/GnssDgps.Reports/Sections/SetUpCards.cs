using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Reports.Drawing;

namespace GnssDgps.Reports.Sections;

/// <summary>The verdict's lists of facts: the files, the base and the coordinate systems, and the static position.</summary>
internal static class SetUpCards
{
    public static void WriteSetUp(Page page)
    {
        Markup html = page.Html;
        DgpsResult result = page.Result;
        static string Antenna(Enu offset) => offset.Horizontal == 0 ? $"{Words.Number(offset.Up)} m" : Words.Axes(offset);
        static string Type(string name, IReadOnlyList<AntennaMatch> found) =>
            found.Count > 0 ? $"Antenna {string.Join(", then ", found)}" : name.Length == 0 ? "" : $"Type: {name}";
        html.Raw("<dl>");
        string names = string.Join(" · ", new[] { result.Rover.MarkerName, result.Rover.ReceiverType }.Where(text => text.Length > 0));
        Fact(html, result.HasBase ? "Rover" : "Receiver", FileNames(result.RoverName), names);
        if (result.Base is { RecordingName: [_, ..] baseName })
        {
            Fact(html, "Base", FileNames(baseName));
        }

        if (result.HasBase)
        {
            Fact(html, "Base position", result.Base is null ? "Not known" : Words.Place(result.Base.Marker), result.Base?.Source switch
            {
                BasePositionSource.Given => "As given",
                BasePositionSource.File => "From the base's file; not known to be surveyed",
                BasePositionSource.Averaged => "Averaged from the base's own solutions; metres off",
                BasePositionSource.Moving => "The base moves. This is its standalone position at the start",
                BasePositionSource.Corrections => "From the corrections",
                BasePositionSource.PreciseProducts => "Located from the base's whole recording, with precise products",
                BasePositionSource.Sbas => "Located from the base's whole recording, with SBAS",
                _ => "The corrections do not state it",
            });
        }

        if (result.Base is { Covariance: { } ofBase } located)
        {
            Fact(html, "Base X, Y, Z", $"{located.Marker}\u00A0m", $"σ {Words.Axes(ofBase.StandardDeviation)}");
        }

        if (result.Frame is { } frame)
        {
            Fact(html, "Frame", frame.ToString());
        }

        if (result.Base is { } site)
        {
            Fact(html, "Base antenna height", Antenna(site.AntennaOffset), Type(site.AntennaType, result.BaseAntennas));
        }

        string antennaName = result.HasBase ? "Rover antenna height" : "Antenna height";
        Fact(html, antennaName, Antenna(result.Rover.AntennaOffset), Type(result.Rover.AntennaType, result.RoverAntennas));
        if (result.Base is { Marker: var marker }
            && Extent.Of(page.Epochs.Select(epoch => (epoch.Position - marker)?.Length ?? double.NaN)) is { IsEmpty: false } distance)
        {
            Fact(
                html,
                "Distance to base",
                string.Join(" to ", new[] { Words.Length(distance.Least), Words.Length(distance.Most) }.Distinct()));
        }

        if (page.Options.KnownPosition is { } known)
        {
            Fact(html, "Known position", Words.Place(known));
        }

        WriteSystems(page);
        html.Raw("</dl>").Note(result.HasBase
            ? "Positions are of the markers, below the antennas."
            : "Positions are of the marker, below the antenna.");
    }

    public static void WriteStatic(Page page, StaticSolution atRest)
    {
        Markup html = page.Html.Raw("<dl>");
        string basis = $"{page.Name(atRest.Quality)}, from {Words.Count(atRest.EpochCount, "epoch")}";
        Fact(html, "Position", Words.Place(atRest.Position), basis);
        WriteInUsersSystems(page, atRest.Position);
        Fact(html, "Earth-fixed X, Y, Z", $"{atRest.Position}\u00A0m");
        Fact(html, "Standard deviation", Words.Axes(atRest.Covariance.StandardDeviation));
        if (page.Result.HasBase && page.Result.AbsoluteCovariance(atRest.Covariance) is { } absolute)
        {
            Fact(html, "Absolute", Words.Axes(absolute.StandardDeviation), "With the standard deviation of the located base");
        }

        if (page.Options.KnownPosition is { } known)
        {
            Fact(html, "From the known position", Words.Axes(atRest.Position.RelativeTo(known)));
        }

        html.Raw("</dl>");
    }

    /// <summary>A recording of several files is named by all their paths.</summary>
    private static string FileNames(string name) => File.Exists(name) || !name.Contains(", ", StringComparison.Ordinal)
        ? Path.GetFileName(name)
        : string.Join(", ", name.Split(", ").Select(Path.GetFileName));

    private static void WriteSystems(Page page)
    {
        if (page.Options.Export?.Grid is { } grid)
        {
            string datum = page.Result.Frame is { } frame ? $"Positions are in {frame}" : "The base's datum is taken to be the grid's";
            Fact(page.Html, "Grid", grid.ToString(), datum);
        }

        if (page.Options.Export?.Geoid is { } geoid)
        {
            string detail = "In the camera lists and the columns that say so. This page's heights are above the ellipsoid";
            Fact(page.Html, "Heights", $"Above sea level, by {Path.GetFileName(geoid.Name)}", detail);
        }
        else
        {
            Fact(page.Html, "Heights", "Above the ellipsoid", "Not above sea level, which takes a geoid grid");
        }
    }

    private static void WriteInUsersSystems(Page page, Ecef position)
    {
        Geodetic place = position.ToGeodetic();
        if (page.Options.Export?.Grid is { } grid)
        {
            (double easting, double northing) = grid.Project(place);
            Fact(page.Html, "Easting, northing", $"{Words.Number(easting)}, {Words.Number(northing)}", grid.ToString());
        }

        if (page.Options.Export?.Geoid?.UndulationM(place.LatitudeDeg, place.LongitudeDeg) is double undulationM)
        {
            Fact(page.Html, "Height above sea level", $"{Words.Number(place.HeightM - undulationM)}\u00A0m");
        }
    }

    private static void Fact(Markup html, string name, string value, string detail = "") =>
        html.Add($"<dt>{name}</dt><dd>{value}<small>{detail}</small></dd>\n");
}
