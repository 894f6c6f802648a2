namespace GnssDgps.Computing;

/// <summary>How many more threads a job may have at work. Loops within loops share it. Thread-safe.</summary>
internal sealed class SpareThreads(int count)
{
    private int left = count;

    public bool AreLeft => Volatile.Read(ref left) > 0;

    public bool TryTake()
    {
        for (int seen = Volatile.Read(ref left); seen > 0; seen = Volatile.Read(ref left))
        {
            if (Interlocked.CompareExchange(ref left, seen - 1, seen) == seen)
            {
                return true;
            }
        }

        return false;
    }

    public void Give() => Interlocked.Increment(ref left);

    /// <summary>Undoes a <see cref="Give"/>, even if that thread has not come back yet.</summary>
    public void Reclaim() => Interlocked.Decrement(ref left);
}
