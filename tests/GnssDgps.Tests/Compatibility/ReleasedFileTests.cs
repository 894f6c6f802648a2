using System.Globalization;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Processing;
using GnssDgps.Rtcm;

namespace GnssDgps.Tests.Compatibility;

/// <summary>The files that release 0.1.0 wrote open whole. It wrote no CSV that is read back.</summary>
public class ReleasedFileTests
{
    [Fact]
    public void Its_observations_are_those_of_the_file_that_it_converted()
    {
        Recording written = GnssReader.ReadObservations(Released.PathOf("rover.rnx"));
        Recording original = GnssReader.ReadObservations(CommandRun.Sample("rover.obs"));

        written.Diagnostics.Should().BeEmpty();
        written.Station.MarkerName.Should().Be("SIMULATED ROVER");
        written.Station.MarkerPosition.Should().Be(new Ecef(-3677100, 3728700, 3628900));
        written.Epochs.Select(epoch => epoch.Time).Should().Equal(original.Epochs.Take(10).Select(epoch => epoch.Time));
        written.Epochs.SelectMany(epoch => epoch.Observations).Should().HaveCount(160)
            .And.Equal(original.Epochs.Take(10).SelectMany(epoch => epoch.Observations));
        written.Events.Select(each => each.Time).Should().HaveCount(2).And.Equal(original.Events.Take(2).Select(each => each.Time));

        // The file's first line of measurements.
        Observation first = written.Epochs[0].Observations[0];
        first.Satellite.Should().Be(SatelliteId.Parse("G01"));
        first.PseudorangeM.Should().Be(21446768.992);
        first.CarrierPhaseCycles.Should().Be(112699446.600);
        first.DopplerHz.Should().Be(-1829.165);
        first.SignalStrengthDbHz.Should().Be(47);
    }

    [Fact]
    public void Its_ephemerides_are_those_of_the_file_that_it_converted()
    {
        var written = GnssReader.ReadNavigation(Released.PathOf("brdc.rnx"));
        var original = GnssReader.ReadNavigation(CommandRun.Sample("brdc.nav"));
        int recordsInTheFile = Released.Lines("brdc.rnx").Count(line => line[0] is 'G' or 'E' && char.IsAsciiDigit(line[1]));

        written.Diagnostics.Should().BeEmpty();
        written.Ephemerides.Should().HaveCount(recordsInTheFile).And.Equal(original.Ephemerides);
        written.Klobuchar.Should().NotBeNull().And.Be(original.Klobuchar);
    }

    /// <summary>The expected values are gpsdecode's.</summary>
    [Fact]
    public void Its_rtcm_2_has_every_message()
    {
        var corrections = Rtcm2Reader.Read(
            Released.PathOf("base.rtcm2"),
            GnssReader.ReadObservations(CommandRun.Sample("rover.obs")),
            GnssReader.ReadNavigation(Released.PathOf("brdc.rnx")));
        double[] lastCorrectionsM = [4.30, -6.24, -9.40, 5.48, 2.94, -3.14, -0.96, 2.78, -9.90];

        corrections.Diagnostics.Should().BeEmpty();
        corrections.Epochs.Should().HaveCount(38).And.OnlyContain(epoch => epoch.Factors.Count == 9);
        double? antennaErrorM = (corrections.Epochs[0].BaseAntenna - new Ecef(-3677092.71, 3728796.41, 3628843.40))?.Length;
        antennaErrorM.Should().BeLessThan(0.001);
        corrections.Epochs[^1].Factors.Select(factor => factor.CodeM).Should()
            .Equal(lastCorrectionsM, (read, expected) => Math.Abs(read - expected) < 0.001);
    }

    /// <summary>The models may improve, so the positions need only agree within the release's own sigmas of 0.5 to 1.5 m.</summary>
    [Fact]
    public void Its_files_together_give_the_track_that_it_found()
    {
        DgpsResult result = DgpsProcessor.Configure().WithMode(ProcessingMode.Code)
            .ProcessWithCorrections(Released.PathOf("base.rtcm2"), [Released.PathOf("rover.rnx")], [Released.PathOf("brdc.rnx")]);
        Ecef[] released = [.. Released.Lines("track-from-rtcm2.csv").Skip(1).Select(PositionIn)];

        result.DifferentialCount.Should().Be(10);
        result.Epochs.Select(epoch => epoch.Position).Should().Equal(released, (now, then) => (now - then)?.Length < 0.5);
    }

    private static Ecef PositionIn(string row)
    {
        double[] xyz = Array.ConvertAll(row.Split(',')[5..8], field => double.Parse(field, CultureInfo.InvariantCulture));
        return new Ecef(xyz[0], xyz[1], xyz[2]);
    }
}
