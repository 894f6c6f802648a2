using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Ranging;

/// <summary>A fault in single pseudoranges that is dealt with as each epoch is taken.</summary>
internal enum RangeFaultKind
{
    /// <summary>It was whole milliseconds off, and was mended.</summary>
    WholeMilliseconds,

    /// <summary>It was kilometres from its satellite's other bands, and was left out.</summary>
    FarFromOtherBands,
}

/// <summary>The ranges of one system that had one kind of fault.</summary>
/// <param name="Kind">The fault.</param>
/// <param name="System">The system.</param>
/// <param name="First">The tag of the first epoch with it.</param>
/// <param name="LargestM">The largest error, with its sign.</param>
/// <param name="Count">How many ranges had it.</param>
internal sealed record RangeFault(RangeFaultKind Kind, GnssSystem System, GpsTime First, double LargestM, int Count);

/// <summary>Counts one receiver's faulty ranges, so that they can be reported once. Thread-safe.</summary>
internal sealed class RangeFaults
{
    private readonly Lock gate = new();
    private readonly List<RangeFault> faults = [];

    /// <summary>In an order that does not depend on the threads.</summary>
    public RangeFault[] ToArray()
    {
        lock (gate)
        {
            return [.. faults.OrderBy(fault => fault.Kind).ThenBy(fault => fault.System)];
        }
    }

    public void Note(RangeFaultKind kind, GnssSystem system, GpsTime tag, double errorM)
    {
        lock (gate)
        {
            int at = faults.FindIndex(fault => fault.Kind == kind && fault.System == system);
            if (at < 0)
            {
                faults.Add(new RangeFault(kind, system, tag, errorM, 1));
                return;
            }

            RangeFault known = faults[at];
            GpsTime first = tag < known.First ? tag : known.First;
            faults[at] = known with { First = first, LargestM = Math.MaxMagnitude(known.LargestM, errorM), Count = known.Count + 1 };
        }
    }
}
