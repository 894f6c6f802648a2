using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Analysis;

/// <summary>An epoch of an occupation.</summary>
/// <param name="Epoch">The track's solution.</param>
/// <param name="Marker">Its position under the point's own pole.</param>
/// <param name="PoleHeightM">That pole's height.</param>
internal sealed record PointEpoch(EpochSolution Epoch, Ecef Marker, double PoleHeightM)
{
    public EnuCovariance Covariance => Epoch.Covariance.GetValueOrDefault();
}

/// <summary>Makes one position of an occupation's epochs, and one of a point's occupations.</summary>
/// <remarks>Multipath and the atmosphere change over minutes, so no mean here is said to be surer than its typical member.</remarks>
internal static class PointAverage
{
    /// <summary>Half a walking pace, and well above the noise of a velocity from Doppler. A working value, like those below.</summary>
    private const double WalkingMps = 0.5;

    /// <summary>What a pole of 2 m that is held by hand sways, at about a degree of tilt. Twice this is allowed in height.</summary>
    private const double SwayM = 0.04;

    /// <summary>Carriers show a move of this size even where the position's sigma is larger. Twice this is allowed in height.</summary>
    private const double CarrierDriftM = 0.15;

    /// <summary>Noise alone takes hardly any epoch this many sigmas from the median.</summary>
    private const double OffPointSigmas = 4;

    /// <summary>Two occupations disagree beyond this many sigmas of their difference, plus the centring.</summary>
    private const double RepeatSigmas = 3;

    /// <summary>How well a pole is put back on a marker and its height read.</summary>
    private const double CentringM = 0.01;

    /// <summary>With more than this share of the epochs elsewhere, it is not clear which place is the point.</summary>
    private const double MostTrimmedShare = 1.0 / 3;

    /// <summary>Keeps a weight finite.</summary>
    private const double LeastVarianceM2 = 1e-10;

    public static GroundPoint OfEpochs(string name, PointEpoch[] epochs)
    {
        if (epochs.Length == 0)
        {
            return new GroundPoint(name);
        }

        PointEpoch[] resting = Array.FindAll(epochs, each => !IsWalking(each));
        PointEpoch[] candidates = resting.Length > 0 ? resting : epochs;
        SolutionQuality quality = candidates.Max(each => each.Epoch.Quality);
        PointEpoch[] best = Array.FindAll(candidates, each => each.Epoch.Quality == quality);
        LocalFrame centre = Median(best);
        double limitM = quality >= SolutionQuality.Smoothed ? CarrierDriftM : double.PositiveInfinity;
        PointEpoch[] kept = Array.FindAll(best, each => IsNear(each, centre, limitM));

        // Poorer epochs add nothing to the position, but they do show whether the best ones were on the point.
        int poorerElsewhere = resting.Count(each => each.Epoch.Quality < quality && !IsNear(each, centre, double.PositiveInfinity));
        int trimmed = epochs.Length - resting.Length + best.Length - kept.Length;
        bool moved = best.Length - kept.Length > MostTrimmedShare * best.Length
            || trimmed + poorerElsewhere > MostTrimmedShare * epochs.Length;
        PointEpoch[] used = kept.Length > 0 ? kept : best;
        (Ecef position, EnuCovariance covariance) = Mean([.. used.Select(each => (each.Marker, each.Covariance))]);
        return new GroundPoint(name)
        {
            Position = position,
            Covariance = Spanning(covariance, position, (moved ? epochs : used).Select(each => each.Marker)),
            Quality = quality,
            CorrectionSource = used[0].Epoch.CorrectionSource,
            Status = moved ? PointStatus.Moved : trimmed > 0 ? PointStatus.Trimmed : PointStatus.Steady,
            EpochCount = used.Length,
            PoleHeightM = Shared(used.Select(each => (double?)each.PoleHeightM)),
            Start = used[0].Epoch.Time,
            End = used[^1].Epoch.Time,
        };
    }

