using System.Globalization;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Timing;

namespace GnssDgps.Corrections;

/// <summary>The correction factors for one instant. Immutable.</summary>
public sealed class EpochCorrections
{
    /// <summary>
    /// A working value: with the base's position no more uncertain than this, a rover's can still be good to centimetres.
    /// </summary>
    internal const double LargestSureSigmaM = 0.04;

    private readonly ArraySegment<CorrectionFactor> factors;

    /// <summary>The factors must be ordered by <see cref="SatelliteId.Index"/>.</summary>
    internal EpochCorrections(GpsTime time, ArraySegment<CorrectionFactor> factors)
    {
        Time = time;
        this.factors = factors;
    }

    /// <summary>The instant: the base's time tag less its clock offset.</summary>
    public GpsTime Time { get; }

    /// <summary>The factors, ordered by system and satellite.</summary>
    public IReadOnlyList<CorrectionFactor> Factors => factors.AsReadOnly();

    /// <summary>Seconds to the nearest base epoch, where these corrections were interpolated; otherwise 0.</summary>
    public double AgeS { get; internal init; }

    /// <summary>
    /// True where the factors hold the whole atmospheric delay, so that the rover must not model it; false where they hold what the models
    /// left.
    /// </summary>
    public bool IncludesAtmosphere { get; internal init; }

    /// <summary>The base antenna's position, where known.</summary>
    public Ecef? BaseAntenna { get; internal init; }

    /// <summary>The three-dimensional standard deviation that moves have left in <see cref="BaseAntenna"/>; 0 where it is sure.</summary>
    internal double BaseSigmaM { get; init; }

    /// <summary>Changes where the base moved, or may have. Corrections are interpolated within a set-up only.</summary>
    internal int Setup { get; init; }

    /// <summary>Null unless the base moves.</summary>
    internal BaseMotion? Motion { get; init; }

    /// <summary>The holes that this epoch ends.</summary>
    internal SignalHole[] Holes { get; init; } = [];

    internal ReadOnlySpan<CorrectionFactor> Rows => factors;

    internal ArraySegment<CorrectionFactor> Segment => factors;

    /// <summary>Whether any factor belongs to a precise orbit, which no broadcast ephemeris can stand in for.</summary>
    internal bool AreOfPreciseOrbits => factors.Any(factor => factor.IssueOfData == PreciseEphemeris.Issue);

    /// <summary>The satellites whose ephemeris changed since the epoch before.</summary>
    internal IssueChange[] IssueChanges { get; init; } = [];

    /// <summary>The time and the number of factors.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Time}: {factors.Count} correction factors");

    /// <summary>
    /// Whether another epoch is of a moving base too, or of one at the same place, to within what a base's own estimate of it moves.
    /// </summary>
    internal bool IsOfSameBase(EpochCorrections other) =>
        (Motion is not null && other.Motion is not null)
        || !((BaseAntenna - other.BaseAntenna)?.Length > LargestSureSigmaM + BaseSigmaM + other.BaseSigmaM);

    /// <summary>The same epoch with other factors, and so without its <see cref="Holes"/>.</summary>
    internal EpochCorrections With(CorrectionFactor[] others) => new(Time, others)
    {
        AgeS = AgeS,
        IncludesAtmosphere = IncludesAtmosphere,
        BaseAntenna = BaseAntenna,
        BaseSigmaM = BaseSigmaM,
        Setup = Setup,
        Motion = Motion,
        IssueChanges = IssueChanges,
    };

    /// <summary>The factors of one satellite.</summary>
    internal ReadOnlySpan<CorrectionFactor> Of(SatelliteId satellite)
    {
        ReadOnlySpan<CorrectionFactor> all = Rows;
        int index = satellite.Index;
        int low = 0;
        for (int high = all.Length; low < high;)
        {
            int middle = (low + high) >> 1;
            if (all[middle].Satellite.Index < index)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        int end = low;
        while (end < all.Length && all[end].Satellite == satellite)
        {
            end++;
        }

        return all[low..end];
    }
}

/// <summary>By how much a satellite's corrections rose because its ephemeris changed, and from which issue.</summary>
internal readonly record struct IssueChange(SatelliteId Satellite, int FormerIssue, double StepM);
