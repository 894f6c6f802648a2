using System.Diagnostics;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input.Unpacking;
using GnssDgps.Products;
using GnssDgps.Receivers.Rtcm2;
using GnssDgps.Rinex;
using GnssDgps.TextFormats;

namespace GnssDgps.Input;

/// <summary>Recognises unpacked content by its first bytes and hands it to its reader.</summary>
internal static class Formats
{
    private const string NeededProduct = "a precise product (SP3, clock RINEX, bias SINEX, BLQ, meteorological RINEX or ERP)";

    private enum Format
    {
        Unknown,
        Empty,
        WideText,
        Html,
        Rinex,
        Log,
        CompactRinex,
        Product,
        SbasText,
        Antex,
        Almanac,
        Rtcm2,
        LargeFilePointer,
    }

    /// <summary>Reads observations and navigation data. Products and SBAS text are described or refused, as the purpose says.</summary>
    public static ScannedFile Read(InputBuffer input, string name, ReadingPurpose purpose)
    {
        ReadOnlySpan<byte> head = HeadOf(input);
        string beginning = Quotation.Of(head);
        Format format = Recognise(head);
        string? unread = format is Format.Unknown or Format.WideText ? UnreadFormats.Explain(head, name) : null;
        return format switch
        {
            _ when unread is not null => ScanAmongUnread(input, name) ?? throw Refusal(ErrorCode.FileUnreadable, unread),
            Format.Product when purpose.DescribesProducts => DescribeProducts(input, name, purpose),
            Format.Almanac when purpose.DescribesProducts => Described(name, [AlmanacReader.Describe(input, name)]),
            Format.SbasText when purpose.DescribesProducts => Described(name, [SbasDescriptions.OfText(input, name)]),

            // Weather or clocks may have observations joined to their end, so the RINEX reader is the one to refuse them.
            Format.Rinex or Format.Product when VersionLine.Begins(head) =>
                ScannedFile.Complete(ReadRinex(new LineReader(input, name), name, purpose)),
            Format.Log or Format.Unknown when LogReader.Scan(input, name, purpose.MayBePiece) is { } log => log,
            Format.WideText => ReadWideText(input, name, text => Read(text, name, purpose with { MayBePiece = false })),
            _ when input.Fault is { } fault => throw new InvalidDataException(fault.Message, fault),
            Format.Empty => throw Refusal(ErrorCode.EmptyFile, "The file is empty."),
            Format.Html => throw Refusal(ErrorCode.HtmlPage,
                "This is an HTML page, not GNSS data: probably a download's error or log-in page. Download the file again."),
            Format.CompactRinex => throw Refusal(ErrorCode.FileUnreadable,
                "This Hatanaka-compressed file has been altered at its start and cannot be unpacked. Use it as it was downloaded."),
            Format.Product or Format.SbasText or Format.Almanac =>
                throw Refuse(head, name, "a file of observations or broadcast navigation data"),
            Format.Antex => throw Refusal(ErrorCode.WrongKindOfFile,
                "This is an ANTEX file of antenna calibrations. Give it with --antex."),
            Format.Rtcm2 => throw Refusal(ErrorCode.WrongKindOfFile,
                "This is an RTCM 2 log, of which only the corrections are read. "
                    + "Give it to process with --corrections, in place of --base."),
            Format.LargeFilePointer => throw Refuse(head, name, "GNSS data"),
            _ => throw Refusal(
                ErrorCode.UnknownFormat,
                "The format is not recognised: there is no RINEX VERSION / TYPE line and "
                    + $"no {Protocols.Names} data, and the file begins {beginning}."),
        };

        InputFileException Refusal(ErrorCode code, string cause) => new(code, name, null, cause);
    }

