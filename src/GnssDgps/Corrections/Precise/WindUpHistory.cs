using GnssDgps.Antennas;
using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Precise;

/// <summary>
/// Counts the whole turns of each satellite's phase wind-up. Epochs are corrected in any order, so the turns are counted beforehand,
/// at regular times and as seen from about where the receiver is. Safe to share between threads.
/// </summary>
internal sealed class WindUpHistory
{
    /// <summary>A satellite whose attitude is known turns by well under half a cycle in this time.</summary>
    private const double StepS = 240;

    private readonly GpsTime first;
    private readonly Lazy<double[]>[] cyclesBySatellite = new Lazy<double[]>[SatelliteId.IndexCount];

    /// <param name="orbits">The orbits.</param>
    /// <param name="blocks">The satellites to follow, each with ANTEX's name of its kind.</param>
    /// <param name="place">A point within some hundred kilometres of the receiver.</param>
    /// <param name="first">The recording's start.</param>
    /// <param name="last">Its end.</param>
    public WindUpHistory(
        PreciseOrbits orbits, IEnumerable<(SatelliteId Satellite, string Block)> blocks, Ecef place, GpsTime first, GpsTime last)
    {
        this.first = first;
        var frame = new LocalFrame(place);
        Ecef[] sun = new Ecef[(int)((last - first) / StepS) + 2];
        for (int step = 0; step < sun.Length; step++)
        {
            sun[step] = SunAndMoon.At(TimeOf(step)).Sun;
        }

        foreach ((SatelliteId satellite, string block) in blocks)
        {
            cyclesBySatellite[satellite.Index] = new Lazy<double[]>(() => Follow(orbits, satellite, block, frame, sun));
        }
    }

    /// <summary>The wind-up with its whole turns, from its fraction of a cycle.</summary>
    public double Unwrap(SatelliteId satellite, GpsTime time, double cycles)
    {
        double[] history = cyclesBySatellite[satellite.Index].Value;
        int step = (int)Math.Clamp((time - first) / StepS, 0, history.Length - 2);

        // One of the two may lie beyond a half turn at noon or midnight, and then says nothing of the whole turns.
        double fromBefore = history[step] - cycles;
        double fromAfter = history[step + 1] - cycles;
        bool beforeIsNearer = Math.Abs(Math.IEEERemainder(fromBefore, 1)) <= Math.Abs(Math.IEEERemainder(fromAfter, 1));
        return cycles + Math.Round(beforeIsNearer ? fromBefore : fromAfter);
    }

    private GpsTime TimeOf(int step) => first.AddSeconds(step * StepS);

    private double[] Follow(PreciseOrbits orbits, SatelliteId satellite, string block, in LocalFrame frame, Ecef[] sun)
    {
        double[] history = new double[sun.Length];
        int? firstKnown = null;
        double latest = 0;
        for (int step = 0; step < history.Length; step++)
        {
            GpsTime time = TimeOf(step);
            if (orbits.Select(satellite, time) is { } orbit)
            {
                SatelliteState state = orbit.StateAt(time - orbit.ReferenceTime);
                Ecef sight = state.Position - frame.Origin;
                var attitude = Attitude.Of(satellite, block, state.Position, state.Velocity, sun[step]);
                double cycles = WindUp.Cycles(attitude, sight * (1 / sight.Length), frame);
                latest = cycles + Math.Round(latest - cycles);
                firstKnown ??= step;
            }

            history[step] = latest;
        }

        history.AsSpan(0, firstKnown ?? 0).Fill(history[firstKnown ?? 0]);
        return history;
    }
}
