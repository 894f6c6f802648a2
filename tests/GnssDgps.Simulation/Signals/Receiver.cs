using GnssDgps.Simulation.Space;
using GnssDgps.Simulation.World;
using GnssDgps.Simulation.Writing;

namespace GnssDgps.Simulation.Signals;

/// <summary>Runs one receiver through the scenario, epoch by epoch, into its file.</summary>
internal sealed class Receiver(Stage stage, string name, ReceiverSetup setup, Func<double, TrueState> markerAt)
{
    /// <summary>Faster than any navigation satellite rises, even when seen from an aircraft.</summary>
    private const double FastestRiseRadiansPerSecond = 4e-4;

    private readonly ReceiverClock clock = new(setup, new RandomStream(stage.Scenario.Seed, $"clock {name}"));
    private readonly Fault.Gap[] gaps = [.. setup.Faults.OfType<Fault.Gap>()];
    private readonly HashSet<Fault> applied = [];

    public List<Instant> Epochs { get; } = [];

    public List<Instant> Events { get; } = [];

    public List<Fault.Slip> Slips { get; } = [];

    public HashSet<Satellite> Observed { get; } = [];

    public void Record(string path, int firstEpoch, int endEpoch, IEnumerable<double> eventSeconds)
    {
        Events.AddRange(eventSeconds.Order().Select(clock.AtEvent));
        Channel[] channels = [.. stage.Satellites.Select(Open)];
        using var file = new ObservationFile(path, stage, name, setup, markerAt(0).Position, Events);
        double epochSeconds = 0;
        double newSiteSeconds = setup.Distortion?.NewSiteSeconds ?? double.PositiveInfinity;
        for (int epoch = firstEpoch; epoch < endEpoch; epoch++)
        {
            epochSeconds = Timeline.RoundToTag(epoch * setup.IntervalSeconds);
            ClockReading reading = ReadClock(epochSeconds);
            double trueSeconds = reading.Instant.TrueSeconds;
            TrueState marker = setup.Distortion?.Displace(markerAt(trueSeconds), trueSeconds) ?? markerAt(trueSeconds);
            if (epochSeconds >= newSiteSeconds)
            {
                file.StateNewSite(marker.Position);
                newSiteSeconds = double.PositiveInfinity;
            }

            var antenna = new Antenna(stage.Air, marker, setup.AntennaHeightMeters, trueSeconds);
            bool logged = !InGap(epochSeconds);
            foreach (Channel channel in channels)
            {
                if (InView(channel, antenna, epochSeconds))
                {
                    Observe(channel, antenna.PathFrom(channel.Satellite), reading, epochSeconds, logged ? file : null);
                }
            }

            if (file.EndEpoch(reading.Instant.TagSeconds))
            {
                Epochs.Add(reading.Instant);
            }
        }

        file.Finish();

        // A test must not pass because its fault never happened.
        applied.UnionWith(setup.Faults.OfType<Fault.ClockStep>().Where(step => step.AtSeconds <= epochSeconds));
        if (setup.Faults.FirstOrDefault(fault => !applied.Contains(fault)) is Fault idle)
        {
            throw new ArgumentException($"{idle} touches no observation of the {name}. Simulator.SatellitesInView lists the satellites to choose from.");
        }
    }

    private ClockReading ReadClock(double epochSeconds)
    {
        if (setup.Distortion is not { } distortion)
        {
            return clock.AtEpoch(epochSeconds);
        }

        double delay = Timeline.RoundToTag(distortion.SamplingDelaySeconds(epochSeconds));
        ClockReading reading = clock.AtEpoch(epochSeconds + delay);
        double tag = Timeline.RoundToTag(reading.Instant.TagSeconds - delay + distortion.TagErrorSeconds(epochSeconds));
        return reading with { Instant = reading.Instant with { TagSeconds = tag } };
    }

    private Channel Open(Satellite satellite) => new(satellite, [.. Enumerable.Range(0, stage.Scenario.Bands).Select(band => (
        new Tracker(stage.Scenario.Seed, name, setup, satellite, band),
        new SignalFaults(setup, satellite.Name, band + 1, new RandomStream(stage.Scenario.Seed, $"faults {name} {satellite.Name} {band}"), Slips, applied)))]);

    private bool InGap(double epochSeconds)
    {
        bool inside = false;
        foreach (Fault.Gap gap in gaps)
        {
            if (epochSeconds >= gap.FromSeconds && epochSeconds < gap.ToSeconds)
            {
                applied.Add(gap);
                inside = true;
            }
        }

        return inside;
    }

    private bool InView(Channel channel, in Antenna antenna, double epochSeconds)
    {
        if (epochSeconds < channel.HiddenUntilSeconds)
        {
            return false;
        }

        double belowMask = stage.SinMask - antenna.SinElevation(channel.Satellite);
        if (belowMask <= 0 && stage.HasChannel(channel.Satellite, epochSeconds))
        {
            return true;
        }

        channel.HiddenUntilSeconds = epochSeconds + belowMask / FastestRiseRadiansPerSecond;
        foreach (var (_, faults) in channel.Signals)
        {
            faults.LoseLock();
        }

        return false;
    }

    /// <summary>Measures even when nothing is written, so that a fault leaves the noise of the other epochs as it was.</summary>
    private void Observe(Channel channel, in SignalPath path, in ClockReading reading, double epochSeconds, ObservationFile? file)
    {
        Span<Measurement> measurements = stackalloc Measurement[channel.Signals.Length];
        bool tracked = true;
        for (int band = 0; band < measurements.Length; band++)
        {
            Damage damage = channel.Signals[band].Faults.At(epochSeconds, logged: file is not null);
            measurements[band] = channel.Signals[band].Tracker.Measure(path, reading, damage);
            tracked &= !damage.NoSignal;
        }

        if (tracked && file is not null && Distort(channel, epochSeconds, measurements) is { } label)
        {
            file.Add(label, measurements);
            Observed.Add(channel.Satellite);
        }
    }

    /// <summary>Changes the measurements in place. Returns the name to write them under, or null if they are lost.</summary>
    private string? Distort(Channel channel, double epochSeconds, Span<Measurement> measurements)
    {
        string satellite = channel.Satellite.Name;
        if (setup.Distortion is not { } distortion)
        {
            return satellite;
        }

        for (int band = 0; band < measurements.Length; band++)
        {
            var signal = new SignalEpoch(epochSeconds, satellite, band + 1, channel.Signals[band].Tracker.WavelengthMeters);
            measurements[band] = distortion.Measure(signal, measurements[band]);
        }

        return distortion.Label(epochSeconds, satellite);
    }

    private sealed record Channel(Satellite Satellite, (Tracker Tracker, SignalFaults Faults)[] Signals)
    {
        public double HiddenUntilSeconds { get; set; } = double.NegativeInfinity;
    }
}
