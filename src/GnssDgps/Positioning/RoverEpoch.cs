using GnssDgps.Geodesy;

namespace GnssDgps.Positioning;

/// <summary>
/// A rover epoch made linear about a point within some metres of the antenna. Every mode solves for the offset from that point,
/// so orbits and atmosphere are computed once.
/// </summary>
internal sealed class RoverEpoch(EpochSolution solution)
{
    /// <summary>It starts as the standalone solution, and each mode improves it.</summary>
    public EpochSolution Solution => solution;

    public Span<SatelliteResult> Satellites => solution.SatelliteRows;

    /// <summary>The corrected signals, in satellite order and, within a satellite, with the preferred band first.</summary>
    public ArraySegment<SignalRow> Signals { get; set; } = ArraySegment<SignalRow>.Empty;

    /// <summary>The axes at the reference point.</summary>
    public LocalFrame Frame { get; set; }

    /// <summary>Whether <see cref="Frame"/> and the signals are set, which they can be without a position.</summary>
    public bool HasReferencePoint => Frame.Origin != default;

    /// <summary>The receiver's clock offset that was taken out of the codes.</summary>
    public double ClockM { get; set; }

    /// <summary>From the rover's marker to its antenna.</summary>
    public Enu AntennaOffset { get; init; }

    /// <summary>The distance to the base; 0 if unknown.</summary>
    public double BaselineM { get; set; }

    /// <summary>The height above the base; 0 if unknown.</summary>
    public double AboveBaseM { get; set; }

    /// <summary>The three-dimensional standard deviation that moves have left in the base's position; 0 where it is sure.</summary>
    public double BaseSigmaM { get; set; }

    /// <summary>The antenna's offset from the reference point by the best solution so far.</summary>
    public Enu Offset { get; private set; }

    /// <summary>The variance of the velocity, summed over the axes.</summary>
    public double VelocityVariance { get; set; } = double.PositiveInfinity;

    /// <summary>The variance, summed over the axes, of the part of a carrier solution's error that is the epoch's own.</summary>
    public double CarrierVariance { get; set; }

    /// <summary>
    /// The number of its carrier segment: the epochs between two total losses of lock, among which displacements are precise.
    /// Null without a carrier solution.
    /// </summary>
    public int? CarrierSegment { get; set; }

    /// <summary>How many times larger its carriers' residuals made its variance; 1 where they fit their model.</summary>
    public double ResidualFactor { get; set; } = 1;

    /// <summary>Seconds from the track's first epoch. They are by the time tags, which always rise.</summary>
    public double ElapsedS { get; set; }

    /// <summary>The marker by the best solution so far, for an epoch that has one.</summary>
    public Ecef Position => solution.Position ?? throw Unsolved();

    /// <summary>The covariance of <see cref="Position"/>.</summary>
    public EnuCovariance Covariance => solution.Covariance ?? throw Unsolved();

    public int CountCarriers()
    {
        int count = 0;
        foreach (ref readonly SignalRow signal in Signals.AsSpan())
        {
            count += signal.HasCarrier ? 1 : 0;
        }

        return count;
    }

    /// <summary>Records a solution for the antenna as the marker's position.</summary>
    public void Accept(SolutionQuality quality, Enu offset, in EnuCovariance covariance)
    {
        Offset = offset;
        solution.Quality = quality;
        solution.Reason = EpochReason.None;
        solution.Covariance = covariance;
        solution.Position = Marker(offset);
    }

    /// <summary>The marker's position when the antenna is at an offset from the reference point.</summary>
    public Ecef Marker(Enu offset) => Frame.Origin + Frame.ToEcef(offset - AntennaOffset);

    /// <summary>Brings the count and the geometry into line with the satellites' statuses.</summary>
    public void CountUsed()
    {
        solution.Dop = DilutionOfPrecision.OfUsed(Satellites, out int used);
        solution.SatellitesUsed = used;
    }

    private static InvalidOperationException Unsolved() => new("The epoch has no position.");
}
