using GnssDgps.Computing;
using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Guarding;

/// <summary>
/// Tests a mode against the one below it, which needs no list of causes. Where a stretch of the two disagrees beyond their sigmas,
/// one of them rests on a wrong model. The lower one assumes less, so it is taken, with the disagreement added to its covariance.
/// </summary>
internal sealed class ModeGuard
{
    /// <summary>A stretch is this long at most: long enough that a passing reflection does not decide it.</summary>
    private const double LongestStretchS = 120;

    /// <summary>The limit for a stretch's median difference on any axis, in sigmas of the difference at one epoch.</summary>
    private const double StretchSigmas = 4.5;

    /// <summary>The same for a whole carrier segment, over which more of the codes' multipath averages out.</summary>
    private const double SegmentSigmas = 3;

    /// <summary>
    /// A stretch of few epochs keeps more of their noise, and its limit is this much higher, over the root of their number.
    /// </summary>
    private const double NoiseSigmas = 2;

    /// <summary>A segment's stretches share their ambiguities, so once it has failed, each must agree within this.</summary>
    private const double SuspectSigmas = 1;

    /// <summary>A zenith delay is about twice as large on a typical slant, and the geometry makes half as much again of that.</summary>
    private const double PositionPerZenithDelay = 3;

    private readonly RoverEpoch[] track;
    private readonly double ionospherePerM;
    private readonly Estimate?[] lower;

    /// <summary>Remembers the track's present solutions as those of the lower mode.</summary>
    /// <param name="track">The track.</param>
    /// <param name="ionospherePerM">The ionosphere that the higher mode found and the lower does not model, per metre of baseline.</param>
    public ModeGuard(RoverEpoch[] track, double ionospherePerM = 0)
    {
        this.track = track;
        this.ionospherePerM = ionospherePerM;
        lower = Array.ConvertAll(track, Estimate.Of);
    }

    /// <summary>Takes back each stretch that has since moved too far, and adds its epochs to <paramref name="doubts"/>.</summary>
    public void Enforce(EpochTally doubts)
    {
        List<List<Change>> stretches = FindStretches();
        var failedSegments = new HashSet<int?>();
        foreach (IGrouping<int?, List<Change>> segment in stretches.GroupBy(stretch => stretch[0].Epoch.CarrierSegment))
        {
            if (segment.Any(stretch => Exceeds(stretch, StretchSigmas))
                || Exceeds(segment.SelectMany(each => each).ToList(), SegmentSigmas))
            {
                failedSegments.Add(segment.Key);
            }
        }

        foreach (List<Change> stretch in stretches)
        {
            if (failedSegments.Contains(stretch[0].Epoch.CarrierSegment)
                && DisagreementInSigmas(stretch.ConvertAll(change => change.InSigmas)) > SuspectSigmas)
            {
                TakeBack(stretch, doubts);
            }
        }
    }

    /// <summary>The difference of two modes on each axis, in sigmas.</summary>
    /// <param name="differenceM">The difference.</param>
    /// <param name="covariance">The sum of their covariances.</param>
    /// <param name="zenithIonosphereM">The sigma of the ionosphere that the lower mode does not model.</param>
    public static Enu InSigmas(Enu differenceM, in EnuCovariance covariance, double zenithIonosphereM)
    {
        double ionosphereM = PositionPerZenithDelay * zenithIonosphereM;
        Enu sigmaM = covariance.Plus(EnuCovariance.Isotropic(ionosphereM)).StandardDeviation;
        return new Enu(differenceM.East / sigmaM.East, differenceM.North / sigmaM.North, differenceM.Up / sigmaM.Up);
    }

    /// <summary>Whether a stretch fails, given its epochs' differences in sigmas.</summary>
    public static bool StretchDisagrees(List<Enu> inSigmas) => Exceeds(inSigmas, StretchSigmas);

    private static bool Exceeds(List<Change> changes, double limitSigmas) =>
        Exceeds(changes.ConvertAll(change => change.InSigmas), limitSigmas);

    private static bool Exceeds(List<Enu> inSigmas, double limitSigmas) =>
        DisagreementInSigmas(inSigmas) > limitSigmas + (NoiseSigmas / Math.Sqrt(inSigmas.Count));

    private static double DisagreementInSigmas(List<Enu> inSigmas)
    {
        Enu sigmas = Median(inSigmas);
        return Math.Max(Math.Abs(sigmas.East), Math.Max(Math.Abs(sigmas.North), Math.Abs(sigmas.Up)));
    }

    private void TakeBack(List<Change> stretch, EpochTally doubts)
    {
        Estimate Before(Change change) => lower[change.Index].GetValueOrDefault();
        Enu disagreementM = Median(stretch.ConvertAll(change => change.Epoch.Offset - Before(change).Offset));
        foreach (Change change in stretch)
        {
            RoverEpoch epoch = change.Epoch;
            Estimate before = Before(change);
            epoch.Accept(before.Quality, before.Offset, before.Covariance.Plus(EnuCovariance.Outer(disagreementM, 1)));
            epoch.Solution.Reason = EpochReason.ModesDisagree;
            epoch.CarrierSegment = before.CarrierSegment;
            doubts.Add(epoch, disagreementM.Length);
        }
    }

    public static Enu Median(List<Enu> vectors)
    {
        double[] components = new double[vectors.Count];
        return new Enu(Of(vector => vector.East), Of(vector => vector.North), Of(vector => vector.Up));

        double Of(Func<Enu, double> component)
        {
            for (int i = 0; i < components.Length; i++)
            {
                components[i] = component(vectors[i]);
            }

            return Quantiles.Median(components);
        }
    }

    /// <summary>The epochs that the higher mode changed, cut at each new carrier segment and where they grow too long.</summary>
    private List<List<Change>> FindStretches()
    {
        var stretches = new List<List<Change>>();
        for (int i = 0; i < track.Length; i++)
        {
            RoverEpoch epoch = track[i];
            if (lower[i] is not { } before || before.Offset == epoch.Offset)
            {
                continue;
            }

            bool continues = stretches is [.., [{ Epoch: var first }, ..]]
                && epoch.CarrierSegment == first.CarrierSegment
                && epoch.ElapsedS - first.ElapsedS <= LongestStretchS;
            if (!continues)
            {
                stretches.Add([]);
            }

            Enu differenceM = epoch.Offset - before.Offset;
            EnuCovariance covariance = epoch.Covariance.Plus(before.Covariance);
            stretches[^1].Add(new Change(epoch, i, InSigmas(differenceM, covariance, ionospherePerM * epoch.BaselineM)));
        }

        return stretches;
    }

    /// <summary>An epoch's differential solution by one mode.</summary>
    private readonly record struct Estimate(SolutionQuality Quality, Enu Offset, EnuCovariance Covariance, int? CarrierSegment)
    {
        public static Estimate? Of(RoverEpoch epoch) =>
            epoch.Solution.IsDifferential
                ? new Estimate(epoch.Solution.Quality, epoch.Offset, epoch.Covariance, epoch.CarrierSegment)
                : null;
    }

    /// <summary>An epoch, its place in the track, and how far the higher mode moved it.</summary>
    private readonly record struct Change(RoverEpoch Epoch, int Index, Enu InSigmas);
}
