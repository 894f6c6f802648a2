namespace GnssDgps.Corrections.Base;

/// <summary>How a signal joins on to the last epoch that had it.</summary>
internal enum Continuity : byte
{
    /// <summary>There is none, or it is too long ago.</summary>
    New,

    /// <summary>It was there, but its carrier is missing, lost lock or may have slipped.</summary>
    CodeOnly,

    /// <summary>Its carrier kept lock, and no cycle slip has been found.</summary>
    Unbroken,
}

/// <summary>The signals of one base epoch, in satellite order. The three spans share their indices.</summary>
internal readonly ref struct EpochSignals(
    Span<BaseResidual> residuals, Span<SignalTrack> tracks, Span<Continuity> continuity, double elapsedS, bool isWhole)
{
    public Span<BaseResidual> Residuals { get; } = residuals;

    /// <summary>Each signal's history, up to the last epoch that had it.</summary>
    public Span<SignalTrack> Tracks { get; } = tracks;

    public Span<Continuity> Continuities { get; } = continuity;

    /// <summary>The time since the previous epoch.</summary>
    public double ElapsedS { get; } = elapsedS;

    /// <summary>Whether neither this epoch nor the previous one lacks signals that the other has had.</summary>
    public bool IsWhole { get; } = isWhole;

    public int Count => Residuals.Length;

    public bool IsUnbroken(int index) => Continuities[index] == Continuity.Unbroken;

    /// <inheritdoc cref="SignalTrack.CarrierStepM"/>
    public double CarrierStepM(int index) => Tracks[index].CarrierStepM(Residuals[index]);

    /// <summary>The part of a carrier's step that its rate does not explain: the base's clock, noise, and any cycle slip.</summary>
    public double UnpredictedStepM(int index) => CarrierStepM(index) - (Tracks[index].RateMps * Tracks[index].ElapsedS);

    /// <summary>The index after the last signal of the satellite that starts at <paramref name="first"/>.</summary>
    public int EndOfSatellite(int first)
    {
        int end = first + 1;
        while (end < Count && Residuals[end].Satellite == Residuals[first].Satellite)
        {
            end++;
        }

        return end;
    }
}
