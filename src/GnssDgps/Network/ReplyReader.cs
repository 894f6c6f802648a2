using System.Text;

namespace GnssDgps.Network;

/// <summary>Reads lines and bytes from one connection. A cancelled read loses nothing.</summary>
internal sealed class ReplyReader(Stream source)
{
    private readonly byte[] buffer = new byte[NetworkLimits.HeaderBytes];
    private int start;
    private int end;

    /// <summary>What has arrived and is not yet taken.</summary>
    public ReadOnlySpan<byte> Waiting => buffer.AsSpan(start..end);

    /// <summary>How many bytes have been taken as lines.</summary>
    public long LineBytes { get; private set; }

    /// <summary>Adds to <see cref="Waiting"/>; false at the end of the connection.</summary>
    public async ValueTask<bool> FillAsync(CancellationToken cancellation)
    {
        Waiting.CopyTo(buffer);
        end -= start;
        start = 0;
        int count = await source.ReadAsync(buffer.AsMemory(end), cancellation).ConfigureAwait(false);
        end += count;
        return count > 0;
    }

    /// <summary>A line without its end, or null if the connection ended before it began.</summary>
    public async ValueTask<string?> ReadLineAsync(long limit, string whenTooLong, CancellationToken cancellation)
    {
        while (true)
        {
            int feed = Waiting.IndexOf((byte)'\n');
            if ((feed < 0 ? Waiting.Length : feed) >= limit)
            {
                throw LinkFailureException.Invalid(whenTooLong);
            }

            if (feed >= 0)
            {
                return TakeLine(feed + 1);
            }

            if (!await FillAsync(cancellation).ConfigureAwait(false))
            {
                return Waiting.IsEmpty ? null : TakeLine(Waiting.Length);
            }
        }
    }

    public async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        if (Waiting.IsEmpty)
        {
            return await source.ReadAsync(destination, cancellation).ConfigureAwait(false);
        }

        int count = Math.Min(destination.Length, Waiting.Length);
        Waiting[..count].CopyTo(destination.Span);
        start += count;
        return count;
    }

    private string TakeLine(int length)
    {
        string line = Encoding.Latin1.GetString(Waiting[..length].TrimEnd("\r\n"u8));
        start += length;
        LineBytes += length;
        return line;
    }
}
