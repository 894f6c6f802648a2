using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Analysis;

/// <summary>The accuracy that each constellation gives alone, beside that of all together. Immutable.</summary>
public sealed class ConstellationComparison
{
    private ConstellationComparison(
        ConstellationAccuracy combined, IReadOnlyList<ConstellationAccuracy> systems, int epochCount, Ecef? knownPosition)
    {
        Combined = combined;
        Systems = systems;
        EpochCount = epochCount;
        KnownPosition = knownPosition;
    }

    /// <summary>All the selected systems together.</summary>
    public ConstellationAccuracy Combined { get; }

    /// <summary>Each selected system that the rover tracked, alone.</summary>
    public IReadOnlyList<ConstellationAccuracy> Systems { get; }

    /// <summary>How many rover epochs were processed.</summary>
    public int EpochCount { get; }

    /// <summary>What the errors are measured from; null where that is the track from all systems.</summary>
    public Ecef? KnownPosition { get; }

    /// <summary>Processes the recording once per system. Nothing goes to the options' logger or progress.</summary>
    /// <param name="options">The choices for every run. Their systems are the ones compared.</param>
    /// <param name="baseRecording">The base's observations.</param>
    /// <param name="rover">The rover's observations.</param>
    /// <param name="navigation">The broadcast ephemerides.</param>
    /// <param name="knownPosition">Where the rover's marker truly stood, if known.</param>
    /// <param name="combined">The result of these options on these data, if it is at hand; it saves one run.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="DgpsException">The data cannot be processed even with all the systems.</exception>
    public static ConstellationComparison Of(
        DgpsOptions options, Recording baseRecording, Recording rover, NavigationData navigation,
        Ecef? knownPosition = null, DgpsResult? combined = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(baseRecording);
        ArgumentNullException.ThrowIfNull(rover);
        ArgumentNullException.ThrowIfNull(navigation);
        DgpsOptions quiet = options.WithLogger(null).WithProgress(null);
        combined ??= quiet.Process(baseRecording, rover, navigation, cancellationToken);

        // An averaged base position would differ by metres from system to system, and pass for their error.
        quiet = combined.Corrections.Base is { } site ? quiet.WithBaseAt(site) : quiet;
        return Compare(
            combined, knownPosition, system => quiet.WithSystems(system).Process(baseRecording, rover, navigation, cancellationToken));
    }

    /// <summary>Locates one receiver once per system, with no base. Nothing goes to the options' logger or progress.</summary>
    /// <param name="options">The choices for every run. Their systems are the ones compared.</param>
    /// <param name="files">The receiver's observations.</param>
    /// <param name="navigationFiles">The broadcast ephemerides; none where the receiver's log holds them.</param>
    /// <param name="knownPosition">Where the receiver's marker truly stood, if known.</param>
    /// <param name="combined">The result of these options on these data, if it is at hand; it saves one run.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="DgpsException">A file is unusable, or the files give no result with all systems together.</exception>
    public static ConstellationComparison WithNoBase(
        DgpsOptions options,
        IEnumerable<InputSource> files,
        IEnumerable<InputSource> navigationFiles,
        Ecef? knownPosition = null,
        DgpsResult? combined = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        InputSet inputs = options.ReadWithNoBase(files, navigationFiles, cancellationToken);
        DgpsOptions quiet = options.WithLogger(null).WithProgress(null);
        combined ??= quiet.Locate(inputs.Rover, inputs.Navigation, cancellationToken);
        return Compare(
            combined, knownPosition, system => quiet.WithSystems(system).Locate(inputs.Rover, inputs.Navigation, cancellationToken));
    }

    /// <summary>The same from files, which are read as <see cref="DgpsOptions"/> reads them for <c>Process</c>.</summary>
    /// <exception cref="DgpsException">A file is unusable, or the files give no result with all systems together.</exception>
    public static ConstellationComparison Of(
        DgpsOptions options,
        IEnumerable<InputSource> baseFiles,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        Ecef? knownPosition = null,
        DgpsResult? combined = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        InputSet inputs = options.Read(baseFiles, roverFiles, navigationFiles, cancellationToken);
        return Of(options, inputs.Base, inputs.Rover, inputs.Navigation, knownPosition, combined, cancellationToken);
    }

