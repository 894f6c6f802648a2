using System.Globalization;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning;

/// <summary>One position for a rover that stood still. Immutable.</summary>
public sealed class StaticSolution
{
    internal StaticSolution(Ecef position, EnuCovariance covariance, SolutionQuality quality, int epochCount)
    {
        Position = position;
        Covariance = covariance;
        Quality = quality;
        EpochCount = epochCount;
    }

    /// <summary>The rover's marker, in the frame of the base position.</summary>
    public Ecef Position { get; }

    /// <summary>Its covariance in square metres. It leaves out any error in the base position and antenna heights.</summary>
    public EnuCovariance Covariance { get; }

    /// <summary>The best quality that a quarter of its epochs reach.</summary>
    public SolutionQuality Quality { get; }

    /// <summary>Where the corrections in it came from.</summary>
    public CorrectionSource CorrectionSource
    {
        get => Quality >= SolutionQuality.Code ? field : CorrectionSource.None;
        internal init;
    } = CorrectionSource.Base;

    /// <summary>How many differential epochs went into it.</summary>
    public int EpochCount { get; }

    /// <summary>The quality, position and sigmas.</summary>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Quality}, {Position.ToGeodetic()}, sigma {Covariance.StandardDeviation} m, from {EpochCount} epochs");
}
