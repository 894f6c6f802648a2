using System.Globalization;
using GnssDgps.Analysis;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Timing;
using static GnssDgps.Tests.Apps.Samples;

namespace GnssDgps.Tests.Apps;

/// <summary>What options and data say about themselves.</summary>
public class ReadBackTests
{
    [Fact]
    public void Options_give_back_what_was_chosen()
    {
        var marker = new Ecef(6_378_137, 0, 0);
        GpsTime start = GpsTime.FromWeek(2300, 0);

        DgpsProcessor.Configure().WithMode(ProcessingMode.Fixed).WithStaticRover().WithBasePosition(marker)
            .WithBaseAntennaHeight(1.5).WithRoverAntennaHeight(2).WithBaseAntenna("A NONE", "1").WithRoverAntenna("B NONE", "2")
            .WithSystems(GnssSystem.Galileo, GnssSystem.Gps).WithElevationMask(12.5).WithSignalStrengthMask(30).WithAtmosphereModels(false)
            .WithWeighting(Weighting.Equal).WithMaxCorrectionAge(5).WithSpan(start, start.AddSeconds(9)).WithDate(new DateOnly(2024, 2, 4))
            .WithMaxEpochs(7).WithMaxThreads(3)
            .Should().BeEquivalentTo(new
            {
                Mode = ProcessingMode.Fixed,
                IsRoverStatic = true,
                BasePosition = marker,
                AveragesBasePosition = false,
                BaseAntennaHeightM = 1.5,
                RoverAntennaHeightM = 2.0,
                BaseAntennaType = "A NONE",
                BaseAntennaSerialNumber = "1",
                RoverAntennaType = "B NONE",
                RoverAntennaSerialNumber = "2",
                Systems = new[] { GnssSystem.Gps, GnssSystem.Galileo },
                ElevationMaskDeg = 12.5,
                SignalStrengthMaskDbHz = 30.0,
                UsesAtmosphereModels = false,
                Weighting = Weighting.Equal,
                MaxCorrectionAgeS = 5.0,
                Start = start,
                End = start.AddSeconds(9),
                Date = new DateOnly(2024, 2, 4),
                MaxEpochs = 7,
                MaxThreads = 3,
            });
        DgpsProcessor.Configure().WithClassicPreset().Should()
            .BeEquivalentTo(new { UsesFirstBandOnly = true, SmoothsCorrections = false, MaxEpochs = (int?)null });
    }

    [Fact]
    public void Texts_are_one_line_and_the_same_in_any_culture()
    {
        EpochSolution epoch = Result.Epochs[0];
        PhotoSurvey survey = PhotoSurvey.Locate(Result);
        ErrorStatistics errors = ErrorStatistics.WithCorrections(Result, epoch.Position!.Value)!;
        RecordingSummary summary = RecordingSummary.Of(Rover);
        object?[] values =
        [
            Result, epoch, epoch.Satellites[0], epoch.Covariance, epoch.Dop, Result.Base, Result.Corrections, Result.Corrections.Epochs[0],
            Result.Corrections.Epochs[0].Factors[0], Rover, Rover.Epochs[0], Rover.Epochs[0].Observations[0], Rover.Events[0],
            Samples.Navigation, Samples.Navigation.Ephemerides[0], Samples.Navigation.Klobuchar, Options.WithElevationMask(12.5), survey,
            survey.Cameras[0], errors, errors.Norm, errors.Percentile(95), summary, summary.Span, summary.Systems[0],
            EphemerisCoverage.Of(Samples.Navigation)[0],
        ];
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NegativeSign = "−";

        string?[] texts = TextsIn(CultureInfo.InvariantCulture, values);

        TextsIn(commas, values).Should().Equal(texts);
        texts.Should().AllSatisfy(text => text.Should().MatchRegex(@"^[^\n]*\d[^\n]*$").And.NotContainAny("System.", "GnssDgps."));
        texts[0].Should().Contain("rover.obs: Smoothed mode, 40 of 40 epochs differential");
        Options.WithSystems(GnssSystem.Gps, GnssSystem.Galileo).WithElevationMask(12.5).ToString().Should()
            .Be("Smoothed mode, Gps+Galileo, mask 12.5°, Adaptive weighting, base position from its file");
    }

    [Fact]
    public void Merged_data_knows_its_files_and_is_never_written_over_them()
    {
        using var folder = new TempFolder();
        string Copy(string sample, string name)
        {
            File.Copy(CommandRun.Sample(sample), folder.File(name));
            return folder.File(name);
        }

        string[] observations = [Copy("rover.obs", "Galway, pier.obs"), Copy("rover.obs", "Galway, quay.obs")];
        string[] ephemerides = [Copy("brdc.nav", "Galway, pier.nav"), Copy("brdc.nav", "Galway, quay.nav")];
        using FileStream renamed = File.OpenRead(observations[1]);
        Recording recording = GnssReader.ReadObservations(
            [InputSource.FromFile(observations[0]), InputSource.FromStream(renamed, "upload")]);
        NavigationData navigation = GnssReader.ReadNavigation(ephemerides);

        recording.Paths.Should().Equal(observations);
        navigation.Paths.Should().Equal(ephemerides);
        GnssReader.ReadNavigation(InputSource.FromStream(new MemoryStream(Bytes("brdc.nav")), "upload")).Paths.Should().BeEmpty();
        observations.Select(path => Assert.Throws<DgpsException>(() => RinexWriter.Write(recording, path)).Code)
            .Concat(ephemerides.Select(path => Assert.Throws<DgpsException>(() => RinexWriter.Write(navigation, path)).Code))
            .Should().AllBeEquivalentTo(ErrorCode.OutputIsInput);
    }

    private static string?[] TextsIn(CultureInfo culture, object?[] values)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            return Array.ConvertAll(values, value => value?.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
