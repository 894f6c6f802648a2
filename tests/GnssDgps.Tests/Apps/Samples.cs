using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Apps;

/// <summary>The simulated files of samples/data, read and processed once.</summary>
internal static class Samples
{
    public static readonly Recording Base = GnssReader.ReadObservations(CommandRun.Sample("base.obs"));

    public static readonly Recording Rover = GnssReader.ReadObservations(CommandRun.Sample("rover.obs"));

    public static readonly NavigationData Navigation = GnssReader.ReadNavigation(CommandRun.Sample("brdc.nav"));

    public static readonly DgpsOptions Options = DgpsProcessor.Configure().WithAtmosphereModels(false).WithMaxEpochs(40);

    public static readonly DgpsResult Result = Options.Process(Base, Rover, Navigation);

    /// <summary>The sample files have no GLONASS.</summary>
    public static readonly GlonassEphemeris Glonass = new()
    {
        Satellite = SatelliteId.Parse("R07"),
        ReferenceTime = GpsTime.FromWeek(2300, 918),
        IssueOfData = 13,
        Position = new Ecef(25_510_000, 0, 0),
        Velocity = new Ecef(0, -177, 3577),
        ClockBiasS = -2.5e-5,
        Channel = 5,
    };

    public static byte[] Bytes(string name) => File.ReadAllBytes(CommandRun.Sample(name));

    public static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
