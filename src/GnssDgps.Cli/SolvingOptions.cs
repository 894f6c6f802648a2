using System.CommandLine;
using GnssDgps.Positioning;
using GnssDgps.Processing;

namespace GnssDgps.Cli;

/// <summary>The options that say how a track is solved, which <c>process</c>, <c>locate</c>, <c>survey</c> and <c>live</c> share.</summary>
internal sealed class SolvingOptions
{
    private readonly ProductOptions products;
    private readonly AntennaOptions antennas;

    /// <param name="set">The command's options.</param>
    /// <param name="terminal">Cancels the reading of files.</param>
    /// <param name="hasBase">Whether the command has a base.</param>
    /// <param name="usualMode">The mode where none is given.</param>
    public SolvingOptions(OptionSet set, Terminal terminal, bool hasBase, ProcessingMode usualMode = ProcessingMode.Smoothed)
    {
        set.Then((_, options) => options.WithMode(usualMode));
        set.AddDate();
        set.AddPreset();
        AddMode(set, hasBase, usualMode);
        if (hasBase)
        {
            set.AddBase();
            set.Setting("--max-age", "S", "The furthest that a base epoch may be (default: 60).", (options, name, text) =>
                TypedValues.Apply(name, text, options.WithMaxCorrectionAge));
        }

        set.AddFrame(hasBase);
        products = new ProductOptions(set, terminal, hasBase);
        set.Setting("--rover-antenna-height", "M", "Rover marker to antenna (default: the file's).", (options, name, text) =>
            TypedValues.Apply(name, text, options.WithRoverAntennaHeight));
        antennas = new AntennaOptions(set, terminal, hasRover: true, hasBase);
        set.AddSelection();
        AddWeighting(set);
    }

    /// <summary>The files that no output may replace.</summary>
    public string[] Inputs(ParseResult parsed) => [.. products.Inputs(parsed), .. antennas.Inputs(parsed)];

    private static void AddMode(OptionSet set, bool hasBase, ProcessingMode usual)
    {
        (string Word, ProcessingMode Mode)[] modes = [("code", ProcessingMode.Code), ("smoothed", ProcessingMode.Smoothed)];
        modes = hasBase ? [.. modes, ("fixed", ProcessingMode.Fixed)] : modes;
        string words = string.Join('|', modes.Select(each => each.Word));
        string usualWord = Array.Find(modes, each => each.Mode == usual).Word;
        set.Setting("--mode", words, $"How positions are found (default: {usualWord}).", (options, name, text) =>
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
