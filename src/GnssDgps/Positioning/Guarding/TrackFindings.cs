namespace GnssDgps.Positioning.Guarding;

/// <summary>What the solve found wrong with the measurements, for the warnings.</summary>
internal sealed class TrackFindings
{
    /// <summary>What was added to the rover's tags, against the base's, by the codes; null if nothing was.</summary>
    public double? TagOffsetS { get; set; }

    /// <summary>The size of the largest step in time that the carriers showed and that was taken out; null if there was none.</summary>
    public double? TagStepS { get; set; }

    /// <summary>Whether tags were mended by an amount that codes measured, and so to a millisecond or so.</summary>
    public bool TagsAreInexact { get; set; }

    /// <summary>Whether the carriers showed an error in the tags, which was then estimated with the track.</summary>
    public bool TagsWander { get; set; }

    /// <summary>Whether the ambiguities spoke against being whole cycles.</summary>
    public bool PhaseIsNotWholeCycles { get; set; }

    /// <summary>The noise of a high, strong satellite's pseudorange in the noisiest group of signals, per receiver.</summary>
    public double CodeNoiseM { get; set; }

    /// <summary>The epochs at which a mode was taken back, with the disagreement in metres.</summary>
    public EpochTally Disagreements { get; } = new();
}
