using System.Runtime.CompilerServices;
using GnssDgps.Antennas;
using GnssDgps.Observations;

namespace GnssDgps.Ranging;

/// <summary>Which measurements a receiver's side uses and what it models.</summary>
internal sealed record RangingSettings
{
    /// <summary>One bit per <see cref="GnssSystem"/>.</summary>
    public int Systems { get; init; } = (1 << GnssSystems.SolvedCount) - 1;

    public bool FirstBandOnly { get; init; }

    public double ElevationMaskDeg { get; init; } = 10;

    public double StrengthMaskDbHz { get; init; }

    public bool ModelsAtmosphere { get; init; } = true;

    /// <summary>This side's antenna; null without calibrations.</summary>
    public ReceiverAntenna? Antenna { get; init; }

    /// <summary>Where this side counts its faulty ranges; null if they are not counted.</summary>
    public RangeFaults? Faults { get; init; }

    public bool Uses(GnssSystem system) => (Systems & (1 << (int)system)) != 0;

    /// <summary>Whether the system and band are selected and the band exists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Uses(GnssSystem system, int band) =>
        Uses(system) && (FirstBandOnly ? SignalPreference.BandRank(system, band) == 0 : SignalPreference.HasBand(system, band));
}
