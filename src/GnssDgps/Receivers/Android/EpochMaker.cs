using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Android;

/// <summary>Turns a phone's measurements into cycles and hertz under RINEX names, and adds their epoch to the log.</summary>
internal sealed class EpochMaker(ReceiverLog log)
{
    private readonly Slab<Observation> slab = new();
    private readonly CarrierContinuity carriers = new();

    public void Add(PhoneEpoch epoch)
    {
        carriers.Advance(epoch.Clock);
        Span<Observation> room = slab.Reserve(epoch.Measurements.Count);
        int count = 0;
        foreach (PhoneMeasurement measurement in epoch.Measurements)
        {
            if (Convert(measurement, room[..count]) is Observation observation)
            {
                room[count++] = observation;
            }
        }

        if (count > 0)
        {
            log.Add(new ObservationEpoch(epoch.Clock.Tag, slab.Keep(count).AsMemory())
            {
                Station = epoch.Phone,
                FollowsDamage = epoch.FollowsDamage,
            });
        }
    }

    private Observation? Convert(in PhoneMeasurement measurement, ReadOnlySpan<Observation> earlier)
    {
        PhoneSignal signal = measurement.Signal;
        if (signal.Number is not int number)
        {
            log.Notes.Unusable(measurement.Line, "record of a GLONASS channel whose slot is unknown");
            return null;
        }

        var satellite = new SatelliteId(signal.System, number);
        foreach (ref readonly Observation other in earlier)
        {
            if (other.Satellite == satellite && other.Signal == signal.Id)
            {
                log.Notes.Unusable(measurement.Line, "record that repeats a signal in its epoch");
                return null;
            }
        }

        double cyclesPerM = FrequencyHz(satellite, measurement) / Wgs84.SpeedOfLightMps;
        if (double.IsNaN(cyclesPerM) && double.IsNaN(measurement.CodeM))
        {
            return null;
        }

        double phaseCycles = measurement.CarrierM * cyclesPerM;
        LockIndicators flags = double.IsNaN(phaseCycles) ? LockIndicators.None : carriers.Follow(satellite, signal.Id, measurement.Flags);
        return new Observation(
            satellite, signal.Id, measurement.CodeM, phaseCycles, -measurement.RateMps * cyclesPerM, measurement.Cn0DbHz, flags);
    }

    /// <summary>The nominal frequency, as the stated one is rounded. NaN for a GLONASS satellite whose channel no input gives.</summary>
    private double FrequencyHz(SatelliteId satellite, in PhoneMeasurement measurement)
    {
        PhoneSignal signal = measurement.Signal;
        int channel = signal.Channel ?? 0;
        if (signal is { NeedsChannel: true, Channel: null } && !log.GlonassChannels.TryGetValue(satellite.Number, out channel))
        {
            log.Notes.Add(DiagnosticCode.GlonassChannelUnknown, measurement.Line,
                $"No input gives the frequency channel of {satellite}, so its phase and Doppler were left out. Add its ephemeris.");
            return double.NaN;
        }

        return Carriers.FrequencyHz(signal.System, signal.Id.Band, channel);
    }
}
