using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Motion;

/// <summary>Where an epoch stands before the trajectory is solved.</summary>
internal enum NodeKind
{
    /// <summary>It has a position of its own, which the trajectory replaces.</summary>
    Solved,

    /// <summary>It has a sound but weak carrier solution, which stays where it is more precise than the trajectory.</summary>
    Rival,

    /// <summary>It has a good carrier solution, which holds the trajectory and is not changed.</summary>
    Anchor,

    /// <summary>Its own ranges give no position, and it gets one from its neighbours.</summary>
    Bridged,
}

/// <summary>One epoch of a trajectory, with its eight states. Vectors are in the epoch's own frame.</summary>
internal sealed class Node(RoverEpoch epoch, NodeKind kind)
{
    public RoverEpoch Epoch => epoch;

    public NodeKind Kind => kind;

    /// <summary>Seconds of true time since the node before.</summary>
    public double StepS { get; init; }

    /// <summary>From the reference point of the node before to this one's. The two frames are parallel to some microradians.</summary>
    public Enu OriginStepM { get; init; }

    /// <summary>The antenna's offset from the reference point.</summary>
    public Enu OffsetM { get; set; }

    public Enu VelocityMps { get; set; }

    /// <summary>The receiver's clock offset, less <see cref="RoverEpoch.ClockM"/>.</summary>
    public double ClockM { get; set; }

    public double DriftMps { get; set; }

    /// <summary>The covariance of <see cref="OffsetM"/> from the errors that average out.</summary>
    public EnuCovariance Covariance { get; set; }

    /// <summary>The variance of <see cref="VelocityMps"/>, summed over the axes.</summary>
    public double VelocityVariance { get; set; }

    /// <summary>How many times larger than usual the variance of the Doppler shifts is around this epoch.</summary>
    public double DopplerFactor { get; set; } = 1;

    /// <summary>The same for the time-differenced carriers.</summary>
    public double CarrierFactor { get; set; } = 1;

    /// <summary>For how long the rover stands still around this epoch; 0 if it moves.</summary>
    public double StandstillS { get; set; }

    /// <summary>Per signal: its code's residual, averaged over some seconds either way.</summary>
    public float[] LastingResidualsM { get; } = new float[epoch.Signals.Count];

    /// <summary>Per signal: its index in the node before, or null.</summary>
    public ushort?[] Predecessors { get; } = new ushort?[epoch.Signals.Count];

    /// <summary>How far the antenna moved since the node before.</summary>
    public Enu DisplacementM(Node before) => OriginStepM + OffsetM - before.OffsetM;
}
