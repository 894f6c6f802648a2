using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Planning;

/// <summary>The sky to expect at one instant. Immutable.</summary>
public sealed class PlanEpoch
{
    internal PlanEpoch(GpsTime time, SatelliteResult[] satellites)
    {
        Time = time;
        Satellites = satellites.AsReadOnly();
        Dop = DilutionOfPrecision.OfUsed(satellites, out _);
    }

    /// <summary>The instant.</summary>
    public GpsTime Time { get; }

    /// <summary>The healthy satellites above the mask and the horizon, with their directions. They have no residuals.</summary>
    public IReadOnlyList<SatelliteResult> Satellites { get; }

    /// <summary>Their geometry; null where they do not determine a position.</summary>
    public DilutionOfPrecision? Dop { get; }

    /// <summary>The time and the number of satellites.</summary>
    public override string ToString() => FormattableString.Invariant($"{Time}: {Satellites.Count} satellites");
}
