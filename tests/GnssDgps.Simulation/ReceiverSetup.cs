namespace GnssDgps.Simulation;

/// <summary>One receiver. Noise and multipath are standard deviations at the zenith; they grow by sqrt((1 + 1 / sin² elevation) / 2).</summary>
public sealed record ReceiverSetup
{
    public double IntervalSeconds { get; init; } = 1;

    /// <summary>The antenna's height above the marker, which the header states.</summary>
    public double AntennaHeightMeters { get; init; }

    public double CodeNoiseMeters { get; init; } = 0.3;

    public double PhaseNoiseMeters { get; init; } = 0.002;

    public double DopplerNoiseMetersPerSecond { get; init; } = 0.02;

    public double CodeMultipathMeters { get; init; }

    public double PhaseMultipathMeters { get; init; }

    /// <summary>The time in which multipath's correlation falls to 1/e.</summary>
    public double MultipathSeconds { get; init; } = 30;

    /// <summary>Receiver time minus GPS time at the start. Time tags are in receiver time.</summary>
    public double ClockOffsetSeconds { get; init; }

    /// <summary>Seconds per second.</summary>
    public double ClockDrift { get; init; }

    /// <summary>The amplitude of a slow swing that keeps the clock off a straight line.</summary>
    public double ClockWanderSeconds { get; init; } = 1e-8;

    /// <summary>Moves the time tags off the whole interval. With an equal clock offset, sampling stays on the GPS second.</summary>
    public double TagOffsetSeconds { get; init; }

    /// <summary>The standard deviation of the constant code delay of each system and band. QZSS shares that of GPS, and L1 has none.</summary>
    public double CodeBiasMeters { get; init; } = 1;

    /// <summary>The slope of the code delay over the GLONASS channels; each channel also lies off that line by about as much.</summary>
    public double GlonassCodeBiasMetersPerChannel { get; init; }

    public double GlonassPhaseBiasMetersPerChannel { get; init; }

    /// <summary>Random slips of 1 to 10 cycles, per signal.</summary>
    public double SlipsPerHour { get; init; }

    /// <summary>The share of the random slips that carry a loss-of-lock flag.</summary>
    public double FlaggedSlipShare { get; init; } = 0.5;

    /// <summary>The share of pseudoranges that are 10 to 100 m off.</summary>
    public double CodeOutlierShare { get; init; }

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    internal Signals.Distortion? Distortion { get; init; }
}
