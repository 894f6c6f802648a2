using System.Diagnostics;
using System.Runtime.ExceptionServices;
using GnssDgps.Diagnostics;

namespace GnssDgps.Network;

/// <summary>
/// Bytes from the network. It connects on the first read, and again with back-off whenever the link fails, so it never ends.
/// One read may be under way at a time; cancelling it leaves the stream usable.
/// </summary>
public abstract class ReconnectingStream : Stream
{
    private readonly CancellationTokenSource closing = new();
    private readonly Lock gate = new();
    private readonly NtripOptions options;
    private readonly HashSet<string> reportedInOutage = [];
    private Stream? connection;
    private Task<Stream>? connecting;
    private long connectedAt;
    private bool connectionGaveData;
    private TimeSpan waitedForData;
    private long? firstAttemptAt;
    private TimeSpan retryDelay;
    private ExceptionDispatchInfo? refusal;
    private bool disposed;

    private protected ReconnectingStream(NtripOptions options) => this.options = options;

    /// <summary>The address without credentials.</summary>
    public abstract string Name { get; }

    /// <inheritdoc/>
    public override bool CanRead => !disposed;

    /// <inheritdoc/>
    public override bool CanSeek => false;

    /// <inheritdoc/>
    public override bool CanWrite => false;

    /// <inheritdoc/>
    public override long Length => throw new NotSupportedException();

    /// <inheritdoc/>
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Whether the address has ever worked.</summary>
    private protected bool HasConnected { get; private set; }

    /// <summary>What to report when an open connection gives nothing; the time limit follows it.</summary>
    private protected virtual string SilenceMessage => "No data came";

    /// <summary>Waits for at least one byte, through any number of outages.</summary>
    /// <exception cref="DgpsException">The first connection failed, or the caster refused what another attempt would not cure.</exception>
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        refusal?.Throw();
        if (buffer.IsEmpty)
        {
            return 0;
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, closing.Token);
        try
        {
            return await ReadThroughOutagesAsync(buffer, either.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (either.IsCancellationRequested || disposed)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new ObjectDisposedException(Name);
        }
        catch (DgpsException error)
        {
            refusal = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    /// <inheritdoc/>
    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    /// <inheritdoc/>
    public override int Read(byte[] buffer, int offset, int count) =>
        ReadAsync(buffer, offset, count, CancellationToken.None).GetAwaiter().GetResult();

    /// <inheritdoc/>
    public override void Flush()
    {
    }

    /// <inheritdoc/>
    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override void SetLength(long value) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>The address without credentials.</summary>
    public override string ToString() => Name;

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        if (disposing && !Interlocked.Exchange(ref disposed, true))
        {
            closing.Cancel();
            closing.Dispose();
            Disconnect();
        }

        base.Dispose(disposing);
    }

    /// <summary>Waits for whatever a connection needs. That time does not count against the first connection.</summary>
    private protected virtual Task PrepareAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Throws <see cref="LinkFailureException"/> to be tried again, and <see cref="DgpsException"/> not to be.</summary>
    private protected abstract ValueTask<Stream> ConnectAsync(CancellationToken cancellation);

    private protected void Warn(DiagnosticCode code, string message) =>
        options.OnWarning?.Invoke(new Diagnostic(code, message) { File = Name });

    private async ValueTask<int> ReadThroughOutagesAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var source = connection ?? await AwaitConnectionAsync(cancellation).ConfigureAwait(false);
                return await ReceiveAsync(source, buffer, cancellation).ConfigureAwait(false);
            }
            catch (LinkFailureException failure)
            {
                connecting = null;
                BackOff();
                Disconnect();
                Report(failure);
            }
        }
    }

    /// <summary>The attempt outlives a cancelled read, or a caller that polls would start it over for ever.</summary>
    private Task<Stream> AwaitConnectionAsync(CancellationToken cancellation)
    {
        connecting ??= ReconnectAsync(closing.Token);
        return connecting.WaitAsync(cancellation);
    }

    private async Task<Stream> ReconnectAsync(CancellationToken cancellation)
    {
        await PrepareAsync(cancellation).ConfigureAwait(false);
        firstAttemptAt ??= Stopwatch.GetTimestamp();
        await Task.Delay(retryDelay, cancellation).ConfigureAwait(false);
        var opened = await ConnectAsync(cancellation).ConfigureAwait(false);
        HasConnected = true;
        connectedAt = Stopwatch.GetTimestamp();
        waitedForData = TimeSpan.Zero;
        lock (gate)
        {
            if (disposed)
            {
                opened.Dispose();
                throw new ObjectDisposedException(Name);
            }

            connection = opened;
        }

        return opened;
    }

    private async ValueTask<int> ReceiveAsync(Stream source, Memory<byte> buffer, CancellationToken cancellation)
    {
        // Silence is summed over cancelled reads, or a caller that polls would never learn of it.
        if (waitedForData > options.Limits.Silence)
        {
            throw LinkFailureException.Late(SilenceMessage, options.Limits.Silence);
        }

        long began = Stopwatch.GetTimestamp();
        int count = 0;
        try
        {
            count = await LinkFailureException
                .GuardAsync(token => source.ReadAsync(buffer, token), options.Limits.Silence, SilenceMessage, cancellation)
                .ConfigureAwait(false);
        }
        finally
        {
            waitedForData = count > 0 ? TimeSpan.Zero : waitedForData + Stopwatch.GetElapsedTime(began);
        }

        if (count == 0)
        {
            throw LinkFailureException.Closed();
        }

        connectionGaveData = true;
        reportedInOutage.Clear();
        return count;
    }

    private void BackOff()
    {
        var limits = options.Limits;
        bool wasSteady = connectionGaveData && Stopwatch.GetElapsedTime(connectedAt) >= limits.Steady;
        connectionGaveData = false;
        retryDelay = wasSteady || retryDelay == TimeSpan.Zero ? limits.FirstRetry : retryDelay * 2;
        if (retryDelay > limits.LongestRetry)
        {
            retryDelay = limits.LongestRetry;
        }
    }

    /// <summary>Each cause is reported once in an outage, however long that lasts.</summary>
    private void Report(LinkFailureException failure)
    {
        var patience = options.FirstConnectionTimeout;
        if (!HasConnected && patience != Timeout.InfiniteTimeSpan
            && firstAttemptAt is { } first && Stopwatch.GetElapsedTime(first) + retryDelay > patience)
        {
            throw failure.AsError(Name);
        }

        if (reportedInOutage.Add(failure.Message))
        {
            Warn(failure.Code, $"{failure.Message} Connecting again.");
        }
    }

    private void Disconnect()
    {
        lock (gate)
        {
            connection?.Dispose();
            connection = null;
        }
    }
}
