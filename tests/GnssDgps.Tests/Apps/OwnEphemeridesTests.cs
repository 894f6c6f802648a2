using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using static GnssDgps.Tests.Apps.Samples;

namespace GnssDgps.Tests.Apps;

public class OwnEphemeridesTests
{
    [Fact]
    public void They_give_the_same_track_as_the_file()
    {
        NavigationData own = NavigationData.FromEphemerides("store", Samples.Navigation.Ephemerides, Samples.Navigation.Klobuchar);

        Options.Process(Base, Rover, own).Epochs.Select(epoch => epoch.Position)
            .Should().Equal(Result.Epochs.Select(epoch => epoch.Position));
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("nagoya-five-systems-1hz")]
    [InlineData("netherlands-35km-24h")]
    public void Real_ephemerides_are_accepted(string name)
    {
        NavigationData read = GnssReader.ReadNavigation(new RealCase(name).NavigationPaths);

        NavigationData.FromEphemerides("store", read.Ephemerides, read.Klobuchar).Ephemerides.Should().Equal(read.Ephemerides);
    }

    [Fact]
    public void An_impossible_value_is_named()
    {
        KeplerEphemeris kepler = Samples.Navigation.Ephemerides.OfType<KeplerEphemeris>().First();
        void Refused(Ephemeris wrong, string cause) => FluentActions
            .Invoking(() => NavigationData.FromEphemerides("store", [Glonass, wrong]))
            .Should().Throw<ArgumentException>().WithMessage($"*index 1*{cause}*");

        Refused(kepler with { InclinationRad = 55 }, "InclinationRad is 55, but must be from -7 to 7");
        Refused(kepler with { RootSemiMajorAxis = 0 }, "RootSemiMajorAxis is 0");
        Refused(kepler with { Crs = double.NaN }, "Crs is NaN");
        Refused(kepler with { ClockTime = default }, "ClockTime");
        Refused(kepler with { Satellite = default }, "Satellite is not set");
        Refused(kepler with { Satellite = SatelliteId.Parse("R01") }, "needs a GlonassEphemeris");
        Refused(Glonass with { Satellite = SatelliteId.Parse("G01") }, "needs a KeplerEphemeris");
        Refused(Glonass with { Position = Glonass.Position * 0.001 }, "Position, in metres");
        Refused(null!, "is null");
        FluentActions.Invoking(() => NavigationData.FromEphemerides("store", [], new KlobucharParameters(1, 0, 0, 0, 0, 0, 0, 0)))
            .Should().Throw<ArgumentException>().WithMessage("*Alpha0 is 1*");
    }
}
