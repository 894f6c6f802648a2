using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Code;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Processing.Checks;

/// <summary>
/// Where a receiver's marker is by single point positioning, over a sample of its epochs. The limits are this project's own working values.
/// </summary>
/// <param name="Position">The mean of the epochs near the median.</param>
/// <param name="SigmaM">A typical epoch's standard deviations.</param>
/// <param name="SpreadM">The horizontal distance from the median that nine epochs in ten are within.</param>
/// <param name="Last">The time of its last epoch.</param>
internal sealed record OwnSolution(Ecef Position, Enu SigmaM, double SpreadM, GpsTime Last)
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

    /// <summary>Solutions this far apart, plus so many standard deviations, are of different places.</summary>
    private const double ElsewhereFloorM = 5;
    private const double ElsewhereSigmas = 2;

    /// <summary>A receiver was set up anew, and is no vehicle, if it stayed at so few places for this share of the epochs.</summary>
    private const int MostStays = 4;
    private const double StayingShare = 0.8;

    /// <summary>A place with no more than this share of the epochs is no stay.</summary>
    private const double StrayShare = 0.02;

    public bool Moves => SpreadM > MovingFloorM + (MovingSigmas * SigmaM.Horizontal);

    /// <summary>Solves with every system and both atmosphere models, whatever the user selected. Null if no epoch can be solved.</summary>
    public static OwnSolution? Find(
        Recording recording, Enu? givenOffset, BroadcastOrbits orbits, int epochCount, CancellationToken cancellation)
    {
        List<Point> points = Solve(recording, givenOffset, orbits, epochCount, cancellation);
        return points.Count > 0 ? Summarise(points) : null;
    }

    /// <summary>
    /// The same for each of the few places at which the receiver stayed, in order; otherwise one solution for all, or none.
    /// </summary>
    public static OwnSolution[] FindStays(
        Recording recording, Enu? givenOffset, BroadcastOrbits orbits, int epochCount, CancellationToken cancellation)
    {
        List<Point> points = Solve(recording, givenOffset, orbits, epochCount, cancellation);
        List<List<Point>> places = [];
        foreach (Point point in points)
        {
            double reachM = ElsewhereFloorM + (ElsewhereSigmas * point.SigmaM.Length);
            if (places.Find(place => (place[0].Marker - point.Marker).Length < reachM) is { } known)
            {
                known.Add(point);
            }
            else
            {
                places.Add([point]);
            }
        }

        // Stray solutions come and go, while one stay ends before the next begins.
        List<List<Point>> stays = places.FindAll(place => place.Count > Math.Max(1, StrayShare * points.Count));
        bool follow = stays.Zip(stays.Skip(1)).All(pair => pair.First[^1].Time < pair.Second[0].Time);
        if (stays.Count is > 1 and <= MostStays && follow && stays.Sum(stay => stay.Count) >= StayingShare * points.Count)
        {
            return [.. stays.Select(Summarise)];
        }

        return points.Count > 0 ? [Summarise(points)] : [];
    }

    private static List<Point> Solve(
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
                kind.Add(new Point(marker, fit.Covariance.StandardDeviation, epoch.Time));
            }
        }

        return proven.Count > 0 ? proven : unproven;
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
        return new OwnSolution(TrimmedMean(points, median, reachM), sigmaM, spreadM, points[^1].Time);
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
    private sealed record Point(Ecef Marker, Enu SigmaM, GpsTime Time);
}
