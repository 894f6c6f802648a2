using GnssDgps.Input;

namespace GnssDgps;

// The asynchronous forms of the calls that can read streams.
public static partial class DgpsProcessor
{
    /// <summary>Finds the rover's track from two streams, of which at least one holds ephemerides, asynchronously.</summary>
    /// <inheritdoc cref="Process(Stream, Stream, CancellationToken)"/>
    public static Task<DgpsResult> ProcessAsync(Stream baseStream, Stream roverStream, CancellationToken cancellationToken = default) =>
        Configure().ProcessAsync(baseStream, roverStream, cancellationToken);

    /// <summary>Finds the rover's track from three streams, asynchronously. They are read side by side and left open.</summary>
    /// <inheritdoc cref="Process(Stream, Stream, Stream, CancellationToken)"/>
    public static Task<DgpsResult> ProcessAsync(
        Stream baseStream, Stream roverStream, Stream navigationStream, CancellationToken cancellationToken = default) =>
        Configure().ProcessAsync(baseStream, roverStream, navigationStream, cancellationToken);

    /// <summary>Finds the rover's track from any number of files or streams per role, asynchronously.</summary>
    /// <inheritdoc cref="Process(IEnumerable{InputSource}, IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public static Task<DgpsResult> ProcessAsync(
        IEnumerable<InputSource> baseFiles,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        CancellationToken cancellationToken = default) =>
        Configure().ProcessAsync(baseFiles, roverFiles, navigationFiles, cancellationToken);
}
