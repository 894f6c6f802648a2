using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;

namespace GnssDgps;

/// <summary>
/// Finds where a rover was, from its measurements, a base station's, and the broadcast ephemerides. Calls may run at the same time.
/// </summary>
public static partial class DgpsProcessor
{
    /// <summary>The default options, to be changed by their <c>With</c> methods and ended with <c>Process</c> or <c>Locate</c>.</summary>
    public static DgpsOptions Configure() => new();

    /// <inheritdoc cref="DgpsOptions.Process(string, string, CancellationToken)"/>
    public static DgpsResult Process(string basePath, string roverPath, CancellationToken cancellationToken = default) =>
        Configure().Process(basePath, roverPath, cancellationToken);

    /// <inheritdoc cref="DgpsOptions.Process(Stream, Stream, CancellationToken)"/>
    public static DgpsResult Process(Stream baseStream, Stream roverStream, CancellationToken cancellationToken = default) =>
        Configure().Process(baseStream, roverStream, cancellationToken);

    /// <inheritdoc cref="DgpsOptions.Process(string, string, string, CancellationToken)"/>
    public static DgpsResult Process(
        string basePath, string roverPath, string navigationPath, CancellationToken cancellationToken = default) =>
        Configure().Process(basePath, roverPath, navigationPath, cancellationToken);

    /// <inheritdoc cref="DgpsOptions.Process(Stream, Stream, Stream, CancellationToken)"/>
    public static DgpsResult Process(
        Stream baseStream, Stream roverStream, Stream navigationStream, CancellationToken cancellationToken = default) =>
        Configure().Process(baseStream, roverStream, navigationStream, cancellationToken);

    /// <inheritdoc cref="DgpsOptions.Process(IEnumerable{InputSource}, IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public static DgpsResult Process(
        IEnumerable<InputSource> baseFiles,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        CancellationToken cancellationToken = default) =>
        Configure().Process(baseFiles, roverFiles, navigationFiles, cancellationToken);

    /// <inheritdoc cref="DgpsOptions.Process(IEnumerable{string}, IEnumerable{string}, IEnumerable{string}, CancellationToken)"/>
    public static DgpsResult Process(
        IEnumerable<string> basePaths,
        IEnumerable<string> roverPaths,
        IEnumerable<string> navigationPaths,
        CancellationToken cancellationToken = default) =>
        Configure().Process(basePaths, roverPaths, navigationPaths, cancellationToken);

    /// <inheritdoc cref="DgpsOptions.Process(Recording, Recording, NavigationData, CancellationToken)"/>
    public static DgpsResult Process(
        Recording baseRecording, Recording rover, NavigationData navigation, CancellationToken cancellationToken = default) =>
        Configure().Process(baseRecording, rover, navigation, cancellationToken);

    /// <inheritdoc cref="DgpsOptions.Locate(string, CancellationToken)"/>
    public static DgpsResult Locate(string path, CancellationToken cancellationToken = default) =>
        Configure().Locate(path, cancellationToken);

    /// <inheritdoc cref="DgpsOptions.Locate(string, string, CancellationToken)"/>
    public static DgpsResult Locate(string path, string navigationPath, CancellationToken cancellationToken = default) =>
        Configure().Locate(path, navigationPath, cancellationToken);
}
