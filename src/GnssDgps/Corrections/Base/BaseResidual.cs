using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Corrections.Base;

/// <summary>Expected less measured at the base, for one signal at one epoch.</summary>
internal struct BaseResidual
{
    /// <summary>Of the pseudorange. Like <see cref="CarrierM"/>, it holds the base's clock until the filter removes that.</summary>
    public double CodeM;

    /// <summary>Of the carrier range, ambiguity included; NaN where there is no phase.</summary>
    public double CarrierM;

    public double WavelengthM;
    public float StrengthDbHz;

    /// <summary>The unit vector to the satellite.</summary>
    public Enu Direction;

    /// <summary>The sum of all its satellite's <see cref="IssueStepM"/> so far.</summary>
    public double EphemerisStepsM;

    /// <summary>How much the residual rose because the ephemeris is not the previous epoch's.</summary>
    public float IssueStepM;

    /// <summary>The issue of data of the ephemeris used.</summary>
    public ushort Issue;

    /// <summary>The previous epoch's ephemeris issue.</summary>
    public ushort FormerIssue;

    public SatelliteId Satellite;
    public SignalId Signal;

    /// <summary>Whether this is its satellite's preferred signal.</summary>
    public bool IsPrimary;

    /// <summary>Whether the receiver reports a loss of lock or of power.</summary>
    public bool LostLock;

    /// <summary>Whether the receiver reports that the phase may be off by half a cycle.</summary>
    public bool HalfCycle;

    public readonly double SinElevation => Direction.Up;
}
