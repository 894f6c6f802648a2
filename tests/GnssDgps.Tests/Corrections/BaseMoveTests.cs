using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;

namespace GnssDgps.Tests.Corrections;

public class BaseMoveTests
{
    /// <summary>The base epoch of the move. The base starts a second before the rover.</summary>
    private const int At = 180;

    private static readonly Simulated Run = Simulated.From(new Scenario { Systems = "GE", Bands = 2 });

    private static Ecef Marker => Run.BaseMarker;

    [Theory]
    [InlineData(0.12, 1)]
    [InlineData(0.3, 10)]
    [InlineData(30, 1)]
    public void A_knock_that_keeps_lock_is_measured_and_the_fix_goes_on(double eastM, int seconds)
    {
        Recording moved = Run.Base.Displaced(Run.Navigation, Marker, index => East(eastM * Math.Clamp((index + 1.0 - At) / seconds, 0, 1)));

        DgpsResult result = Solve(moved);

        Moves(result).Should().ContainSingle().Which.Should().Contain("carriers show");
        (result.Corrections.Epochs[^1].BaseAntenna!.Value.RelativeTo(result.Corrections.Epochs[0].BaseAntenna!.Value) - East(eastM))
            .Length.Should().BeLessThan(0.04);
        result.Count(SolutionQuality.Fixed).Should().BeGreaterThan(270);
    }

