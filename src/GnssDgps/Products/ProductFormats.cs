using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.TextFormats;

namespace GnssDgps.Products;

/// <summary>Recognises a product by its content and hands it to its reader.</summary>
internal static class ProductFormats
{
    /// <summary>The kind of product that begins with these bytes, if any.</summary>
    public static ProductKind? Recognise(ReadOnlySpan<byte> head)
    {
        foreach (Range range in head.SplitAny("\r\n"u8))
        {
            // Any text might have ERP's first line.
            ProductKind? kind = KindOfFirstLine(head[range]);
            if (BeginsFile(head[range]) && (kind != ProductKind.EarthRotation || head[range.End..].IndexOf("MJD"u8) >= 0))
            {
                return kind;
            }
        }

        return BlqReader.Recognises(head) ? ProductKind.OceanLoading : null;
    }

    /// <summary>Whether a line is the first of a product or of any RINEX file.</summary>
    public static bool BeginsFile(ReadOnlySpan<byte> line) => VersionLine.Begins(line) || KindOfFirstLine(line) is not null;

    /// <summary>The kind of product that has this first line, if any.</summary>
    public static ProductKind? KindOfFirstLine(ReadOnlySpan<byte> line) => line switch
    {
        _ when Sp3Reader.Begins(line) => ProductKind.Orbits,
        _ when BiasReader.Begins(line) => ProductKind.Biases,
        _ when ErpReader.Begins(line) => ProductKind.EarthRotation,
        _ when VersionLine.Begins(line) && VersionLine.TryParse(line, out VersionLine version) =>
            version.FileType switch { 'C' => ProductKind.Clocks, 'M' => ProductKind.Weather, _ => null },
        _ => null,
    };

    /// <summary>What a message calls a file of a kind.</summary>
    public static string Describe(ProductKind kind) => kind switch
    {
        ProductKind.Orbits => "an SP3 file of precise orbits",
        ProductKind.Clocks => "a RINEX file of clock data",
        ProductKind.Biases => "a SINEX file of biases",
        ProductKind.OceanLoading => "a BLQ file of ocean loading",
        ProductKind.Weather => "a RINEX file of weather data",
        _ => "an ERP file of the Earth's rotation",
    };

    public static ProductReader ReaderOf(ProductKind kind, LineReader lines, ReadingLog log) => kind switch
    {
        ProductKind.Orbits => new Sp3Reader(lines, log),
        ProductKind.Clocks => new ClockReader(lines, log),
        ProductKind.Biases => new BiasReader(lines, log),
        ProductKind.OceanLoading => new BlqReader(lines, log),
        ProductKind.Weather => new WeatherReader(lines, log),
        _ => new ErpReader(lines, log),
    };
}
