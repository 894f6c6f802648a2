using GnssDgps.Timing;

namespace GnssDgps.Positioning.Guarding;

/// <summary>Counts the epochs that had one fault, for a warning.</summary>
internal sealed class EpochTally
{
    public int Count { get; private set; }

    /// <summary>The time of the first; meaningless while there is none.</summary>
    public GpsTime First { get; private set; }

    /// <summary>The largest size that the fault had.</summary>
    public double Largest { get; private set; }

    public void Add(RoverEpoch epoch, double size)
    {
        First = Count == 0 || epoch.Solution.Time < First ? epoch.Solution.Time : First;
        Largest = Math.Max(Largest, size);
        Count++;
    }
}
