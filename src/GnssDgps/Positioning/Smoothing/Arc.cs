namespace GnssDgps.Positioning.Smoothing;

/// <summary>Where a carrier arc's ambiguity lies between whole cycles, once its repaired slips are counted.</summary>
internal enum CycleParity
{
    /// <summary>A receiver flagged the half cycle as unresolved throughout.</summary>
    Unresolved,

    Whole,

    /// <summary>Repairs have left it half a cycle from a whole number.</summary>
    Half,
}

/// <summary>
/// A run of one signal's measurements that share one unknown bias: a carrier between cycle slips, whose bias is its ambiguity,
/// or a code while the satellite stays in view.
/// </summary>
internal sealed class Arc(int pair, bool isCarrier, double startS)
{
    /// <summary>Its signal's index in the <see cref="SignalCatalog"/>.</summary>
    public int Pair => pair;

    public bool IsCarrier => isCarrier;

    /// <summary>Its place in the list of all arcs.</summary>
    public int Index { get; set; }

    /// <summary>Its first epoch, in seconds from the start of the recording.</summary>
    public double StartS { get; } = startS;

    /// <summary>Its last epoch, in seconds from the start of the recording.</summary>
    public double EndS { get; private set; } = startS;

    public int EpochCount { get; private set; }

    /// <summary>The mean time between its epochs.</summary>
    public double IntervalS => (EndS - StartS) / Math.Max(EpochCount - 1, 1);

    /// <summary>The unknown that holds its bias. Arcs that are fixed to each other share one.</summary>
    public UnknownId Unknown { get; set; }

    /// <summary>Its bias is this plus the unknown's value.</summary>
    public double OffsetM { get; set; }

    public CycleParity Parity { get; set; }

    /// <summary>Whether its ambiguity has been fixed to another arc's.</summary>
    public bool IsFixed { get; set; }

    /// <summary>Whether its float ambiguity is clearly no whole number of cycles from its reference's.</summary>
    public bool IsOffTheIntegers { get; set; }

    /// <summary>The variance of its noise at a <see cref="NoiseShape"/> of 1.</summary>
    public double NoiseM2 { get; set; }

    /// <summary>The <see cref="NoiseM2"/> with which the blocks' sums were made.</summary>
    public double SummedNoiseM2 { get; set; }

    /// <summary>How many of its epochs count as one independent sample, since errors last from epoch to epoch.</summary>
    public double EpochsPerSample { get; set; } = 1;

    /// <summary>Counts one more epoch in.</summary>
    public void Extend(double timeS)
    {
        EndS = timeS;
        EpochCount++;
    }
}
