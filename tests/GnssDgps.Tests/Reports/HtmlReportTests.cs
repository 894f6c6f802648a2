using System.Globalization;
using GnssDgps.Analysis;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Reports;
using GnssDgps.Simulation;

namespace GnssDgps.Tests.Reports;

public class HtmlReportTests
{
    private static readonly Simulated Still = Simulated.From(new Scenario { DurationSeconds = 40, Systems = "GE", ElevationMaskDegrees = 5 });

    private static Ecef Known => Simulated.ToEcef(Still.Truth.At(Still.Rover.Epochs[5].Time.ToCalendar()).Position);

    [Fact]
    public void The_verdict_comes_first_and_every_figure_follows()
    {
        DgpsResult result = Still.Process(options => options.WithStaticRover().WithBaseAntennaHeight(1.234));
        var page = new ReportPage(result, new ReportOptions
        {
            KnownPosition = Known,
            PhotoMarks = [Known, Known],
            Constellations = ConstellationComparison.Of(Still.Options, Still.Base, Still.Rover, Still.Navigation, Known),
        });

        page.Root.Descendants("h2").First().Value.Should().Be("Verdict");
        page.Section("verdict").Should().ContainAll("34.90000000° N, 134.60000000° E, 120.000 m", "As given", "1.234 m", "Static position", "estimated horizontal accuracy");
        page.Section("constellations").Should().ContainAll("GPS", "Galileo", "All");
        page.Section("track").Should().ContainAll("2 photos", "base", "1 km away on a bearing of 217°");
        string[] captions =
        [
            "Height", "Radial error", "East error", "North error", "Up error", "Earth-fixed X", "Earth-fixed Y", "Earth-fixed Z", "Positions from above", "Dilution",
            "Satellites visible", "Satellites by", "PDOP by", "Sky plot", "Galileo availability", "GPS corrections", "GPS code residuals", "Galileo carrier residuals",
        ];
        captions.Where(caption => !page.Figure(caption).Descendants("svg").Any()).Should().BeEmpty();
    }

    [Fact]
    public void The_verdict_shows_the_worst_stretch_beside_the_median()
    {
        DgpsResult result = Still.Process();
        result.Epochs.ToList().ForEach(epoch => epoch.Covariance = new EnuCovariance(9e-6, 16e-6, 1e-4, 0, 0, 0));
        new ReportPage(result).Section("verdict").Should().NotContain("worst");

        result.Epochs.Skip(30).Take(3).ToList().ForEach(epoch => epoch.Covariance = new EnuCovariance(81, 144, 400, 0, 0, 0));

        new ReportPage(result).Section("verdict").Should().ContainAll(
            "0.5 cmestimated horizontal accuracy",
            "15 mhorizontal in the worst stretch, 7.5% of epochs",
            "3 epochs from 02:10:30 to 02:10:32 GPS time, with a median σ of 15 m horizontally and 20 m vertically");
    }

    [Fact]
    public void Errors_are_plotted_and_tabled_with_their_sign_and_axis()
    {
        DgpsResult result = Still.Process();
        foreach (EpochSolution epoch in result.Epochs)
        {
            (epoch.Position, epoch.StandalonePosition) = (Known.Offset(new Enu(-0.0001, -0.5, 1.2)), Known + new Ecef(2, -3, 6));
        }

        var page = new ReportPage(result, new ReportOptions { KnownPosition = Known });

        page.Values("North error", "with corrections").Average().Should().BeApproximately(-0.5, 0.01);
        page.Values("Earth-fixed Y", "without corrections").Average().Should().BeApproximately(-3, 0.01);
        page.Values("Radial", "with corrections").Average().Should().BeApproximately(1.3, 0.01);
        page.Row("Statistics with corrections", "Bias").Should().Equal("0.000", "−0.500", "1.200", "1.300");
        page.Row("Statistics without", "Mean").Should().Equal("2.000", "3.000", "6.000", "7.000");
    }

    [Fact]
    public void Without_a_known_position_the_two_solutions_are_compared()
    {
        DgpsResult result = Still.Process();
        result.Epochs.ToList().ForEach(epoch => epoch.StandalonePosition = epoch.Position!.Value.Offset(new Enu(3, 0, -4)));

        var page = new ReportPage(result);

        page.Values("Radial difference", "standalone less corrected").Average().Should().BeApproximately(5, 0.01);
        page.Row("Statistics", "RMS").Should().Equal("3.000", "0.000", "4.000", "5.000");
    }

