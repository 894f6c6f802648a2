using GnssDgps.Simulation.Signals;
using GnssDgps.Simulation.World;

namespace GnssDgps.Simulation.Damaging;

/// <summary>Damage to the measurements of some signals. None of it is flagged.</summary>
internal static class SignalDamage
{
    private const double MillisecondMeters = Physics.LightMetersPerSecond / 1000;

    public static DrawnDamage CodeMilliseconds(DamageDraw draw)
    {
        double milliseconds = draw.Random.Sign() * Math.Floor(draw.Random.LogUniform(1, 101));
        return draw.OfSignals($"code off by {milliseconds} ms", (_, measured) => AddCode(measured, milliseconds * MillisecondMeters));
    }

    public static DrawnDamage CodeOffset(DamageDraw draw)
    {
        double meters = draw.Random.LogUniform(1, 1000);
        return draw.OfSignals(
            $"code off by up to {meters:0.#} m", (signal, measured) => AddCode(measured, meters * Share(draw, signal.Name)));
    }

    public static DrawnDamage CodeNoise(DamageDraw draw)
    {
        double meters = draw.Receiver.CodeNoiseMeters * draw.Random.LogUniform(2, 1000);
        return draw.OfSignals($"code noise of {meters:0.#} m", (_, measured) => AddCode(measured, meters * draw.Random.Normal()));
    }

    public static DrawnDamage CodeRamp(DamageDraw draw)
    {
        double speed = draw.Random.LogUniform(0.01, 10);
        return draw.OfSignals(
            $"code drifts at up to {speed:0.###} m/s",
            (signal, measured) => AddCode(measured, speed * Share(draw, signal.Name) * draw.ElapsedSeconds(signal.Seconds)));
    }

    /// <summary>As on phones, whose phase counts from wherever it stood at lock.</summary>
    public static DrawnDamage PhaseFraction(DamageDraw draw) => draw.OfSignals(
        $"phase counts from any fraction", (signal, measured) => AddCycles(measured, draw.RandomFor(signal.Name).Uniform()));

    public static DrawnDamage PhaseSign(DamageDraw draw) =>
        draw.OfSignals($"phase sign reversed", (_, measured) => measured with { PhaseCycles = -measured.PhaseCycles });

    public static DrawnDamage PhaseNoise(DamageDraw draw)
    {
        double meters = draw.Receiver.PhaseNoiseMeters * draw.Random.LogUniform(2, 1000);
        return draw.OfSignals(
            $"phase noise of {meters:0.###} m",
            (signal, measured) => AddCycles(measured, meters * draw.Random.Normal() / signal.WavelengthMeters));
    }

    /// <summary>The phase keeps what it has gained when the span ends.</summary>
    public static DrawnDamage PhaseRamp(DamageDraw draw)
    {
        double speed = draw.Random.LogUniform(1e-4, 1);
        double Meters(SignalEpoch signal) => speed * Share(draw, signal.Name) * draw.ElapsedSeconds(signal.Seconds);
        return draw.OfSignalsAtEveryEpoch(
            $"phase drifts at up to {speed:0.#####} m/s",
            (signal, measured) => AddCycles(measured, Meters(signal) / signal.WavelengthMeters));
    }

    /// <summary>The phase is read a moment after the code. RINEX's Doppler is the negative of the phase's rate.</summary>
    public static DrawnDamage PhaseLate(DamageDraw draw)
    {
        double seconds = draw.Random.LogUniform(1e-6, 1e-2);
        return draw.OfSignals($"phase read {seconds:0.0e0} s late", (_, measured) => AddCycles(measured, -measured.DopplerHertz * seconds));
    }

    /// <summary>Metres were turned into cycles with a wrong frequency.</summary>
    public static DrawnDamage PhaseScale(DamageDraw draw)
    {
        double error = draw.Random.Sign() * draw.Random.LogUniform(1e-9, 1e-3);
        return draw.OfSignals($"phase scale off by {error:0.0e0}", (_, measured) => AddCycles(measured, error * measured.PhaseCycles));
    }

    /// <summary>Signals slip at random epochs, and all at once where a span begins.</summary>
    public static DrawnDamage Slips(DamageDraw draw)
    {
        double chance = draw.Random.LogUniform(0.003, 0.3);
        double mostCycles = Math.Floor(draw.Random.LogUniform(1, 1000));
        var slipped = new Dictionary<string, double>();
        return draw.OfSignalsAtEveryEpoch($"slips of up to {mostCycles} cycles at {100 * chance:0.#}% of epochs", (signal, measured) =>
        {
            bool isFirst = !draw.IsThroughout && !slipped.ContainsKey(signal.Name);
            if (draw.Covers(signal.Seconds) && (isFirst || draw.Random.Chance(chance)))
            {
                double cycles = draw.Random.Sign() * Math.Floor(draw.Random.LogUniform(1, mostCycles + 1));
                slipped[signal.Name] = slipped.GetValueOrDefault(signal.Name) + cycles;
            }

            return AddCycles(measured, slipped.GetValueOrDefault(signal.Name));
        });
    }

    /// <summary>Half a cycle on every signal would cancel between satellites, so a third of them are spared.</summary>
    public static DrawnDamage HalfCycles(DamageDraw draw) => draw.OfSignals(
        $"half cycles, two in three,", (signal, measured) => AddCycles(measured, draw.RandomFor(signal.Name).Pick(0, 0.5, -0.5)));

    public static DrawnDamage DopplerSign(DamageDraw draw) =>
        draw.OfSignals($"Doppler sign reversed", (_, measured) => measured with { DopplerHertz = -measured.DopplerHertz });

    /// <summary>Only a reflection is received, so code and phase are long by the same path.</summary>
    public static DrawnDamage Reflection(DamageDraw draw)
    {
        double mostMeters = draw.Random.LogUniform(0.05, 200);
        return draw.OfSignals($"path longer by up to {mostMeters:0.##} m", (signal, measured) =>
        {
            double meters = mostMeters * Math.Abs(Share(draw, signal.Satellite));
            return AddCycles(AddCode(measured, meters), meters / signal.WavelengthMeters);
        });
    }

    /// <summary>A channel hands out one measurement for several epochs.</summary>
    public static DrawnDamage Frozen(DamageDraw draw)
    {
        int repeats = (int)draw.Random.LogUniform(1, 30);
        var held = new Dictionary<string, (Measurement Measurement, int Repeats)>();
        return draw.OfSignalsAtEveryEpoch($"measurements held for {repeats + 1} epochs", (signal, measured) =>
        {
            bool isStale = held.TryGetValue(signal.Name, out var last) && draw.Covers(signal.Seconds) && last.Repeats < repeats;
            held[signal.Name] = isStale ? (last.Measurement, last.Repeats + 1) : (measured, 0);
            return held[signal.Name].Measurement;
        });
    }

    /// <summary>A signal's or satellite's own part of the size, from -1 to 1: what all shared would only move the clock.</summary>
    private static double Share(DamageDraw draw, string name) => draw.RandomFor(name).Between(-1, 1);

    private static Measurement AddCode(Measurement measured, double meters) => measured with { CodeMeters = measured.CodeMeters + meters };

    private static Measurement AddCycles(Measurement measured, double cycles) =>
        measured with { PhaseCycles = measured.PhaseCycles + cycles };
}
