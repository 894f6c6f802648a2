namespace GnssDgps.Products;

/// <summary>What a published file holds, other than observations and the ephemerides that positions are computed with.</summary>
public enum ProductKind
{
    /// <summary>Precise orbits, and usually clocks at the same epochs: SP3.</summary>
    Orbits = 0,

    /// <summary>Precise clocks: clock RINEX.</summary>
    Clocks = 1,

    /// <summary>The satellites' code and phase biases: bias SINEX.</summary>
    Biases = 2,

    /// <summary>Coefficients of ocean tide loading: BLQ.</summary>
    OceanLoading = 3,

    /// <summary>Pressure, temperature and humidity at a station: meteorological RINEX.</summary>
    Weather = 4,

    /// <summary>Polar motion: IGS ERP.</summary>
    EarthRotation = 5,

    /// <summary>The ephemerides of geostationary SBAS satellites in navigation RINEX, which are not used for positions.</summary>
    GeoNavigation = 6,

    /// <summary>The L1 messages of SBAS satellites: EMS, RTKLIB's .sbs, or those in a receiver's log.</summary>
    SbasMessages = 7,

    /// <summary>Coarse orbits for planning: YUMA or SEM.</summary>
    Almanac = 8,
}
