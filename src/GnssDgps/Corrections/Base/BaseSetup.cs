using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>What tells a set-up of the base from the one before.</summary>
internal enum MoveKind
{
    /// <summary>Nothing: it is the first, or the carriers broke and no move was found.</summary>
    None,

    /// <summary>The records state the new position, and the measurements agree.</summary>
    Stated,

    /// <summary>Unbroken carriers measured the move.</summary>
    ByCarriers,

    /// <summary>The step in the codes measured it.</summary>
    ByCodes,

    /// <summary>The records or the phases speak of a move that is too short for the codes to measure.</summary>
    Suspected,

    /// <summary>The carriers' rates show a slow creep, which is only roughly measured.</summary>
    Creep,
}

/// <summary>
/// A time during which the base's antenna stood in one place. What is known of it improves while it lasts, so corrections that were
/// made early in it can be mended with hindsight.
/// </summary>
/// <param name="number">Counts the set-ups from 0.</param>
/// <param name="start">The time tag of its first epoch.</param>
internal sealed class BaseSetup(int number, GpsTime start)
{
    public int Number => number;

    public GpsTime Start => start;

    /// <summary>The last time tag at which the antenna is known to have stood in its former place.</summary>
    public GpsTime Left { get; init; }

    /// <summary>The first time tag at which it is known to have been at rest in this one.</summary>
    public GpsTime Settled { get; set; }

    public MoveKind Kind { get; set; }

    public Ecef Antenna { get; set; }

    /// <summary>Null unless the base moves all the time, so that each epoch has a set-up of its own.</summary>
    public BaseMotion? Motion { get; init; }

    /// <summary>The three-dimensional standard deviation of the step from the set-up before.</summary>
    public double StepSigmaM { get; set; }

    /// <summary>The same for <see cref="Antenna"/>, taking the first set-up's position as true.</summary>
    public double SigmaM { get; set; }

    /// <summary>Whether <see cref="Antenna"/> is as the records state it, and so does not rest on the set-up before.</summary>
    public bool IsAbsolute { get; set; }

    /// <summary>From the marker to the antenna at its start.</summary>
    public Enu AntennaOffset { get; set; }

    /// <summary>The marker that the records stated last during it.</summary>
    public Ecef? StatedMarker { get; set; }

    /// <summary>Where its uncorrected ranges put the antenna, from <see cref="Antenna"/>.</summary>
    public Displacement? OwnOffset { get; set; }

    /// <summary>The first move that the records announced during it and the measurements did not at once bear out.</summary>
    public Statement? Contradicted { get; set; }
}
