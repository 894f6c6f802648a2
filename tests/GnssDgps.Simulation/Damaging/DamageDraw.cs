using GnssDgps.Simulation.Signals;
using GnssDgps.Simulation.World;

namespace GnssDgps.Simulation.Damaging;

/// <summary>The random choices that the kinds of damage share: which receiver, when, and which signals.</summary>
internal sealed class DamageDraw
{
    private readonly DamageKind kind;
    private readonly Func<SignalEpoch, bool> isChosen;
    private readonly string signalsText;

    public DamageDraw(Scenario scenario, DamageKind kind)
    {
        this.kind = kind;
        Scenario = scenario;
        Random = new RandomStream(scenario.Seed, $"damage {kind}");
        AtBase = kind is DamageKind.BaseMoved or DamageKind.BaseCreeps || Random.Chance(0.5);

        // A span holds one epoch at least. It leaves the first ones sound, so that a displaced base has been seen in its place.
        IsThroughout = Random.Chance(0.4);
        FromSeconds = Math.Floor(Random.Between(0.1, 0.8) * scenario.DurationSeconds) + 0.5;
        ToSeconds = FromSeconds + Math.Round(Random.LogUniform(Math.Max(2, Receiver.IntervalSeconds), scenario.DurationSeconds));

        InView = Simulator.SatellitesInView(scenario, FromSeconds);
        char system = Random.Pick([.. InView])[0];
        int band = scenario.Bands == 1 ? 1 : Random.Pick(1, 2);
        int count = (int)Random.LogUniform(1, InView.Count / 2.0 + 1);
        string[] satellites = [.. Random.Shuffled(InView).Take(count).Order(StringComparer.Ordinal)];
        (string Text, Func<SignalEpoch, bool> IsChosen) choice = Random.Pick<(string, Func<SignalEpoch, bool>)>(
            ("all signals", _ => true),
            ("all signals", _ => true),
            ($"system {system}", signal => signal.Satellite[0] == system),
            (FormattableString.Invariant($"band {band}"), signal => signal.Band == band),
            (FormattableString.Invariant($"band {band} of system {system}"),
                signal => signal.Band == band && signal.Satellite[0] == system),
            (string.Join(' ', satellites), signal => satellites.Contains(signal.Satellite)),
            (string.Join(' ', satellites), signal => satellites.Contains(signal.Satellite)),
            (FormattableString.Invariant($"band {band} of {string.Join(' ', satellites)}"),
                signal => signal.Band == band && satellites.Contains(signal.Satellite)));
        signalsText = choice.Text;
        isChosen = choice.IsChosen;
    }

    public Scenario Scenario { get; }

    public RandomStream Random { get; }

    public bool AtBase { get; }

    public ReceiverSetup Receiver => AtBase ? Scenario.Base : Scenario.Rover;

    /// <summary>Whether damage that can last for the whole recording does so, and ignores the span.</summary>
    public bool IsThroughout { get; }

    /// <summary>The span's start, which lies between two epochs.</summary>
    public double FromSeconds { get; }

    public double ToSeconds { get; }

    /// <summary>The satellites in view at the span's start, highest first.</summary>
    public IReadOnlyList<string> InView { get; }

    public string SpanText => FormattableString.Invariant($"from {FromSeconds} to {Math.Min(ToSeconds, Scenario.DurationSeconds)} s");

    public string WhenText => IsThroughout ? "throughout" : SpanText;

    public bool Covers(double seconds) => IsThroughout || (seconds >= FromSeconds && seconds < ToSeconds);

    /// <summary>For how long the damage has acted by this time.</summary>
    public double ElapsedSeconds(double seconds) => IsThroughout ? seconds : Math.Clamp(seconds, FromSeconds, ToSeconds) - FromSeconds;

    /// <summary>Random values that are the same whenever they are asked for under this name.</summary>
    public RandomStream RandomFor(string name) => new(Scenario.Seed, $"damage {kind} {name}");

    public DrawnDamage OfReceiver(FormattableString what, Distortion distortion) =>
        new(AtBase, $"{(AtBase ? "base" : "rover")} {FormattableString.Invariant(what)}", distortion);

    /// <summary>Changes the chosen signals at the chosen epochs.</summary>
    public DrawnDamage OfSignals(FormattableString what, Func<SignalEpoch, Measurement, Measurement> change) =>
        OfSignalsAtEveryEpoch(what, (signal, measured) => Covers(signal.Seconds) ? change(signal, measured) : measured);

    /// <summary>Changes the chosen signals outside the span too, for damage that outlasts its cause.</summary>
    public DrawnDamage OfSignalsAtEveryEpoch(FormattableString what, Func<SignalEpoch, Measurement, Measurement> change) => OfReceiver(
        $"{what} on {signalsText} {WhenText}",
        new Distortion { Measure = (signal, measured) => isChosen(signal) ? change(signal, measured) : measured });
}
