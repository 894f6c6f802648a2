using System.Text.RegularExpressions;

namespace GnssDgps.Cli;

/// <summary>Finds the three coordinates in a typed or pasted position. Text that could mean two positions is refused.</summary>
internal static class TypedPosition
{
    /// <summary>Twice the longest line that the command prints.</summary>
    private const int LongestText = 300;

    /// <summary>The words that the summary and <c>inspect</c> put before a position, and in brackets after it.</summary>
    private const string Label = @"(?:(?:base|static)\s+)?position\s+|ECEF\s+";
    private const string Remark =
        @"\((?:as given|from its file|averaged from|located with|from the corrections|[-a-z_]+, [0-9]+ epochs)[^()]*\)";

    private static readonly Regex Printed =
        new("^(?:" + Label + @")|\s*(?:" + Remark + "|ECEF(?:, as the file states it)?)$", RegexOptions.IgnoreCase);
    private static readonly Regex Ellipsoidal = new(@"\s*\(?(?:above the ellipsoid|ellipsoidal)\)?$", RegexOptions.IgnoreCase);
    private static readonly Regex SeaLevel = new(@"\s*\(?(?:above sea level|a?msl|orthometric)\)?$", RegexOptions.IgnoreCase);
    private static readonly Regex Gap = new(@"\s*(?<comma>[,;\t])\s*|\s+");
    private static readonly Regex InnerComma = new("(?<=[0-9]),(?=[0-9])");
    private static readonly Regex Digits = new("[0-9]+");

    /// <summary>Three numbers, each perhaps with the <paramref name="unit"/> and its letter in the <paramref name="form"/>.</summary>
    public static (double First, double Second, double Third) Numbers(string option, string text, string form, string? unit)
    {
        // Plain numbers come first, since making the patterns takes longer than anything else at the start of a run.
        if (text.Length <= LongestText && PlainNumbers(text) is { } plain)
        {
            return plain;
        }

        string bare = Bare(option, text, form);
        return PlainNumbers(bare) ?? Labelled(bare, form.Split(','), unit) ?? throw Unreadable(option, text, form);
    }

    /// <summary>Words that name the height's kind must agree with <paramref name="isAboveSeaLevel"/>.</summary>
    public static (double LatitudeDeg, double LongitudeDeg, double HeightM) Geographic(string option, string text, bool isAboveSeaLevel)
    {
        const string Form = "LAT,LON,H";
        string bare = Bare(option, text, Form);
        if (isAboveSeaLevel && Ellipsoidal.IsMatch(bare))
        {
            throw new UsageException($"{option}: '{text}' has a height above the ellipsoid, so leave out --base-height-msl.");
        }

        if (!isAboveSeaLevel && SeaLevel.IsMatch(bare))
        {
            string remedy = option == "--base-llh" ? " Add --base-height-msl and --geoid to convert it." : "";
            throw new UsageException($"{option}: '{text}' has a height above sea level, where one above the ellipsoid is needed.{remedy}");
        }

        bare = (isAboveSeaLevel ? SeaLevel : Ellipsoidal).Replace(bare, "");
        if (PlainNumbers(bare) is { } numbers)
        {
            return numbers;
        }

        Reading reading = Readings(bare).ToArray() switch
        {
            [] => throw Unreadable(option, text, Form),
            [var only] => only,
            _ => throw new UsageException($"{option}: '{text}' can be read in more than one way. Put commas between {Form}."),
        };
        bool isSwapped = reading.First.IsLongitude && reading.Second.IsLatitude;
        TypedAngle latitude = isSwapped ? reading.Second : reading.First;
        TypedAngle longitude = isSwapped ? reading.First : reading.Second;
        string? fault = latitude.IsLongitude || longitude.IsLatitude
            ? "needs N or S with its latitude, which comes first, and E or W with its longitude"
            : latitude.Fault ?? longitude.Fault;
        return fault is null
            ? (latitude.Degrees, longitude.Degrees, reading.HeightM)
            : throw new UsageException($"{option}: '{text}' {fault}.");
    }

