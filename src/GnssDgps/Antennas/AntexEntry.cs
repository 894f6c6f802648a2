using GnssDgps.Observations;

namespace GnssDgps.Antennas;

/// <summary>An antenna's entry, still as text.</summary>
/// <param name="Name">The model and radome, or a satellite's block with no radome.</param>
/// <param name="SerialNumber">The serial number, or a satellite's vehicle number.</param>
/// <param name="File">The file's name.</param>
/// <param name="Line">The line of the entry's name.</param>
/// <param name="Text">The lines after that, each ended by LF.</param>
internal sealed record AntexEntry(AntennaName Name, string SerialNumber, string File, long Line, byte[] Text)
{
    /// <summary>Null for a receiver's antenna.</summary>
    public SatelliteId? Satellite { get; init; }

    /// <summary>The frame that the calibration belongs to by its SINEX CODE, such as IGS20; empty if it names none.</summary>
    public string ModelFrame { get; init; } = "";
}
