using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>One arc's carrier as it was last seen, against which the next measurement is tested for a cycle slip.</summary>
internal sealed class CarrierHistory(Arc arc)
{
    public Arc Arc => arc;

    /// <summary>When it was last seen, in seconds from the start of the recording.</summary>
    public double TimeS => arc.EndS;

    /// <summary>The repaired carrier less the position and clock: its ambiguity, as far as those were known.</summary>
    public double LevelM { get; set; }

    /// <summary>The sum of the slips taken out so far.</summary>
    public double RepairM { get; set; }

    /// <summary><see cref="TimeDifferenceModel.Steering"/> at that time.</summary>
    public Enu Steering { get; set; }

    /// <summary>Its <see cref="CarrierNoise.Shape"/>.</summary>
    public double Shape { get; set; }

    /// <summary>Its <see cref="SignalRow.CarrierStalenessS"/>.</summary>
    public float StalenessS { get; set; }

    /// <summary>Its <see cref="SignalRow.BaseArc"/>.</summary>
    public byte BaseArc { get; set; }

    /// <summary>Whether either receiver flagged its half cycle as unresolved.</summary>
    public bool HadHalfCycleFlag { get; set; }

    /// <summary>Whether the rover has flagged a loss of lock since, at an epoch that was passed over.</summary>
    public bool HasLostLock { get; set; }
}
