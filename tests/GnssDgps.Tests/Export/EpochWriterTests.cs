using GnssDgps.Export;
using GnssDgps.Grids;
using GnssDgps.Positioning;

namespace GnssDgps.Tests.Export;

public class EpochWriterTests
{
    [Theory]
    [InlineData(TrackFormat.Csv)]
    [InlineData(TrackFormat.Nmea)]
    public void Each_epoch_adds_whole_lines_and_together_they_are_the_file_of_the_whole_track(TrackFormat format)
    {
        DgpsResult result = DgpsProcessor.Configure().WithMaxEpochs(5)
            .Process(CommandRun.Sample("base.obs"), CommandRun.Sample("rover.obs"), CommandRun.Sample("brdc.nav"));
        var options = new ExportOptions { Grid = MapGrid.FromEpsg(32653) };
        using MemoryStream whole = new(), live = new();
        TrackWriter.Write(result, options, whole, format);
        var writer = new EpochWriter(live, format, options);

        foreach (EpochSolution epoch in result.Epochs)
        {
            long before = live.Length;
            writer.Write(epoch, result.LeapSeconds);
            live.ToArray()[(int)before..].Should().EndWith((byte)'\n');
        }

        live.ToArray().Should().Equal(whole.ToArray());
    }

    [Fact]
    public void A_format_that_needs_the_whole_track_is_refused() =>
        FluentActions.Invoking(() => new EpochWriter(Stream.Null, TrackFormat.Kml)).Should().Throw<ArgumentOutOfRangeException>();
}
