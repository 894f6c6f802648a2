using System.CommandLine;
using GnssDgps.Analysis;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Cli;

/// <summary>What <c>process</c> and <c>locate</c> share: the options for solving a track, and the way from them to the summary.</summary>
internal sealed class TrackOptions
{
    private readonly Terminal terminal;
    private readonly SolvingOptions solving;
    private readonly Func<ParseResult, Ecef?> truth;
    private readonly Option<bool> json;
    private readonly OutputOptions outputs;

    public TrackOptions(OptionSet set, Terminal terminal, bool hasBase)
    {
        this.terminal = terminal;
        solving = new SolvingOptions(set, terminal, hasBase);
        Option<bool> atRest = set.Flag("--static", "The rover stood still: also give one position for the recording.");
        set.Then((parsed, options) => options.WithStaticRover(parsed.GetValue(atRest)));
        truth = set.Position("truth", "The rover's known position, for error statistics");
        Compare = set.Flag("--compare-systems", "Also solve with each constellation alone, and compare them.");
        json = set.Flag("--json", "Print the summary as one JSON object.");
        outputs = new OutputOptions(set, terminal);
    }

    public Option<bool> Compare { get; }

    /// <summary>Checks the outputs, solves, writes the outputs and the summary, and gives the exit code.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inputs">The files that no output may replace.</param>
    /// <param name="solve">Finds the track.</param>
    /// <param name="compare">Solves with each system alone, given the known position and the track.</param>
    public int Run(ParseResult parsed, string[] inputs, Func<DgpsResult> solve, Func<Ecef?, DgpsResult, ConstellationComparison> compare)
    {
        Ecef? known = truth(parsed);
        OutputJob output = outputs.Read(parsed, [.. inputs, .. solving.Inputs(parsed)]);
        DgpsResult result = solve();
        ConstellationComparison? constellations = parsed.GetValue(Compare) ? compare(known, result) : null;
        OutputOutcome written = output.Write(result, known, constellations);
        terminal.Out.Write(parsed.GetValue(json)
            ? SummaryJson.Of(result, written.Photos, known, constellations, written.Export)
            : Summary.Of(result, written.Summary, known, constellations, written.Export.Geoid));
        if ((result.HasBase ? result.DifferentialCount : result.PositionCount) > 0)
        {
            return 0;
        }

        string wanted = result.HasBase ? "a differential solution" : "a position";
        terminal.Say("error", $"No epoch has {wanted}. {result.Reasons()[0].Reason.Describe(result.CorrectionSource)}");
        return CommandLineApp.Failed;
    }
}
