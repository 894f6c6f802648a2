using GnssDgps.Computing;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>The least and the most that a lock-time indicator can stand for, in milliseconds; the most is not reached.</summary>
internal readonly record struct LockTime(long LeastMs, long MostMs);

/// <summary>Gathers the signals of one epoch, each once, and follows each carrier from epoch to epoch.</summary>
internal sealed class EpochBuffer(IReadOnlyDictionary<int, int> glonassChannels, LockUnit msmLockUnit)
{
    public const double LightMillisecondM = 299_792.458;

    /// <summary>The step by which 1002 to 1012 bring the phase back when it has drifted from the code (DF012).</summary>
    private const double RolloverCycles = 1500;

    private readonly Slab<Observation> slab = new();
    private readonly List<Observation> observations = [];
    private readonly Track?[]?[] tracks = new Track[SatelliteId.IndexCount][];
    private readonly int[] lastMsmEpochs = new int[SatelliteId.IndexCount];
    private int epoch;
    private int station;
    private GpsTime time;

    /// <summary>The GLONASS satellites whose phase or Doppler was left out for want of a channel.</summary>
    public SortedSet<int> SlotsWithoutChannel { get; } = [];

    public void Begin(GpsTime tag, int stationId)
    {
        time = tag;
        station = stationId;
        observations.Clear();
        epoch++;
    }

    public ReadOnlyMemory<Observation> End()
    {
        observations.CopyTo(slab.Reserve(observations.Count));
        return slab.Keep(observations.Count);
    }

    /// <summary>Whether an MSM has given the satellite in this epoch. Older messages may name the same signals differently.</summary>
    public bool HasFromMsm(SatelliteId satellite) => lastMsmEpochs[satellite.Index] == epoch;

    /// <summary>NaN where the frequency is unknown.</summary>
    public double CyclesPerMetre(SatelliteId satellite, SignalId signal)
    {
        int channel = 0;
        if (satellite.System == GnssSystem.Glonass && signal.Band <= 2 && !glonassChannels.TryGetValue(satellite.Number, out channel))
        {
            SlotsWithoutChannel.Add(satellite.Number);
            return double.NaN;
        }

        return Carriers.FrequencyHz(satellite.System, signal.Band, channel) / (1000 * LightMillisecondM);
    }

    /// <summary>Adds a signal unless the epoch has it or it has no measurement.</summary>
    /// <param name="observation">The measurements.</param>
    /// <param name="locked">How long the carrier has been tracked.</param>
    /// <param name="phaseLessCodeCycles">The field that can roll over in 1002 to 1012; null for MSM.</param>
    public void Add(Observation observation, LockTime locked, double? phaseLessCodeCycles = null)
    {
        Track?[] bySignal = tracks[observation.Satellite.Index] ??= new Track[SignalCensus.SignalCount];
        Track track = bySignal[observation.Signal.Index] ??= new Track();
        bool hasPhase = !double.IsNaN(observation.CarrierPhaseCycles);
        if (track.Epoch == epoch || (!hasPhase && double.IsNaN(observation.PseudorangeM) && double.IsNaN(observation.DopplerHz)))
        {
            return;
        }

        track.Epoch = epoch;
        lastMsmEpochs[observation.Satellite.Index] = phaseLessCodeCycles is null ? epoch : 0;
        if (!hasPhase)
        {
            observations.Add(observation with { LockIndicators = LockIndicators.None });
            return;
        }

        // The two families of message, and two stations, need not count the same whole cycles.
        var source = new PhaseSource(station, IsMsm: phaseLessCodeCycles is null);
        bool slipped = track.Time is not { } last
            ? locked.LeastMs == 0
            : source != track.Source || HasLostLock(track, locked, last, source.IsMsm);
        double rolled = 0;
        if (phaseLessCodeCycles is double sent)
        {
            rolled = slipped || track.Time is null ? 0 : RolloverCycles * Math.Round((track.PhaseLessCodeCycles - sent) / RolloverCycles);
            track.PhaseLessCodeCycles = sent + rolled;
        }

        track.Time = time;
        track.Locked = locked;
        track.Source = source;
        observations.Add(observation with
        {
            CarrierPhaseCycles = observation.CarrierPhaseCycles + rolled,
            LockIndicators = observation.LockIndicators | (slipped ? LockIndicators.LossOfLock : LockIndicators.None),
        });
    }

    /// <summary>Whether the lock time has fallen, or is shorter than the time since the last phase.</summary>
    private bool HasLostLock(Track track, LockTime locked, GpsTime last, bool isMsm)
    {
        long elapsedMs = (time.Nanoseconds - last.Nanoseconds) / 1_000_000;
        if (isMsm && !track.HasVoted)
        {
            track.HasVoted = msmLockUnit.Vote(track.Locked, locked, elapsedMs);
        }

        return locked.MostMs <= track.Locked.LeastMs || locked.MostMs <= (isMsm ? msmLockUnit.Count(elapsedMs) : elapsedMs);
    }

    private readonly record struct PhaseSource(int Station, bool IsMsm);

    private sealed class Track
    {
        public int Epoch { get; set; }

        /// <summary>When it last had a phase.</summary>
        public GpsTime? Time { get; set; }

        public LockTime Locked { get; set; }

        /// <summary>Whether its lock times have shown their unit.</summary>
        public bool HasVoted { get; set; }

        public PhaseSource Source { get; set; }

        public double PhaseLessCodeCycles { get; set; }
    }
}
