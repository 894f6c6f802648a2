using System.CommandLine;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Planning;
using GnssDgps.Reports;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary><c>gnss-dgps plan</c>: the satellites and DOPs to expect.</summary>
internal sealed class PlanCommand
{
    private const string SeeHelp = "See 'gnss-dgps plan --help'.";

    private readonly Command command = new("plan", "Find the satellites and DOPs to expect at a place, and the best hours to fly.");
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "YUMA or SEM almanacs, navigation files or logs: files, wildcards or a folder.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Terminal terminal;
    private readonly Option<string> llh;
    private readonly Option<string> ecef;
    private readonly Option<string> start;
    private readonly Option<string> date;
    private readonly Option<string[]> outputs;
    private readonly List<(Option<string> Option, Func<PlanOptions, string, string, PlanOptions> Change)> settings = [];

    private PlanCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Arguments.Add(files);
        var set = new OptionSet(command);
        void Setting(string name, string valueName, string description, Func<PlanOptions, string, string, PlanOptions> change) =>
            settings.Add((set.Text(name, valueName, description), change));
        llh = set.Text("--llh", "LAT,LON,H", "The place, in degrees (or D M S) and metres.");
        ecef = set.Text("--ecef", "X,Y,Z", "The same in Earth-centred metres.");
        start = set.Text("--start", "TIME", "The first epoch, as 2024-06-24T08:20:00 in GPS time, or with Z in UTC (default: now).");
        Setting("--hours", "N", "How long to plan for (default: 24).", (options, name, text) =>
            options with { Duration = TimeSpan.FromHours(TypedValues.Number(name, text, 0.01, 8784)) });
        Setting("--interval", "S", "The step, in seconds (default: 300).", (options, name, text) =>
            options with { Step = TimeSpan.FromSeconds(TypedValues.Number(name, text, 1, 3600)) });
        Setting("--systems", "GRECJ", "GPS, GLONASS, Galileo, BeiDou, QZSS (default: all in the files).", (options, name, text) =>
            options with { Systems = TypedValues.Systems(name, text) });
        Setting("--elevation-mask", "DEG", "Leave out lower satellites (default: 10).", (options, name, text) =>
            options with { ElevationMaskDeg = TypedValues.Number(name, text, 0, 90) });
        Setting("--horizon", "AZ:EL,...", "Obstructions: each elevation holds clockwise up to the next azimuth.", (options, name, text) =>
            options with { Horizon = Horizon(name, text) });
        date = set.Text("--date", "YYYY-MM-DD", "The day of an RTCM 3 log.");
        outputs = set.Files("--output", "Write the plan as .csv or .html; may be repeated.", "-o");
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new PlanCommand(terminal).command;

