using System.CommandLine;
using GnssDgps.Analysis;
using GnssDgps.Export;
using GnssDgps.Positioning;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary>The options that give one position for each point on which the rover stopped.</summary>
internal sealed class PointOptions(OptionSet set)
{
    private readonly Option<string> listFile = set.Text(
        "--points", "FILE", "Ground points as lines of name, start, end and pole height (default: the rover's new-site records).");

    private readonly Option<string> outputFile = set.Text("--point-output", "FILE.csv", "Write one position for each ground point.");

    /// <summary>Checks the options and reads the list, so that a mistake shows before the long work.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Where warnings go.</param>
    /// <param name="otherInputs">The command's other input files, which the output may not overwrite.</param>
    public PointJob Read(ParseResult parsed, Terminal terminal, IEnumerable<string> otherInputs)
    {
        string? listPath = parsed.GetValue(listFile);
        string? output = parsed.GetValue(outputFile);
        string[] inputs = listPath is null ? [] : [listPath];
        if (output is not null)
        {
            if (!output.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
            {
                throw new UsageException($"{outputFile.Name}: the format of '{output}' is not known. End the name in .csv.");
            }

            OutputFile.Check(output, otherInputs.Concat(inputs));
        }

        IReadOnlyList<Occupation>? listed = listPath is null ? null : OccupationFile.Read(listPath, terminal.Cancellation);
        return new PointJob(terminal, output is null ? [] : [output], listed) { Inputs = inputs };
    }
}

/// <summary>The point options, checked and with their list read.</summary>
internal sealed class PointJob(Terminal terminal, string[] outputs, IReadOnlyList<Occupation>? listed)
{
    /// <summary>The list, which no output may overwrite.</summary>
    public required string[] Inputs { get; init; }

    /// <summary>Whether any point option was given.</summary>
    public bool IsAskedFor => outputs.Length > 0 || listed is not null;

    public IReadOnlyList<string> OutputPaths => outputs;

    /// <summary>Locates the points and shows the warnings. With no point option it gives no outputs and no summary.</summary>
    public PointOutcome Locate(DgpsResult result, ExportOptions options)
    {
        if (!IsAskedFor)
        {
            return new PointOutcome([], "");
        }

        var survey = PointSurvey.Locate(result, listed, terminal.Cancellation);
        terminal.Warn(survey.Warnings);

        if (outputs.Length == 0)
        {
            terminal.Say("warning", "The points' positions are not written. Add --point-output FILE.csv.");
        }

        Action<Stream> write = stream => PointWriter.Write(survey, stream, options);
        return new PointOutcome(Array.ConvertAll(outputs, path => (path, write)), Summarise(survey.Points));
    }

    private static string Summarise(IReadOnlyList<GroundPoint> points)
    {
        GroundPoint[] placed = [.. points.Where(point => point.Position is not null)];
        IEnumerable<string> qualities = placed.OrderByDescending(point => point.Quality)
            .CountBy(point => point.Quality.Key(point.CorrectionSource))
            .Select(group => Invariant($"{group.Value} {group.Key}"));
        string shares = placed.Length > 0 ? $" ({string.Join(", ", qualities)})" : "";
        int doubtful = placed.Count(point => point.Status is PointStatus.Moved or PointStatus.Disagrees);
        int trimmed = placed.Count(point => point.Status == PointStatus.Trimmed);
        string text = Line(
            "Ground points", $"{placed.Length} of {points.Count} have a position{shares}; {trimmed} trimmed, {doubtful} to check");
        GroundPoint[] repeated = Array.FindAll(placed, point => point.RepeatHorizontalM is not null);
        double? horizontalM = repeated.Max(point => point.RepeatHorizontalM);
        double? verticalM = repeated.Max(point => point.RepeatVerticalM);
        return repeated.Length == 0
            ? text
            : text + Line("Repeated points", $"{repeated.Length}, within {horizontalM:F3} m horizontally and {verticalM:F3} m in height");
    }

    private static string Line(string label, FormattableString content) => $"{label,-16}{Invariant(content)}\n";
}

/// <summary>What the point options gave.</summary>
/// <param name="Outputs">The files for <see cref="OutputFile.WriteAll"/>.</param>
/// <param name="Summary">Whole lines for the command's summary; empty if no point option was given.</param>
internal sealed record PointOutcome((string Path, Action<Stream> Write)[] Outputs, string Summary);
