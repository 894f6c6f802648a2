using System.Runtime.CompilerServices;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Live;

/// <summary>
/// Real-time kinematic (RTK) positioning: a base's and a rover's data go in, and a solution comes out for each rover epoch, from past
/// data only. Streams are those that <see cref="Input.GnssDecoder"/> reads, and the base's may be RTCM 2.
/// One link runs one enumeration at a time.
/// </summary>
/// <param name="options">The mode, the base's position, the antennas, the selection and the span.</param>
public sealed class RtkLink(DgpsOptions options)
{
    /// <summary>Ephemerides to start with. Those in the base's and the rover's data are used as they come. Default: none.</summary>
    public IReadOnlyList<InputSource> NavigationFiles
    {
        get;
        init => field = [.. value ?? throw new ArgumentNullException(nameof(value))];
    } = [];

    /// <summary>Hears each warning as it arises, on a thread of the link. The logger of the options hears them too.</summary>
    public Action<Diagnostic>? OnWarning { get; init; }

    /// <summary>
    /// Hears the bytes of the base's stream as they are read, on a thread of the link: to record them, or to pass them on to other rovers.
    /// </summary>
    public Action<ReadOnlyMemory<byte>>? OnBaseBytes { get; init; }

    /// <summary>Hears the bytes of the rover's stream as they are read, on a thread of the link.</summary>
    public Action<ReadOnlyMemory<byte>>? OnRoverBytes { get; init; }

    /// <summary>The leap seconds that the inputs had stated when the current solution was made, for its time in UTC.</summary>
    public LeapSeconds LeapSeconds { get; private set; }

    internal DgpsOptions Options { get; } = options ?? throw new ArgumentNullException(nameof(options));

    /// <summary>The computer's clock, which times waits and silences and knows today's date.</summary>
    internal TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Follows two streams until the rover's ends. They are left open.</summary>
    /// <param name="baseStream">The base's observations or corrections. An NTRIP stream is told where the rover is.</param>
    /// <param name="roverStream">The rover's observations.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="DgpsException">A file is unusable, a caster refuses, or the base position is absurd.</exception>
    /// <exception cref="IOException">A stream cannot be read.</exception>
    public IAsyncEnumerable<EpochSolution> SolveAsync(
        Stream baseStream, Stream roverStream, CancellationToken cancellationToken = default) =>
        RunAsync(LinkSource.Of(baseStream), LinkSource.Of(roverStream), cancellationToken);

    /// <summary>
    /// Replays recordings of any format in time order, at full speed, and always with the same result. Each rover epoch sees the base's
    /// epochs up to its own time.
    /// </summary>
    /// <exception cref="DgpsException">A file is unusable, there are no ephemerides, or the base position is absurd.</exception>
    public IAsyncEnumerable<EpochSolution> SolveAsync(
        IEnumerable<InputSource> baseFiles, IEnumerable<InputSource> roverFiles, CancellationToken cancellationToken = default) =>
        RunAsync(LinkSource.Of(baseFiles), LinkSource.Of(roverFiles), cancellationToken);

    /// <summary>Follows a rover's stream, with a recorded base.</summary>
    /// <inheritdoc cref="SolveAsync(Stream, Stream, CancellationToken)" path="/exception"/>
    public IAsyncEnumerable<EpochSolution> SolveAsync(
        IEnumerable<InputSource> baseFiles, Stream roverStream, CancellationToken cancellationToken = default) =>
        RunAsync(LinkSource.Of(baseFiles), LinkSource.Of(roverStream), cancellationToken);

    /// <summary>Replays a rover's recording at the pace of a base's stream.</summary>
    /// <inheritdoc cref="SolveAsync(Stream, Stream, CancellationToken)" path="/exception"/>
    public IAsyncEnumerable<EpochSolution> SolveAsync(
        Stream baseStream, IEnumerable<InputSource> roverFiles, CancellationToken cancellationToken = default) =>
        RunAsync(LinkSource.Of(baseStream), LinkSource.Of(roverFiles), cancellationToken);

    private async IAsyncEnumerable<EpochSolution> RunAsync(
        LinkSource baseSource, LinkSource roverSource, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var context = new LinkContext(this, stop.Token);
        var solutions = new SolutionQueue(context);
        Task solving = Task.Run(() => solutions.FillAsync(() => LinkLoop.RunAsync(context, baseSource, roverSource, solutions)), default);
        try
        {
            while (await solutions.TakeAsync(cancellation).ConfigureAwait(false) is { } next)
            {
                LeapSeconds = next.LeapSeconds;
                yield return next.Solution;
            }
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await solving.ConfigureAwait(false);
        }
    }
}
