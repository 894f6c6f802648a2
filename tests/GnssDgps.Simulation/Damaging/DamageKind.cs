namespace GnssDgps.Simulation.Damaging;

/// <summary>What can be wrong with a recording. docs/simulator.md gives the sizes.</summary>
public enum DamageKind
{
    BaseMoved,
    BaseCreeps,
    TagsOffset,
    TagsRounded,
    CodeMilliseconds,
    CodeOffset,
    CodeNoise,
    CodeRamp,
    PhaseFraction,
    PhaseSign,
    PhaseNoise,
    PhaseRamp,
    PhaseLate,
    PhaseScale,
    Slips,
    HalfCycles,
    DopplerSign,
    Reflection,
    Frozen,
    SatellitesSwapped,
    LostMessages,
    Gap,
}
