using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.TextFormats;

namespace GnssDgps.Products;

/// <summary>What the readers of products share. One reads from a file's first line to the end, or to where a joined file begins.</summary>
internal abstract class ProductReader(LineReader lines, ReadingLog log)
{
    protected LineReader Lines => lines;

    protected ReadingLog Log => log;

    /// <summary>Whether the lines of this file are used up.</summary>
    protected bool AtEnd => lines.AtEnd || ProductFormats.BeginsFile(lines.Current);

    /// <summary>Null if no record can be read.</summary>
    /// <exception cref="InputFileException">The header is unusable, or a limit is passed.</exception>
    public abstract ProductContent? Read();

    /// <summary>A field as trimmed text that is safe to print.</summary>
    protected static string Text(ReadOnlySpan<byte> field) => LabelledLines.Printable(TextEncodings.Narrow(field).GetString(field)).Trim();

    protected static string? TextOrNull(ReadOnlySpan<byte> field) => Text(field) is { Length: > 0 } text ? text : null;

    /// <summary>Whether a line of a RINEX header has a label: at its end, wherever that is, or in the label's own column.</summary>
    protected static bool HasLabel(ReadOnlySpan<byte> line, ReadOnlySpan<byte> label) =>
        line.EndsWith(label) || line.Field(LabelledLines.LabelColumn).TrimStart((byte)' ').StartsWith(label);

    /// <summary>The name of an ANTEX model, from a word such as igs14_2108.atx.</summary>
    protected static string? AntennaModelName(ReadOnlySpan<byte> word)
    {
        string name = Text(word[(word.LastIndexOf((byte)'/') + 1)..]).ToUpperInvariant();
        name = name.EndsWith(".ATX", StringComparison.Ordinal) ? name[..^4] : name;
        return name is "" or "NONE" ? null : name;
    }

    /// <summary>Notes that the current line is left out. One that the file ends in was cut off.</summary>
    protected void Damaged(string cause)
    {
        if (lines.IsUnfinished)
        {
            log.Add(DiagnosticCode.TruncatedFile, lines.Number, "The file ends inside a record, which was left out", lines.Current);
        }
        else
        {
            log.Add(DiagnosticCode.DamagedRecord, lines.Number, cause, lines.Current);
        }
    }

    protected InputFileException Invalid(string cause) => new(ErrorCode.InvalidHeader, log.File, lines.Number, cause);

    protected ProductTimeSystem TimeSystem(ReadOnlySpan<byte> name) => ProductTimeSystem.Parse(Text(name))
        ?? throw Invalid($"The time system {Quotation.Of(name)} is not known, so the epochs cannot be put into GPS time.");

    /// <summary>Reads a RINEX header from its first line to just past its last, and hands its lines to <see cref="Apply"/>.</summary>
    protected VersionLine ReadRinexHeader()
    {
        if (!VersionLine.TryParse(lines.Current, out VersionLine version))
        {
            throw Invalid($"The line states no RINEX version from 2 to 4: {Quotation.Of(lines.Current)}.");
        }

        long first = lines.Number;
        for (lines.Advance(); !AtEnd && lines.Number - first < InputLimits.HeaderLines; lines.Advance())
        {
            ReadOnlySpan<byte> line = lines.Current.TrimEnd(" \t"u8);
            if (HasLabel(line, "END OF HEADER"u8))
            {
                lines.Advance();
                return version;
            }

            Apply(line);
        }

        throw Invalid("The header has no END OF HEADER line: the file is cut off or damaged.");
    }

    /// <summary>Takes in a line of a RINEX header, less its trailing blanks.</summary>
    protected virtual void Apply(ReadOnlySpan<byte> line)
    {
    }
}
