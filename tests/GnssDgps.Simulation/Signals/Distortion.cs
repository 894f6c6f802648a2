namespace GnssDgps.Simulation.Signals;

/// <summary>Which signal is measured, and at which epoch. Bands count from 1.</summary>
internal readonly record struct SignalEpoch(double Seconds, string Satellite, int Band, double WavelengthMeters)
{
    /// <summary>Tells the signal from the receiver's others.</summary>
    public string Name => FormattableString.Invariant($"{Satellite} {Band}");
}

/// <summary>Changes what one receiver measures or writes, in ways that a <see cref="Fault"/> cannot.</summary>
/// <remarks>Times are seconds from the start.</remarks>
internal sealed record Distortion
{
    /// <summary>How far the antenna is from where it should be, and how fast that changes.</summary>
    public Func<double, TrueState> Displacement { get; init; } = _ => default;

    /// <summary>From when the file states the displaced position, as a new site occupation.</summary>
    public double NewSiteSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>How long after its epoch the receiver measures, by its own clock. The tag does not show it.</summary>
    public Func<double, double> SamplingDelaySeconds { get; init; } = _ => 0;

    /// <summary>What is added to an epoch's tag, and to nothing else.</summary>
    public Func<double, double> TagErrorSeconds { get; init; } = _ => 0;

    public Func<SignalEpoch, Measurement, Measurement> Measure { get; init; } = (_, measurement) => measurement;

    /// <summary>The name under which a satellite is written at an epoch; null leaves it out.</summary>
    public Func<double, string, string?> Label { get; init; } = (_, satellite) => satellite;

    public Distortion Then(Distortion next) => new()
    {
        Displacement = seconds => Sum(Displacement(seconds), next.Displacement(seconds)),
        NewSiteSeconds = Math.Min(NewSiteSeconds, next.NewSiteSeconds),
        SamplingDelaySeconds = seconds => SamplingDelaySeconds(seconds) + next.SamplingDelaySeconds(seconds),
        TagErrorSeconds = seconds => TagErrorSeconds(seconds) + next.TagErrorSeconds(seconds),
        Measure = (signal, measurement) => next.Measure(signal, Measure(signal, measurement)),
        Label = (seconds, satellite) => Label(seconds, satellite) is { } label ? next.Label(seconds, label) : null,
    };

    public TrueState Displace(TrueState marker, double seconds) => Sum(marker, Displacement(seconds));

    private static TrueState Sum(TrueState first, TrueState second) =>
        new(first.Position + second.Position, first.Velocity + second.Velocity);
}
