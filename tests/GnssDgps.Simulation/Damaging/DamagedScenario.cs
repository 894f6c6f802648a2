using GnssDgps.Simulation.World;

namespace GnssDgps.Simulation.Damaging;

/// <summary>A short scenario with random damage. A seed always gives the same one.</summary>
public sealed class DamagedScenario
{
    private DamagedScenario(int seed, DamageKind[] kinds)
    {
        Sound = DrawScenario(seed);
        Kinds = kinds;
        BasePositionIsGiven = new RandomStream(seed, "base position").Chance(0.5);
        Description = $"{Describe(Sound)}: {string.Join("; ", DrawDamage().Select(damage => damage.Description))}";
    }

    /// <summary>The scenario without the damage. Its noise is the same.</summary>
    public Scenario Sound { get; }

    public IReadOnlyList<DamageKind> Kinds { get; }

    /// <summary>Whether the user states where the base stood at the start, or leaves that to its header.</summary>
    public bool BasePositionIsGiven { get; }

    /// <summary>The scenario and its damage, in one line.</summary>
    public string Description { get; }

    /// <summary>Draws a scenario and one to three different kinds of damage.</summary>
    public static DamagedScenario Draw(int seed)
    {
        var random = new RandomStream(seed, "kinds of damage");
        int count = random.Pick(1, 2, 3);
        return new(seed, [.. random.Shuffled(Enum.GetValues<DamageKind>()).Take(count)]);
    }

    /// <summary>The seed's scenario with one kind of damage alone, just as <see cref="Draw(int)"/> has it among others.</summary>
    public static DamagedScenario Draw(int seed, DamageKind kind) => new(seed, [kind]);

    /// <summary>Writes the damaged files. <see cref="Truth.Epochs"/> pairs each tag as written with the instant of measurement.</summary>
    public SimulatedRecording Write(string folder)
    {
        // Drawn anew, because damage keeps state while it is written.
        Scenario scenario = Sound;
        foreach (DrawnDamage damage in DrawDamage())
        {
            scenario = damage.ApplyTo(scenario);
        }

        return Simulator.Write(scenario, folder);
    }

    private static Scenario DrawScenario(int seed)
    {
        var random = new RandomStream(seed, "scenario to damage");
        double baselineMeters = random.LogUniform(50, 20_000);
        double bearing = random.Angle();
        double noise = random.Pick(1, 1, 2);
        Scenario scenario = new Scenario
        {
            Seed = seed,
            DurationSeconds = Math.Round(random.LogUniform(60, 300)),
            Systems = random.Pick("G", "GR", "GE", "GEC", "GRECJ"),
            Bands = random.Pick(1, 2),
            Motion = random.Pick(Motion.Static, Motion.Car, Motion.DroneSurvey),
            BaselineMeters = (baselineMeters * Math.Sin(bearing), baselineMeters * Math.Cos(bearing), 5),
        }.WithBothReceivers(receiver => receiver with
        {
            CodeNoiseMeters = 0.3 * noise,
            CodeMultipathMeters = 0.4 * noise,
            PhaseNoiseMeters = 0.0015 * noise,
            PhaseMultipathMeters = 0.002 * noise,
        });
        return scenario with { Base = scenario.Base with { IntervalSeconds = random.Pick(1, 1, 1, 5, 15, 30) } };
    }

    private static string Describe(Scenario scenario)
    {
        double kilometres = double.Hypot(scenario.BaselineMeters.East, scenario.BaselineMeters.North) / 1000;
        return string.Join(
            ", ",
            FormattableString.Invariant($"{scenario.DurationSeconds} s, {scenario.Systems}"),
            scenario.Bands == 1 ? "1 band" : "2 bands",
            FormattableString.Invariant($"{scenario.Motion}, {kilometres:0.##} km, base every {scenario.Base.IntervalSeconds} s"),
            FormattableString.Invariant($"code noise {scenario.Rover.CodeNoiseMeters} m"));
    }

    private IEnumerable<DrawnDamage> DrawDamage() => Kinds.Select(kind => DrawDamage(kind, new DamageDraw(Sound, kind)));

    private static DrawnDamage DrawDamage(DamageKind kind, DamageDraw draw) => kind switch
    {
        DamageKind.BaseMoved => StationDamage.BaseMoved(draw),
        DamageKind.BaseCreeps => StationDamage.BaseCreeps(draw),
        DamageKind.TagsOffset => StationDamage.TagsOffset(draw),
        DamageKind.TagsRounded => StationDamage.TagsRounded(draw),
        DamageKind.SatellitesSwapped => StationDamage.SatellitesSwapped(draw),
        DamageKind.LostMessages => StationDamage.LostMessages(draw),
        DamageKind.Gap => StationDamage.Gap(draw),
        DamageKind.CodeMilliseconds => SignalDamage.CodeMilliseconds(draw),
        DamageKind.CodeOffset => SignalDamage.CodeOffset(draw),
        DamageKind.CodeNoise => SignalDamage.CodeNoise(draw),
        DamageKind.CodeRamp => SignalDamage.CodeRamp(draw),
        DamageKind.PhaseFraction => SignalDamage.PhaseFraction(draw),
        DamageKind.PhaseSign => SignalDamage.PhaseSign(draw),
        DamageKind.PhaseNoise => SignalDamage.PhaseNoise(draw),
        DamageKind.PhaseRamp => SignalDamage.PhaseRamp(draw),
        DamageKind.PhaseLate => SignalDamage.PhaseLate(draw),
        DamageKind.PhaseScale => SignalDamage.PhaseScale(draw),
        DamageKind.Slips => SignalDamage.Slips(draw),
        DamageKind.HalfCycles => SignalDamage.HalfCycles(draw),
        DamageKind.DopplerSign => SignalDamage.DopplerSign(draw),
        DamageKind.Reflection => SignalDamage.Reflection(draw),
        DamageKind.Frozen => SignalDamage.Frozen(draw),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };
}
