using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Sbf;

/// <summary>Tells whether a carrier may have slipped since its last phase, however many blocks were lost between.</summary>
internal sealed class LockWatch
{
    /// <summary>Lock times are whole seconds, so one may fall this far behind the time tags without a break.</summary>
    private const int RoundingS = 1;

    private readonly Dictionary<(SatelliteId, SignalId), Seen> phases = [];
    private readonly Dictionary<(SatelliteId, SignalId), byte> lossCounts = [];

    /// <summary>A lock time of zero cannot show a second break, so all phases of the first second count as slipped.</summary>
    public bool HasSlipped(SatelliteId satellite, SignalId signal, GpsTime time, in SubBlock measured)
    {
        int lockTimeS = measured.LockTimeS ?? 0;
        bool isKnown = phases.TryGetValue((satellite, signal), out Seen last);
        phases[(satellite, signal)] = new Seen(time, lockTimeS, measured.HasHalfCycle);
        if (!isKnown || time < last.Time || lockTimeS == 0 || measured.HasHalfCycle != last.HasHalfCycle)
        {
            return true;
        }

        double gapS = Math.Floor(time - last.Time);
        double leastIfUnbrokenS = Math.Min(last.LockTimeS + Math.Max(gapS - RoundingS, 0), measured.LongestLockTimeS);
        return lockTimeS < gapS || lockTimeS < leastIfUnbrokenS;
    }

    /// <summary>Whether MeasExtra's count of losses of continuity has changed.</summary>
    public bool HasCountedLoss(SatelliteId satellite, SignalId signal, byte count)
    {
        bool hasChanged = lossCounts.TryGetValue((satellite, signal), out byte before) && before != count;
        lossCounts[(satellite, signal)] = count;
        return hasChanged;
    }

    /// <summary>Makes the carrier's next phase count as slipped.</summary>
    public void Forget(SatelliteId satellite, SignalId signal) => phases.Remove((satellite, signal));

    private readonly record struct Seen(GpsTime Time, int LockTimeS, bool HasHalfCycle);
}
