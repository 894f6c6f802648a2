using System.Buffers;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Receivers;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>Reads text with one SBAS message a line, in hexadecimal and with a tag in GPS time.</summary>
/// <remarks>
/// The layouts are that of the EGNOS Message Server, <c>PRN YY MM DD hh mm ss TYPE HEX</c>; RTKLIB's, <c>WEEK SECOND PRN TYPE : HEX</c>,
/// which has no CRC; and <c>WEEK SECOND HEX</c>, of one GEO that the lines do not name.
/// </remarks>
internal static class SbasFile
{
    /// <summary>Stands for the GEO of a file that names none.</summary>
    public const int UnnamedPrn = 0;

    private const int EmsNumbers = 8;
    private const int RtklibNumbers = 4;
    private const int BareNumbers = 2;

    /// <summary>Whether any of the first lines has one of the layouts.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        Span<byte> frame = stackalloc byte[SbasFrames.Bytes];
        foreach (Range range in head.SplitAny("\r\n"u8))
        {
            if (Parse(head[range], frame) is { } line && (line.IsL5 || SbasFrames.HasPreamble(frame)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds the sound L1 messages to a list, notes the other lines, and gives the layout's name.</summary>
    public static string Read(InputBuffer input, ReadingLog notes, List<SbasMessage> messages)
    {
        var frames = new SbasFrames();
        Span<byte> frame = stackalloc byte[SbasFrames.Bytes];
        string? layout = null;
        var lines = new LineReader(input, notes.File);
        for (; !lines.AtEnd; lines.Advance())
        {
            if (lines.Current.IsBlank() || lines.Current.At(0) is '#' or '%')
            {
                continue;
            }

            if (Parse(lines.Current, frame) is not { } line)
            {
                notes.Add(DiagnosticCode.DamagedRecord, lines.Number, "A line is no SBAS message and was left out", lines.Current);
                continue;
            }

            layout ??= line.Layout;
            if (line.IsL5)
            {
                notes.Unused(lines.Number, "SBAS L5 message");
            }
            else if (line.Prn is not (UnnamedPrn or (>= SbasMessage.FirstPrn and <= SbasMessage.LastPrn)))
            {
                notes.Unused(lines.Number, "message of a satellite that is no SBAS GEO");
            }
            else if (FaultOf(line, frame) is { } fault)
            {
                notes.Add(DiagnosticCode.DamagedRecord, lines.Number, $"An SBAS message {fault} and was left out", lines.Current);
            }
            else if (frames.Date(line.Prn, frame, line.Tag) is SbasMessage message)
            {
                SbasCollector.MostMessages.Check(messages.Count + 1, notes.File, lines.Number);
                messages.Add(message);
            }
        }

        if (input.Fault is { } damage)
        {
            notes.Add(DiagnosticCode.TruncatedFile, lines.Number, $"The file cannot be unpacked beyond this line: {damage.Message}");
        }

        return layout ?? "SBAS";
    }

    private static string? FaultOf(Line line, ReadOnlySpan<byte> frame)
    {
        if (!SbasFrames.HasPreamble(frame))
        {
            return "has no preamble";
        }

        if (line.HasCrc && !SbasFrames.PassesCrc(frame))
        {
            return "fails its CRC";
        }

        return line.StatedType is int type && type != SbasMessage.TypeOf(frame) ? "is not of the type that its line states" : null;
    }

    /// <summary>Null where the text has none of the layouts.</summary>
    private static Line? Parse(ReadOnlySpan<byte> text, Span<byte> frame)
    {
        Span<int> numbers = stackalloc int[EmsNumbers];
        int count = 0;
        text = text.TrimStart(TextEncodings.Utf8Mark);
        ReadOnlySpan<byte> word = TextFields.TakeWord(ref text);
        while (count < numbers.Length && word.Length < SbasMessage.Bytes && word.TryInteger(out numbers[count]))
        {
            count++;
            word = TextFields.TakeWord(ref text);
        }

        word = word.SequenceEqual(":"u8) ? TextFields.TakeWord(ref text) : word;
        bool hasCrc = word.Length == 2 * SbasFrames.Bytes;
        bool hasLength = hasCrc || (count == RtklibNumbers && word.Length == 2 * SbasMessage.Bytes);
        frame.Clear();
        if (!hasLength || !text.IsBlank() || Convert.FromHexString(word, frame, out _, out _) != OperationStatus.Done)
        {
            return null;
        }

        Line? line = count switch
        {
            EmsNumbers when EmsTag(numbers[1..]) is GpsTime tag => new Line("EMS", numbers[0], tag, numbers[7]),
            RtklibNumbers when LogClock.At(numbers[0], numbers[1]) is GpsTime tag => new Line("RTKLIB SBAS", numbers[2], tag, numbers[3]),
            BareNumbers when LogClock.At(numbers[0], numbers[1]) is GpsTime tag => new Line("SBAS", UnnamedPrn, tag, null),
            _ => null,
        };
        return line is null ? null : line with { HasCrc = hasCrc, IsL5 = IsL5(frame, line.StatedType) };
    }

    private static GpsTime? EmsTag(ReadOnlySpan<int> fields)
    {
        int year = fields[0] is >= 0 and < 100 ? 2000 + fields[0] : fields[0];
        return GpsTime.TryFromCalendar(year, fields[1], fields[2], fields[3], fields[4], fields[5], out GpsTime tag) ? tag : null;
    }

    /// <summary>On L5 the type follows a preamble of only 4 bits. With the type's first bits, that can look like one of L1.</summary>
    private static bool IsL5(ReadOnlySpan<byte> frame, int? statedType)
    {
        bool fitsL1 = SbasFrames.HasPreamble(frame) && statedType == SbasMessage.TypeOf(frame);
        return !fitsL1 && statedType == new BitReader(frame) { Position = 4 }.Unsigned(6);
    }

    private sealed record Line(string Layout, int Prn, GpsTime Tag, int? StatedType)
    {
        public bool HasCrc { get; init; }

        public bool IsL5 { get; init; }
    }
}
