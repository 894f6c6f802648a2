namespace GnssDgps.Processing.Checks;

/// <summary>Keeps a check's cost the same however long the recording is.</summary>
internal static class Sampling
{
    /// <summary>Up to <paramref name="count"/> items, evenly spread, with the first and last among them.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> all, int count)
    {
        var sample = new T[Math.Min(count, all.Count)];
        int intervals = Math.Max(sample.Length - 1, 1);
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = all[(int)((long)i * (all.Count - 1) / intervals)];
        }

        return sample;
    }
}