    /// <summary>Reads a file that must be a precise product.</summary>
    public static List<ProductContent> ReadProducts(InputBuffer input, string name)
    {
        ReadOnlySpan<byte> head = HeadOf(input);
        return Recognise(head) switch
        {
            Format.Product => new JoinedProducts(input, name).Read(stopsAtOtherRinex: false),
            Format.WideText => ReadWideText(input, name, text => ReadProducts(text, name)),
            _ when input.Fault is { } fault => throw new InvalidDataException(fault.Message, fault),
            _ => throw Refuse(head, name, NeededProduct),
        };
    }

    /// <summary>The error for a file that begins with <paramref name="head"/>, where another kind is <paramref name="needed"/>.</summary>
    public static InputFileException Refuse(ReadOnlySpan<byte> head, string name, string needed)
    {
        const string AsRecording = "Give it as a receiver's recording.";
        return Recognise(head) switch
        {
            Format.Empty => new(ErrorCode.EmptyFile, name, null, "The file is empty."),
            Format.Html => new(ErrorCode.HtmlPage, name, null,
                $"This is an HTML page, not {needed}: probably a download's error or log-in page. Download the file again."),
            Format.LargeFilePointer =>
                new(ErrorCode.UnknownFormat, name, null, "This is a Git LFS pointer, not the data. Fetch the file with 'git lfs pull'."),
            Format.Product when ProductFormats.Recognise(head) is { } kind =>
                WrongKind(ProductFormats.Describe(kind), "Give it with --products."),
            Format.Rinex when VersionLine.TryParse(head, out VersionLine version) && version.FileType == 'N' =>
                WrongKind("a RINEX file of broadcast navigation data", "Give it with --nav."),
            Format.Rinex when VersionLine.TryParse(head, out VersionLine version) && version.FileType != 'O' =>
                WrongKind("a RINEX file whose type or version is not read", "Check its first line."),
            Format.Rinex or Format.CompactRinex => WrongKind("a RINEX file of observations", AsRecording),
            Format.Log => WrongKind("a receiver's log", AsRecording),
            Format.Rtcm2 => WrongKind("an RTCM 2 log", "Give it to process with --corrections."),
            Format.SbasText => WrongKind("a file of SBAS messages", "Give it with --sbas."),
            Format.Almanac => WrongKind("a YUMA or SEM almanac", "It is too coarse for positions: give it to plan."),
            Format.Antex => WrongKind("an ANTEX file of antenna calibrations", "Give it with --antex."),
            _ when UnreadFormats.Explain(head, name) is { } unread => new(ErrorCode.FileUnreadable, name, null, unread),
            _ => new(ErrorCode.UnknownFormat, name, null, $"This is not {needed}: it begins {Quotation.Of(head)}."),
        };

        InputFileException WrongKind(string found, string advice) =>
            new(ErrorCode.WrongKindOfFile, name, null, $"This is {found}, where {needed} is needed. {advice}");
    }

    /// <summary>Whether a file that begins so is RINEX or a receiver's log, or is packed and so may hold either.</summary>
    public static bool MayHoldMeasurements(ReadOnlySpan<byte> head) =>
        Unpacker.IsPacked(head) || Recognise(head) is Format.Rinex or Format.Log or Format.CompactRinex;

    /// <summary>A log in a format that is not read may hold RTCM 3 further on. Null if it has no more than NMEA.</summary>
    private static ScannedFile? ScanAmongUnread(InputBuffer input, string name)
    {
        try
        {
            return LogReader.Scan(input, name, mayBePiece: false);
        }
        catch (InputFileException onlyNmea) when (onlyNmea.Code == ErrorCode.WrongKindOfFile)
        {
            return null;
        }
    }

    /// <summary>The bytes by which a file is known, after any byte-order mark of UTF-8.</summary>
    private static ReadOnlySpan<byte> HeadOf(InputBuffer input)
    {
        if (input.Peek(TextEncodings.Utf8Mark.Length).SequenceEqual(TextEncodings.Utf8Mark))
        {
            input.Advance(TextEncodings.Utf8Mark.Length);
        }

        return input.Peek(InputLimits.RecognitionBytes);
    }

