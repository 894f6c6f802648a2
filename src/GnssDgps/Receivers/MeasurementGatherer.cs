using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers;

/// <summary>Screens the measurements of one message of a maker's protocol, and makes an epoch of them.</summary>
internal sealed class MeasurementGatherer(string protocol, ReceiverLog log)
{
    /// <summary>The bounds leave room for a receiver clock that is a second off, or drifts by 100 ppm.</summary>
    private const double LargestRangeM = 4e8, LargestPhaseCycles = 1e12, LargestDopplerHz = 2e5;

    /// <summary>Far above any signal from a satellite.</summary>
    private const double LargestStrengthDbHz = 255;

    private readonly Slab<Observation> slab = new();
    private readonly List<Observation> gathered = [];
    private readonly string emptyKind = $"{protocol} measurement without a valid range or phase";

    /// <summary>By satellite, a bit for each band gathered, which spares most searches for a repeated signal.</summary>
    private readonly int[] bandsGathered = new int[SatelliteId.IndexCount];

    /// <summary>The indefinite article of the protocol's name.</summary>
    public string Article { get; init; } = "A";

    /// <summary>What was added since the last clearing. A later message may still change its lock indicators.</summary>
    public Span<Observation> Gathered => CollectionsMarshal.AsSpan(gathered);

    /// <summary>Whether the measurement may be added. If not, the log says why.</summary>
    public bool Admits(in Observation observation)
    {
        if (Math.Abs(observation.PseudorangeM) > LargestRangeM
            || Math.Abs(observation.CarrierPhaseCycles) > LargestPhaseCycles
            || Math.Abs(observation.DopplerHz) > LargestDopplerHz
            || Math.Abs(observation.SignalStrengthDbHz) > LargestStrengthDbHz)
        {
            Damaged($"{Article} {protocol} measurement of {observation.Satellite} has an impossible value and was left out.");
            return false;
        }

        if (double.IsNaN(observation.PseudorangeM) && double.IsNaN(observation.CarrierPhaseCycles))
        {
            log.Notes.Unused(null, emptyKind);
            return false;
        }

        if (IsRepeated(observation))
        {
            Damaged(
                $"{Article} {protocol} message holds signal {observation.Signal} of {observation.Satellite} twice; the first was kept.");
            return false;
        }

        return true;
    }

    public void Add(in Observation observation)
    {
        gathered.Add(observation);
        bandsGathered[observation.Satellite.Index] |= 1 << observation.Signal.Band;
    }

    /// <summary>Gives the log what was gathered, if anything, and starts again.</summary>
    public void Close(GpsTime time, LogClock clock)
    {
        if (gathered.Count > 0)
        {
            ReadOnlyMemory<Observation> observations = Keep();
            Clear();
            clock.NoteEpoch(time);
            log.AddRawEpoch(protocol, time, observations);
        }
    }

    /// <summary>A lasting copy of what was gathered.</summary>
    public ReadOnlyMemory<Observation> Keep()
    {
        gathered.CopyTo(slab.Reserve(gathered.Count));
        return slab.Keep(gathered.Count);
    }

    public void Clear()
    {
        gathered.Clear();
        Array.Clear(bandsGathered);
    }

    private bool IsRepeated(in Observation observation)
    {
        if ((bandsGathered[observation.Satellite.Index] & (1 << observation.Signal.Band)) == 0)
        {
            return false;
        }

        foreach (ref readonly Observation other in Gathered)
        {
            if (other.Satellite == observation.Satellite && other.Signal == observation.Signal)
            {
                return true;
            }
        }

        return false;
    }

    private void Damaged(string message) => log.Notes.Add(DiagnosticCode.DamagedRecord, null, message);
}
