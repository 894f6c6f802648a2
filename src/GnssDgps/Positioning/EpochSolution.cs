using System.Globalization;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Positioning;

/// <summary>The outcome of one rover epoch: a position, or the reason why not. It does not change once handed out.</summary>
public sealed class EpochSolution
{
    internal EpochSolution(GpsTime timeTag, ArraySegment<SatelliteResult> satellites)
    {
        Time = timeTag;
        TimeTag = timeTag;
        SatelliteRows = satellites;
    }

    /// <summary>The instant of the position: the time tag less the receiver's clock offset, where that is known.</summary>
    public GpsTime Time { get; internal set; }

    /// <summary>The epoch's time as the receiver wrote it.</summary>
    public GpsTime TimeTag { get; }

    /// <summary>What the position rests on.</summary>
    public SolutionQuality Quality { get; internal set; }

    /// <summary>Why the quality is below the mode asked for, if it is.</summary>
    public EpochReason Reason { get; internal set; }

    /// <summary>Whether the position has corrections in it: a base's, or those of another <see cref="CorrectionSource"/>.</summary>
    public bool IsDifferential => Quality >= SolutionQuality.Code;

    /// <summary>Where the corrections in the position came from.</summary>
    public CorrectionSource CorrectionSource => IsDifferential ? SourceOffered : CorrectionSource.None;

    /// <summary>The rover's marker, in the frame of the base position; null for <see cref="SolutionQuality.None"/>.</summary>
    public Ecef? Position { get; internal set; }

    /// <summary>The covariance of <see cref="Position"/> in square metres. It leaves out any error in a still base's position.</summary>
    public EnuCovariance? Covariance { get; internal set; }

    /// <summary>The vector from a moving base; null where the base stands still, or the position has no corrections.</summary>
    public Baseline? Baseline { get; internal set; }

    /// <summary>The rover's marker from the same epoch without corrections; null where there is none.</summary>
    public Ecef? StandalonePosition { get; internal set; }

    /// <summary>The velocity in metres per second; null where unknown.</summary>
    public Enu? Velocity { get; internal set; }

    /// <summary>The geometry of the satellites used; null where there is no position, or a bridged one has too few.</summary>
    public DilutionOfPrecision? Dop { get; internal set; }

    /// <summary>Seconds to the nearest base epoch; null where none is within the age limit.</summary>
    public double? CorrectionAgeS { get; internal set; }

    /// <summary>How many satellites of the selected systems the rover tracked.</summary>
    public int SatellitesVisible { get; internal set; }

    /// <summary>How many went into the position.</summary>
    public int SatellitesUsed { get; internal set; }

    /// <summary>Every satellite that the rover tracked, ordered by system and number.</summary>
    public IReadOnlyList<SatelliteResult> Satellites => SatelliteRows.AsReadOnly();

    internal ArraySegment<SatelliteResult> SatelliteRows { get; }

    /// <summary>The source of the epoch's corrections, whether or not they give it a position.</summary>
    internal CorrectionSource SourceOffered { get; set; } = CorrectionSource.Base;

    /// <summary>The time, quality and position, and the reason if there is one.</summary>
    public override string ToString()
    {
        string reason = Reason == EpochReason.None ? "" : $" ({Reason})";
        string place = Position?.ToGeodetic().ToString() ?? "no position";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{Time}: {Quality}{reason}, {place}, {SatellitesUsed} of {SatellitesVisible} satellites");
    }
}
