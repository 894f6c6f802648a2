using System.Text;

namespace GnssDgps.Analysis;

/// <summary>A line of a table that a person typed or a spreadsheet saved.</summary>
/// <param name="Line">Its number, counted from 1.</param>
/// <param name="Fields">Trimmed and unquoted, without the empty ones at the end.</param>
internal sealed record ListRow(int Line, string[] Fields)
{
    /// <summary>The comma is last, since beside another separator it is a decimal mark.</summary>
    private const string Separators = "\t;|,";

    /// <summary>A name, a start and an end.</summary>
    private const int FewestFields = 3;

    /// <summary>The lines that have content. One that begins with # is a comment, unless it is the header or a name such as #12.</summary>
    public static List<ListRow> Split(string text)
    {
        List<ListRow> rows = [];
        foreach ((int index, string line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            string[] fields = Separators.Select(separator => SplitAt(line, separator)).FirstOrDefault(each => each.Length >= FewestFields)
                ?? SplitAtSpaces(line);
            bool isComment = line.TrimStart() is ['#', not (>= '0' and <= '9'), ..] or ['s', 'e', 'p', '=', _];
            var row = new ListRow(index + 1, fields);
            if (line.Any(char.IsLetterOrDigit) && (!isComment || (rows.Count == 0 && ListColumns.IsHeader(row))))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static string[] SplitAt(string line, char separator)
    {
        List<string> fields = [];
        var field = new StringBuilder();
        bool isQuoted = false;
        for (int i = 0; i < line.Length; i++)
        {
            if (isQuoted && line.AsSpan(i) is ['"', '"', ..])
            {
                field.Append(line[i++]);
            }
            else if (line[i] == '"' && (isQuoted || field.Length == 0))
            {
                isQuoted = !isQuoted;
            }
            else if (line[i] == separator && !isQuoted)
            {
                fields.Add(field.ToString().Trim());
                field.Clear();
            }
            else if (field.Length > 0 || !char.IsWhiteSpace(line[i]))
            {
                field.Append(line[i]);
            }
        }

        fields.Add(field.ToString().Trim());
        return [.. fields.Take(fields.FindLastIndex(each => each.Length > 0) + 1)];
    }

    /// <summary>A time of day, a time scale or a unit belongs to the word before it.</summary>
    private static string[] SplitAtSpaces(string line)
    {
        List<string> fields = [];
        bool mayJoin = false;
        foreach (string word in SplitAt(line, ' ').Where(each => each is not ("" or "#")))
        {
            bool isTimeOfDay = word is [_, ':', ..] or [_, _, ':', ..];
            if (mayJoin && (isTimeOfDay || word is "UTC" or "GPST" or "m"))
            {
                fields[^1] += " " + word;
                mayJoin = isTimeOfDay;
            }
            else
            {
                fields.Add(word);
                mayJoin = true;
            }
        }

        return [.. fields];
    }
}
