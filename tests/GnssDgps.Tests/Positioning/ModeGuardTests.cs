using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Guarding;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Positioning;

public class ModeGuardTests
{
    [Theory]
    [InlineData(1.4, 0)]
    [InlineData(2.0, 100)]
    public void A_stretch_beyond_three_sigma_falls_back_with_the_difference_in_its_sigma(double eastM, int takenBack)
    {
        RoverEpoch[] track = CodeTrack(100, sigmaM: 0.5);
        var guard = new ModeGuard(track);
        var doubts = new EpochTally();
        Array.ForEach(track, epoch => epoch.Accept(SolutionQuality.Smoothed, new Enu(eastM, 0, 0), Round(0.01)));

        guard.Enforce(doubts);

        doubts.Count.Should().Be(takenBack);
        track.Count(epoch => epoch.Solution is { Quality: SolutionQuality.Code, Reason: EpochReason.ModesDisagree }).Should().Be(takenBack);
        track[0].Covariance.StandardDeviation.East.Should().BeApproximately(takenBack == 0 ? 0.01 : Math.Sqrt(0.25 + 4), 1e-9);
    }

    [Fact]
    public void A_passing_reflection_in_the_codes_takes_nothing_back()
    {
        RoverEpoch[] track = CodeTrack(100, sigmaM: 0.5);
        Array.ForEach(track[30..60], epoch => epoch.Accept(SolutionQuality.Code, new Enu(0, 20, 0), Round(0.5)));
        var guard = new ModeGuard(track);
        Array.ForEach(track, epoch => epoch.Accept(SolutionQuality.Smoothed, new Enu(0.1, 0, 0), Round(0.01)));

        guard.Enforce(new EpochTally());

        track.Should().OnlyContain(epoch => epoch.Solution.Quality == SolutionQuality.Smoothed);
    }

    [Fact]
    public void Only_a_sigma_far_above_the_usual_gets_a_reason()
    {
        RoverEpoch[] track = CodeTrack(10, sigmaM: 0.5);
        track[3].Accept(SolutionQuality.Code, default, Round(3));
        track[7].Accept(SolutionQuality.Code, default, Round(5));

        LargeSigmas.Mark(track);

        Array.FindAll(track, epoch => epoch.Solution.Reason == EpochReason.LargeSigma).Should().Equal(track[7]);
    }

    private static EnuCovariance Round(double sigmaM) => new EnuCovariance(1, 1, 1, 0, 0, 0).Times(sigmaM * sigmaM);

    private static RoverEpoch[] CodeTrack(int count, double sigmaM) => [.. Enumerable.Range(0, count).Select(second =>
    {
        var solution = new EpochSolution(default(GpsTime).AddSeconds(second), ArraySegment<SatelliteResult>.Empty);
        var epoch = new RoverEpoch(solution) { ElapsedS = second, Frame = new LocalFrame(new Ecef(6_378_137, 0, 0)) };
        epoch.Accept(SolutionQuality.Code, default, Round(sigmaM));
        return epoch;
    })];
}
