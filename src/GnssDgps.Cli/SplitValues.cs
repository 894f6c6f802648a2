using System.CommandLine;
using System.Text.RegularExpressions;

namespace GnssDgps.Cli;

/// <summary>Joins again a value that the shell has split at its spaces: a position, a time, a list, or a number and its unit.</summary>
internal static class SplitValues
{
    /// <summary>What may stand among a position's numbers, in capitals.</summary>
    private static readonly string[] PositionWords =
    [
        "N", "S", "E", "W", "X", "Y", "Z", "H", "D", "DEG", "DEGN", "DEGS", "DEGE", "DEGW", "BASE", "STATIC", "POSITION", "ECEF", "AS",
        "THE", "FILE", "STATES", "IT", "ABOVE", "ELLIPSOID", "ELLIPSOIDAL", "SEA", "LEVEL", "MSL", "AMSL", "ORTHOMETRIC",
    ];

    private static readonly Regex Word = new(@"\p{L}+");
    private static readonly Regex PartOfTime = new("^(?:[-+]?[0-9]{1,2}:[-+0-9:.]+Z?|GPST?|UTC|Z)$", RegexOptions.IgnoreCase);

    public static string[] Join(string[] arguments, IEnumerable<Option> options)
    {
        Dictionary<string, Option> byName = options.Where(option => option is Option<string>).ToDictionary(option => option.Name);
        List<string> joined = [];
        for (int next = 0; next < arguments.Length;)
        {
            int start = next++;
            string[] parts = arguments[start].Split('=', 2);
            if (!byName.TryGetValue(parts[0], out Option? option) || (parts.Length == 1 && next == arguments.Length))
            {
                joined.Add(arguments[start]);
                continue;
            }

            string value = parts.Length == 2 ? parts[1] : arguments[next];
            int first = parts.Length == 2 ? next : next + 1;
            int end = first;
            while (!IsOption(value) && end < arguments.Length && Continues(option, value, arguments[end]))
            {
                value += " " + arguments[end++];
            }

            joined.Add(end > first ? $"{option.Name}={value}" : arguments[start]);
            next = end > first ? end : next;
        }

        return [.. joined];
    }

    private static bool IsOption(string argument) => argument is ['-', var second, ..] && (second == '-' || char.IsLetter(second));

    private static bool Continues(Option option, string value, string argument)
    {
        string form = option.HelpName ?? "";
        if (IsOption(argument) || form.Contains("FILE", StringComparison.Ordinal) || form == "DIR")
        {
            return false;
        }

        // A file that follows the value, as for locate, may have any name.
        if (File.Exists(argument))
        {
            return false;
        }

        string plain = TypedText.Plain(argument);
        if (value.EndsWith(',') || plain.StartsWith(','))
        {
            return true;
        }

        if (form.Count(sign => sign == ',') == 2)
        {
            bool isInBrackets = value.LastIndexOf('(') > value.LastIndexOf(')');
            return isInBrackets || plain.StartsWith('(') || IsPartOfPosition(plain);
        }

        return form == "TIME" ? PartOfTime.IsMatch(plain) : TypedText.Factor(plain, TypedText.UnitOf(option.Name)) is not null;
    }

    private static bool IsPartOfPosition(string plain) =>
        TypedText.Number(plain.TrimEnd(',')) is not null
        || (!plain.AsSpan().ContainsAny(@"/\*?_") && Word.Matches(plain).All(word => IsWordOfPosition(word.Value)));

    private static bool IsWordOfPosition(string word) =>
        PositionWords.Contains(word.ToUpperInvariant()) || TypedText.Factor(word, "m") is not null;
}
