using System.Runtime.CompilerServices;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Processing;
using GnssDgps.Processing.Jobs;
using GnssDgps.Processing.Mending;
using GnssDgps.Rtcm;

namespace GnssDgps;

// The calls that end a chain of options.
public sealed partial class DgpsOptions
{
    /// <summary>
    /// The day on which the recordings start, for logs that do not state the week, as RTCM 3 does not.
    /// Default: the week comes from the log's own content or from the other inputs, never from today's date.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The year is not from 1981 to 2150.</exception>
    public DgpsOptions WithDate(DateOnly date) => new(settings with { Date = InputSource.NoonOf(date) });

    /// <summary>Finds the rover's track from two receiver logs, of which at least one holds ephemerides.</summary>
    /// <exception cref="DgpsException">A file is unusable, neither holds ephemerides, or the two do not belong together.</exception>
    public DgpsResult Process(string basePath, string roverPath, CancellationToken cancellationToken = default) =>
        Process([InputSource.FromFile(NotNull(basePath))], [InputSource.FromFile(NotNull(roverPath))], [], cancellationToken);

    /// <summary>Finds the rover's track from two streams, of which at least one holds ephemerides. They are left open.</summary>
    /// <exception cref="DgpsException">
    /// A stream's content is unusable, neither holds ephemerides, or the two do not belong together.
    /// </exception>
    public DgpsResult Process(Stream baseStream, Stream roverStream, CancellationToken cancellationToken = default) =>
        Process(
            [InputSource.FromStream(NotNull(baseStream), "base")],
            [InputSource.FromStream(NotNull(roverStream), "rover")],
            [],
            cancellationToken);

    /// <summary>Finds the rover's track from three files, whose formats and packing are recognised by content.</summary>
    /// <param name="basePath">The base's observations.</param>
    /// <param name="roverPath">The rover's observations.</param>
    /// <param name="navigationPath">The broadcast ephemerides.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputFileException">A file is missing, empty, unreadable or of the wrong kind.</exception>
    /// <exception cref="DgpsException">The files do not belong together, or the base position is absurd.</exception>
    public DgpsResult Process(string basePath, string roverPath, string navigationPath, CancellationToken cancellationToken = default) =>
        Process(
            [InputSource.FromFile(NotNull(basePath))],
            [InputSource.FromFile(NotNull(roverPath))],
            [InputSource.FromFile(NotNull(navigationPath))],
            cancellationToken);

    /// <summary>Finds the rover's track from three streams, which are read side by side and left open.</summary>
    /// <exception cref="DgpsException">A stream's content is unusable, or the three do not belong together.</exception>
    public DgpsResult Process(
        Stream baseStream, Stream roverStream, Stream navigationStream, CancellationToken cancellationToken = default) => Process(
        [InputSource.FromStream(NotNull(baseStream), "base")],
        [InputSource.FromStream(NotNull(roverStream), "rover")],
        [InputSource.FromStream(NotNull(navigationStream), "navigation")],
        cancellationToken);

    /// <summary>
    /// Finds the rover's track from any number of files per role, such as hourly base files. A path converts to an
    /// <see cref="InputSource"/> by itself.
    /// </summary>
    /// <remarks>Ephemerides in the base and rover files are pooled with the navigation files, of which there may then be none.</remarks>
    /// <exception cref="DgpsException">A file is unusable, or the files do not belong together.</exception>
    public DgpsResult Process(
        IEnumerable<InputSource> baseFiles,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        CancellationToken cancellationToken = default)
    {
        var job = new Job(settings, cancellationToken);
        return new Pipeline(job, InputSet.Read(job, NotNull(baseFiles), NotNull(roverFiles), NotNull(navigationFiles))).Process(null);
    }

