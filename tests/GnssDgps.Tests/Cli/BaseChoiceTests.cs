using GnssDgps.Geodesy;

namespace GnssDgps.Tests.Cli;

public class BaseChoiceTests
{
    [Fact]
    public void A_height_above_sea_level_gains_the_undulation()
    {
        Ecef? marker = DgpsProcessor.Configure().WithBasePosition(new Geodetic(47, 8, 400), Gtx.Level(48)).BasePosition;

        marker.Should().Be(new Geodetic(47, 8, 448).ToEcef());
    }

    [Fact]
    public void A_length_outside_the_librarys_range_is_a_mistake_of_usage()
    {
        var run = CommandRun.Of(["process", .. CommandRun.SampleFiles, "--moving-base", "--baseline-length", "0.01"]);

        run.Error.Should().Contain("--baseline-length: 0.01 is not from 0.05 to 10000.");
        Assert.Throws<ArgumentOutOfRangeException>(() => DgpsProcessor.Configure().WithMovingBase(0.01)).ParamName.Should().Be("knownLengthM");
    }
}
