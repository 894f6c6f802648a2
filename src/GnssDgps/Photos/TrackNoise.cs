using System.Runtime.InteropServices;
using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Photos;

/// <summary>
/// The noise from epoch to epoch in a track's positions and velocities, from the median of their third differences.
/// The covariances cannot give it: a smoothed track may be decimetres off as a whole and yet smooth to millimetres.
/// </summary>
internal sealed class TrackNoise
{
    private const int MostSamples = 2000;
    private const int FewestSamples = 5;
    private const double Floor = 1e-4;

    /// <summary>The median size of a third difference of unit white noise: 0.6745 √20.</summary>
    private const double MedianOfUnitNoise = 3.016;

    private readonly Enu[] positionsM;

    public TrackNoise(IReadOnlyList<EpochSolution> epochs)
    {
        List<Enu>[] positions = Array.ConvertAll(Enum.GetValues<SolutionQuality>(), _ => new List<Enu>());
        List<Enu> velocities = [];
        for (int i = 3; i < epochs.Count; i += 1 + (epochs.Count / MostSamples))
        {
            EpochSolution first = epochs[i - 3];
            EpochSolution second = epochs[i - 2];
            EpochSolution third = epochs[i - 1];
            EpochSolution last = epochs[i];
            if (first.Quality == last.Quality && second.Quality == last.Quality && third.Quality == last.Quality
                && last.Position - first.Position - ((third.Position - second.Position) * 3) is Ecef difference)
            {
                positions[(int)last.Quality].Add(new LocalFrame(last.Position!.Value).ToEnu(difference));
            }

            if (last.Velocity - first.Velocity - ((third.Velocity - second.Velocity) * 3) is Enu change)
            {
                velocities.Add(change);
            }
        }

        positionsM = [.. positions.Select((each, quality) => Sigma(each, fallback: quality >= (int)SolutionQuality.Smoothed ? 0.01 : 1))];
        VelocityMps = Sigma(velocities, fallback: 0.1);
    }

    public Enu VelocityMps { get; }

    public Enu PositionM(SolutionQuality quality) => positionsM[(int)quality];

    private static Enu Sigma(List<Enu> differences, double fallback)
    {
        return new Enu(Along(each => each.East), Along(each => each.North), Along(each => each.Up));
        double Along(Func<Enu, double> axis) => differences.Count < FewestSamples
            ? fallback
            : Math.Max(
                Floor,
                Quantiles.Median(CollectionsMarshal.AsSpan(differences.ConvertAll(each => Math.Abs(axis(each))))) / MedianOfUnitNoise);
    }
}
