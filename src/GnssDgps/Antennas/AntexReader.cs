using System.Buffers;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Input.Unpacking;
using GnssDgps.Observations;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Antennas;

/// <summary>What an ANTEX file holds. <paramref name="HeaderFrame"/> is the first IGS frame that its header names, or empty.</summary>
internal sealed record AntexContent(List<AntexEntry> Entries, Diagnostic[] Diagnostics, string HeaderFrame);

/// <summary>Cuts an ANTEX 1.4 file into its antennas' entries. A run needs few of them, so no number is parsed here.</summary>
internal static class AntexReader
{
    private const int FrameNameLength = 5;

    public static ReadOnlySpan<byte> VersionLabel => "ANTEX VERSION / SYST"u8;

    private static ReadOnlySpan<byte> NameLabel => "TYPE / SERIAL NO"u8;

    public static ReadOnlySpan<byte> Label(ReadOnlySpan<byte> line) => line.Field(LabelColumn, 20).Trim((byte)' ');

    /// <summary>Pools the ANTEX files of an archive, and passes over its other files.</summary>
    public static AntexContent Read(Stream raw, string name, CancellationToken cancellationToken)
    {
        List<AntexEntry> entries = [];
        List<Diagnostic> diagnostics = [];
        InputFileException? refusal = null;
        bool isAntex = false;
        string headerFrame = "";
        foreach (UnpackedFile file in Unpacker.Open(raw, name, cancellationToken))
        {
            using var input = new InputBuffer(file.Content, cancellationToken);
            ReadOnlySpan<byte> head = input.Peek(InputLimits.RecognitionBytes);
            if (head.IndexOf(VersionLabel) < 0)
            {
                refusal ??= input.Fault is { } fault
                    ? throw new InvalidDataException(fault.Message, fault)
                    : Formats.Refuse(head, file.Name, "an ANTEX file of antenna calibrations");
                continue;
            }

            int headerEnd = head.IndexOf("END OF HEADER"u8);
            headerFrame = headerFrame.Length > 0 ? headerFrame : FrameNamedIn(headerEnd < 0 ? head : head[..headerEnd]);
            var log = new ReadingLog(file.Name);
            ReadEntries(input, log, entries);
            diagnostics.AddRange(log.ToDiagnostics());
            isAntex = true;
        }

        return entries.Count > 0 ? new AntexContent(entries, [.. diagnostics], headerFrame)
            : !isAntex && refusal is not null ? throw refusal
            : diagnostics is [{ } first, ..] ? throw new InputFileException(
                ErrorCode.FileUnreadable, first.File!, first.Line, $"{first.Message} No antenna remains.")
            : throw new InputFileException(ErrorCode.EmptyFile, name, null, "The file has no antenna.");
    }

    private static void ReadEntries(InputBuffer input, ReadingLog log, List<AntexEntry> entries)
    {
        var lines = new LineReader(input, log.File);
        var text = new ArrayBufferWriter<byte>();
        bool isOpen = false;
        bool isNamed = false;
        long start = 0;
        AntexEntry? entry = null;
        for (; !lines.AtEnd; lines.Advance())
        {
            ReadOnlySpan<byte> line = lines.Current;
            ReadOnlySpan<byte> label = Label(line);

            // A serial number with characters of several bytes moves the label off its column.
            bool names = label.SequenceEqual(NameLabel) || line.TrimEnd((byte)' ').EndsWith(NameLabel);
            if (names || label.SequenceEqual("START OF ANTENNA"u8))
            {
                if (isOpen && (isNamed || !names))
                {
                    log.Add(DiagnosticCode.DamagedRecord, start, "An antenna's entry has no END OF ANTENNA and was left out.");
                }

                isOpen = true;
                isNamed = names;
                start = lines.Number;
                entry = names ? Named(line, log.File, lines.Number) : null;
                text.ResetWrittenCount();
            }
            else if (label.SequenceEqual("END OF ANTENNA"u8))
            {
                if (!isNamed)
                {
                    log.Add(
                        DiagnosticCode.DamagedRecord,
                        isOpen ? start : lines.Number,
                        "An antenna's entry has no TYPE / SERIAL NO and was left out.");
                }
                else if (entry is not null)
                {
                    InputLimits.Antennas.Check(entries.Count + 1, log.File, start);
                    entries.Add(entry with { Text = text.WrittenSpan.ToArray() });
                }

                isOpen = false;
                isNamed = false;
                entry = null;
            }
            else if (entry is not null)
            {
                if (label.SequenceEqual("SINEX CODE"u8))
                {
                    entry = entry with { ModelFrame = FrameNamedIn(line) };
                }

                InputLimits.AntennaBytes.Check(text.WrittenCount, log.File, start);
                text.Write(line);
                text.Write("\n"u8);
            }
        }

        if (isOpen || input.Fault is not null)
        {
            log.Add(
                DiagnosticCode.TruncatedFile,
                lines.Number,
                input.Fault?.Message ?? "The file ends inside an antenna's entry, which was left out.");
        }
    }

    /// <summary>The first name such as IGS20 or igs14, in upper case; empty if there is none.</summary>
    private static string FrameNamedIn(ReadOnlySpan<byte> text)
    {
        for (; text.Length >= FrameNameLength; text = text[1..])
        {
            if (Ascii.EqualsIgnoreCase(text[..3], "IGS"u8) && char.IsAsciiDigit(text.At(3)) && char.IsAsciiDigit(text.At(4)))
            {
                return Encoding.ASCII.GetString(text[..FrameNameLength]).ToUpperInvariant();
            }
        }

        return "";
    }

    /// <summary>A satellite has a code such as G01 for a serial number, and its vehicle number behind that.</summary>
    private static AntexEntry Named(ReadOnlySpan<byte> line, string file, long number)
    {
        // Some calibration centres write the radome one column late.
        int width = line.At(16) == ' ' && !line.Field(17, 4).Contains((byte)' ') ? 21 : 20;
        ReadOnlySpan<byte> trimmed = line.TrimEnd(" \t"u8);
        ReadOnlySpan<byte> content = trimmed.EndsWith(NameLabel) ? trimmed[..^NameLabel.Length] : line.Field(0, LabelColumn);
        string serial = LabelledLines.Text(content, width, 40 - width);
        string type = LabelledLines.Text(content, 0, width);
        if (serial.Length == 3 && SatelliteId.TryParse(serial, out SatelliteId satellite) && !line.Field(40, 20).IsBlank())
        {
            var block = new AntennaName(type.ToUpperInvariant(), "");
            return new AntexEntry(block, LabelledLines.Text(content, 40, 10), file, number, []) { Satellite = satellite };
        }

        return new AntexEntry(AntennaName.Parse(type), serial, file, number, []);
    }
}
