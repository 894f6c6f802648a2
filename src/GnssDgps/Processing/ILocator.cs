using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Processing;

/// <summary>One way to locate a receiver that has no base: a source of corrections, and the solve that suits them.</summary>
internal interface ILocator
{
    ICorrectionSource Source { get; }

    /// <summary>Solves a track that was linearised with the source, and gives the static position if one is asked for.</summary>
    StaticSolution? Solve(RoverEpoch[] track, AntennaMatch[] antennas);

    /// <summary>The frame of the orbits, as an SP3 header names it.</summary>
    string FrameAt(GpsTime time) => "WGS84";
}
