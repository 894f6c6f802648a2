using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>A satellite's bias over a span of time. As in bias SINEX, an observation is the true value plus the bias.</summary>
/// <param name="Satellite">Whose it is.</param>
/// <param name="Key">Of what it is.</param>
/// <param name="Start">The start of its validity.</param>
/// <param name="End">The end of its validity.</param>
/// <param name="ValueM">The bias.</param>
internal readonly record struct BiasRecord(SatelliteId Satellite, BiasKey Key, GpsTime Start, GpsTime End, double ValueM)
{
    /// <summary>The start and end of a span that the file leaves open.</summary>
    public static GpsTime OpenStart => default;

    public static GpsTime OpenEnd => new(long.MaxValue / 2);
}

/// <summary>The bias of one signal (OSB), or that of one code less that of another (DSB).</summary>
internal readonly record struct BiasKey(bool IsPhase, SignalId Signal, SignalId? Less = null);

/// <summary>The two codes whose ionosphere-free combination a system's precise clocks refer to.</summary>
internal readonly record struct ClockSignals(GnssSystem System, SignalId First, SignalId Second);
