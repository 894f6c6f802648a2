using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;

namespace GnssDgps.Live;

/// <summary>Solves a rover's epochs with the latest ephemerides, and starts again if its time turns back.</summary>
internal sealed class RoverSide
{
    /// <summary>A receiver has its first ephemerides within 36 s of a cold start. A working value.</summary>
    private const double EphemerisWaitS = 60;

    private readonly LinkContext context;
    private readonly Feed feed;
    private readonly EphemerisStore ephemerides;
    private LiveRover rover;
    private GpsTime? firstTag;
    private GpsTime? lastTag;
    private bool hasReportedEphemerides;
    private bool hasReportedStation;

    public RoverSide(LinkContext context, Feed feed, EphemerisStore ephemerides)
    {
        this.context = context;
        this.feed = feed;
        this.ephemerides = ephemerides;
        var job = new Job(context.Settings, context.Cancellation);
        AntennaCheck.Find(job, "rover", context.Settings.ForRover(feed.Usual).Ranging.Antenna, []);
        AntennaHeightCheck.Check(job, "rover", context.Settings.RoverAntennaOffset, feed.Usual);
        context.Warn(job.Warnings);
        rover = NewRover();
    }

    public void Receive(EpochCorrections corrections) => rover.Receive(corrections);

    public EpochSolution Solve(ObservationEpoch epoch)
    {
        if (epoch.Time <= lastTag)
        {
            rover = NewRover();
        }

        firstTag ??= epoch.Time;
        lastTag = epoch.Time;
        if (rover.Orbits != ephemerides.Orbits)
        {
            rover.Orbits = ephemerides.Orbits;
        }

        if (ephemerides.IsEmpty && !hasReportedEphemerides && epoch.Time - firstTag >= EphemerisWaitS)
        {
            hasReportedEphemerides = true;
            context.Warn(
                DiagnosticCode.MissingEphemerides,
                "Neither receiver has sent an ephemeris, so there is no position. Switch on ephemeris messages, such as "
                + "UBX RXM-SFRBX or RTCM 1019, or give a navigation file (--nav).");
        }

        return rover.Solve(feed is StreamFeed ? WithoutStation(epoch) : epoch);
    }

    private LiveRover NewRover() => new DgpsOptions(context.Settings).CreateRtkRover(ephemerides.Orbits, feed.Usual);

    /// <summary>Station messages in a rover's stream are often its base's, and only hindsight could tell.</summary>
    private ObservationEpoch WithoutStation(ObservationEpoch epoch)
    {
        if (epoch.Station is not { } stated)
        {
            return epoch;
        }

        bool wouldMatter = (stated.AntennaOffset != default && context.Settings.RoverAntennaOffset is null)
            || (stated.AntennaType.Length > 0 && context.Settings is { Calibrations: not null, RoverAntenna: null });
        if (wouldMatter && !hasReportedStation)
        {
            hasReportedStation = true;
            context.Warn(
                DiagnosticCode.StationMessagesIgnored,
                "The antenna in the RTCM station messages of the rover's stream is not taken for the rover's, since it may be its base's. "
                + "Give the rover's antenna height and type if you need them.");
        }

        return epoch.With(station: null);
    }
}
