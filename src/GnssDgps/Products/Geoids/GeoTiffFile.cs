using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Products.Geoids;

/// <summary>Reads a geoid in PROJ's profile of GeoTIFF, "Geodetic TIFF grids". The file is held as it is, still packed.</summary>
internal static class GeoTiffFile
{
    private const string GeoidType = "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL";

    /// <summary>The subfile types of a grid: a full image, or a page. Others are overviews and masks.</summary>
    private const int FullImage = 0;
    private const int Page = 2;

    /// <summary>The file's grids in its order, in which a sub-grid follows its parent.</summary>
    /// <param name="stream">The content.</param>
    /// <param name="expectedBytes">What may be set aside at first.</param>
    /// <param name="name">What messages call it.</param>
    /// <exception cref="InputFileException">The content is no such grid.</exception>
    public static UndulationGrid[] Read(Stream stream, long expectedBytes, string name)
    {
        var file = new TiffFile(ReadAll(stream, expectedBytes, name), name);
        List<UndulationGrid> grids = [];
        string? type = null;
        int band = 0;
        long nodes = 0;
        long blocks = 0;
        foreach (TiffDirectory image in file.Directories().Where(each => each.Integer(TiffTag.NewSubfileType, 0) is FullImage or Page))
        {
            // Later grids may leave out what the first has said.
            var metadata = new GdalMetadata(image);
            type = metadata.Type ?? type;
            band = metadata.BandDescribedAs("geoid_undulation") ?? band;
            RequireGeoid(file, type ?? TypeByBands(metadata), metadata.Text("UNITTYPE", band));

            var place = Georeference.Of(image);
            var samples = new TiffSamples(image);
            double scale = metadata.Number("SCALE", band) ?? 1;
            var values = new TiffBand(image, samples, band, ToMetres(image, scale, metadata.Number("OFFSET", band) ?? 0));
            nodes += values.NodeCount;
            blocks += values.BlockCount;
            InputLimits.GeoidBlocks.Check(blocks, name);
            if (nodes > InputLimits.GeoidNodes)
            {
                throw UndulationGrid.Unusable(name, $"The grid has more than {InputLimits.GeoidNodes:N0} nodes. Cut it to your region.");
            }

            float NodeM(int row, int column) => values.At(place.StartsInTheSouth ? row : place.Layout.Rows - 1 - row, column);
            var grid = new UndulationGrid(place.Layout, NodeM, UsesPartialCells: true);
            bool isInWholeMetres = samples.IsInteger && scale == 1;
            if (type is null && (isInWholeMetres || Terrain.Resembles(grid)))
            {
                throw file.NoGeoid("an elevation model (DEM), to judge by its values");
            }

            grids.Add(grid);
        }

        return grids.Count > 0 ? [.. grids] : throw file.Damaged("it holds only overviews or masks");
    }

    private static ArraySegment<byte> ReadAll(Stream stream, long expectedBytes, string name)
    {
        InputLimits.GeoidBytes.Check(expectedBytes, name);
        byte[] bytes = [];
        int filled = 0;
        for (long room = expectedBytes + 1; filled == bytes.Length; room *= 2)
        {
            Array.Resize(ref bytes, (int)Math.Min(room, InputLimits.GeoidBytes.Most + 1));
            filled += stream.ReadAtLeast(bytes.AsSpan(filled), bytes.Length - filled, throwOnEndOfStream: false);
            InputLimits.GeoidBytes.Check(filled, name);
        }

        return new ArraySegment<byte>(bytes, 0, filled);
    }

    private static string TypeByBands(GdalMetadata metadata) =>
        metadata.BandDescribedAs("latitude_offset") is null ? GeoidType : "HORIZONTAL_OFFSET";

    private static void RequireGeoid(TiffFile file, string type, string? unit)
    {
        if (type != GeoidType)
        {
            throw file.NoGeoid(type switch
            {
                "HORIZONTAL_OFFSET" or "GEOGRAPHIC_3D_OFFSET" => "a horizontal shift grid",
                "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL" => "a grid of shifts between two height systems",
                _ => $"a grid of the type '{Shortened(type)}'",
            });
        }

        if (unit?.ToUpperInvariant() is not (null or "" or "M" or "METRE" or "METER" or "METRES" or "METERS"))
        {
            throw UndulationGrid.Unusable(file.Name, $"The grid's values are in '{Shortened(unit)}'. Use a geoid grid in metres.");
        }
    }

    private static string Shortened(string text) =>
        string.Concat(text.Where(each => !char.IsControl(each)).Take(InputLimits.QuotedCharacters));

    /// <summary>The mark for no data is a stored number, before scale and offset.</summary>
    private static Func<double, float> ToMetres(TiffDirectory image, double scale, double offsetM)
    {
        double noData = double.NaN;
        if (image.Text(TiffTag.GdalNoData) is { Length: > 0 } text
            && !double.TryParse(text, CultureInfo.InvariantCulture, out noData))
        {
            noData = text.Contains("inf", StringComparison.OrdinalIgnoreCase)
                ? double.NaN
                : throw image.File.Damaged("its mark for no data is not a number");
        }

        return stored => (float)stored == (float)noData ? float.NaN : (float)(offsetM + (scale * stored));
    }
}
