using System.Buffers;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Input.Unpacking;
using GnssDgps.Observations;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Antennas;

/// <summary>A receiver antenna's entry, still as text: the lines after that of its name, which is line <paramref name="Line"/>, each ended by LF.</summary>
internal sealed record AntexEntry(AntennaName Name, string SerialNumber, string File, long Line, byte[] Text);

/// <summary>Cuts an ANTEX 1.4 file into its receiver antennas' entries. A run needs two of a thousand, so no number is parsed here.</summary>
internal static class AntexReader
{
    public static ReadOnlySpan<byte> VersionLabel => "ANTEX VERSION / SYST"u8;

    private static ReadOnlySpan<byte> NameLabel => "TYPE / SERIAL NO"u8;

    public static ReadOnlySpan<byte> Label(ReadOnlySpan<byte> line) => line.Field(LabelColumn, 20).Trim((byte)' ');

    /// <summary>Pools the ANTEX files of an archive, and passes over its other files.</summary>
    public static (List<AntexEntry> Entries, Diagnostic[] Diagnostics) Read(Stream raw, string name, CancellationToken cancellationToken)
    {
        List<AntexEntry> entries = [];
        List<Diagnostic> diagnostics = [];
        InputFileException? refusal = null;
        bool isAntex = false;
        foreach (UnpackedFile file in Unpacker.Open(raw, name, cancellationToken))
        {
            using var input = new InputBuffer(file.Content, cancellationToken);
            ReadOnlySpan<byte> head = input.Peek(InputLimits.RecognitionBytes);
            if (head.IndexOf(VersionLabel) < 0)
            {
                refusal ??= input.Fault is { } fault ? throw new InvalidDataException(fault.Message, fault) : Formats.Refuse(head, file.Name, "an ANTEX file of antenna calibrations");
                continue;
            }

            var log = new ReadingLog(file.Name);
            ReadEntries(input, log, entries);
            diagnostics.AddRange(log.ToDiagnostics());
            isAntex = true;
        }

        return entries.Count > 0 ? (entries, [.. diagnostics])
            : !isAntex && refusal is not null ? throw refusal
            : diagnostics is [{ } first, ..] ? throw new InputFileException(ErrorCode.FileUnreadable, first.File!, first.Line, $"{first.Message} No receiver antenna remains.")
            : throw new InputFileException(ErrorCode.EmptyFile, name, null, "The file has no receiver antenna. Satellites' antennas are not used.");
    }

    private static void ReadEntries(InputBuffer input, ReadingLog log, List<AntexEntry> entries)
    {
        var lines = new LineReader(input, log.File);
        var text = new ArrayBufferWriter<byte>();
        (bool isOpen, bool isNamed, long start) = (false, false, 0);
        AntexEntry? receiver = null;
        for (; !lines.AtEnd; lines.Advance())
        {
            ReadOnlySpan<byte> line = lines.Current, label = Label(line);

            // A serial number with characters of several bytes moves the label off its column.
            bool names = label.SequenceEqual(NameLabel) || line.TrimEnd((byte)' ').EndsWith(NameLabel);
            if (names || label.SequenceEqual("START OF ANTENNA"u8))
            {
                if (isOpen && (isNamed || !names))
                {
                    log.Add(DiagnosticCode.DamagedRecord, start, "An antenna's entry has no END OF ANTENNA and was left out.");
                }

                (isOpen, isNamed, start, receiver) = (true, names, lines.Number, names ? Receiver(line, log.File, lines.Number) : null);
                text.ResetWrittenCount();
            }
            else if (label.SequenceEqual("END OF ANTENNA"u8))
            {
                if (!isNamed)
                {
                    log.Add(DiagnosticCode.DamagedRecord, isOpen ? start : lines.Number, "An antenna's entry has no TYPE / SERIAL NO and was left out.");
                }
                else if (receiver is not null)
                {
                    InputLimits.Antennas.Check(entries.Count + 1, log.File, start);
                    entries.Add(receiver with { Text = text.WrittenSpan.ToArray() });
                }

                (isOpen, isNamed, receiver) = (false, false, null);
            }
            else if (receiver is not null)
            {
                InputLimits.AntennaBytes.Check(text.WrittenCount, log.File, start);
                text.Write(line);
                text.Write("\n"u8);
            }
        }

        if (isOpen || input.Fault is not null)
        {
            log.Add(DiagnosticCode.TruncatedFile, lines.Number, input.Fault?.Message ?? "The file ends inside an antenna's entry, which was left out.");
        }
    }

    /// <summary>Null for a satellite, which has a code such as G01 for a serial number, and its vehicle number behind that.</summary>
    private static AntexEntry? Receiver(ReadOnlySpan<byte> line, string file, long number)
    {
        // Some calibration centres write the radome one column late.
        int width = line.At(16) == ' ' && !line.Field(17, 4).Contains((byte)' ') ? 21 : 20;
        ReadOnlySpan<byte> trimmed = line.TrimEnd(" \t"u8);
        ReadOnlySpan<byte> content = trimmed.EndsWith(NameLabel) ? trimmed[..^NameLabel.Length] : line.Field(0, LabelColumn);
        string serial = LabelledLines.Text(content, width, 40 - width);
        bool isSatellite = serial is [char letter, >= '0' and <= '9', >= '0' and <= '9'] && GnssSystems.TryFromLetter(letter, out _) && !line.Field(40, 20).IsBlank();
        return isSatellite ? null : new AntexEntry(AntennaName.Parse(LabelledLines.Text(content, 0, width)), serial, file, number, []);
    }
}
