using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Antennas;

/// <summary>
/// The receivers' and satellites' antennas of an ANTEX file. An entry's numbers are read when it is looked for.
/// Immutable and safe to share between threads.
/// </summary>
public sealed class AntennaCalibrations
{
    private readonly List<AntexEntry> receivers;
    private readonly Lazy<SatelliteHistory>?[] satellites = new Lazy<SatelliteHistory>?[SatelliteId.IndexCount];

    private AntennaCalibrations(InputSource source, AntexContent content)
    {
        Name = source.Name;
        FullPath = source.FullPath;
        Diagnostics = content.Diagnostics;
        receivers = content.Entries.FindAll(entry => entry.Satellite is null);
        List<AntexEntry> inOrbit = content.Entries.FindAll(entry => entry.Satellite is not null);
        foreach (IGrouping<int, AntexEntry> vehicles in inOrbit.GroupBy(entry => entry.Satellite.GetValueOrDefault().Index))
        {
            satellites[vehicles.Key] = new Lazy<SatelliteHistory>(() => new SatelliteHistory(vehicles));
        }

        ModelFrame = CommonestFrame(inOrbit) ?? CommonestFrame(receivers) ?? content.HeaderFrame;
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>How many receiver antennas it has.</summary>
    public int Count => receivers.Count;

    /// <summary>Entries that were left out because they are cut short or have no name.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal string? FullPath { get; }

    /// <summary>
    /// The frame, such as IGS20, of most satellites' entries, else of most receivers', else the header's; empty if none is named.
    /// Single entries may have another.
    /// </summary>
    internal string ModelFrame { get; }

    /// <summary>Reads an ANTEX 1.4 file, plain or packed.</summary>
    /// <exception cref="InputFileException">The file is missing, empty or unreadable, is not ANTEX, or has no antenna.</exception>
    public static AntennaCalibrations Load(InputSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        AntexContent content = source.Until(cancellationToken).Read(stream => AntexReader.Read(stream, source.Name, cancellationToken));
        return new AntennaCalibrations(source, content);
    }

    /// <summary>Reads an ANTEX 1.4 file, plain or packed, asynchronously.</summary>
    /// <inheritdoc cref="Load(InputSource, CancellationToken)"/>
    public static Task<AntennaCalibrations> LoadAsync(InputSource source, CancellationToken cancellationToken = default)
    {
        InputSource bridged = InputSource.Asynchronous(source, cancellationToken);
        return StreamBridge.RunAsync(() => Load(bridged, cancellationToken), cancellationToken);
    }

    /// <summary>
    /// Looks for the antenna's own calibration, then that of its type, then the same two with radome NONE. Another unit's calibration is
    /// never taken.
    /// </summary>
    /// <param name="type">The model and radome, in any case and with any number of spaces between them. No radome means NONE.</param>
    /// <param name="serialNumber">The serial number, if known.</param>
    public AntennaMatch Find(string type, string serialNumber = "")
    {
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(serialNumber);
        var name = AntennaName.Parse(type);
        string serial = serialNumber.Trim();
        if (name.Model.Trim('-') is "" or "UNKNOWN")
        {
            return new AntennaMatch("", serial, AntennaMatchKind.NotNamed);
        }

        var damage = new List<Diagnostic>();
        foreach (AntexEntry entry in receivers
            .Where(each => each.Name.Model == name.Model && (each.Name == name || each.Name.Radome == AntennaName.NoRadome))
            .Where(each => each.SerialNumber.Length == 0 || each.SerialNumber.Equals(serial, StringComparison.OrdinalIgnoreCase))
            .OrderBy(each => (each.Name == name ? 0 : 2) + (each.SerialNumber.Length > 0 ? 0 : 1)))
        {
            if (AntexEntryParser.Parse(entry, damage) is { } model)
            {
                AntennaMatchKind kind = entry.Name != name ? AntennaMatchKind.WithoutRadome
                    : entry.SerialNumber.Length > 0 ? AntennaMatchKind.Individual
                    : AntennaMatchKind.Type;
                return new AntennaMatch(name.ToString(), serial, kind)
                {
                    Model = model,
                    ModelFrame = entry.ModelFrame,
                    Diagnostics = damage,
                };
            }
        }

        return new AntennaMatch(name.ToString(), serial, AntennaMatchKind.NotFound) { Diagnostics = damage };
    }

    /// <summary>The antenna of the vehicle that had this number at this time; null if there is no sound entry.</summary>
    internal SatelliteAntenna? FindSatellite(SatelliteId satellite, GpsTime time) => satellites[satellite.Index]?.Value.At(time);

    /// <summary>A satellite's entries that were left out for a bad number or date, with file and line.</summary>
    internal IReadOnlyList<Diagnostic> DamageOf(SatelliteId satellite) => satellites[satellite.Index]?.Value.Damage ?? [];

    /// <summary>The names of the entries of a model, to tell the user what there is.</summary>
    internal IEnumerable<string> Relatives(string type) => receivers.Where(each => each.Name.Model == AntennaName.Parse(type).Model)
        .Select(each => each.SerialNumber.Length == 0 ? $"'{each.Name}'" : $"'{each.Name},{each.SerialNumber}'").Distinct();

    private static string? CommonestFrame(List<AntexEntry> entries) =>
        entries.Where(entry => entry.ModelFrame.Length > 0).GroupBy(entry => entry.ModelFrame).MaxBy(frame => frame.Count())?.Key;
}
