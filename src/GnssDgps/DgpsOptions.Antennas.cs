using GnssDgps.Antennas;

namespace GnssDgps;

// The choices about antenna calibrations.
public sealed partial class DgpsOptions
{
    /// <summary>
    /// Applies the phase-centre offsets and variations of the base's and the rover's antenna, each taken to be level and to face north.
    /// Default: none.
    /// </summary>
    public DgpsOptions WithAntennaCalibrations(AntennaCalibrations? calibrations) => new(settings with { Calibrations = calibrations });

    /// <summary>Names the base's antenna for <see cref="WithAntennaCalibrations"/>, for the whole recording. Default: the file's.</summary>
    /// <param name="type">The IGS model and radome, such as <c>LEIAR25.R3 LEIT</c>.</param>
    /// <param name="serialNumber">The serial number, for an individual calibration; null keeps the file's.</param>
    /// <exception cref="ArgumentException">The type is blank.</exception>
    public DgpsOptions WithBaseAntenna(string type, string? serialNumber = null) =>
        new(settings with { BaseAntenna = Named(type, serialNumber) });

    /// <summary>
    /// Names the rover's antenna for <see cref="WithAntennaCalibrations"/>, for the whole recording. Default: the file's.
    /// </summary>
    /// <inheritdoc cref="WithBaseAntenna"/>
    public DgpsOptions WithRoverAntenna(string type, string? serialNumber = null) =>
        new(settings with { RoverAntenna = Named(type, serialNumber) });

    private static GivenAntenna Named(string type, string? serialNumber)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(type);
        return new GivenAntenna(type, serialNumber);
    }
}