    [Fact]
    public void Names_stay_text_and_the_page_loads_nothing()
    {
        const string Name = "=1+1 <script>\"'&amp;]]><!--{0}";
        DgpsResult plain = Still.Process();
        var result = new DgpsResult([.. plain.Epochs], [new Diagnostic(DiagnosticCode.LongBaseline, Name + "\0\uD800") { File = Name }], plain.Corrections)
        {
            RoverName = Name,
            Rover = new Station { MarkerName = Name, AntennaType = Name, ReceiverType = Name },
        };

        var page = new ReportPage(result, new ReportOptions { Title = Name });

        page.Root.Descendants("h1").Single().Value.Should().Be(Name);
        (page.Section("verdict").Split(Name).Length - 1).Should().Be(6);
        page.Source.Should().NotContainAny("<script", "<!--", "http:", "https:", "url(", "src=", "@import");
    }

    [Fact]
    public void All_five_qualities_are_counted_and_drawn()
    {
        DgpsResult result = Still.Process();
        for (int i = 0; i < 40; i++)
        {
            EpochSolution epoch = result.Epochs[i];
            epoch.Quality = (SolutionQuality)Math.Min(i / 4, 4);
            (epoch.Position, epoch.Covariance, epoch.Reason) = i < 4 ? (null, null, EpochReason.MaskedOut) : (epoch.Position, epoch.Covariance, epoch.Reason);
        }

        var page = new ReportPage(result);

        page.Row("Epochs by quality", "fixed")[..2].Should().Equal("24", "60.0%");
        page.Row("Epochs by quality", "none").Should().Equal("4", "10.0%", "–", "–");
        page.Section("verdict").Should().ContainAll("32 of 40 epochs", EpochReason.MaskedOut.Describe());
        page.Figure("Ground track").Descendants("title").Select(title => title.Value).Should().Contain(["fixed", "smoothed", "code", "standalone"]);
        page.Strokes("Quality over time", "none").Single()[^1].X.Should().BeApproximately(0.1, 0.005);
    }

    [Fact]
    public void A_result_with_no_solved_epoch_says_why()
    {
        DgpsResult result = Still.Options.WithElevationMask(89).Process(Still.Options.ComputeCorrections(Still.Base, Still.Navigation), Still.Rover, Still.Navigation);

        new ReportPage(result, new ReportOptions { KnownPosition = Known }).Section("verdict").Should().ContainAll("No epoch has a corrected position", EpochReason.MaskedOut.Describe());
    }

    [Fact]
    public void One_epoch_and_no_base_position_make_a_page()
    {
        DgpsResult plain = Still.Process(options => options.WithMaxEpochs(1));
        var page = new ReportPage(new DgpsResult([.. plain.Epochs], [], new CorrectionSeries([])));

        page.Section("verdict").Should().ContainAll("1 of 1 epoch has", "Not known");
        page.Values("Height", plain.Epochs[0].Quality.Key()).Average().Should().BeApproximately(plain.Epochs[0].Position!.Value.ToGeodetic().HeightM, 0.001);
        new ReportPage(plain).Figure("GPS corrections").Descendants("svg").Should().ContainSingle();
    }

    [Fact]
    public void No_line_crosses_a_gap()
    {
        var page = new ReportPage(Simulated.From(new Scenario { DurationSeconds = 40 }.WithRoverFaults(new Fault.Gap(10, 30))).Process());

        page.Strokes("Dilution", "PDOP").Should().HaveCount(2).And.NotContain(stroke => stroke[0].X < 0.5 && stroke[stroke.Count - 1].X > 0.5);
    }

    [Fact]
    public void The_mask_figures_do_not_depend_on_the_mask_used()
    {
        (ReportPage low, ReportPage high) = (new(Still.Process(options => options.WithElevationMask(5))), new(Still.Process(options => options.WithElevationMask(25))));

        high.Values("Satellites by", "5°")[0].Should().BeApproximately(Still.Rover.Epochs[0].Observations.Length, 0.05);
        high.Values("PDOP by", "5°")[0].Should().BeApproximately(low.Values("Dilution", "PDOP")[0], 0.01).And.BeLessThan(high.Values("Dilution", "PDOP")[0]);
    }

