using GnssDgps.Simulation.Signals;
using GnssDgps.Simulation.World;

namespace GnssDgps.Simulation.Damaging;

/// <summary>Damage to a receiver's place, time tags and records.</summary>
internal static class StationDamage
{
    public static DrawnDamage BaseMoved(DamageDraw draw)
    {
        double meters = draw.Random.LogUniform(0.05, 100);
        Xyz move = Direction(draw) * meters;
        bool isStated = draw.Random.Chance(0.5);
        bool losesLock = draw.Random.Chance(0.5);
        var distortion = new Distortion
        {
            Displacement = seconds => new TrueState(seconds >= draw.FromSeconds ? move : default, default),
            NewSiteSeconds = isStated ? draw.FromSeconds : double.PositiveInfinity,
        };
        string how = $"{(isStated ? "stated" : "not stated")}, lock {(losesLock ? "lost" : "kept")}";
        DrawnDamage damage = draw.OfReceiver($"moved {meters:0.###} m at {draw.FromSeconds} s, {how}", distortion);
        var outage = new Fault.Outage(draw.FromSeconds, draw.FromSeconds + draw.Receiver.IntervalSeconds);
        return losesLock ? With(damage, outage) : damage;
    }

    /// <summary>A tripod that sinks, or a base on a vehicle.</summary>
    public static DrawnDamage BaseCreeps(DamageDraw draw)
    {
        double speed = draw.Random.LogUniform(0.002, 0.5);
        Xyz velocity = Direction(draw) * speed;
        TrueState Displacement(double seconds) => new(velocity * draw.ElapsedSeconds(seconds), draw.Covers(seconds) ? velocity : default);
        return draw.OfReceiver($"creeps at {speed:0.####} m/s {draw.WhenText}", new Distortion { Displacement = Displacement });
    }

    /// <summary>Over a span the offset stays under half the interval, so that the tags keep their order.</summary>
    public static DrawnDamage TagsOffset(DamageDraw draw)
    {
        double size = draw.Random.LogUniform(1e-5, draw.IsThroughout ? 20 : 0.4 * draw.Receiver.IntervalSeconds);
        double offset = draw.Random.Sign() * (draw.IsThroughout && size > 0.5 ? Math.Round(size) : Timeline.RoundToTag(size));
        return draw.OfReceiver(
            $"tags off by {offset:0.#######} s {draw.WhenText}",
            new Distortion { TagErrorSeconds = seconds => draw.Covers(seconds) ? offset : 0 });
    }

    /// <summary>The receiver measures near the GPS second. Its tags should show its clock's error, but are rounded.</summary>
    public static DrawnDamage TagsRounded(DamageDraw draw)
    {
        double stepSeconds = draw.Random.Pick(1e-4, 1e-3, 1e-2);
        double drift = draw.Random.Sign() * draw.Random.LogUniform(1e-7, 1e-5);
        double RoundedAway(double seconds) => Math.IEEERemainder(draw.Receiver.ClockOffsetSeconds + drift * seconds, stepSeconds);
        DrawnDamage damage = draw.OfReceiver(
            $"tags rounded to {stepSeconds} s while the clock drifts {drift:0.0e0} s/s",
            new Distortion { SamplingDelaySeconds = RoundedAway });
        return damage with { Setup = receiver => receiver with { ClockDrift = drift } };
    }

    public static DrawnDamage SatellitesSwapped(DamageDraw draw)
    {
        string[] pair = [.. draw.Random.Shuffled(draw.InView.Where(satellite => satellite[0] == 'G')).Take(2)];
        string Other(string satellite) => satellite == pair[0] ? pair[1] : pair[0];
        string Label(double seconds, string satellite) => draw.Covers(seconds) && pair.Contains(satellite) ? Other(satellite) : satellite;
        return draw.OfReceiver($"swaps {pair[0]} and {pair[1]} {draw.WhenText}", new Distortion { Label = Label });
    }

    /// <summary>A message holds one system's measurements of one epoch, as in RTCM 3.</summary>
    public static DrawnDamage LostMessages(DamageDraw draw)
    {
        double share = draw.Random.LogUniform(0.05, 0.7);
        bool IsLost(double seconds, char system) =>
            draw.Covers(seconds) && draw.RandomFor(FormattableString.Invariant($"{seconds} {system}")).Chance(share);
        return draw.OfReceiver(
            $"loses {100 * share:0}% of its messages {draw.WhenText}",
            new Distortion { Label = (seconds, satellite) => IsLost(seconds, satellite[0]) ? null : satellite });
    }

    public static DrawnDamage Gap(DamageDraw draw)
    {
        (string Text, Fault Fault) gap = draw.Random.Pick<(string, Fault)>(
            ("lock kept", new Fault.Gap(draw.FromSeconds, draw.ToSeconds)),
            ("lock lost", new Fault.Outage(draw.FromSeconds, draw.ToSeconds)),
            ("lock lost with no flag", new Fault.Outage(draw.FromSeconds, draw.ToSeconds, Flagged: false)));
        return With(draw.OfReceiver($"logs nothing {draw.SpanText}, {gap.Text}", new Distortion()), gap.Fault);
    }

    private static DrawnDamage With(DrawnDamage damage, Fault fault) =>
        damage with { Setup = receiver => receiver with { Faults = [.. receiver.Faults, fault] } };

    private static Xyz Direction(DamageDraw draw) => new Xyz(draw.Random.Normal(), draw.Random.Normal(), draw.Random.Normal()).Unit();
}
