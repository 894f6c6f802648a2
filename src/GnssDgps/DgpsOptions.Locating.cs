using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Processing;
using GnssDgps.Processing.Jobs;
using GnssDgps.Processing.Mending;

namespace GnssDgps;

// The calls for one receiver with no base.
public sealed partial class DgpsOptions
{
    /// <summary>Finds where one receiver was, with no base, from a log that holds ephemerides.</summary>
    /// <inheritdoc cref="Locate(IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public DgpsResult Locate(string path, CancellationToken cancellationToken = default) =>
        Locate([InputSource.FromFile(NotNull(path))], [], cancellationToken);

    /// <summary>Finds where one receiver was, with no base, from its observations and a navigation file.</summary>
    /// <inheritdoc cref="Locate(IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public DgpsResult Locate(string path, string navigationPath, CancellationToken cancellationToken = default) =>
        Locate([InputSource.FromFile(NotNull(path))], [InputSource.FromFile(NotNull(navigationPath))], cancellationToken);

    /// <summary>Finds where one receiver was, with no base, from any number of paths per role.</summary>
    /// <inheritdoc cref="Locate(IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public DgpsResult Locate(
        IEnumerable<string> paths, IEnumerable<string> navigationPaths, CancellationToken cancellationToken = default) =>
        Locate(Files(paths), Files(navigationPaths), cancellationToken);

    /// <summary>Finds where one receiver was, with no base, from any number of files or streams per role.</summary>
    /// <remarks>
    /// The positions rest on the broadcast orbits and models, and are good to some metres. The rover's options apply to the receiver,
    /// those about a base are ignored, and <see cref="ProcessingMode.Fixed"/> is taken as <see cref="ProcessingMode.Smoothed"/>.
    /// Ephemerides in the receiver's files are pooled with the navigation files, of which there may then be none.
    /// </remarks>
    /// <exception cref="DgpsException">An input is unusable, or no selected system has both measurements and ephemerides.</exception>
    public DgpsResult Locate(
        IEnumerable<InputSource> files, IEnumerable<InputSource> navigationFiles, CancellationToken cancellationToken = default)
    {
        Job job = JobWithNoBase(cancellationToken);
        return new Pipeline(job, InputSet.Read(job, null, NotNull(files), NotNull(navigationFiles))).Locate();
    }

    /// <summary>Finds where one receiver was, with no base, from data already read, as by <see cref="GnssReader"/>.</summary>
    /// <inheritdoc cref="Locate(IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public DgpsResult Locate(Recording recording, NavigationData navigation, CancellationToken cancellationToken = default)
    {
        Job job = JobWithNoBase(cancellationToken);
        Recording own = RoverSetUp.Own(job, NotNull(recording), null, NotNull(navigation));
        return new Pipeline(job, new InputSet(null, own, navigation)).Locate();
    }

    /// <summary>Finds where one receiver was, with no base, asynchronously. Streams are left open.</summary>
    /// <inheritdoc cref="Locate(IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public Task<DgpsResult> LocateAsync(
        IEnumerable<InputSource> files, IEnumerable<InputSource> navigationFiles, CancellationToken cancellationToken = default)
    {
        InputSource[] observations = InputSource.Asynchronous(files, cancellationToken);
        InputSource[] navigation = InputSource.Asynchronous(navigationFiles, cancellationToken);
        return StreamBridge.RunAsync(() => Locate(observations, navigation, cancellationToken), cancellationToken);
    }

    /// <summary>Reads the files as <c>Locate</c> does, saying nothing.</summary>
    internal InputSet ReadWithNoBase(
        IEnumerable<InputSource> files, IEnumerable<InputSource> navigationFiles, CancellationToken cancellationToken)
    {
        var quiet = new Job(settings with { Logger = null, Progress = null }, cancellationToken);
        return InputSet.Read(quiet, null, NotNull(files), NotNull(navigationFiles));
    }

    /// <summary>Ambiguities are whole numbers only in differences between receivers.</summary>
    private Job JobWithNoBase(CancellationToken cancellation) =>
        new(settings.Mode == ProcessingMode.Fixed ? settings with { Mode = ProcessingMode.Smoothed } : settings, cancellation);
}
