using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers;

/// <summary>Screens the measurements of one message of a maker's protocol, and makes an epoch of them.</summary>
internal sealed class MeasurementGatherer(string protocol, ReceiverLog log, LogClock clock)
{
    /// <summary>The bounds leave room for a receiver clock that is a second off, or drifts by 100 ppm.</summary>
    private const double LargestRangeM = 4e8, LargestPhaseCycles = 1e12, LargestDopplerHz = 2e5;

    /// <summary>Far above any signal from a satellite.</summary>
    private const double LargestStrengthDbHz = 255;

    private readonly Slab<Observation> slab = new();
    private readonly List<Observation> gathered = [];
    private readonly string emptyKind = $"{protocol} measurement without a valid range or phase";

    /// <summary>Whether the measurement may be added. If not, the log says why.</summary>
    public bool Admits(in Observation observation)
    {
        if (Math.Abs(observation.PseudorangeM) > LargestRangeM
            || Math.Abs(observation.CarrierPhaseCycles) > LargestPhaseCycles
            || Math.Abs(observation.DopplerHz) > LargestDopplerHz
            || Math.Abs(observation.SignalStrengthDbHz) > LargestStrengthDbHz)
        {
            Damaged($"A {protocol} measurement of {observation.Satellite} has an impossible value and was left out.");
            return false;
        }

        if (double.IsNaN(observation.PseudorangeM) && double.IsNaN(observation.CarrierPhaseCycles))
        {
            log.Notes.Unused(null, emptyKind);
            return false;
        }

        foreach (Observation other in gathered)
        {
            if (other.Satellite == observation.Satellite && other.Signal == observation.Signal)
            {
                Damaged($"A {protocol} message holds signal {observation.Signal} of {observation.Satellite} twice; the first was kept.");
                return false;
            }
        }

        return true;
    }

    public void Add(in Observation observation) => gathered.Add(observation);

    /// <summary>Gives the log what was added since the last call, if anything.</summary>
    public void Close(GpsTime time)
    {
        if (gathered.Count > 0)
        {
            gathered.CopyTo(slab.Reserve(gathered.Count));
            ReadOnlyMemory<Observation> observations = slab.Keep(gathered.Count);
            gathered.Clear();
            clock.NoteEpoch(time);
            log.AddRawEpoch(protocol, time, observations);
        }
    }

    private void Damaged(string message) => log.Notes.Add(DiagnosticCode.DamagedRecord, null, message);
}
