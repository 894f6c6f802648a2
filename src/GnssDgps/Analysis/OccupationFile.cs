using System.Globalization;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Timing;

namespace GnssDgps.Analysis;

/// <summary>Reads a user's list of occupations: name, start, end and pole height in metres, one to a line.</summary>
public static class OccupationFile
{
    /// <summary>Some 60,000 lines, which is months of field work.</summary>
    private const int MostBytes = 4 << 20;

    /// <summary>No pole is longer, whether it stands or hangs; a larger number is in another unit.</summary>
    private const double LongestPoleM = 15;

    /// <summary>How many lines of title may stand above a header.</summary>
    private const int MostTitleLines = 5;

    private static readonly string[] TimeFormats = ["yyyy-M-d H:mm:ss.FFFFFFFK", "yyyy-M-d H:mmK", "d.M.yyyy H:mm:ss.FFFFFFFK"];

    /// <summary>Reads a file or stream.</summary>
    /// <returns>The occupations in the order of the file.</returns>
    /// <exception cref="InputFileException">It is missing or empty, a line cannot be read, or two occupations overlap.</exception>
    public static IReadOnlyList<Occupation> Read(InputSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        string text = source.Until(cancellationToken).Read(stream => ReadText(stream, source.Name));
        List<ListRow> rows = ListRow.Split(text);
        int header = rows.FindIndex(0, Math.Min(rows.Count, MostTitleLines + 1), ListColumns.IsHeader);
        List<(Occupation Occupation, int Line)> read = [];
        int line = 0;
        try
        {
            // What stands above a header is a title, unless it is data.
            header = rows.Take(header).Any(row => row.Fields.Count(field => ParseTime(field, false) is not null) > 1) ? -1 : header;
            line = header < 0 ? 0 : rows[header].Line;
            ListColumns columns = header < 0 ? ListColumns.Usual : ListColumns.Of(rows[header]);
            foreach (ListRow row in rows.Skip(header + 1).Where(row => header < 0 || !row.Fields.SequenceEqual(rows[header].Fields)))
            {
                line = row.Line;
                read.Add((Parse(row, columns), line));
            }

            // A forgotten height would put the point a whole pole too high.
            int unmeasured = read.FindIndex(each => each.Occupation.PoleHeightM is null);
            if (unmeasured >= 0 && read.Exists(each => each.Occupation.PoleHeightM is not null))
            {
                line = read[unmeasured].Line;
                throw new FormatException("It has no pole height, though other lines have. Give one, or 0 for the antenna itself.");
            }

            (Occupation Occupation, int Line)[] ordered = [.. read.OrderBy(each => each.Occupation.Start)];
            for (int i = 1; i < ordered.Length; i++)
            {
                line = ordered[i].Line;
                if (ordered[i].Occupation.Start < ordered[i - 1].Occupation.End)
                {
                    throw new FormatException(FormattableString.Invariant($"Its time overlaps that of line {ordered[i - 1].Line}."));
                }
            }
        }
        catch (FormatException fault)
        {
            throw new InputFileException(ErrorCode.InvalidPointList, source.Name, line, fault.Message, fault);
        }

        return read.Count > 0
            ? [.. read.Select(each => each.Occupation)]
            : throw new InputFileException(ErrorCode.EmptyFile, source.Name, null, "The file lists no points.");
    }

    private static string ReadText(Stream stream, string name)
    {
        byte[] buffer = new byte[MostBytes + 1];
        ReadOnlySpan<byte> bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        return bytes.Length <= MostBytes
            ? (TextEncodings.Wide(bytes) ?? TextEncodings.Narrow(bytes)).GetString(bytes).Replace("\uFEFF", "").TrimEnd('\u001A', '\0')
            : throw new InputFileException(ErrorCode.LimitExceeded, name, null, "It is over 4 MiB. Check that it is a list of points.");
    }

    private static Occupation Parse(ListRow row, ListColumns columns)
    {
        string Field(int index) => row.Fields.ElementAtOrDefault(index) ?? "";
        if (row.Fields.Length > columns.Count || Field(columns.Name).Length == 0 || Field(columns.End).Length == 0)
        {
            throw new FormatException(
                "Give a name, a start, an end and a pole height, such as 'P1,2024-06-24 08:20:00,2024-06-24 08:21:00,1.800'. "
                + "A field with the separator in it needs quotes, and further columns need a header.");
        }

        GpsTime start = Time(Field(columns.Start), columns.IsUtc);
        GpsTime end = Time(Field(columns.End), columns.IsUtc);
        return end >= start
            ? new Occupation(Field(columns.Name), start, end, Height(Field(columns.Height)))
            : throw new FormatException("The end is before the start.");
    }

    private static GpsTime Time(string text, bool isUtc) => ParseTime(text, isUtc) ?? throw new FormatException(
        $"{Quoted(text)} is not a time such as 2024-06-24 08:20:00 (GPS time) or 2024-06-24T08:20:00Z (UTC). "
        + "It needs its date, with the year first.");

    private static GpsTime? ParseTime(string text, bool isUtc)
    {
        string plain = text.ToUpperInvariant();
        isUtc &= !plain.EndsWith("GPST", StringComparison.Ordinal);
        plain = plain.Replace("GPST", "").Replace("UTC", "Z").Replace('T', ' ').Replace('/', '-').Replace(',', '.');
        const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        if (!DateTime.TryParseExact(plain, TimeFormats, CultureInfo.InvariantCulture, Styles, out DateTime time)
            || time.Year is <= 1980 or > 2198)
        {
            return null;
        }

        return isUtc || time.Kind == DateTimeKind.Utc ? default(LeapSeconds).FromUtc(time) : GpsTime.FromCalendar(time);
    }

    private static double? Height(string text)
    {
        if (text.Length == 0)
        {
            return null;
        }

        string plain = (text.EndsWith('m') ? text[..^1] : text).Replace(',', '.').Replace('\u2212', '-');
        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double heightM);
        return isNumber && Math.Abs(heightM) <= LongestPoleM
            ? heightM
            : throw new FormatException($"{Quoted(text)} is not a pole height in metres, such as 1.800.");
    }

    private static string Quoted(string text) => Quotation.Of(Encoding.UTF8.GetBytes(text));
}
