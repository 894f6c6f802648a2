using System.Globalization;
using GnssDgps.Observations;
using GnssDgps.Positioning;

namespace GnssDgps.Analysis;

/// <summary>What one constellation, or all together, made of a recording. With a base, only epochs with corrections count.</summary>
public sealed record ConstellationAccuracy
{
    internal ConstellationAccuracy()
    {
    }

    /// <summary>The constellation; null for all together.</summary>
    public GnssSystem? System { get; internal init; }

    /// <summary>How many epochs have a position with corrections.</summary>
    public int DifferentialCount { get; internal init; }

    /// <summary>How many epochs count: those with corrections, or all with a position where there is no base.</summary>
    public int SolvedCount { get; internal init; }

    /// <summary>The commonest quality among them.</summary>
    public SolutionQuality Quality { get; internal init; }

    /// <summary>The mean number of satellites in those positions.</summary>
    public double MeanSatellitesUsed { get; internal init; }

    /// <summary>The median of their estimated horizontal standard deviations, in metres; null where there is no position.</summary>
    public double? MedianHorizontalSigmaM { get; internal init; }

    /// <summary>The same for the vertical.</summary>
    public double? MedianVerticalSigmaM { get; internal init; }

    /// <summary>
    /// Their errors against the known position, or else against the track from all systems; null where there is nothing to compare.
    /// </summary>
    public ErrorStatistics? Errors { get; internal init; }

    /// <summary>Why no epoch counts, in English; null where one does.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The system and what it achieved.</summary>
    public override string ToString()
    {
        string system = System?.ToString() ?? "All systems";
        string outcome = Reason
            ?? string.Create(CultureInfo.InvariantCulture, $"{Quality}, median horizontal sigma {MedianHorizontalSigmaM:F3} m");
        return string.Create(CultureInfo.InvariantCulture, $"{system}: {SolvedCount} epochs, {outcome}");
    }
}
