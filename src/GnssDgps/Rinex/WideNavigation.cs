using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.TextFormats;

namespace GnssDgps.Rinex;

/// <summary>RINEX 2 navigation files whose fields are 20 columns wide in place of 19, as the Stanford GPS Lab's merged files are.</summary>
internal static class WideNavigation
{
    private const int FieldWidth = 20;

    /// <summary>Where the fields begin on a record's first line.</summary>
    private const int AfterTimeTag = 22;

    /// <summary>Where they begin on its other lines.</summary>
    private const int Indent = 3;

    /// <summary>A day of GPS takes a quarter of a megabyte.</summary>
    private static readonly Limit Bytes = new(1 << 26, "it has fields of 20 columns and is over 64 MiB", "Split it into shorter files.");

    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        foreach (Range range in head.Split((byte)'\n'))
        {
            ReadOnlySpan<byte> line = head[range].TrimEnd((byte)'\r');
            if (line.Length == Indent + (4 * FieldWidth) && BeginsWithField(line[Indent..]) && BeginsWithField(line[^FieldWidth..]))
            {
                return VersionLine.Begins(head);
            }
        }

        return false;
    }

    /// <summary>The same lines with the standard's columns.</summary>
    public static MemoryStream Narrow(InputBuffer input, string name)
    {
        var narrowed = new MemoryStream();
        for (var lines = new LineReader(input, name); !lines.AtEnd; lines.Advance())
        {
            ReadOnlySpan<byte> line = lines.Current;
            int at = Math.Min(line.StartsWith("   "u8) ? Indent : AfterTimeTag, line.Length);
            narrowed.Write(line[..at]);
            for (; BeginsWithField(line[at..]); at += FieldWidth)
            {
                narrowed.Write(line.Slice(at + 1, FieldWidth - 1));
            }

            narrowed.Write(line[at..]);
            narrowed.WriteByte((byte)'\n');
            Bytes.Check(narrowed.Length, name, lines.Number);
        }

        narrowed.Position = 0;
        return input.Fault is { } fault ? throw new InvalidDataException(fault.Message, fault) : narrowed;
    }

    /// <summary>A blank, and then a number such as -1.234567890123E-04.</summary>
    private static bool BeginsWithField(ReadOnlySpan<byte> text) =>
        text.Length >= FieldWidth && text[..FieldWidth] is [(byte)' ', _, _, (byte)'.', .., (byte)'E' or (byte)'D', _, _, _];
}
