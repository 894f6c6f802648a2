using System.Runtime.CompilerServices;
using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Input;

namespace GnssDgps;

// The asynchronous forms of the calls that can read streams.
public sealed partial class DgpsOptions
{
    /// <summary>Finds the rover's track from two streams, of which at least one holds ephemerides, asynchronously.</summary>
    /// <inheritdoc cref="Process(Stream, Stream, CancellationToken)"/>
    public Task<DgpsResult> ProcessAsync(Stream baseStream, Stream roverStream, CancellationToken cancellationToken = default) =>
        ProcessAsync([Source(baseStream, "base")], [Source(roverStream, "rover")], [], cancellationToken);

    /// <summary>Finds the rover's track from three streams, asynchronously. They are read side by side and left open.</summary>
    /// <inheritdoc cref="Process(Stream, Stream, Stream, CancellationToken)"/>
    public Task<DgpsResult> ProcessAsync(
        Stream baseStream, Stream roverStream, Stream navigationStream, CancellationToken cancellationToken = default) =>
        ProcessAsync(
            [Source(baseStream, "base")], [Source(roverStream, "rover")], [Source(navigationStream, "navigation")], cancellationToken);

    /// <summary>Finds the rover's track from any number of files or streams per role, asynchronously.</summary>
    /// <inheritdoc cref="Process(IEnumerable{InputSource}, IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public Task<DgpsResult> ProcessAsync(
        IEnumerable<InputSource> baseFiles,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        CancellationToken cancellationToken = default)
    {
        InputSource[] bases = InputSource.Asynchronous(baseFiles, cancellationToken);
        InputSource[] rovers = InputSource.Asynchronous(roverFiles, cancellationToken);
        InputSource[] navigation = InputSource.Asynchronous(navigationFiles, cancellationToken);
        return StreamBridge.RunAsync(() => Process(bases, rovers, navigation, cancellationToken), cancellationToken);
    }

    /// <summary>The rover's side alone, from RTCM 2 corrections, asynchronously.</summary>
    /// <inheritdoc cref="ProcessWithCorrections(InputSource, IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public Task<DgpsResult> ProcessWithCorrectionsAsync(
        InputSource correctionFile,
        IEnumerable<InputSource> roverFiles,
        IEnumerable<InputSource> navigationFiles,
        CancellationToken cancellationToken = default)
    {
        InputSource corrections = InputSource.Asynchronous(correctionFile, cancellationToken);
        InputSource[] rovers = InputSource.Asynchronous(roverFiles, cancellationToken);
        InputSource[] navigation = InputSource.Asynchronous(navigationFiles, cancellationToken);
        return StreamBridge.RunAsync(
            () => ProcessWithCorrections(corrections, rovers, navigation, cancellationToken), cancellationToken);
    }

    /// <summary>The base's side alone, asynchronously.</summary>
    /// <inheritdoc cref="ComputeCorrections(IEnumerable{InputSource}, IEnumerable{InputSource}, CancellationToken)"/>
    public Task<CorrectionSeries> ComputeCorrectionsAsync(
        IEnumerable<InputSource> baseFiles, IEnumerable<InputSource> navigationFiles, CancellationToken cancellationToken = default)
    {
        InputSource[] bases = InputSource.Asynchronous(baseFiles, cancellationToken);
        InputSource[] navigation = InputSource.Asynchronous(navigationFiles, cancellationToken);
        return StreamBridge.RunAsync(() => ComputeCorrections(bases, navigation, cancellationToken), cancellationToken);
    }

    private static InputSource Source(Stream stream, string role, [CallerArgumentExpression(nameof(stream))] string name = "") =>
        InputSource.FromStream(NotNull(stream, name), role);
}
