using System.Runtime.InteropServices;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Android;

/// <summary>Names a GLONASS satellite that a record gives only by its channel, from a record near in time that gives both.</summary>
internal sealed class GlonassSlots
{
    /// <summary>Satellites that share a channel are antipodal, and one rises no sooner than half an hour after the other has set.</summary>
    private const double LongestGapS = 600;

    private readonly Dictionary<int, (int Slot, GpsTime Time)> lastOnChannel = [];

    /// <summary>Takes the epochs in the order of time, or against it.</summary>
    public void Name(PhoneEpoch epoch)
    {
        foreach (ref PhoneMeasurement measurement in CollectionsMarshal.AsSpan(epoch.Measurements))
        {
            if (measurement.Signal.Channel is not int channel)
            {
                continue;
            }

            if (measurement.Signal.Number is int slot)
            {
                lastOnChannel[channel] = (slot, epoch.Clock.Tag);
            }
            else if (lastOnChannel.TryGetValue(channel, out (int Slot, GpsTime Time) last)
                && Math.Abs(epoch.Clock.Tag - last.Time) <= LongestGapS)
            {
                measurement = measurement with { Signal = measurement.Signal with { Number = last.Slot } };
            }
        }
    }
}
