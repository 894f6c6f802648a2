namespace GnssDgps.Computing;

/// <summary>
/// Lets the synchronous readers and writers work on a stream through its asynchronous methods alone. Each call waits for one read or
/// write of at most 64 KiB, or for the token. The stream is left open. Used by one thread at a time.
/// </summary>
/// <param name="inner">The caller's stream.</param>
/// <param name="seeks">Whether seeking is passed on. It has no asynchronous form.</param>
/// <param name="cancellationToken">Ends a wait, even where the stream ignores it.</param>
internal sealed class StreamBridge(Stream inner, bool seeks, CancellationToken cancellationToken) : Stream
{
    private const int BlockBytes = 1 << 16;

    /// <summary>How long a cancelled read or write gets to end, so that a stream that honours the token is idle when we return.</summary>
    private const int WindDownMs = 100;

    /// <summary>Never pooled, since an abandoned read may fill it later.</summary>
    private readonly byte[] block = new byte[BlockBytes];

    /// <summary>The caller's stream.</summary>
    public Stream Inner => inner;

    public override bool CanRead => inner.CanRead;

    public override bool CanWrite => inner.CanWrite;

    public override bool CanSeek => seeks;

    public override long Length => Seekable.Length;

    public override long Position { get => Seekable.Position; set => Seekable.Position = value; }

    private Stream Seekable => seeks ? inner : throw new NotSupportedException();

    /// <summary>Runs work that computes and waits on a thread of its own, so that neither the caller's nor the pool's is held.</summary>
    public static Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellationToken) => Task.Factory.StartNew(
        work, cancellationToken, TaskCreationOptions.LongRunning | TaskCreationOptions.DenyChildAttach, TaskScheduler.Default);

    /// <summary>Runs a synchronous writer on a bridge to a stream, and then flushes the stream.</summary>
    public static Task<T> WriteAsync<T>(Stream stream, Func<Stream, T> write, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return RunAsync(WriteAndFlush, cancellationToken);

        T WriteAndFlush()
        {
            using var bridge = new StreamBridge(stream, seeks: false, cancellationToken);
            T outcome = write(bridge);
            bridge.Flush();
            return outcome;
        }
    }

    /// <summary>The same for a writer that returns nothing.</summary>
    public static Task WriteAsync(Stream stream, Action<Stream> write, CancellationToken cancellationToken)
    {
        return WriteAsync(stream, Write, cancellationToken);

        bool Write(Stream bridge)
        {
            write(bridge);
            return true;
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        Memory<byte> room = block.AsMemory(0, Math.Min(buffer.Length, BlockBytes));
        int count = 0;
        if (!room.IsEmpty)
        {
            Wait(async () => count = await inner.ReadAsync(room, cancellationToken).ConfigureAwait(false));
        }

        room.Span[..count].CopyTo(buffer);
        return count;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            // After a cancellation the block may still belong to an abandoned write.
            cancellationToken.ThrowIfCancellationRequested();
            int count = Math.Min(buffer.Length, BlockBytes);
            buffer[..count].CopyTo(block);
            Wait(() => inner.WriteAsync(block.AsMemory(0, count), cancellationToken).AsTask());
            buffer = buffer[count..];
        }
    }

    public override void Flush() => Wait(() => inner.FlushAsync(cancellationToken));

    public override long Seek(long offset, SeekOrigin origin) => Seekable.Seek(offset, origin);

    public override void SetLength(long value) => throw new NotSupportedException();

    private void Wait(Func<Task> start)
    {
        cancellationToken.ThrowIfCancellationRequested();

        // Started on the pool, since the stream may block before it returns a task, or resume on the waiting thread's context.
        Task operation = Task.Run(start, CancellationToken.None);
        try
        {
            operation.WaitAsync(cancellationToken).GetAwaiter().GetResult();
        }
        catch (Exception) when (cancellationToken.IsCancellationRequested)
        {
            // However the operation ends now, the cancellation is what the caller hears of.
            Task ended = operation.ContinueWith(task => task.Exception, TaskScheduler.Default);
            ended.Wait(WindDownMs, CancellationToken.None);
            throw new OperationCanceledException(cancellationToken);
        }
    }
}
