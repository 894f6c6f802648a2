using System.Collections;
using System.Globalization;
using System.Runtime.InteropServices;

namespace GnssDgps.Observations;

/// <summary>
/// An epoch's observations: a read-only list that also converts to a span, and that <c>foreach</c> walks without allocating.
/// </summary>
public readonly struct ObservationList : IReadOnlyList<Observation>
{
    private readonly ArraySegment<Observation> items;

    internal ObservationList(ReadOnlyMemory<Observation> memory) =>
        items = MemoryMarshal.TryGetArray(memory, out ArraySegment<Observation> segment) ? segment : memory.ToArray();

    /// <summary>How many observations there are.</summary>
    public int Count => items.Count;

    internal int Length => items.Count;

    internal bool IsEmpty => items.Count == 0;

    internal ReadOnlyMemory<Observation> Memory => items;

    /// <summary>The observation at an index.</summary>
    public Observation this[int index] => AsSpan()[index];

    /// <inheritdoc cref="AsSpan"/>
    public static implicit operator ReadOnlySpan<Observation>(ObservationList list) => list.items;

    /// <summary>The observations as a span, with no copy.</summary>
    public ReadOnlySpan<Observation> AsSpan() => items;

    /// <summary>Walks the observations in order.</summary>
    public Enumerator GetEnumerator() => new(items);

    IEnumerator<Observation> IEnumerable<Observation>.GetEnumerator() =>
        (items.Array is null ? ArraySegment<Observation>.Empty : items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => ((IEnumerable<Observation>)this).GetEnumerator();

    /// <summary>The number of observations.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Count} observations");

    internal ReadOnlySpan<Observation> Slice(int start, int length) => AsSpan().Slice(start, length);

    /// <summary>What <c>foreach</c> uses. Unlike a span's, it may be held across an <c>await</c>.</summary>
    public struct Enumerator
    {
        private readonly Observation[]? array;
        private readonly int end;
        private int index;

        internal Enumerator(ArraySegment<Observation> items)
        {
            array = items.Array;
            index = items.Offset - 1;
            end = items.Offset + items.Count;
        }

        /// <summary>The observation reached.</summary>
        public readonly ref readonly Observation Current => ref array![index];

        /// <summary>Goes to the next observation; false past the last.</summary>
        public bool MoveNext() => ++index < end;
    }
}
