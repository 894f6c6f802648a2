namespace GnssDgps.Products.Geoids;

/// <summary>Where an image's pixels lie, by GeoTIFF 1.1.</summary>
/// <param name="Layout">The nodes.</param>
/// <param name="StartsInTheSouth">Whether the image's first row is its southernmost, which is rare.</param>
internal sealed record Georeference(GridLayout Layout, bool StartsInTheSouth)
{
    private const int ModelTypeKey = 1024;
    private const int GeographicModel = 2;
    private const int RasterTypeKey = 1025;
    private const int PixelIsArea = 1;
    private const int AngularUnitsKey = 2054;
    private const int Degree = 9102;
    private const int SuppliersDegree = 9122;

    public static Georeference Of(TiffDirectory image)
    {
        if (Key(image, ModelTypeKey) is not (null or GeographicModel))
        {
            throw image.File.NoGeoid("an elevation model (DEM) or another raster in map coordinates");
        }

        if (Key(image, AngularUnitsKey) is { } unit and not (Degree or SuppliersDegree))
        {
            throw UndulationGrid.Unusable(image.File.Name, $"The grid's angles are in EPSG unit {unit}. Use a grid in degrees.");
        }

        Transform transform = TransformOf(image);
        int rows = image.Integer(TiffTag.ImageLength);

        // An area's value belongs to its centre. Like PROJ, take pixels for points where the file does not say.
        double shift = Key(image, RasterTypeKey) == PixelIsArea ? 0.5 : 0;
        double firstDeg = transform.LatitudeDeg + (shift * transform.DegPerRow);
        double lastDeg = firstDeg + ((rows - 1.0) * transform.DegPerRow);
        var layout = new GridLayout(
            Math.Min(firstDeg, lastDeg), transform.LongitudeDeg + (shift * transform.DegPerColumn),
            Math.Abs(transform.DegPerRow), transform.DegPerColumn, rows, image.Integer(TiffTag.ImageWidth));
        return layout.IsOnEarth
            ? new Georeference(layout, transform.DegPerRow > 0)
            : throw image.File.NoGeoid("a raster whose pixels do not form a grid of latitude and longitude");
    }

    private static Transform TransformOf(TiffDirectory image)
    {
        if (image.Count(TiffTag.ModelPixelScale) > 0)
        {
            // A tie point is a column, a row and a level, then their longitude, latitude and height.
            double Tie(int index) => image.Number(TiffTag.ModelTiepoint, index);
            double perColumn = image.Number(TiffTag.ModelPixelScale, 0);
            double perRow = -image.Number(TiffTag.ModelPixelScale, 1);
            return new Transform(Tie(4) - (Tie(1) * perRow), Tie(3) - (Tie(0) * perColumn), perRow, perColumn);
        }

        if (image.Count(TiffTag.ModelTransformation) == 0)
        {
            throw image.File.NoGeoid("a TIFF image with no coordinates");
        }

        double Matrix(int row, int column) => image.Number(TiffTag.ModelTransformation, (4 * row) + column);
        return Matrix(0, 1) == 0 && Matrix(1, 0) == 0
            ? new Transform(Matrix(1, 3), Matrix(0, 3), Matrix(1, 1), Matrix(0, 0))
            : throw image.File.NoGeoid("a rotated raster");
    }

    /// <summary>After a header of four numbers, each key has four: its number, where its value is, a count and the value.</summary>
    private static int? Key(TiffDirectory image, int key)
    {
        for (int at = 4; at + 3 < Math.Min(image.Count(TiffTag.GeoKeyDirectory), ushort.MaxValue); at += 4)
        {
            if (image.Number(TiffTag.GeoKeyDirectory, at) == key)
            {
                return (int)image.Number(TiffTag.GeoKeyDirectory, at + 3);
            }
        }

        return null;
    }

    /// <summary>The place of the raster's origin, and the steps from it.</summary>
    private readonly record struct Transform(double LatitudeDeg, double LongitudeDeg, double DegPerRow, double DegPerColumn);
}
