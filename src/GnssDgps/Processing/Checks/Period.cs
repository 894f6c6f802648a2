using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Processing.Checks;

/// <summary>The first and last instant of some data.</summary>
internal readonly record struct Period(GpsTime First, GpsTime Last)
{
    public static Period Of(IReadOnlyList<ObservationEpoch> epochs) => new(epochs[0].Time, epochs[^1].Time);

    public bool Overlaps(Period other, double marginS) => First - other.Last <= marginS && other.First - Last <= marginS;

    public Period Shifted(double seconds) => new(First.AddSeconds(seconds), Last.AddSeconds(seconds));

    public Period Widened(double seconds) => new(First.AddSeconds(-seconds), Last.AddSeconds(seconds));

    public override string ToString() => $"{NearestSecond(First)} to {NearestSecond(Last)} GPST";

    private static string NearestSecond(GpsTime time) => time.AddSeconds(0.5).ToString()[.."yyyy-MM-dd HH:mm:ss".Length];
}
