using System.Text.Json.Serialization;
using GnssDgps.Geodesy;

namespace GnssDgps.Orbits;

/// <summary>Where a satellite's antenna is and what its clock shows, at one instant.</summary>
public readonly record struct SatelliteState
{
    /// <summary>Gathers a state, as for one that is read back from JSON.</summary>
    [JsonConstructor]
    public SatelliteState(Ecef position, Ecef velocity, double clockOffsetS, double clockDrift)
    {
        Position = position;
        Velocity = velocity;
        ClockOffsetS = clockOffsetS;
        ClockDrift = clockDrift;
    }

    /// <summary>In the Earth-fixed frame of that instant, in metres.</summary>
    public Ecef Position { get; internal init; }

    /// <summary>In the Earth-fixed frame, in metres per second.</summary>
    public Ecef Velocity { get; internal init; }

    /// <summary>The satellite's clock less its system's time, with relativity and without group delay.</summary>
    public double ClockOffsetS { get; internal init; }

    /// <summary>The rate of <see cref="ClockOffsetS"/>, in seconds per second.</summary>
    public double ClockDrift { get; internal init; }
}
