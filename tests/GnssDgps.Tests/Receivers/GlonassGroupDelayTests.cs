using GnssDgps.Input;
using GnssDgps.Navigation;

namespace GnssDgps.Tests.Receivers;

public class GlonassGroupDelayTests
{
    /// <summary>The steps are those that DLR's merged broadcast file of 12 March 2023 gives for the same slots.</summary>
    [TheoryNeeding(Needs.SharedData)]
    [InlineData("base-20181004-1236.ubx.gz", 8, -4)]
    [InlineData("base-20181004-1236.ubx.gz", 23, 8)]
    [InlineData("testglo.rtcm3", 13, 6)]
    public void Real_logs_give_the_broadcast_group_delay(string file, int slot, int steps) =>
        GnssReader.ReadNavigation(Repository.Shared($"files/raw/{file}")).Ephemerides.OfType<GlonassEphemeris>()
            .First(each => each.Satellite.Number == slot).GroupDelayS.Should().Be(Math.ScaleB(steps, -30));
}
