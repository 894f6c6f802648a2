using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Photos;

/// <summary>Finds the marker between two epochs, and never across a gap.</summary>
internal sealed class TrackInterpolator(IReadOnlyList<EpochSolution> epochs)
{
    /// <summary>An interval this many times the usual one has lost an epoch.</summary>
    private const double GapFactor = 1.5;

    /// <summary>The usual interval is the median of this many on each side, so that a recording may change its rate.</summary>
    private const int UsualReach = 15;

    private const double SameInstantS = 1e-6;

    /// <summary>Two epochs whose variances differ by more than this factor do not share their errors.</summary>
    private const double AlikeVarianceRatio = 4;

    private readonly EpochSolution[] solved = [.. epochs.Where(epoch => epoch.Position is not null)];
    private TrackNoise? noise;

    /// <summary>
    /// The true time of a reading of the receiver's clock. The clock is stepped at epochs, so the offset of the epoch before holds.
    /// </summary>
    public GpsTime WithoutClockOffset(GpsTime tag)
    {
        if (solved.Length == 0)
        {
            return tag;
        }

        EpochSolution before = solved[Math.Max(0, LastUpTo(solved, tag, epoch => epoch.TimeTag))];
        return tag.AddSeconds(before.Time - before.TimeTag);
    }

    /// <summary>Adds the marker's position at the camera's time, or the reason why there is none.</summary>
    public CameraPosition Place(CameraPosition camera)
    {
        GpsTime time = camera.Time!.Value;
        int index = LastUpTo(epochs, time.AddSeconds(SameInstantS), epoch => epoch.Time);
        if (index >= 0 && time - epochs[index].Time <= SameInstantS && epochs[index] is { Position: not null } exact)
        {
            return camera with { Position = exact.Position, Covariance = exact.Covariance, Quality = exact.Quality };
        }

        CameraReason reason = index < 0 ? CameraReason.BeforeTrack : index == epochs.Count - 1 ? CameraReason.AfterTrack : Obstacle(index);
        return reason == CameraReason.None ? Between(camera, index) : camera with { Reason = reason };
    }

    private static int LastUpTo(IReadOnlyList<EpochSolution> sorted, GpsTime time, Func<EpochSolution, GpsTime> timeOf)
    {
        int low = -1;
        for (int high = sorted.Count; high - low > 1;)
        {
            int middle = (low + high) / 2;
            (low, high) = timeOf(sorted[middle]) <= time ? (middle, high) : (low, middle);
        }

        return low;
    }

    private static double Variance(EpochSolution epoch) => epoch.Covariance.GetValueOrDefault().Trace;

    private static bool AreAlike(EpochSolution one, EpochSolution other) =>
        one.Quality == other.Quality
            && Math.Max(Variance(one), Variance(other)) <= AlikeVarianceRatio * Math.Min(Variance(one), Variance(other));

    /// <summary>What stands in the way between an epoch and the next.</summary>
    private CameraReason Obstacle(int index)
    {
        int first = Math.Max(0, index - UsualReach);
        Span<double> intervals = stackalloc double[Math.Min(epochs.Count - 1, index + UsualReach + 1) - first];
        for (int i = 0; i < intervals.Length; i++)
        {
            intervals[i] = epochs[first + i + 1].Time - epochs[first + i].Time;
        }

        return epochs[index + 1].Time - epochs[index].Time > GapFactor * Quantiles.Of(intervals, 0.5) ? CameraReason.MissingEpochs
            : epochs[index].Position is null || epochs[index + 1].Position is null ? CameraReason.UnsolvedEpoch
            : CameraReason.None;
    }

    private CameraPosition Between(CameraPosition camera, int index)
    {
        EpochSolution start = epochs[index];
        EpochSolution end = epochs[index + 1];
        bool alike = AreAlike(start, end);
        bool usesBefore = alike && index > 0 && Obstacle(index - 1) == CameraReason.None && AreAlike(epochs[index - 1], start);
        bool usesAfter = alike && index + 2 < epochs.Count && Obstacle(index + 1) == CameraReason.None && AreAlike(end, epochs[index + 2]);
        EpochSolution? before = usesBefore ? epochs[index - 1] : null;
        EpochSolution? after = usesAfter ? epochs[index + 2] : null;
        var frame = new LocalFrame(start.Position!.Value);
        noise ??= new TrackNoise(epochs);
        AxisCurve east = Curve(vector => vector.East);
        AxisCurve north = Curve(vector => vector.North);
        AxisCurve up = Curve(vector => vector.Up);
        double elapsedS = camera.Time!.Value - start.Time;
        double share = elapsedS / (end.Time - start.Time);

        // The errors of neighbouring epochs are mostly common, so their covariances are blended and not averaged down.
        CameraPosition blended = With(
            curve => curve.Interpolate(elapsedS),
            start.Covariance.GetValueOrDefault().Times(1 - share).Plus(end.Covariance.GetValueOrDefault().Times(share)),
            start.Quality < end.Quality ? start.Quality : end.Quality);
        if (alike || start.Velocity is null || end.Velocity is null)
        {
            return blended;
        }

        // Across a step in quality the velocities carry the better epoch on, where that beats taking a share of the poorer one's error.
        EpochSolution better = Variance(start) <= Variance(end) ? start : end;
        CameraPosition carried =
            With(curve => curve.Carry(elapsedS, fromStart: better == start), better.Covariance.GetValueOrDefault(), better.Quality);
        return carried.Covariance!.Value.Trace < blended.Covariance!.Value.Trace ? carried : blended;

        AxisCurve Curve(Func<Enu, double> axis)
        {
            // On a track that turns most of the time the measured noise is mostly motion; the epoch's own sigma bounds it.
            double noiseM = Math.Min(axis(noise.PositionM(start.Quality)), axis(start.Covariance.GetValueOrDefault().StandardDeviation));
            return new AxisCurve(Sample(before), Sample(start)!.Value, Sample(end)!.Value, Sample(after), noiseM, axis(noise.VelocityMps));
            AxisSample? Sample(EpochSolution? epoch) => epoch is null
                ? null
                : new AxisSample(
                    epoch.Time - start.Time,
                    axis(frame.ToEnu(epoch.Position!.Value - frame.Origin)),
                    epoch.Velocity is { } velocity ? axis(velocity) : null);
        }

        CameraPosition With(Func<AxisCurve, Estimate> estimate, EnuCovariance ofEpochs, SolutionQuality quality)
        {
            Estimate eastM = estimate(east);
            Estimate northM = estimate(north);
            Estimate upM = estimate(up);
            return camera with
            {
                Position = frame.Origin + frame.ToEcef(new Enu(eastM.Value, northM.Value, upM.Value)),
                Covariance = ofEpochs.Plus(new EnuCovariance(eastM.Variance, northM.Variance, upM.Variance, 0, 0, 0)),
                Quality = quality,
            };
        }
    }
}