    /// <summary>The same from paths.</summary>
    /// <exception cref="DgpsException">A file is unusable, or the files give no result with all systems together.</exception>
    public static ConstellationComparison Of(
        DgpsOptions options,
        IEnumerable<string> basePaths,
        IEnumerable<string> roverPaths,
        IEnumerable<string> navigationPaths,
        Ecef? knownPosition = null,
        DgpsResult? combined = null,
        CancellationToken cancellationToken = default) =>
        Of(
            options,
            DgpsOptions.Files(basePaths),
            DgpsOptions.Files(roverPaths),
            DgpsOptions.Files(navigationPaths),
            knownPosition,
            combined,
            cancellationToken);

    /// <summary>The same from files or streams, asynchronously.</summary>
    public static Task<ConstellationComparison> OfAsync(
        DgpsOptions options,
        IEnumerable<InputSource> baseFiles,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        Ecef? knownPosition = null,
        DgpsResult? combined = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        InputSource[] bases = InputSource.Asynchronous(baseFiles, cancellationToken);
        InputSource[] rovers = InputSource.Asynchronous(roverFiles, cancellationToken);
        InputSource[] navigation = InputSource.Asynchronous(navigationFiles, cancellationToken);
        return StreamBridge.RunAsync(
            () => Of(options, bases, rovers, navigation, knownPosition, combined, cancellationToken), cancellationToken);
    }

    /// <summary>The systems compared.</summary>
    public override string ToString()
    {
        string systems = string.Join(", ", Systems.Select(each => each.System));
        return string.Create(CultureInfo.InvariantCulture, $"{EpochCount} epochs, compared for {systems}");
    }

    private static ConstellationComparison Compare(DgpsResult combined, Ecef? knownPosition, Func<GnssSystem, DgpsResult> solve)
    {
        var references = new Dictionary<GpsTime, Ecef>();
        foreach (EpochSolution epoch in combined.Epochs)
        {
            if ((knownPosition ?? (combined.IsSolved(epoch) ? epoch.Position : null)) is { } reference)
            {
                references[epoch.TimeTag] = reference;
            }
        }

        ConstellationAccuracy Alone(GnssSystem system)
        {
            try
            {
                return Judge(solve(system), references) with { System = system };
            }
            catch (DgpsException error)
            {
                return new ConstellationAccuracy { System = system, Reason = error.Message };
            }
        }

        ConstellationAccuracy together = Judge(combined, knownPosition is null ? [] : references);
        return new ConstellationComparison(together, [.. Tracked(combined).Select(Alone)], combined.Epochs.Count, knownPosition);
    }

    private static IEnumerable<GnssSystem> Tracked(DgpsResult result)
    {
        bool[] tracked = new bool[GnssSystems.Count];
        foreach (EpochSolution epoch in result.Epochs)
        {
            foreach (SatelliteResult satellite in epoch.SatelliteRows)
            {
                tracked[(int)satellite.Satellite.System] |= satellite.Status != SatelliteStatus.SystemNotSelected;
            }
        }

        return Enum.GetValues<GnssSystem>().Take(GnssSystems.SolvedCount).Where(system => tracked[(int)system]);
    }

    private static ConstellationAccuracy Judge(DgpsResult result, Dictionary<GpsTime, Ecef> references)
    {
        EpochSolution[] solved = [.. result.Epochs.Where(result.IsSolved)];
        if (solved.Length == 0)
        {
            string reason = result.Reasons() is [var commonest, ..]
                ? commonest.Reason.Describe(result.CorrectionSource)
                : "No epoch has a position with corrections.";
            return new ConstellationAccuracy { Reason = reason };
        }

        double Median(Func<Enu, double> part) =>
            Quantiles.Median(Array.ConvertAll(solved, epoch => part(epoch.Covariance!.Value.StandardDeviation)));
        return new ConstellationAccuracy
        {
            SolvedCount = solved.Length,
            DifferentialCount = result.DifferentialCount,
            Quality = solved.Select(epoch => epoch.Quality).Distinct().Order().MaxBy(result.Count),
            MeanSatellitesUsed = solved.Average(epoch => epoch.SatellitesUsed),
            MedianHorizontalSigmaM = Median(sigma => sigma.Horizontal),
            MedianVerticalSigmaM = Median(sigma => sigma.Up),
            Errors = ErrorStatistics.Between(
                solved.Where(epoch => references.ContainsKey(epoch.TimeTag))
                    .Select(epoch => (epoch.Position!.Value, references[epoch.TimeTag]))),
        };
    }
}
