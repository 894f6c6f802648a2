using System.Runtime.ExceptionServices;
using System.Threading.Channels;

namespace GnssDgps.Live;

/// <summary>Reads a stream in the background, so that the link can see what has arrived without waiting for more.</summary>
internal sealed class BytePump(LinkContext context, Stream stream, Action<ReadOnlyMemory<byte>>? listener)
{
    /// <summary>So at most 1 MiB waits. Beyond that the stream is left unread.</summary>
    private const int PortionBytes = 4096;
    private const int MostPortions = 256;

    private readonly Channel<byte[]> portions = Channel.CreateBounded<byte[]>(MostPortions);
    private ExceptionDispatchInfo? failure;
    private volatile bool isDone;

    /// <summary>Reads until the stream ends or fails, or until it is stopped. It never throws.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            byte[] buffer = new byte[PortionBytes];

            // Standard input and serial ports do not heed the token while they wait.
            while (await stream.ReadAsync(buffer, stop).AsTask().WaitAsync(stop).ConfigureAwait(false) is > 0 and int count)
            {
                byte[] portion = buffer[..count];
                listener?.Invoke(portion);
                await portions.Writer.WriteAsync(portion, stop).ConfigureAwait(false);
                context.SignalBytes();
            }
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        isDone = true;
        context.SignalBytes();
    }

    /// <summary>The next portion: null if none has arrived, and empty at the end. A failure of the stream is thrown in its turn.</summary>
    public byte[]? Take()
    {
        bool wasDone = isDone;
        if (portions.Reader.TryRead(out byte[]? portion))
        {
            return portion;
        }

        if (!wasDone)
        {
            return null;
        }

        failure?.Throw();
        return [];
    }
}
