using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;

namespace GnssDgps.Ranging;

/// <summary>One satellite as a receiver saw it at one epoch. <see cref="Sky"/> fills it in stages.</summary>
internal struct SatelliteView
{
    public SatelliteId Satellite;

    /// <summary><see cref="SatelliteStatus.Used"/> until something speaks against it.</summary>
    public SatelliteStatus Status;

    /// <summary>Where its observations start in the epoch.</summary>
    public int First;

    /// <summary>How many observations it has.</summary>
    public int Count;

    /// <summary>The index in the epoch of its preferred observation, if it <see cref="HasPseudorange"/>.</summary>
    public int Primary;

    /// <summary>Null where it has no ephemeris or no pseudorange; then the fields below mean nothing.</summary>
    public SatelliteOrbit? Orbit;

    /// <summary>The state at the time of transmission.</summary>
    public SatelliteState State;

    /// <summary>The unit vector from the receiver to the satellite.</summary>
    public Enu Direction;

    /// <summary>The geometric range, less the satellite's clock, plus the modelled troposphere.</summary>
    public double CommonRangeM;

    /// <summary>The modelled ionospheric delay of a code at the L1 frequency.</summary>
    public double IonosphereL1M;

    /// <summary>Whether it has a pseudorange in a selected system and band.</summary>
    public readonly bool HasPseudorange => Status is not (SatelliteStatus.SystemNotSelected or SatelliteStatus.NoPseudorange);

    /// <summary>
    /// The ranges in a band. The ionosphere delays the code and advances the carrier, by the inverse square of the frequency.
    /// </summary>
    public readonly ExpectedRange Expected(int band)
    {
        SatelliteOrbit orbit = Orbit ?? throw new InvalidOperationException("The satellite has not been placed.");
        double periodS = 1 / Carriers.FrequencyHz(Satellite.System, band, orbit.Channel);
        double l1OverBand = Carriers.L1Hz * periodS;
        double ionosphereM = IonosphereL1M * l1OverBand * l1OverBand;
        double groupDelayM = Wgs84.SpeedOfLightMps * orbit.GroupDelayS(band);
        return new ExpectedRange(
            CodeM: CommonRangeM + ionosphereM + groupDelayM,
            CarrierM: CommonRangeM - ionosphereM,
            WavelengthM: Wgs84.SpeedOfLightMps * periodS);
    }
}
