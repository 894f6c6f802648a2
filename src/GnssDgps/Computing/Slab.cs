namespace GnssDgps.Computing;

/// <summary>Hands out slices of large arrays, so that millions of small runs cost the collector a few objects. Not thread-safe.</summary>
internal sealed class Slab<T>(bool isReusable = false)
    where T : unmanaged
{
    /// <summary>The arrays grow from small, so that a short run costs little, to a length that the collector does not move.</summary>
    private const int FirstLength = 1 << 10;
    private const int LargestLength = 1 << 14;
    private const int GrowthFactor = 4;

    /// <summary>Every array so far, where they are to be used again.</summary>
    private readonly List<T[]>? kept = isReusable ? [] : null;

    private T[] current = [];
    private int used;
    private int nextKept;

    /// <summary>Starts again at the first array of a reusable slab, overwriting all that was handed out.</summary>
    public void Rewind()
    {
        current = [];
        used = 0;
        nextKept = 0;
    }

    /// <summary>Room for up to <paramref name="count"/> items, of undefined content; follow with <see cref="Keep"/>.</summary>
    public Span<T> Reserve(int count)
    {
        while (used + count > current.Length)
        {
            Advance(count);
        }

        return current.AsSpan(used, count);
    }

    /// <summary>Keeps the first <paramref name="count"/> items of the last reservation.</summary>
    public ArraySegment<T> Keep(int count)
    {
        used += count;
        return new ArraySegment<T>(current, used - count, count);
    }

    private void Advance(int count)
    {
        if (kept is not null && nextKept < kept.Count)
        {
            current = kept[nextKept];
        }
        else
        {
            int usualLength = Math.Clamp(GrowthFactor * current.Length, FirstLength, LargestLength);
            current = GC.AllocateUninitializedArray<T>(Math.Max(count, usualLength));
            kept?.Add(current);
        }

        used = 0;
        nextKept++;
    }
}
