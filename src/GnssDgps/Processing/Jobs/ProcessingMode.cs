namespace GnssDgps.Processing;

/// <summary>How the rover's positions are found.</summary>
public enum ProcessingMode
{
    /// <summary>Each epoch alone, from corrected pseudoranges.</summary>
    Code = 0,

    /// <summary>The whole track at once, from corrected pseudoranges and carrier phases. It assumes nothing about the motion.</summary>
    Smoothed = 1,

    /// <summary>The same with the carriers' ambiguities fixed to whole cycles wherever that is safe.</summary>
    Fixed = 2,
}