    [Theory]
    [InlineData(89.9999, 20)]
    [InlineData(-90, 0)]
    [InlineData(-17, 179.9999)]
    public void A_track_over_a_pole_or_the_date_line_keeps_its_size(double latitudeDeg, double longitudeDeg)
    {
        DgpsResult result = Still.Process();
        Ecef start = new Geodetic(latitudeDeg, longitudeDeg, 50).ToEcef();
        for (int i = 0; i < 40; i++)
        {
            (result.Epochs[i].Position, result.Epochs[i].Quality) = (start.Offset(new Enu(i, 2 * i, 0)), SolutionQuality.Code);
        }

        var page = new ReportPage(result);

        page.Values("Ground track", "code", "x").Max().Should().BeApproximately(39, 0.3);
        page.Values("Ground track", "code").Max().Should().BeApproximately(78, 0.3);
    }

    [Fact]
    public void Thinning_keeps_single_epoch_spikes_in_a_day()
    {
        EpochSolution first = Still.Process().Epochs[0];
        (Random random, Ecef known) = (new Random(1), Known);
        EpochSolution[] epochs = [.. Enumerable.Range(0, 86400).Select(i => new EpochSolution(first.Time.AddSeconds(i), Array.Empty<SatelliteResult>())
        {
            Quality = i == 777 ? SolutionQuality.Standalone : SolutionQuality.Code,
            Position = known.Offset(i switch { 12345 => new Enu(9, 0, 7), 12346 => new Enu(0, 0, -5), _ => new Enu(random.NextDouble(), random.NextDouble(), random.NextDouble()) }),
            Dop = new DilutionOfPrecision(1, 1, i == 60001 ? 500 : 1),
        })];

        var page = new ReportPage(new DgpsResult(epochs, [], new CorrectionSeries([])), new ReportOptions { KnownPosition = known });

        double[] up = page.Values("Up error", "with corrections");
        up.Length.Should().BeLessThan(1300);
        up.Max().Should().BeApproximately(7, 0.02);
        up.Min().Should().BeApproximately(-5, 0.02);
        page.Values("Ground track", "code", "x").Max().Should().BeApproximately(9, 0.03);
        page.Values("Dilution", "TDOP").Max().Should().BeApproximately(500, 2);
        page.Strokes("Quality over time", "standalone").Should().ContainSingle();
        page.ByteCount.Should().BeLessThan(500_000);
    }

    [Fact]
    public void The_page_is_the_same_in_any_culture()
    {
        DgpsResult result = Still.Process();
        (string expected, CultureInfo before) = (new ReportPage(result).Source, CultureInfo.CurrentCulture);
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign, odd.DateTimeFormat.TimeSeparator) = (",", "~", ".");
        using var stream = new MemoryStream();
        try
        {
            CultureInfo.CurrentCulture = odd;
            HtmlReport.Write(result, stream);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        System.Text.Encoding.UTF8.GetString(stream.ToArray()).Should().Be(expected);
    }

    [Fact]
    public void Cancellation_and_bad_options_throw()
    {
        DgpsResult result = Still.Process();

        FluentActions.Invoking(() => HtmlReport.Write(result, Stream.Null, null, new CancellationToken(true))).Should().Throw<OperationCanceledException>();
        FluentActions.Invoking(() => HtmlReport.Write(result, Stream.Null, new ReportOptions { PhotoMarks = [new Ecef(double.NaN, 0, 0)] })).Should().Throw<ArgumentException>();
    }

    [Theory]
    [InlineData(0, 0, 0.5, 1)]
    [InlineData(90, 30, 5.0 / 6, 0.5)]
    [InlineData(123, 90, 0.5, 0.5)]
    public void The_sky_has_north_up_and_east_to_the_right(double azimuthDeg, double elevationDeg, double across, double up)
    {
        (double x, double y) = GnssDgps.Reports.Sections.SatelliteSurvey.SkyPoint(azimuthDeg, elevationDeg);

        double.Hypot(x - across, y - up).Should().BeLessThan(1e-9);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_real_pair_shows_the_papers_gain()
    {
        var real = new RealCase("gsi-0759-3040");
        var page = new ReportPage(real.Process(options => options.WithClassicPreset()), new ReportOptions { KnownPosition = real.Truth });

        ReportPage.Number(page.Row("Statistics with corrections", "Mean")[3]).Should().BeLessThan(1);
        page.Values("Radial", "without corrections").Min().Should().BeGreaterThan(5);
    }
}
