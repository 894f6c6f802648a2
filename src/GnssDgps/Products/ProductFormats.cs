using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Rinex;

namespace GnssDgps.Products;

/// <summary>Recognises a product by its content and hands it to its reader.</summary>
internal static class ProductFormats
{
    /// <summary>The kind of product that begins with these bytes, if any.</summary>
    public static ProductKind? Recognise(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> text = head.TrimStart(" \t\r\n"u8);
        ReadOnlySpan<byte> line = LineEnds.Find(text) is >= 0 and int end ? text[..end] : text;
        return KindOfFirstLine(line) switch
        {
            ProductKind.EarthRotation when head.IndexOf("MJD"u8) < 0 => null,
            null when !VersionLine.Begins(head) && BlqReader.Recognises(text) => ProductKind.OceanLoading,
            var kind => kind,
        };
    }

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

    /// <summary>Reads a file that was recognised as <paramref name="kind"/>, and any that are joined to its end.</summary>
    /// <exception cref="InputFileException">No record can be read, or a limit is passed.</exception>
    public static List<ProductContent> Read(InputBuffer input, string name, ProductKind kind)
    {
        var lines = new LineReader(input, name);
        var log = new ReadingLog(name);
        List<ProductContent> contents = [];
        InputFileException? firstRefusal = null;
        while (!lines.AtEnd && lines.Current.IsBlank())
        {
            lines.Advance();
        }

        long records = 0;
        for (int headers = 1; !lines.AtEnd; headers++)
        {
            long first = lines.Number;
            InputLimits.ProductHeaders.Check(headers, name, first);
            try
            {
                if (ReaderOf(KindOfFirstLine(lines.Current) ?? kind, lines, log).Read() is { } content)
                {
                    InputLimits.ProductRecords.Check(records += content.File.Records, name, lines.Number);
                    contents.Add(content);
                }
            }
            catch (InputFileException refusal) when (refusal.Code == ErrorCode.InvalidHeader)
            {
                // One bad header among joined files costs only its own records.
                firstRefusal ??= refusal;
                string cause = refusal.Message[Diagnostic.Locate(refusal.File, refusal.Line, "").Length..];
                log.Add(DiagnosticCode.DamagedRecord, refusal.Line, $"{cause} All under this header was left out.");
                while (!lines.AtEnd && (lines.Number == first || KindOfFirstLine(lines.Current) is null))
                {
                    lines.Advance();
                }
            }
        }

        if (contents.Count == 0)
        {
            throw input.Fault is { } cause
                ? new InputFileException(ErrorCode.FileUnreadable, name, null, $"The file cannot be unpacked: {cause.Message}", cause)
                : firstRefusal ?? NothingRead(log, kind);
        }

        if (input.Fault is { } fault)
        {
            log.Restate(
                DiagnosticCode.TruncatedFile,
                lines.Number,
                $"The file cannot be unpacked beyond this line; the whole records before it were kept. {fault.Message}");
        }

        contents[0] = contents[0] with { File = contents[0].File with { Diagnostics = log.ToDiagnostics() } };
        return contents;
    }

    private static ProductReader ReaderOf(ProductKind kind, LineReader lines, ReadingLog log) => kind switch
    {
        ProductKind.Orbits => new Sp3Reader(lines, log),
        ProductKind.Clocks => new ClockReader(lines, log),
        ProductKind.Biases => new BiasReader(lines, log),
        ProductKind.OceanLoading => new BlqReader(lines, log),
        ProductKind.Weather => new WeatherReader(lines, log),
        _ => new ErpReader(lines, log),
    };

    private static InputFileException NothingRead(ReadingLog log, ProductKind kind)
    {
        if ((log.First(DiagnosticCode.DamagedRecord) ?? log.First(DiagnosticCode.TruncatedFile)) is { } damage)
        {
            return new InputFileException(ErrorCode.FileUnreadable, log.File, damage.Line, $"No record can be read. {damage.Message}");
        }

        string skipped = string.Concat(log.ToDiagnostics().Select(note => $" {note.Message}"));
        return new InputFileException(ErrorCode.EmptyFile, log.File, null, $"This is {Describe(kind)} with no record of use.{skipped}");
    }
}
