using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Live;

/// <summary>One carrier arc in the live filter.</summary>
/// <param name="detected">The arc as the cycle-slip detector follows it.</param>
/// <param name="slot">Its ambiguity's state.</param>
/// <param name="startS">When the filter first saw it.</param>
internal sealed class LiveCarrier(Arc detected, int slot, double startS)
{
    public Arc Detected => detected;

    /// <summary>The arc as the fits see it, whose bias is the float or the fixed ambiguity as the need is.</summary>
    public Arc Arc { get; } = new(detected.Pair, isCarrier: true, startS);

    public UnknownId Ambiguity { get; } = new(slot);

    /// <summary>The float ambiguity is this plus its state.</summary>
    public double OffsetM { get; set; } = detected.OffsetM;

    /// <summary>Whether the filter has yet to take an epoch of it.</summary>
    public bool IsNew { get; set; } = true;

    /// <summary>Its state in terms of that of the arc to which it is fixed; null if it is fixed to none.</summary>
    public HeldBias? Held { get; set; }

    /// <summary>For how long the filter's fits have excluded it; null if the last kept it.</summary>
    public (double FromS, double ToS)? Excluded { get; set; }

    /// <summary>Its own part in the learnt noise level.</summary>
    public NoiseSums Noise { get; set; }

    /// <summary>Makes <see cref="Arc"/> show the float ambiguity.</summary>
    public void ShowFloat()
    {
        Arc.Unknown = Ambiguity;
        Arc.OffsetM = OffsetM;
    }
}

/// <summary>Arcs that are fixed to each other have one set, and their states differ as their offsets do.</summary>
internal readonly record struct HeldBias(int Set, double OffsetM);

/// <summary>Squared residuals at a shape of 1 and their degrees of freedom, counted in independent samples.</summary>
internal readonly record struct NoiseSums(double SquaresM2, double Freedom)
{
    public NoiseSums Plus(NoiseSums other, double kept = 1) => new((kept * SquaresM2) + other.SquaresM2, (kept * Freedom) + other.Freedom);

    /// <summary>The variance, drawn towards one that counts as some samples.</summary>
    public double VarianceM2(double priorM2) =>
        (SquaresM2 + (ArcNoise.PriorSamples * priorM2)) / (Freedom + ArcNoise.PriorSamples);
}
