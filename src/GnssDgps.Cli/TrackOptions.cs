using System.CommandLine;
using GnssDgps.Analysis;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Processing;

namespace GnssDgps.Cli;

/// <summary>What <c>process</c> and <c>locate</c> share: the options for solving a track, and the way from them to the summary.</summary>
internal sealed class TrackOptions
{
    private readonly Terminal terminal;
    private readonly ProductOptions products;
    private readonly AntennaOptions antennas;
    private readonly Func<ParseResult, Ecef?> truth;
    private readonly Option<bool> json;
    private readonly OutputOptions outputs;

    public TrackOptions(OptionSet set, Terminal terminal, bool hasBase)
    {
        this.terminal = terminal;
        set.AddDate();
        set.AddPreset();
        AddMode(set, hasBase);
        Option<bool> atRest = set.Flag("--static", "The rover stood still: also give one position for the recording.");
        set.Then((parsed, options) => options.WithStaticRover(parsed.GetValue(atRest)));
        if (hasBase)
        {
            set.AddBase();
            set.Setting("--max-age", "S", "The furthest that a base epoch may be (default: 60).", (options, name, text) =>
                options.WithMaxCorrectionAge(TypedValues.Number(name, text, 0, 3600)));
        }

        set.AddFrame(hasBase);
        products = new ProductOptions(set, terminal, hasBase);
        set.Setting("--rover-antenna-height", "M", "Rover marker to antenna (default: the file's).", (options, name, text) =>
            options.WithRoverAntennaHeight(TypedValues.Number(name, text, -1000, 1000)));
        antennas = new AntennaOptions(set, terminal, hasRover: true, hasBase);
        set.AddSelection();
        AddWeighting(set);
        truth = set.Position("truth", "The rover's known position, for error statistics");
        Compare = set.Flag("--compare-systems", "Also solve with each constellation alone, and compare them.");
        json = set.Flag("--json", "Print the summary as one JSON object.");
        outputs = new OutputOptions(set);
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
        OutputJob output = outputs.Read(parsed, terminal, [.. inputs, .. products.Inputs(parsed), .. antennas.Inputs(parsed)]);
        DgpsResult result = solve();
        ConstellationComparison? constellations = parsed.GetValue(Compare) ? compare(known, result) : null;
        PhotoOutcome? photos = output.Write(result, known, constellations);
        terminal.Out.Write(parsed.GetValue(json)
            ? SummaryJson.Of(result, photos?.Survey, known, constellations)
            : Summary.Of(result, photos?.Summary ?? "", known, constellations));
        if ((result.HasBase ? result.DifferentialCount : result.PositionCount) > 0)
        {
            return 0;
        }

        string wanted = result.HasBase ? "a differential solution" : "a position";
        terminal.Say("error", $"No epoch has {wanted}. {result.Reasons()[0].Reason.Describe(result.CorrectionSource)}");
        return CommandLineApp.Failed;
    }

    private static void AddMode(OptionSet set, bool hasBase)
    {
        (string Word, ProcessingMode Mode)[] modes = [("code", ProcessingMode.Code), ("smoothed", ProcessingMode.Smoothed)];
        modes = hasBase ? [.. modes, ("fixed", ProcessingMode.Fixed)] : modes;
        string words = string.Join('|', modes.Select(each => each.Word));
        set.Setting("--mode", words, "How positions are found (default: smoothed).", (options, name, text) =>
            options.WithMode(TypedValues.Choice(name, text, modes)));
    }

    private static void AddWeighting(OptionSet set)
    {
        (string, Weighting)[] choices = [("adaptive", Weighting.Adaptive), ("elevation", Weighting.Elevation), ("equal", Weighting.Equal)];
        set.Setting(
            "--weighting",
            "adaptive|elevation|equal",
            "How pseudoranges are weighted (default: adaptive).",
            (options, name, text) => options.WithWeighting(TypedValues.Choice(name, text, choices)));
    }
}
