using GnssDgps.Navigation;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>Tells a new ephemeris from the repeat of an earlier one.</summary>
internal sealed class SeenEphemerides
{
    /// <summary>How many a stream remembers: several issues of every satellite.</summary>
    private const int Remembered = 1024;

    private readonly HashSet<Ephemeris> seen = [];
    private readonly Queue<Ephemeris> oldestFirst = [];

    /// <summary>False for a repeat, whenever it was sent.</summary>
    public bool Add(Ephemeris ephemeris)
    {
        Ephemeris content = ephemeris with { TransmissionTime = null };
        if (!seen.Add(content))
        {
            return false;
        }

        oldestFirst.Enqueue(content);
        return true;
    }

    public void ForgetOldest()
    {
        while (oldestFirst.Count > Remembered)
        {
            seen.Remove(oldestFirst.Dequeue());
        }
    }
}
