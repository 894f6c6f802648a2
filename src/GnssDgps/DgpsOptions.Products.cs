using GnssDgps.Input;

namespace GnssDgps;

// Precise orbits and clocks.
public sealed partial class DgpsOptions
{
    /// <summary>
    /// Precise orbits and clocks, which take the place of the broadcast ones, so that no navigation file is needed. With them
    /// <c>Locate</c> is precise point positioning, which also needs the antennas' calibrations. <c>Process</c> then applies tides
    /// at both ends. Corrections that are computed alone, and the live calls, keep to broadcast ephemerides. Default: none.
    /// </summary>
    public DgpsOptions WithProducts(PreciseProducts? products) => new(settings with { Products = products });
}
