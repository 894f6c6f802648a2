using GnssDgps.Computing;
using GnssDgps.Input;

namespace GnssDgps.Tests.Hardening;

/// <summary>A start, and then a pattern for ever.</summary>
internal sealed class EndlessStream(byte[] start, byte[] pattern) : ForwardStream
{
    private readonly byte[] block = [.. Enumerable.Repeat(pattern, 1 + (65_536 / pattern.Length)).SelectMany(each => each)];

    public long Given { get; private set; }

    public Action<long>? OnRead { get; init; }

    public InputSource Source => InputSource.FromStream(this, "endless");

    public override int Read(Span<byte> buffer)
    {
        OnRead?.Invoke(Given);
        ReadOnlySpan<byte> next = Given < start.Length ? start.AsSpan((int)Given) : block.AsSpan((int)((Given - start.Length) % block.Length));
        int count = Math.Min(next.Length, buffer.Length);
        next[..count].CopyTo(buffer);
        Given += count;
        return count;
    }
}