    public static GroundPoint OfOccupations(GroundPoint[] occupations)
    {
        GroundPoint[] placed = Array.FindAll(occupations, each => each.Position is not null);
        if (placed.Length < 2)
        {
            return placed.FirstOrDefault(occupations[0]);
        }

        GroundPoint[] still = Array.FindAll(placed, each => each.Status != PointStatus.Moved);
        GroundPoint[] candidates = still.Length > 0 ? still : placed;
        SolutionQuality quality = candidates.Max(each => each.Quality);
        GroundPoint[] used = Array.FindAll(candidates, each => each.Quality == quality);
        (Ecef position, EnuCovariance covariance) = Mean([.. used.Select(each => (MarkerOf(each), each.Covariance.GetValueOrDefault()))]);
        (double horizontalM, double verticalM, bool disagree) = Compare(still, new LocalFrame(position));
        PointStatus status = candidates.Length < placed.Length ? PointStatus.Trimmed : used.Max(each => each.Status);
        return used[0] with
        {
            Position = position,
            Covariance = Spanning(covariance, position, (disagree ? still : used).Select(MarkerOf)),
            Status = disagree ? PointStatus.Disagrees : status,
            EpochCount = used.Sum(each => each.EpochCount),
            PoleHeightM = Shared(used.Select(each => each.PoleHeightM)),
            Start = used.Min(each => each.Start),
            End = used.Max(each => each.End),
            RepeatHorizontalM = still.Length > 1 ? horizontalM : null,
            RepeatVerticalM = still.Length > 1 ? verticalM : null,
        };
    }

    private static Ecef MarkerOf(GroundPoint placed) => placed.Position.GetValueOrDefault();

    private static bool IsWalking(PointEpoch each) => each.Epoch.Velocity?.Horizontal > WalkingMps;

    private static double? Shared(IEnumerable<double?> values) => values.Distinct().ToArray() is [var only] ? only : null;

    private static LocalFrame Median(PointEpoch[] epochs)
    {
        var frame = new LocalFrame(epochs[0].Marker);
        Enu[] offsets = Array.ConvertAll(epochs, each => frame.ToEnu(each.Marker - frame.Origin));
        double Of(Converter<Enu, double> axis) => Quantiles.Median(Array.ConvertAll(offsets, axis));
        return new LocalFrame(frame.Origin.Offset(new Enu(Of(each => each.East), Of(each => each.North), Of(each => each.Up))));
    }

    private static bool IsNear(PointEpoch epoch, LocalFrame centre, double limitM)
    {
        Enu offset = centre.ToEnu(epoch.Marker - centre.Origin);
        Enu allowed = epoch.Covariance.StandardDeviation * OffPointSigmas;
        return offset.Horizontal <= Math.Clamp(allowed.Horizontal, SwayM, limitM)
            && Math.Abs(offset.Up) <= Math.Clamp(allowed.Up, 2 * SwayM, 2 * limitM);
    }

    /// <summary>The weighted mean of the positions, and of their covariances.</summary>
    private static (Ecef Position, EnuCovariance Covariance) Mean((Ecef Position, EnuCovariance Covariance)[] members)
    {
        Ecef origin = members[0].Position;
        Ecef sum = default;
        EnuCovariance covariances = default;
        double weights = 0;
        foreach ((Ecef position, EnuCovariance covariance) in members)
        {
            double weight = 1 / Math.Max(covariance.Trace, LeastVarianceM2);
            sum += (position - origin) * weight;
            covariances = covariances.Plus(covariance.Times(weight));
            weights += weight;
        }

        return (origin + (sum * (1 / weights)), covariances.Times(1 / weights));
    }

    /// <summary>Raises each variance to the mean square of some places' distances from the position.</summary>
    private static EnuCovariance Spanning(EnuCovariance covariance, Ecef position, IEnumerable<Ecef> places)
    {
        var frame = new LocalFrame(position);
        Enu[] offsets = [.. places.Select(place => frame.ToEnu(place - position))];
        return covariance with
        {
            EastEast = Math.Max(covariance.EastEast, offsets.Average(each => each.East * each.East)),
            NorthNorth = Math.Max(covariance.NorthNorth, offsets.Average(each => each.North * each.North)),
            UpUp = Math.Max(covariance.UpUp, offsets.Average(each => each.Up * each.Up)),
        };
    }

    private static (double HorizontalM, double VerticalM, bool Disagree) Compare(GroundPoint[] occupations, LocalFrame frame)
    {
        double horizontalM = 0;
        double verticalM = 0;
        bool disagree = false;
        for (int i = 0; i < occupations.Length; i++)
        {
            foreach (GroundPoint other in occupations.AsSpan(0, i))
            {
                Enu gap = frame.ToEnu(MarkerOf(occupations[i]) - MarkerOf(other));
                EnuCovariance both = occupations[i].Covariance.GetValueOrDefault().Plus(other.Covariance.GetValueOrDefault());
                Enu allowed = both.StandardDeviation * RepeatSigmas;
                disagree |= gap.Horizontal > allowed.Horizontal + CentringM || Math.Abs(gap.Up) > allowed.Up + CentringM;
                horizontalM = Math.Max(horizontalM, gap.Horizontal);
                verticalM = Math.Max(verticalM, Math.Abs(gap.Up));
            }
        }

        return (horizontalM, verticalM, disagree);
    }
}