    [Theory]
    [InlineData(0.25, 0)]
    [InlineData(30, 0)]
    [InlineData(30, 40)]
    [InlineData(1500, 40)]
    public void A_stated_move_is_followed(double eastM, int gapS)
    {
        Recording moved = Moved(eastM).LosingLock(At).Stating(Marker, At, Marker.Offset(East(eastM)));

        DgpsResult result = Solve(moved.Keeping(index => index < At - gapS || index >= At));

        Moves(result).Should().ContainSingle().Which.Should().Contain("records state");
        result.Epochs.Skip(At).Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed);
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(10, 0)]
    [InlineData(10, 40)]
    [InlineData(1500, 40)]
    public void A_move_that_nothing_measures_to_centimetres_ends_the_fix(double eastM, int gapS)
    {
        DgpsResult result = Solve(Moved(eastM).LosingLock(At).Keeping(index => index < At - gapS || index >= At));

        Moves(result).Should().ContainSingle().Which.Should().Contain("no fix");
        result.Epochs.Take(At - gapS - 1).Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed);
        result.Epochs.Skip(At).Should()
            .OnlyContain(epoch => epoch.Quality == SolutionQuality.Smoothed && epoch.Reason == EpochReason.BaseMoved);
        result.Epochs.Max(epoch => Run.Error(epoch).Length).Should().BeLessThan(3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void A_loss_of_lock_alone_is_no_move(int gapS)
    {
        DgpsResult result = Solve(Run.Base.LosingLock(At).Keeping(index => index < At - gapS || index >= At));

        Moves(result).Should().BeEmpty();
        result.Epochs.Skip(At).Should().OnlyContain(epoch => epoch.Quality == SolutionQuality.Fixed);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public void A_stated_move_that_did_not_happen_changes_no_position(bool isNewSite, int warnings)
    {
        DgpsResult result = Solve(Run.Base.Stating(Marker, At, Marker.Offset(East(2)), isNewSite));

        Moves(result).Should().HaveCount(warnings);
        result.Epochs.Select(epoch => epoch.Position).Should().Equal(Solve(Run.Base).Epochs.Select(epoch => epoch.Position));
    }

    [Theory]
    [InlineData(-8)]
    [InlineData(8)]
    public void A_statement_may_come_before_or_after_its_move(int lateS)
    {
        DgpsResult result = Solve(Moved(5).LosingLock(At).Stating(Marker, At + lateS, Marker.Offset(East(5))));

        Moves(result).Should().ContainSingle().Which.Should().Contain("records state");
        result.Count(SolutionQuality.Fixed).Should().BeGreaterThan(290);
    }

    [Theory]
    [InlineData(0.5, true)]
    [InlineData(30, false)]
    [InlineData(1500, true)]
    public void The_given_position_goes_to_the_set_up_that_it_fits(double eastM, bool isStated)
    {
        Recording moved = Run.Base.Displaced(Run.Navigation, Marker, index => East(index < At ? eastM : 0));

        DgpsResult result = Solve(isStated ? moved.Stating(Marker.Offset(East(eastM)), At, Marker) : moved);

        Moves(result).Should().ContainSingle().Which.Should().Contain("from after the move");
        result.Count(SolutionQuality.Fixed).Should().BeGreaterThan(290);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(50)]
    public void A_knock_in_the_first_steps_of_a_base_at_30_s_is_found(int at)
    {
        Recording moved = Run.Base.Displaced(Run.Navigation, Marker, index => East(index < at ? 0 : 0.3));

        DgpsResult result = Solve(moved.Keeping(index => index % 30 == 0));

        Moves(result).Should().ContainSingle().Which.Should().Contain("carriers show");
    }

    [Fact]
    public void A_base_without_carriers_shows_its_move_in_the_codes()
    {
        DgpsResult result = Solve(Simulated.Changed(Moved(20), (_, each) => each with { CarrierPhaseCycles = double.NaN }));

        Moves(result).Should().ContainSingle().Which.Should().Contain("pseudoranges show");
    }

    [Fact]
    public void A_static_position_holds_the_uncertainty_of_the_base()
    {
        DgpsResult result = Run.Options.WithMode(ProcessingMode.Fixed).WithStaticRover()
            .Process(Moved(10).LosingLock(At), Run.Rover, Run.Navigation);

        result.Static!.Quality.Should().Be(SolutionQuality.Smoothed);
        double errorM = (result.Static.Position - Simulated.ToEcef(Run.Truth.At(result.Epochs[0].Time.ToCalendar()).Position)).Length;
        result.Static.Covariance.StandardDeviation.East.Should().BeGreaterThan(errorM / 3);
    }

    [Fact]
    public void A_live_base_follows_a_knock_at_once()
    {
        BaseStation station = Run.Options.CreateBaseStation(new BroadcastOrbits(Run.Navigation), Run.Base.Station);

        Ecef[] antennas = [.. Moved(0.5).Epochs.Select(epoch => station.Correct(epoch)!.BaseAntenna!.Value)];

        antennas[At - 1].Should().Be(antennas[0]);
        (antennas[At].RelativeTo(antennas[0]) - East(0.5)).Length.Should().BeLessThan(0.02);
    }

    [Fact]
    public void A_live_rover_widens_its_sigma_where_the_base_is_uncertain()
    {
        var orbits = new BroadcastOrbits(Run.Navigation);
        BaseStation station = Run.Options.CreateBaseStation(orbits, Run.Base.Station);
        LiveRover rover = Run.Options.CreateRover(orbits);
        foreach (ObservationEpoch epoch in Moved(10).LosingLock(At).Epochs)
        {
            rover.Receive(station.Correct(epoch)!);
        }

        EpochSolution[] track = [.. Run.Rover.Epochs.Select(rover.Solve)];

        track[At - 10].Reason.Should().Be(EpochReason.None);
        track[At + 10].Reason.Should().Be(EpochReason.BaseMoved);
        track[At + 10].Covariance!.Value.Trace.Should().BeGreaterThan(2 * track[At - 10].Covariance!.Value.Trace);
    }

    [Theory]
    [InlineData(0.003)]
    [InlineData(0.008)]
    public void A_steady_creep_ends_the_fix(double eastMps)
    {
        DgpsResult result = Solve(Run.Base.Displaced(Run.Navigation, Marker, index => East(eastMps * index)));

        Moves(result).Should().Contain(message => message.Contains("crept", StringComparison.Ordinal));
        result.Epochs[^1].Reason.Should().Be(EpochReason.BaseMoved);
    }

    [Fact]
    public void A_wrong_base_position_is_no_creep()
    {
        DgpsResult result = Run.Options.WithBasePosition(Marker.Offset(new Enu(30, -20, 10))).Process(Run.Base, Run.Rover, Run.Navigation);

        Moves(result).Should().BeEmpty();
    }

    [Fact]
    public void Another_session_in_the_log_changes_nothing()
    {
        var day = new Scenario { Systems = "GE", Bands = 2, DurationSeconds = 400, BasePlace = new Place(34.92, 134.6, 120) };
        var earlier = Simulated.From(day with { Start = day.Start.AddDays(-1) });
        var both = new Recording("both", Run.Base.Station, [.. earlier.Base.Epochs, .. Run.Base.Epochs]);
        NavigationData navigation = NavigationData.Merge([earlier.Navigation, Run.Navigation]);
        DgpsOptions averaging = DgpsProcessor.Configure().WithAveragedBasePosition();

        averaging.Process(both, Run.Rover, navigation).Base!.Marker
            .Should().Be(averaging.Process(Run.Base, Run.Rover, navigation).Base!.Marker);
        Run.Options.Process(both, Run.Rover, navigation).Warnings.Should().BeEmpty();
    }

    [FactNeeding(Needs.SharedData)]
    public void A_real_base_at_30_s_that_is_knocked_gives_no_wrong_fix()
    {
        var real = new RealCase("gsi-0759-3040");
        NavigationData navigation = GnssReader.ReadNavigation(real.NavigationPaths);
        Recording moved = GnssReader.ReadObservations(real.BasePath)
            .Displaced(navigation, real.BasePosition, index => East(index < 70 ? 0 : 0.5));

        DgpsResult result = real.Options.WithMode(ProcessingMode.Fixed)
            .Process(moved, GnssReader.ReadObservations(real.RoverPath), navigation);

        Moves(result).Should().ContainSingle();
        result.Epochs.Where(epoch => epoch.Quality == SolutionQuality.Fixed).Should().HaveCountGreaterThan(60)
            .And.OnlyContain(epoch => epoch.Position!.Value.RelativeTo(real.Truth).Horizontal < 0.1);
    }

    private static Enu East(double metres) => new(metres, 0, 0);

    private static Recording Moved(double eastM) => Run.Base.Displaced(Run.Navigation, Marker, index => East(index < At ? 0 : eastM));

    private static IEnumerable<string> Moves(DgpsResult result) =>
        result.Warnings.Where(warning => warning.Code == DiagnosticCode.BaseMoved).Select(warning => warning.Message);

    /// <summary>Whatever happened to the base, no fix may be wrong and no error far beyond its sigma.</summary>
    private static DgpsResult Solve(Recording atBase)
    {
        DgpsResult result = Run.Options.WithMode(ProcessingMode.Fixed).Process(atBase, Run.Rover, Run.Navigation);
        result.Epochs.Where(epoch => epoch.Quality == SolutionQuality.Fixed && Run.Error(epoch).Horizontal > 0.1).Should().BeEmpty();
        result.Epochs.Should().OnlyContain(epoch => Run.Error(epoch).Length < 5 * epoch.Covariance!.Value.StandardDeviation.Length);
        return result;
    }
}