    private static (double, double)[] Horizon(string option, string text) => Array.ConvertAll(
        text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries),
        pair => pair.Split(':') is [string azimuth, string elevation]
            ? (TypedValues.Number(option, azimuth, 0, 360), TypedValues.Number(option, elevation, 0, 90))
            : throw new UsageException($"{option}: '{pair}' is not AZIMUTH:ELEVATION. A wall 40° high in the east is 45:40,135:0."));

    /// <summary>In UTC, to the nearest minute.</summary>
    private static string Minute(GpsTime time) => Invariant($"{default(LeapSeconds).ToUtc(time.AddSeconds(30)):yyyy-MM-dd HH:mm}");

    private int Run(ParseResult parsed)
    {
        string[] inputs = Inputs(parsed);
        PlanOptions options = Options(parsed);
        string[] paths = parsed.GetValue(outputs) ?? [];
        OutputOptions.RequireDistinct(paths);
        foreach (string path in paths)
        {
            OutputFile.Check(path, inputs);
            if (!OutputJob.IsReport(path) && !path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
            {
                throw new UsageException($"-o: the format of '{path}' is not known. End the name in .csv or .html.");
            }
        }

        DateOnly? day = parsed.GetValue(date) is { } text ? TypedValues.Date(date.Name, text) : null;
        SkyPlan plan = Compute(inputs.Select(InputSource.FromFile).Select(file => day is { } on ? file.WithDate(on) : file), options);
        terminal.Warn(plan.Warnings);

        (string, Action<Stream>) Output(string path) =>
            (path, OutputJob.IsReport(path) ? stream => PlanReport.Write(plan, stream, terminal.Cancellation) : plan.WriteCsv);
        OutputFile.WriteAll([.. paths.Select(Output)], inputs);
        WriteSummary(plan);
        if (plan.Epochs.Any(epoch => epoch.Dop is not null))
        {
            return 0;
        }

        terminal.Say("error", "No epoch has enough satellites for a position. Check the mask, the horizon and the systems in the files.");
        return CommandLineApp.Failed;
    }

    private SkyPlan Compute(IEnumerable<InputSource> sources, PlanOptions options)
    {
        try
        {
            return SkyPlan.Compute(sources, options, terminal.Cancellation);
        }
        catch (ArgumentException refusal) when (refusal.GetType() == typeof(ArgumentException))
        {
            throw new UsageException(refusal.Message);
        }
    }

    private string[] Inputs(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(files) ?? [];

        // The parser takes any option that it does not know for a file.
        if (Array.Find(paths, path => path.StartsWith('-') && !File.Exists(path)) is { } unknown)
        {
            throw new UsageException($"'{unknown}' is not an option of plan. {SeeHelp}");
        }

        return paths.Length > 0 ? paths : throw new UsageException($"An almanac or a navigation FILE is needed. {SeeHelp}");
    }

    private PlanOptions Options(ParseResult parsed)
    {
        Ecef site = (parsed.GetValue(llh), parsed.GetValue(ecef)) switch
        {
            ({ } text, null) => TypedValues.LatitudeLongitudeHeight(llh.Name, text),
            (null, { } text) => TypedValues.EarthFixed(ecef.Name, text),
            _ => throw new UsageException($"Give the place with either {llh.Name} or {ecef.Name}. {SeeHelp}"),
        };
        DateTime now = DateTime.UtcNow;
        GpsTime first = parsed.GetValue(start) is { } time
            ? TypedValues.Time(start.Name, time)
            : default(LeapSeconds).FromUtc(now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMinute)));
        return settings.Aggregate(
            new PlanOptions(site, first),
            (options, each) => parsed.GetValue(each.Option) is { } text ? each.Change(options, each.Option.Name, text) : options);
    }

    private void WriteSummary(SkyPlan plan)
    {
        void Line(string label, FormattableString text) => terminal.Out.WriteLine($"{label,-14}{Invariant(text)}");
        IReadOnlyList<PlanEpoch> epochs = plan.Epochs;
        Line("Plan", $"{Minute(epochs[0].Time)} to {Minute(epochs[^1].Time)} UTC, {epochs.Count} epochs");
        Line("Satellites", $"{epochs.Min(epoch => epoch.Satellites.Count)} to {epochs.Max(epoch => epoch.Satellites.Count)}");
        if (plan.Unhealthy.Count > 0)
        {
            Line("Unhealthy", $"{string.Join(", ", plan.Unhealthy)}");
        }

        if (epochs.MaxBy(epoch => epoch.Dop?.Position) is { Dop: { } worst } at)
        {
            Line("PDOP", $"{epochs.Min(epoch => epoch.Dop?.Position):F2} to {worst.Position:F2}, highest at {Minute(at.Time)} UTC");
        }

        if (epochs.Count(epoch => epoch.Dop is null) is > 0 and int blind)
        {
            Line("No position", $"at {blind} epochs");
        }

        foreach ((int rank, PlanWindow hour) in plan.BestHours.Index())
        {
            string span = $"{Minute(hour.Start)} to {Minute(hour.End)} UTC";
            Line(rank == 0 ? "Best hours" : "", $"{span}: PDOP up to {hour.WorstPdop:F2}, {hour.FewestSatellites} satellites or more");
        }
    }
}
