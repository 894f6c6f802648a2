using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Code;
using GnssDgps.Ranging;

namespace GnssDgps.Processing.Checks;

/// <summary>
/// Where a receiver's marker is by single point positioning, over a sample of its epochs. The limits are this project's own working values.
/// </summary>
/// <param name="Position">The mean of the epochs near the median.</param>
/// <param name="SigmaM">A typical epoch's standard deviations.</param>
/// <param name="SpreadM">The horizontal distance from the median that nine epochs in ten are within.</param>
internal sealed record OwnSolution(Ecef Position, Enu SigmaM, double SpreadM)
{
    /// <summary>No receiver that stands still spreads by this many standard deviations and this far besides.</summary>
    private const double MovingSigmas = 5;
    private const double MovingFloorM = 30;

    /// <summary>An epoch is consistent up to this variance of unit weight: residuals three times their standard deviations.</summary>
    private const double LargestUnitVariance = 9;

    /// <summary>The sum of squares that rounding may leave in an epoch with no redundancy.</summary>
    private const double RoundingAllowance = 1e-6;

    /// <summary>Weak or jammed signals give positions kilometres off, which only ranges to spare can show up.</summary>
    private const int ProvingRedundancy = 2;

    /// <summary>The share of the epochs, nearest the median first, that the mean and the spread are taken over.</summary>
    private const double KeptShare = 0.9;

    public bool Moves => SpreadM > MovingFloorM + (MovingSigmas * SigmaM.Horizontal);

    /// <summary>Solves with every system and both atmosphere models, whatever the user selected. Null if no epoch can be solved.</summary>
    public static OwnSolution? Find(
        Recording recording, Enu? givenOffset, BroadcastOrbits orbits, int epochCount, CancellationToken cancellation)
    {
        var sky = new Sky(orbits, new RangingSettings());
        var solver = new StandaloneSolver(sky, modelsAtmosphere: true, Weighting.Adaptive);
        var proven = new List<Point>();
        var unproven = new List<Point>();
        foreach (ObservationEpoch epoch in Sampling.Evenly(recording.Epochs, epochCount))
        {
            cancellation.ThrowIfCancellationRequested();
            sky.Load(epoch);
            foreach (ref SatelliteView view in sky.Views)
            {
                sky.Place(ref view, orbits.Select(view.Satellite, epoch.Time));
            }

            Ecef start = proven.Count > 0 ? proven[^1].Marker : default;
            if (solver.Solve(start, out Fit fit) == EpochReason.None && IsConsistent(fit))
            {
                Enu antenna = givenOffset ?? (epoch.Station ?? recording.Station).AntennaOffset;
                Ecef marker = sky.Frame.Origin + sky.Frame.ToEcef(fit.Offset - antenna);
                List<Point> kind = fit.Freedom >= ProvingRedundancy ? proven : unproven;
                kind.Add(new Point(marker, fit.Covariance.StandardDeviation));
            }
        }

        List<Point> points = proven.Count > 0 ? proven : unproven;
        return points.Count > 0 ? Summarise(points) : null;
    }

    private static bool IsConsistent(in Fit fit) => fit.SumOfSquares <= (LargestUnitVariance * fit.Freedom) + RoundingAllowance;

    private static OwnSolution Summarise(List<Point> points)
    {
        double Quantile(double share, Converter<Point, double> value) => Quantiles.Of([.. points.ConvertAll(value)], share);
        double Median(Converter<Point, double> value) => Quantile(0.5, value);

        var median = new Ecef(Median(point => point.Marker.X), Median(point => point.Marker.Y), Median(point => point.Marker.Z));
        var sigmaM = new Enu(Median(point => point.SigmaM.East), Median(point => point.SigmaM.North), Median(point => point.SigmaM.Up));
        var frame = new LocalFrame(median);
        double reachM = Quantile(KeptShare, point => (point.Marker - median).Length);
        double spreadM = Quantile(KeptShare, point => frame.ToEnu(point.Marker - median).Horizontal);
        return new OwnSolution(TrimmedMean(points, median, reachM), sigmaM, spreadM);
    }

    private static Ecef TrimmedMean(List<Point> points, Ecef median, double reachM)
    {
        Ecef sum = default;
        int count = 0;
        foreach (Point point in points)
        {
            Ecef offset = point.Marker - median;
            if (offset.Length <= reachM)
            {
                sum += offset;
                count++;
            }
        }

        return median + (sum * (1.0 / count));
    }

    /// <summary>One epoch's solution.</summary>
    private sealed record Point(Ecef Marker, Enu SigmaM);
}