    /// <summary>
    /// Finds the rover's track from any number of paths per role, such as those that <see cref="Directory.GetFiles(string, string)"/>
    /// gives.
    /// </summary>
    /// <inheritdoc cref="Process(IEnumerable{InputSource}, IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public DgpsResult Process(
        IEnumerable<string> basePaths,
        IEnumerable<string> roverPaths,
        IEnumerable<string> navigationPaths,
        CancellationToken cancellationToken = default) =>
        Process(Files(basePaths), Files(roverPaths), Files(navigationPaths), cancellationToken);

    /// <summary>Finds the rover's track from data already read, as by <see cref="GnssReader"/>.</summary>
    /// <exception cref="DgpsException">The data do not belong together, or the base position is absurd.</exception>
    public DgpsResult Process(
        Recording baseRecording, Recording rover, NavigationData navigation, CancellationToken cancellationToken = default) =>
        Process(NotNull(baseRecording), corrections: null, NotNull(rover), NotNull(navigation), cancellationToken);

    /// <summary>The rover's side alone: finds its track from corrections, with no need of the base's observations.</summary>
    /// <exception cref="DgpsException">The data do not belong together.</exception>
    public DgpsResult Process(
        CorrectionSeries corrections, Recording rover, NavigationData navigation, CancellationToken cancellationToken = default) =>
        Process(baseRecording: null, NotNull(corrections), NotNull(rover), NotNull(navigation), cancellationToken);

    /// <summary>
    /// The rover's side alone, from an RTCM 2 file of corrections. There may be no navigation files where the rover's log holds
    /// ephemerides.
    /// </summary>
    /// <exception cref="DgpsException">A file is unusable, or the files do not belong together.</exception>
    public DgpsResult ProcessWithCorrections(
        InputSource correctionFile,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        CancellationToken cancellationToken = default)
    {
        correctionFile = NotNull(correctionFile).Until(cancellationToken);
        var job = new Job(settings, cancellationToken);
        var inputs = InputSet.Read(job, null, NotNull(roverFiles), NotNull(navigationFiles));
        CorrectionSeries corrections = Rtcm2Reader.Read(correctionFile, inputs.Rover, inputs.Navigation, cancellationToken);
        return new Pipeline(job, inputs).Process(corrections);
    }

    /// <inheritdoc cref="ProcessWithCorrections(InputSource, IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public DgpsResult ProcessWithCorrections(
        string correctionPath,
        IEnumerable<string> roverPaths,
        IEnumerable<string> navigationPaths,
        CancellationToken cancellationToken = default) =>
        ProcessWithCorrections(InputSource.FromFile(NotNull(correctionPath)), Files(roverPaths), Files(navigationPaths), cancellationToken);

    /// <summary>The base's side alone: turns its measurements into correction factors.</summary>
    /// <exception cref="DgpsException">There are no ephemerides or signals to use, or the base position is absurd.</exception>
    public CorrectionSeries ComputeCorrections(
        Recording baseRecording, NavigationData navigation, CancellationToken cancellationToken = default) =>
        new Pipeline(new Job(settings, cancellationToken), new InputSet(NotNull(baseRecording), null, NotNull(navigation))).Correct();

    /// <summary>The base's side alone, from files. There may be no navigation files where the base's log holds ephemerides.</summary>
    /// <exception cref="DgpsException">
    /// A file is unusable, there are no ephemerides or signals to use, or the base position is absurd.
    /// </exception>
    public CorrectionSeries ComputeCorrections(
        IEnumerable<InputSource> baseFiles, IEnumerable<InputSource> navigationFiles, CancellationToken cancellationToken = default)
    {
        var job = new Job(settings, cancellationToken);
        return new Pipeline(job, InputSet.Read(job, NotNull(baseFiles), null, NotNull(navigationFiles))).Correct();
    }

    /// <inheritdoc cref="ComputeCorrections(IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public CorrectionSeries ComputeCorrections(
        IEnumerable<string> basePaths, IEnumerable<string> navigationPaths, CancellationToken cancellationToken = default) =>
        ComputeCorrections(Files(basePaths), Files(navigationPaths), cancellationToken);

    internal static InputSource[] Files(IEnumerable<string> paths, [CallerArgumentExpression(nameof(paths))] string name = "") =>
        [.. NotNull(paths, name).Select(path => InputSource.FromFile(path ?? throw new ArgumentException("A path is null.", name)))];

    /// <summary>Reads the files as <c>Process</c> does, saying nothing.</summary>
    internal InputSet Read(
        IEnumerable<InputSource> baseFiles,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        CancellationToken cancellationToken) =>
        InputSet.Read(
            new Job(settings with { Logger = null, Progress = null }, cancellationToken),
            NotNull(baseFiles),
            NotNull(roverFiles),
            NotNull(navigationFiles));

    private DgpsResult Process(
        Recording? baseRecording, CorrectionSeries? corrections, Recording rover, NavigationData navigation, CancellationToken cancellation)
    {
        var job = new Job(settings, cancellation);
        Recording own = RoverSetUp.Own(job, rover, baseRecording, navigation);
        return new Pipeline(job, new InputSet(baseRecording, own, navigation)).Process(corrections);
    }

    private static T NotNull<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);
}
