namespace GnssDgps.Analysis;

/// <summary>Which column of a list of occupations holds what; -1 for one that it lacks.</summary>
internal sealed record ListColumns(int Name, int Start, int End, int Height, int Count, bool IsUtc)
{
    /// <summary>The order without a header.</summary>
    public static readonly ListColumns Usual = new(0, 1, 2, 3, 4, IsUtc: false);

    private static readonly string[] Names = ["name", "point", "pointname", "pointid", "id", "label", "marker", "site", "station"];
    private static readonly string[] Starts = ["start", "begin", "from"];
    private static readonly string[] Ends = ["end", "stop", "to"];
    private static readonly string[] TimeEndings = ["", "time", "gps", "gpst", "gpstime", "timegps", "timegpst", "utc", "timeutc"];
    private static readonly string[] Heights = ["poleheight", "antennaheight", "rodheight", "pole", "hi", "height"];

    public static bool IsHeader(ListRow row) => Find(row, Starts, TimeEndings) >= 0 && Find(row, Ends, TimeEndings) >= 0;

    /// <exception cref="FormatException">A needed column is not named.</exception>
    public static ListColumns Of(ListRow header)
    {
        int name = Find(header, Names, [""]);
        int start = Find(header, Starts, TimeEndings);
        int end = Find(header, Ends, TimeEndings);
        int height = Find(header, Heights, ["", "m"]);
        bool IsUtc(int column) => Key(header.Fields[column]).EndsWith("utc", StringComparison.Ordinal);

        // A column that is not understood might be the height, which must not be dropped in silence.
        if (name < 0 || (height < 0 && header.Fields.Length > 3) || IsUtc(start) != IsUtc(end))
        {
            throw new FormatException("Head the columns name, start, end and pole_height_m, or with start_utc and end_utc for UTC.");
        }

        return new ListColumns(name, start, end, height, header.Fields.Length, IsUtc(start));
    }

    /// <summary>The column with the first of the words that any has.</summary>
    private static int Find(ListRow row, string[] words, string[] endings)
    {
        string[] keys = Array.ConvertAll(row.Fields, Key);
        return words.SelectMany(word => endings.Select(ending => Array.IndexOf(keys, word + ending))).FirstOrDefault(at => at >= 0, -1);
    }

    private static string Key(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));
}
