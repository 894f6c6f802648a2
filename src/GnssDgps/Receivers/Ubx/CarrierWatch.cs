using System.Runtime.InteropServices;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Ubx;

/// <summary>Tells whether a carrier may have slipped since its last phase that was kept, however many frames were lost between.</summary>
internal sealed class CarrierWatch
{
    private readonly Dictionary<int, Seen> carriers = [];
    private GpsTime? previousEpoch;
    private double shortestIntervalS = double.PositiveInfinity;

    /// <summary>
    /// For RXM-RAWX. A lock time shorter than the gap began inside it. The counter stops at 64.5 s, so it vouches for no longer gap.
    /// The phase also steps when the receiver starts or stops taking half a cycle off.
    /// </summary>
    public bool HasSlipped(SatelliteId satellite, SignalId signal, GpsTime time, int lockTimeMs, bool isHalfSubtracted)
    {
        ref Seen last = ref Find(satellite, signal, out bool isKnown);
        bool slipped = !isKnown || time < last.Time || lockTimeMs < Math.Round((time - last.Time) * 1000) || lockTimeMs < last.LockTimeMs
            || isHalfSubtracted != last.IsHalfSubtracted;
        last = new Seen(time, lockTimeMs, isHalfSubtracted);
        return slipped;
    }

    /// <summary>For RXM-RAW, whose flag covers one interval only: the epoch just before this one, or null if that was lost.</summary>
    public GpsTime? Advance(GpsTime time)
    {
        GpsTime? before = previousEpoch;
        previousEpoch = time;
        if (before is not GpsTime previous || time <= previous)
        {
            return null;
        }

        shortestIntervalS = Math.Min(shortestIntervalS, time - previous);
        return time - previous < 1.5 * shortestIntervalS ? previous : null;
    }

    /// <summary>Whether the carrier had no phase at the epoch that <see cref="Advance"/> gave.</summary>
    public bool WasInterrupted(SatelliteId satellite, SignalId signal, GpsTime time, GpsTime? epochBefore)
    {
        ref Seen last = ref Find(satellite, signal, out _);
        bool interrupted = last.Time != epochBefore;
        last = last with { Time = time };
        return interrupted;
    }

    private ref Seen Find(SatelliteId satellite, SignalId signal, out bool isKnown) =>
        ref CollectionsMarshal.GetValueRefOrAddDefault(carriers, (satellite.Index << 8) | signal.Index, out isKnown);

    private readonly record struct Seen(GpsTime Time, int LockTimeMs, bool IsHalfSubtracted);
}
