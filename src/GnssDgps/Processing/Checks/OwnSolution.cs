using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Code;
using GnssDgps.Ranging;

namespace GnssDgps.Processing.Checks;

/// <summary>Where a receiver's marker is by its own ranges, over a sample of its epochs.</summary>
/// <param name="Position">The mean of the epochs near the median.</param>
/// <param name="SigmaM">A typical epoch's standard deviations.</param>
/// <param name="SpreadM">The horizontal distance from the median that nine epochs in ten are within.</param>
internal sealed record OwnSolution(Ecef Position, Enu SigmaM, double SpreadM)
{
    /// <summary>A spread that no receiver standing still shows.</summary>
    public bool Moves => SpreadM > 30 + (5 * SigmaM.Horizontal);

    /// <summary>Solves with every system and both atmosphere models, whatever the user selected. Null where no epoch can be solved.</summary>
    public static OwnSolution? Find(Recording recording, Enu? givenOffset, BroadcastOrbits orbits, int epochCount, CancellationToken cancellation)
    {
        var sky = new Sky(orbits, new RangingSettings());
        var solver = new StandaloneSolver(sky, modelsAtmosphere: true, Weighting.Adaptive);
        var points = new List<(Ecef Marker, Enu Sigma)>();
        var unproven = new List<(Ecef Marker, Enu Sigma)>();
        foreach (ObservationEpoch epoch in CoverageCheck.Sample(recording.Epochs, epochCount))
        {
            cancellation.ThrowIfCancellationRequested();
            sky.Load(epoch);
            foreach (ref SatelliteView view in sky.Views)
            {
                sky.Place(ref view, orbits.Select(view.Satellite, epoch.Time));
            }

            if (solver.Solve(points.Count > 0 ? points[^1].Marker : default, out Fit fit) == EpochReason.None && fit.SumOfSquares <= (9 * fit.Freedom) + 1e-6)
            {
                Enu antenna = givenOffset ?? (epoch.Station ?? recording.Station).AntennaOffset;
                (fit.Freedom >= 2 ? points : unproven).Add((sky.Frame.Origin + sky.Frame.ToEcef(fit.Offset - antenna), fit.Covariance.StandardDeviation));
            }
        }

        // Weak or jammed signals give positions kilometres off, which only ranges to spare can show up.
        points = points.Count > 0 ? points : unproven;
        if (points.Count == 0)
        {
            return null;
        }

        double Quantile(double share, Func<(Ecef Marker, Enu Sigma), double> value) => Quantiles.Of([.. points.ConvertAll(point => value(point))], share);
        var middle = new LocalFrame(new Ecef(Quantile(0.5, p => p.Marker.X), Quantile(0.5, p => p.Marker.Y), Quantile(0.5, p => p.Marker.Z)));
        double reach = Quantile(0.9, p => (p.Marker - middle.Origin).Length);
        (Ecef sum, int count) = (default, 0);
        foreach ((Ecef marker, _) in points)
        {
            (sum, count) = (marker - middle.Origin).Length <= reach ? (sum + (marker - middle.Origin), count + 1) : (sum, count);
        }

        return new OwnSolution(
            middle.Origin + (sum * (1.0 / count)),
            new Enu(Quantile(0.5, p => p.Sigma.East), Quantile(0.5, p => p.Sigma.North), Quantile(0.5, p => p.Sigma.Up)),
            Quantile(0.9, p => middle.ToEnu(p.Marker - middle.Origin).Horizontal));
    }
}
