using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Android;

/// <summary>A phone flags a slip at one epoch only, so a carrier is continuous only if it also had a phase at the epoch before.</summary>
internal sealed class CarrierContinuity
{
    /// <summary>The interval at which phones measure unless they are asked for another.</summary>
    private const double UsualIntervalS = 1;

    /// <summary>After this many intervals, an epoch is missing.</summary>
    private const double GapIntervals = 1.5;

    /// <summary>For each carrier of an epoch, whether its half cycle was in doubt.</summary>
    private Dictionary<(SatelliteId Satellite, SignalId Signal), bool> before = [];
    private Dictionary<(SatelliteId Satellite, SignalId Signal), bool> now = [];
    private GpsTime lastTag;
    private double shortestIntervalS = double.PositiveInfinity;

    public void Advance(in ClockReading clock)
    {
        Dictionary<(SatelliteId Satellite, SignalId Signal), bool> spare = before;
        before = now;
        now = spare;
        now.Clear();

        double intervalS = clock.Tag - lastTag;
        lastTag = clock.Tag;
        shortestIntervalS = Math.Min(shortestIntervalS, Math.Max(intervalS, UsualIntervalS));
        if (clock.IsRestarted || intervalS > GapIntervals * shortestIntervalS)
        {
            before.Clear();
        }
    }

    /// <summary>Adds the losses of lock that the phone does not flag. The phase may also step when its half cycle is resolved.</summary>
    public LockIndicators Follow(SatelliteId satellite, SignalId signal, LockIndicators stated)
    {
        bool isHalfInDoubt = stated.HasFlag(LockIndicators.HalfCycle);
        now[(satellite, signal)] = isHalfInDoubt;
        bool isContinuous = before.TryGetValue((satellite, signal), out bool wasHalfInDoubt) && wasHalfInDoubt == isHalfInDoubt;
        return isContinuous ? stated : stated | LockIndicators.LossOfLock;
    }
}
