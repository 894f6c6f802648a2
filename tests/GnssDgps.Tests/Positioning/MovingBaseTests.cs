using System.Globalization;
using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;

namespace GnssDgps.Tests.Positioning;

public class MovingBaseTests
{
    private static readonly Scenario Drive = new() { DurationSeconds = 60, Motion = Motion.Car, Systems = "GE", Bands = 2 };

    // The same drive twice: the second antenna is 3 m west, 4 m south and 1 m above the first, and its clock is 0.7 ms behind.
    private static readonly Simulated First = Simulated.From(Drive);
    private static readonly Simulated Second = Simulated.From(Drive with
    {
        BaselineMeters = (597, 796, 6),
        Rover = Drive.Rover with { ClockOffsetSeconds = -4e-4 },
    });

    private static readonly double LengthM = Math.Sqrt(26);
    private static readonly DgpsOptions Fixed = DgpsProcessor.Configure().WithMode(ProcessingMode.Fixed);

    [FactNeeding(Needs.SharedData)]
    public void A_real_car_as_the_base_gives_the_vector_to_the_station()
    {
        var real = new RealCase("fujisawa-drive-1hz");

        DgpsResult result = Fixed.WithMovingBase().WithBaseAntennaHeight(0).WithRoverAntennaHeight(0).WithMaxEpochs(120)
            .Process([real.RoverPath], [real.BasePath], real.NavigationPaths.Select(InputSource.FromFile));

        Dictionary<double, Ecef> car = File.ReadLines(real.PathOf("truth.csv")).Skip(1)
            .Select(line => line.Split(',').Select(field => double.Parse(field, CultureInfo.InvariantCulture)).ToArray())
            .ToDictionary(row => row[1], row => new Ecef(row[2], row[3], row[4]));
        EpochSolution[] known = [.. result.Epochs.Where(epoch => car.ContainsKey(Math.Round(epoch.Time.SecondsOfWeek)))];
        known.Should().HaveCountGreaterThan(90).And.AllSatisfy(epoch =>
        {
            Enu trueM = real.BasePosition.RelativeTo(car[Math.Round(epoch.Time.SecondsOfWeek)]);
            epoch.Quality.Should().Be(SolutionQuality.Fixed);
            (epoch.Baseline!.VectorM - trueM).Length.Should().BeLessThan(0.06);
            (epoch.Position!.Value - real.BasePosition).Length.Should().BeLessThan(2 * epoch.Covariance!.Value.StandardDeviation.Length);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Two_antennas_on_a_car_give_heading_and_pitch(bool live)
    {
        EpochSolution[] track = Solve(Fixed.WithMovingBase(LengthM), live);

        track[30..].Should().AllSatisfy(epoch =>
        {
            epoch.Quality.Should().Be(SolutionQuality.Fixed);
            epoch.Baseline!.HeadingDeg.Should().BeApproximately(216.87, 0.2);
            epoch.Baseline.PitchDeg.Should().BeApproximately(11.31, 0.4);
            epoch.Baseline.Covariance.StandardDeviation.Length.Should().BeLessThan(0.05);
            epoch.Covariance!.Value.StandardDeviation.Length.Should().BeGreaterThan(1, "the base knows itself only standalone");
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_fix_of_another_length_is_taken_back(bool live)
    {
        EpochSolution[] track = Solve(Fixed.WithMovingBase(LengthM + 0.5), live);

        track.Should().NotContain(epoch => epoch.Quality == SolutionQuality.Fixed);
        track.Where(epoch => epoch.Reason == EpochReason.WrongLength).Should().NotBeEmpty()
            .And.OnlyContain(epoch => epoch.Baseline!.Covariance.StandardDeviation.East > 0.45);
    }

    [Fact]
    public void A_wrong_length_is_a_warning_with_the_length_found()
    {
        DgpsResult result = Fixed.WithMovingBase(6).Process(First.Rover, Second.Rover, First.Navigation);

        result.Warnings.Should().ContainSingle(warning => warning.Code == DiagnosticCode.BaselineLengthDisagrees)
            .Which.Message.Should().Contain("6.000 m given").And.MatchRegex(@"about 5\.(09|10)");
    }

    [Fact]
    public void Without_the_option_a_warning_suggests_it() =>
        Fixed.Process(First.Rover, Second.Rover, First.Navigation).Warnings.Should().Contain(each => each.Message.Contains("--moving-base"));

    [Fact]
    public void The_angles_sigmas_are_those_across_the_vector()
    {
        var east = new Baseline(new Enu(10, 0, 0), EnuCovariance.Outer(new Enu(0, 0.01, 0), 1).Plus(EnuCovariance.Outer(new Enu(0, 0, 0.02), 1)));
        var upright = new Baseline(new Enu(0, 0, 2), EnuCovariance.Isotropic(0.01));

        east.HeadingDeg.Should().Be(90);
        east.HeadingSigmaDeg.Should().BeApproximately(0.0573, 1e-4);
        east.PitchSigmaDeg.Should().BeApproximately(0.1146, 1e-4);
        upright.HeadingSigmaDeg.Should().Be(104);
    }

    [Fact]
    public void The_csv_has_the_baseline_after_the_other_columns()
    {
        using var text = new MemoryStream();

        TrackWriter.Write(Fixed.WithMovingBase().Process(First.Rover, Second.Rover, First.Navigation), text, TrackFormat.Csv);

        string[][] rows = [.. Encoding.UTF8.GetString(text.ToArray()).TrimEnd().Split('\n').Select(line => line.Split(','))];
        rows[0][^11..^5].Should().Equal("height_msl_m", "baseline_east_m", "baseline_north_m", "baseline_up_m", "heading_deg", "pitch_deg");
        rows[^1].Should().HaveSameCount(rows[0]);
        double.Parse(rows[^1][^9], CultureInfo.InvariantCulture).Should().BeApproximately(-4, 0.02);
    }

    private static EpochSolution[] Solve(DgpsOptions options, bool live) => live
        ? [.. LiveReplay.Run(options, First.Rover, Second.Rover, First.Navigation)]
        : [.. options.Process(First.Rover, Second.Rover, First.Navigation).Epochs];
}
