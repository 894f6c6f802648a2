using System.CommandLine;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Cli;

/// <summary>The options of every command that computes corrections.</summary>
internal static class SharedOptions
{
    /// <summary>Declare it first, so that other options can change what it sets.</summary>
    public static void AddPreset(this OptionSet set) => set.Setting(
        "--preset", "classic", "The set-up of Ali and Montenegro (2014): code, GPS L1, no atmosphere model, 10° and 20 dB-Hz masks.",
        (options, name, text) => TypedValues.Choice(name, text, ("classic", options.WithClassicPreset())));

    public static void AddDate(this OptionSet set) =>
        set.Setting("--date", "YYYY-MM-DD", "The day of an RTCM 3 log, if no input gives it.", (options, name, text) =>
            options.WithDate(TypedValues.Date(name, text)));

    public static void AddBase(this OptionSet set)
    {
        Func<ParseResult, Ecef?> position = set.Position("base", "The base's ground marker (default: the file's)");
        Option<bool> average = set.Flag("--base-average", "Average the base's own solutions, whatever position its file states.");
        Option<bool> locate = set.Flag("--base-locate", "First find the base from its whole recording, with --products or else SBAS.");
        set.Then((parsed, options) => (position(parsed), parsed.GetValue(average), parsed.GetValue(locate)) switch
        {
            (null, false, false) => options,
            (null, true, false) => options.WithAveragedBasePosition(),
            (null, false, true) => options.WithLocatedBasePosition(),
            ({ } marker, false, false) => options.WithBasePosition(marker),
            (null, true, true) => throw new UsageException($"Give {average.Name} or {locate.Name}, not both."),
            (_, _, true) => throw new UsageException($"Give the base position or {locate.Name}, not both."),
            _ => throw new UsageException($"Give the base position or {average.Name}, not both."),
        });
        set.Setting("--base-antenna-height", "M", "Base marker to antenna (default: the file's).", (options, name, text) =>
            TypedValues.Apply(name, text, options.WithBaseAntennaHeight));
    }

    /// <summary>Declare it after <see cref="AddBase"/>, whose choice it checks.</summary>
    public static void AddFrame(this OptionSet set, bool hasBase)
    {
        const string Names = "ETRF2000, ETRF2014, NAD83(2011), NAD83(CSRS) or GDA2020";
        string what = hasBase ? "a located base and its rover" : "the positions";
        set.Setting("--frame", "NAME", $"Convert {what} from ITRF to {Names}.", (options, name, text) =>
        {
            // Shells take brackets for their own, so NAD83-2011 will do.
            RegionalFrame frame = string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant() switch
            {
                "ETRF2000" => RegionalFrame.Etrf2000,
                "ETRF2014" => RegionalFrame.Etrf2014,
                "NAD832011" => RegionalFrame.Nad83Of2011,
                "NAD83CSRS" => RegionalFrame.Nad83Csrs,
                "GDA2020" => RegionalFrame.Gda2020,
                "ETRS89" => throw new UsageException($"{name} takes a realisation of ETRS89: ETRF2000, as in most countries, or ETRF2014."),
                _ => throw new UsageException($"{name} takes {Names}, not '{text}'."),
            };
            return !hasBase || options.LocatesBasePosition ? options.WithFrame(frame) : throw new UsageException(
                $"{name} needs --base-locate. Any other base position has a frame of its own, and the track is in that frame.");
        });
    }

    public static void AddSelection(this OptionSet set)
    {
        set.Setting("--systems", "GRECJ", "GPS, GLONASS, Galileo, BeiDou, QZSS (default: all).", (options, name, text) =>
            options.WithSystems(TypedValues.Systems(name, text)));
        set.Setting("--elevation-mask", "DEG", "Leave out lower satellites (default: 10).", (options, name, text) =>
            TypedValues.Apply(name, text, options.WithElevationMask));
        set.Setting("--snr-mask", "DBHZ", "Leave out weaker signals (default: none).", (options, name, text) =>
            TypedValues.Apply(name, text, options.WithSignalStrengthMask));
        Option<string> start = set.Text("--start", "TIME", "The first epoch, as 2024-06-24T08:20:00 in GPS time, or with Z in UTC.");
        Option<string> end = set.Text("--end", "TIME", "The last epoch.");
        set.Then((parsed, options) =>
        {
            GpsTime? Read(Option<string> option) => parsed.GetValue(option) is { } text ? TypedValues.Time(option.Name, text) : null;
            return Read(end) < Read(start)
                ? throw new UsageException("--end is before --start.")
                : options.WithSpan(Read(start), Read(end));
        });
        set.Setting("--max-epochs", "N", "Stop after so many epochs.", (options, name, text) =>
            options.WithMaxEpochs(TypedValues.Count(name, text)));
        set.Setting("--threads", "N", "The most threads to use (default: all processors).", (options, name, text) =>
            options.WithMaxThreads(TypedValues.Count(name, text)));
    }
}
