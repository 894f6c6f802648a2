using ICSharpCode.SharpZipLib;

namespace GnssDgps.Computing;

/// <summary>
/// One layer of unpacking. It keeps to the budget, and however its decoder fails on bad data, it throws
/// <see cref="InvalidDataException"/>.
/// </summary>
internal abstract class DecodingStream(string format, UnpackingBudget budget) : ForwardStream
{
    /// <summary>A decoder that fails gives up what it decoded in that call, so calls are kept short.</summary>
    protected const int StepBytes = 8192;

    private InvalidDataException? damage;
    private bool ended;

    /// <summary>Whether an exception is how one of the libraries' decoders answers bad data.</summary>
    public static bool IsDamage(Exception exception) => exception is InvalidDataException or SharpZipBaseException or EndOfStreamException
        or IndexOutOfRangeException or ArgumentException or InvalidOperationException or NotSupportedException
        or OverflowException or FormatException
        && exception is not ObjectDisposedException;

    public sealed override int Read(Span<byte> buffer)
    {
        int count = 0;
        try
        {
            while (damage is null && !ended && count < buffer.Length)
            {
                int read = Decode(buffer.Slice(count, Math.Min(StepBytes, buffer.Length - count)));
                budget.AddBytes(read);
                count += read;
                ended = read == 0;
            }
        }
        catch (Exception exception) when (IsDamage(exception))
        {
            damage = exception is InvalidDataException own && UnpackingFault.IsOurs(own)
                ? own
                : UnpackingFault.Of($"The {format} data is damaged or cut off.", exception);
        }

        return count == 0 && damage is not null ? throw damage : count;
    }

    /// <summary>Gives at least one byte, or 0 at the proper end of the data.</summary>
    protected abstract int Decode(Span<byte> buffer);
}