    /// <summary>The coordinates alone, with decimal points.</summary>
    private static string Bare(string option, string text, string form)
    {
        if (text.Length > LongestText)
        {
            throw Unreadable(option, text, form);
        }

        string bare = Printed.Replace(TypedText.Plain(text), "");
        bare = bare is ['(', .., ')'] or ['[', .., ']'] ? bare[1..^1].Trim() : bare;

        // Between semicolons or tabs, as from a spreadsheet, a comma inside a number can only be its decimal sign.
        string[] cells = bare.Split([';', '\t'], StringSplitOptions.RemoveEmptyEntries);
        bool hasDecimalCommas = cells.Length == 3 && !bare.Contains('.', StringComparison.Ordinal)
            && InnerComma.IsMatch(cells[0]) && InnerComma.IsMatch(cells[1]);
        return hasDecimalCommas ? InnerComma.Replace(bare, ".") : bare;
    }

    private static (double, double, double)? PlainNumbers(string bare) =>
        Array.ConvertAll(bare.Split([',', ';', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries), TypedText.Number)
            is [{ } first, { } second, { } third] ? (first, second, third) : null;

    private static (double, double, double)? Labelled(string bare, string[] letters, string? unit)
    {
        foreach (Cut cut in Cuts(bare))
        {
            if (Read(cut.First, letters[0]) is { } first && Read(cut.Second, letters[1]) is { } second
                && Read(cut.Third, letters[2]) is { } third)
            {
                return (first, second, third);
            }
        }

        return null;

        double? Read(string part, string letter) => TypedText.Quantity(
            part.StartsWith(letter, StringComparison.OrdinalIgnoreCase) ? part[letter.Length..].TrimStart(' ', '=', ':') : part, unit);
    }

    private static IEnumerable<Reading> Readings(string bare)
    {
        foreach (Cut cut in Cuts(bare))
        {
            if (TypedText.Quantity(cut.Third, "m") is not { } heightM
                || TypedAngle.Read(cut.First) is not { } first || TypedAngle.Read(cut.Second) is not { } second)
            {
                continue;
            }

            // Otherwise the last seconds could pass for a missing height, or the digits after a decimal comma for degrees.
            bool areAlike = first.Parts.Length == second.Parts.Length;
            bool areLettered = first.Hemisphere.Length > 0 && second.Hemisphere.Length > 0;
            bool isClear = first.IsSpaced || second.IsSpaced ? areAlike && (areLettered || cut.IsAtCommas) : areAlike || cut.IsAtCommas;
            if (isClear)
            {
                yield return new Reading(first, second, heightM);
            }
        }
    }

    /// <summary>Every way to cut the text in three at its commas and spaces.</summary>
    private static IEnumerable<Cut> Cuts(string bare)
    {
        IReadOnlyList<Match> gaps = Gap.Matches(bare);
        return
            from one in gaps
            from other in gaps
            where one.Index < other.Index
            select new Cut(
                bare[..one.Index],
                bare[(one.Index + one.Length)..other.Index],
                bare[(other.Index + other.Length)..],
                one.Groups["comma"].Success && other.Groups["comma"].Success);
    }

    private static UsageException Unreadable(string option, string text, string form)
    {
        int numbers = Digits.Count(text);
        string other = form.StartsWith("LAT", StringComparison.Ordinal) ? ", nor like N53 16 57.7, W8 58 55.7, 88.2" : "";
        return new UsageException(numbers > 3 && InnerComma.IsMatch(text) && !text.Contains('.', StringComparison.Ordinal)
            ? $"{option}: '{text}' seems to have decimal commas. Use a point for decimals and commas between the three numbers: {form}."
            : $"{option}: '{text}' is not three decimal numbers, {form}{other}.");
    }

    private sealed record Cut(string First, string Second, string Third, bool IsAtCommas);

    private sealed record Reading(TypedAngle First, TypedAngle Second, double HeightM);
}
