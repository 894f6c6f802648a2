using System.Runtime.InteropServices;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Android;

/// <summary>Some phones put Galileo's E1 code whole periods off while they call its time known. A second band shows it.</summary>
internal static class GalileoPeriods
{
    /// <summary>The E1 code repeats every 4 ms.</summary>
    private const double PeriodM = 0.004 * Wgs84.SpeedOfLightMps;

    /// <summary>Well above the noise of two codes and the delay between a phone's bands.</summary>
    private const double ToleranceM = 3000;

    public static void LeaveOutSlippedCodes(PhoneEpoch epoch, ReadingLog notes)
    {
        Span<PhoneMeasurement> all = CollectionsMarshal.AsSpan(epoch.Measurements);
        foreach (ref PhoneMeasurement measurement in all)
        {
            if (measurement.Signal is { System: GnssSystem.Galileo, Id.Band: 1 } && HasSlipped(measurement, all))
            {
                notes.Unusable(measurement.Line, "code whole periods from its other band");
                measurement = measurement with { CodeM = double.NaN };
            }
        }
    }

    private static bool HasSlipped(in PhoneMeasurement first, ReadOnlySpan<PhoneMeasurement> all)
    {
        foreach (ref readonly PhoneMeasurement other in all)
        {
            double differenceM = Math.Abs(first.CodeM - other.CodeM);
            if (other.Signal is { System: GnssSystem.Galileo, Id.Band: not 1 } && other.Signal.Number == first.Signal.Number
                && differenceM > ToleranceM && Math.Abs(Math.IEEERemainder(differenceM, PeriodM)) <= ToleranceM)
            {
                return true;
            }
        }

        return false;
    }
}
