using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Products;
using GnssDgps.Receivers.Rtcm2;
using GnssDgps.Rinex;

namespace GnssDgps.Input;

/// <summary>Recognises unpacked content by its first bytes and hands it to its reader.</summary>
internal static class Formats
{
    private enum Format
    {
        Unknown,
        Empty,
        WideText,
        Html,
        Rinex,
        Log,
        CompactRinex,
        PreciseOrbits,
        Antex,
        Rtcm2,
        LargeFilePointer,
    }

    public static ScannedFile Read(InputBuffer input, string name, bool mayBePiece)
    {
        if (input.Peek(TextEncodings.Utf8Mark.Length).SequenceEqual(TextEncodings.Utf8Mark))
        {
            input.Advance(TextEncodings.Utf8Mark.Length);
        }

        ReadOnlySpan<byte> head = input.Peek(InputLimits.RecognitionBytes);
        string beginning = Quotation.Of(head);
        return Recognise(head) switch
        {
            Format.Rinex => ReadRinex(input, name),
            Format.Log or Format.Unknown when LogReader.Scan(input, name, mayBePiece) is { } log => log,
            Format.WideText => ReadWideText(input, TextEncodings.Wide(head)!, name),
            _ when input.Fault is { } fault => throw new InvalidDataException(fault.Message, fault),
            Format.Empty => throw Refusal(ErrorCode.EmptyFile, "The file is empty."),
            Format.Html => throw Refusal(ErrorCode.HtmlPage, "This is an HTML page, not GNSS data: probably a download's error or log-in page. Download the file again."),
            Format.CompactRinex => throw Refusal(ErrorCode.FileUnreadable, "This Hatanaka-compressed file has been altered at its start and cannot be unpacked. Use it as it was downloaded."),
            Format.PreciseOrbits => throw Refusal(ErrorCode.WrongKindOfFile, "This is an SP3 file of precise orbits. Observations or broadcast navigation data are needed."),
            Format.Antex => throw Refusal(ErrorCode.WrongKindOfFile, "This is an ANTEX file of antenna calibrations. Give it with --antex."),
            Format.Rtcm2 => throw Refusal(ErrorCode.WrongKindOfFile, "This is an RTCM 2 log, of which only the corrections are read. Give it to process with --corrections, in place of --base."),
            Format.LargeFilePointer => throw Refusal(ErrorCode.UnknownFormat, "This is a Git LFS pointer, not the data. Fetch the file with 'git lfs pull'."),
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
        if (input.Peek(TextEncodings.Utf8Mark.Length).SequenceEqual(TextEncodings.Utf8Mark))
        {
            input.Advance(TextEncodings.Utf8Mark.Length);
        }

        ReadOnlySpan<byte> head = input.Peek(InputLimits.RecognitionBytes);
        return ProductFormats.Recognise(head) is { } kind
            ? ProductFormats.Read(input, name, kind)
            : throw Refuse(head, name, "a precise product");
    }

    /// <summary>The error for a file that begins with <paramref name="head"/>, where another kind is <paramref name="needed"/>.</summary>
    public static InputFileException Refuse(ReadOnlySpan<byte> head, string name, string needed) => Recognise(head) switch
    {
        Format.Empty => new(ErrorCode.EmptyFile, name, null, "The file is empty."),
        Format.Html => new(ErrorCode.HtmlPage, name, null, $"This is an HTML page, not {needed}: probably a download's error or log-in page. Download the file again."),
        Format.Rinex or Format.CompactRinex or Format.Log or Format.Rtcm2 or Format.PreciseOrbits => new(ErrorCode.WrongKindOfFile, name, null, $"This file holds observations, corrections or orbits, where {needed} is needed."),
        _ => new(ErrorCode.UnknownFormat, name, null, $"This is not {needed}: it begins {Quotation.Of(head)}."),
    };

    private static Format Recognise(ReadOnlySpan<byte> head) => head.TrimStart(" \t\r\n"u8) switch
    {
        [] when head.Length < InputLimits.RecognitionBytes => Format.Empty,
        _ when LogReader.Recognises(head) => Format.Log,
        _ when TextEncodings.Wide(head) is not null => Format.WideText,
        [(byte)'<', ..] when IsWebPage(head) && !Rtcm2Framer.Recognises(head) => Format.Html,
        _ when head.IndexOf("CRINEX VERS"u8) is >= 0 and var compact && !head[..compact].Contains("RINEX VERSION"u8) => Format.CompactRinex,
        _ when head.Contains(VersionLine.Label) => Format.Rinex,
        [(byte)'#', >= (byte)'a' and <= (byte)'d', (byte)'P' or (byte)'V', ..] => Format.PreciseOrbits,
        _ when head.Contains("ANTEX VERSION"u8) => Format.Antex,
        _ when head.StartsWith("version https://git-lfs"u8) => Format.LargeFilePointer,
        _ when Rtcm2Framer.Recognises(head) => Format.Rtcm2,
        _ => Format.Unknown,
    };

    private static bool Contains(this ReadOnlySpan<byte> text, ReadOnlySpan<byte> part) => text.IndexOf(part) >= 0;

    private static bool IsWebPage(ReadOnlySpan<byte> head)
    {
        string text = Encoding.Latin1.GetString(head);
        return Array.Exists(["html", "<head", "<body", "<title", "<h1", "<error"], mark => text.Contains(mark, StringComparison.OrdinalIgnoreCase));
    }

    private static ScannedFile ReadRinex(InputBuffer input, string name)
    {
        RinexContent content = RinexReader.Read(input, name);
        return ScannedFile.Complete(new GnssFile(name, "RINEX", content.Version)
        {
            Observations = content.Observations,
            Navigation = content.Navigation,
            ImpossibleEphemerides = content.ImpossibleEphemerides,
        });
    }

    private static ScannedFile ReadWideText(InputBuffer input, Encoding encoding, string name)
    {
        using Stream narrowed = Encoding.CreateTranscodingStream(input, encoding, Encoding.UTF8, leaveOpen: true);
        using var text = new InputBuffer(narrowed, input.CancellationToken);
        return TextEncodings.Wide(text.Peek(InputLimits.RecognitionBytes)) is null
            ? Read(text, name, mayBePiece: false)
            : throw new InputFileException(ErrorCode.UnknownFormat, name, null, "The format is not recognised: the file begins like UTF-16 but is not text.");
    }
}