    private static Format Recognise(ReadOnlySpan<byte> head) => head.TrimStart(" \t\r\n"u8) switch
    {
        [] when head.Length < InputLimits.RecognitionBytes => Format.Empty,
        _ when LogReader.Recognises(head) => Format.Log,
        _ when TextEncodings.Wide(head) is not null => Format.WideText,
        [(byte)'<', ..] when IsWebPage(head) && !Rtcm2Framer.Recognises(head) => Format.Html,
        _ when head.IndexOf("CRINEX VERS"u8) is >= 0 and var compact && !head[..compact].Contains("RINEX VERSION"u8) => Format.CompactRinex,
        _ when ProductFormats.Recognise(head) is not null => Format.Product,
        _ when head.Contains(VersionLine.Label) => Format.Rinex,
        _ when head.Contains("ANTEX VERSION"u8) => Format.Antex,
        _ when head.StartsWith("version https://git-lfs"u8) => Format.LargeFilePointer,
        _ when SbasFile.Recognises(head) => Format.SbasText,
        _ when Rtcm2Framer.Recognises(head) => Format.Rtcm2,
        _ when AlmanacReader.Recognises(head) => Format.Almanac,
        _ => Format.Unknown,
    };

    private static bool Contains(this ReadOnlySpan<byte> text, ReadOnlySpan<byte> part) => text.IndexOf(part) >= 0;

    private static bool IsWebPage(ReadOnlySpan<byte> head)
    {
        string text = Encoding.Latin1.GetString(head);
        string[] marks = ["html", "<head", "<body", "<title", "<h1", "<error"];
        return Array.Exists(marks, mark => text.Contains(mark, StringComparison.OrdinalIgnoreCase));
    }

    private static GnssFile ReadRinex(LineReader lines, string name, ReadingPurpose purpose)
    {
        RinexContent content = RinexReader.Read(lines, name, purpose.Work);
        return new GnssFile(name, "RINEX", content.Version)
        {
            Observations = content.Observations,
            Navigation = content.Navigation,
            ImpossibleEphemerides = content.ImpossibleEphemerides,
            Products = SbasDescriptions.OfEphemerides(name, content) is { } geos ? [geos] : [],
        };
    }

    private static ScannedFile DescribeProducts(InputBuffer input, string name, ReadingPurpose purpose)
    {
        var joined = new JoinedProducts(input, name);
        List<ProductFile> products = joined.Read(stopsAtOtherRinex: true).ConvertAll(content => content.File);
        if (joined.Lines.AtEnd)
        {
            return Described(name, products);
        }

        GnssFile rest = ReadRinex(joined.Lines, name, purpose);
        return ScannedFile.Complete(rest with { Products = [.. products, .. rest.Products] });
    }

    private static ScannedFile Described(string name, List<ProductFile> products) =>
        ScannedFile.Complete(new GnssFile(name, products[0].Format, products[0].Version) { Products = [.. products] });

    private static T ReadWideText<T>(InputBuffer input, string name, Func<InputBuffer, T> read)
    {
        Encoding encoding = TextEncodings.Wide(input.Peek(InputLimits.RecognitionBytes)) ?? throw new UnreachableException();
        using Stream narrowed = Encoding.CreateTranscodingStream(input, encoding, Encoding.UTF8, leaveOpen: true);
        using var text = new InputBuffer(narrowed, input.CancellationToken);
        if (TextEncodings.Wide(text.Peek(InputLimits.RecognitionBytes)) is not null)
        {
            throw new InputFileException(ErrorCode.UnknownFormat, name, null,
                "The format is not recognised: the file begins like UTF-16 but is not text.");
        }

        return read(text);
    }
}

/// <summary>Why and how a file is read.</summary>
/// <param name="MayBePiece">Whether it may be one of several pieces of a log.</param>
/// <param name="DescribesProducts">Whether any kind of file will do, and not only observations and navigation data.</param>
/// <param name="Work">The threads that may share the file.</param>
internal readonly record struct ReadingPurpose(bool MayBePiece, bool DescribesProducts, Work Work);
