using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Ranging;

namespace GnssDgps;

// The epoch-by-epoch objects that options make.
public sealed partial class DgpsOptions
{
    /// <summary>A base that turns epochs into corrections as they come. Its position is not checked against its ranges.</summary>
    /// <param name="orbits">The ephemerides.</param>
    /// <param name="station">Supplies the marker position, antenna and antenna offset where these options have none.</param>
    /// <exception cref="DgpsException">Neither the options nor the station give a position.</exception>
    public BaseStation CreateBaseStation(BroadcastOrbits orbits, Station? station = null)
    {
        ArgumentNullException.ThrowIfNull(orbits);
        Ecef? stated = settings.BasePosition ?? (settings.LocatesBase ? null : station?.MarkerUnder(settings.BaseAntennaOffset));
        Ecef marker = (settings.BaseMoves ? default(Ecef) : stated)
            ?? throw new DgpsException(ErrorCode.BasePositionUnknown, "A live base needs its position. Give it with WithBasePosition.");
        RangingSettings ranging = settings.ForBase(station);
        AntennaCheck.Find(new Job(settings, default), "base", ranging.Antenna, []);
        bool isSurveyed = settings.BasePosition is not null;
        var start = new BaseStart(marker, settings.BaseAntennaOffset, station ?? new Station(), isSurveyed);
        return new BaseStation(start, orbits, ranging, settings.SmoothsBaseCode) { Follower = settings.FollowerOf(station) };
    }

    /// <summary>A rover that solves epochs as they come. It works in code mode, whatever mode these options have.</summary>
    /// <param name="orbits">The ephemerides.</param>
    /// <param name="station">Supplies the antenna and its offset where these options have none.</param>
    public LiveRover CreateRover(BroadcastOrbits orbits, Station? station = null) => CreateRover(orbits, station, ProcessingMode.Code);

    /// <summary>A rover that solves epochs as they come, in the mode of these options: real-time kinematic (RTK) positioning.</summary>
    /// <inheritdoc cref="CreateRover(BroadcastOrbits, Station)"/>
    public LiveRover CreateRtkRover(BroadcastOrbits orbits, Station? station = null) => CreateRover(orbits, station, settings.Mode);

    private LiveRover CreateRover(BroadcastOrbits orbits, Station? station, ProcessingMode mode)
    {
        RoverSettings rover = settings.ForRover(station);
        AntennaCheck.Find(new Job(settings, default), "rover", rover.Ranging.Antenna, []);
        return new LiveRover(NotNull(orbits), rover, usesCarriers: mode != ProcessingMode.Code, fixes: mode == ProcessingMode.Fixed)
        {
            KnownLengthM = settings.KnownLengthM,
        };
    }
}
