using GnssDgps.Computing;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>The latest copy of each numbered part of one satellite's navigation message.</summary>
internal sealed class MessageParts(LogClock clock)
{
    /// <summary>Issue numbers come round again after some hours, so parts further apart than this are never joined.</summary>
    public const double LongestAgeS = 1800;

    private const int MostParts = 10, PartBytes = 32;

    private readonly byte[] bytes = new byte[MostParts * PartBytes];
    private readonly (long? Mark, GpsTime? Received)[] held = new (long?, GpsTime?)[MostParts];

    /// <summary>A part, counted from 1.</summary>
    public ReadOnlySpan<byte> this[int number] => bytes.AsSpan((number - 1) * PartBytes, PartBytes);

    public static MessageParts Of<TKey>(Dictionary<TKey, MessageParts> all, TKey key, LogClock clock)
        where TKey : notnull => all.TryGetValue(key, out MessageParts? parts) ? parts : all[key] = new MessageParts(clock);

    /// <summary>Keeps a part with what ties it to the others: an issue of data, or the start of its frame.</summary>
    public void Put(int number, ReadOnlySpan<byte> part, long mark)
    {
        part.CopyTo(bytes.AsSpan((number - 1) * PartBytes, PartBytes));
        held[number - 1] = (mark, clock.Epoch);
    }

    /// <summary>Null if the part is missing or older than the limit by the log's epochs.</summary>
    public long? Mark(int number, double longestAgeS = LongestAgeS) =>
        Math.Abs((clock.Epoch - (held[number - 1].Received ?? clock.First)) ?? 0) <= longestAgeS ? held[number - 1].Mark : null;

    /// <summary>Whether all these parts are there, with one mark.</summary>
    public bool Agree(params ReadOnlySpan<int> numbers)
    {
        foreach (int number in numbers)
        {
            if (Mark(number) is not long mark || mark != Mark(numbers[0]))
            {
                return false;
            }
        }

        return true;
    }

    public BitReader Reader(int number, int position) => new(this[number]) { Position = position };

    public void Clear() => Array.Clear(held);
}
