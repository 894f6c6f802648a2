using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.TextFormats;

namespace GnssDgps.Products;

/// <summary>Reads a file of precise products, or several joined end to end, each under its own header.</summary>
internal sealed class JoinedProducts
{
    private readonly InputBuffer input;
    private readonly ReadingLog log;
    private readonly ProductKind firstKind;
    private readonly List<ProductContent> contents = [];
    private InputFileException? firstRefusal;
    private long records;

    /// <param name="input">Content that <see cref="ProductFormats.Recognise"/> knows.</param>
    /// <param name="name">What messages call it.</param>
    public JoinedProducts(InputBuffer input, string name)
    {
        this.input = input;
        firstKind = ProductFormats.Recognise(input.Peek(InputLimits.RecognitionBytes)).GetValueOrDefault();
        log = new ReadingLog(name);
        Lines = new LineReader(input, name);
    }

    public LineReader Lines { get; }

    /// <summary>Reads the products. The first has the diagnostics of all.</summary>
    /// <param name="stopsAtOtherRinex">Whether to stop at a header of observations or navigation data, or to skip what is under it.</param>
    /// <exception cref="InputFileException">The file ends with no record read, or a limit is passed.</exception>
    public List<ProductContent> Read(bool stopsAtOtherRinex)
    {
        // BLQ has no header.
        if (firstKind == ProductKind.OceanLoading)
        {
            ReadPart(firstKind);
        }

        for (int headers = 0; !Lines.AtEnd;)
        {
            if (ProductFormats.KindOfFirstLine(Lines.Current) is { } kind)
            {
                InputLimits.Headers.Check(++headers, log.File, Lines.Number);
                ReadPart(kind);
            }
            else if (stopsAtOtherRinex && VersionLine.Begins(Lines.Current))
            {
                break;
            }
            else
            {
                SkipLine();
            }
        }

        return Finish();
    }

    private void SkipLine()
    {
        if (!Lines.Current.IsBlank())
        {
            log.Unused(Lines.Number, "line of no product");
        }

        Lines.Advance();
    }

    private void ReadPart(ProductKind kind)
    {
        long first = Lines.Number;
        try
        {
            if (ProductFormats.ReaderOf(kind, Lines, log).Read() is { } content)
            {
                InputLimits.ProductRecords.Check(records += content.File.RecordCount, log.File, Lines.Number);
                contents.Add(content);
            }
        }
        catch (InputFileException refusal) when (refusal.Code == ErrorCode.InvalidHeader)
        {
            // One bad header among joined files costs only its own records.
            firstRefusal ??= refusal;
            string cause = refusal.Message[Diagnostic.Locate(refusal.File, refusal.Line, "").Length..];
            log.Add(DiagnosticCode.DamagedRecord, refusal.Line, $"{cause} All under this header was left out.");
            while (!Lines.AtEnd && (Lines.Number == first || !ProductFormats.BeginsFile(Lines.Current)))
            {
                Lines.Advance();
            }
        }
    }

    private List<ProductContent> Finish()
    {
        if (contents.Count == 0)
        {
            return Lines.AtEnd ? throw NothingRead() : contents;
        }

        if (Lines.AtEnd && input.Fault is { } fault)
        {
            log.Restate(
                DiagnosticCode.TruncatedFile,
                Lines.Number,
                $"The file cannot be unpacked beyond this line; the whole records before it were kept. {fault.Message}");
        }

        contents[0] = contents[0] with { File = contents[0].File with { Diagnostics = [.. log.ToDiagnostics()] } };
        return contents;
    }

    private InputFileException NothingRead()
    {
        if (input.Fault is { } fault)
        {
            return new InputFileException(ErrorCode.FileUnreadable, log.File, null, $"The file cannot be unpacked: {fault.Message}", fault);
        }

        if (firstRefusal is not null)
        {
            return firstRefusal;
        }

        if ((log.First(DiagnosticCode.DamagedRecord) ?? log.First(DiagnosticCode.TruncatedFile)) is { } damage)
        {
            return new InputFileException(ErrorCode.FileUnreadable, log.File, damage.Line, $"No record can be read. {damage.Message}");
        }

        string skipped = string.Concat(log.ToDiagnostics().Select(note => $" {note.Message}"));
        return new InputFileException(
            ErrorCode.EmptyFile, log.File, null, $"This is {ProductFormats.Describe(firstKind)} with no record of use.{skipped}");
    }
}
