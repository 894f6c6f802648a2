using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Antennas;

/// <summary>
/// One vehicle's antenna, for the time in which it sent under one satellite number. A band with no calibration takes the nearest.
/// </summary>
internal sealed class SatelliteAntenna(AntexEntry entry, GnssSystem system, AntennaModel model, GpsTime? validFrom, GpsTime? validUntil)
{
    /// <summary>The type of satellite, such as BLOCK IIF.</summary>
    public string Block => entry.Name.Model;

    /// <summary>The vehicle's number, such as G063.</summary>
    public string Svn => entry.SerialNumber;

    /// <inheritdoc cref="AntexEntry.ModelFrame"/>
    public string ModelFrame => entry.ModelFrame;

    public bool IsValidAt(GpsTime time) => !(time < validFrom) && !(time > validUntil);

    /// <summary>From the centre of mass to the mean phase centre, along the axes of <see cref="Attitude"/>.</summary>
    public (double X, double Y, double Z) OffsetM(int band)
    {
        // ANTEX has a satellite's x, y and z in the columns of north, east and up.
        Enu offset = model.Pattern(system, band).OffsetM;
        return (offset.North, offset.East, offset.Up);
    }

    /// <summary>How much longer a range is than that to the mean phase centre, as the mean over all azimuths.</summary>
    public double VariationM(int band, double nadirRad) => model.Pattern(system, band).VariationM(double.RadiansToDegrees(nadirRad));
}
