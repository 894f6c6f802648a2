using GnssDgps.Diagnostics;
using GnssDgps.Input;

namespace GnssDgps.Antennas;

/// <summary>The receiver antennas of an ANTEX file. An entry's numbers are read when it is looked for. Immutable and safe to share between threads.</summary>
public sealed class AntennaCalibrations
{
    private readonly List<AntexEntry> entries;

    private AntennaCalibrations(InputSource source, List<AntexEntry> entries, Diagnostic[] diagnostics) =>
        (Name, FullPath, this.entries, Diagnostics) = (source.Name, source.FullPath, entries, diagnostics);

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>How many receiver antennas it has.</summary>
    public int Count => entries.Count;

    /// <summary>Entries that were left out because they are cut short or have no name.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal string? FullPath { get; }

    /// <summary>Reads an ANTEX 1.4 file, plain or packed. Satellites' antennas are skipped.</summary>
    /// <exception cref="InputFileException">The file is missing, empty or unreadable, is not ANTEX, or has no receiver antenna.</exception>
    public static AntennaCalibrations Load(InputSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        (List<AntexEntry> entries, Diagnostic[] diagnostics) =
            source.Until(cancellationToken).Read(stream => AntexReader.Read(stream, source.Name, cancellationToken));
        return new AntennaCalibrations(source, entries, diagnostics);
    }

    /// <summary>Looks for the antenna's own calibration, then that of its type, then the same two with radome NONE. Another unit's calibration is never taken.</summary>
    /// <param name="type">The model and radome, in any case and with any number of spaces between them. No radome means NONE.</param>
    /// <param name="serialNumber">The serial number, if known.</param>
    public AntennaMatch Find(string type, string serialNumber = "")
    {
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(serialNumber);
        (AntennaName name, string serial) = (AntennaName.Parse(type), serialNumber.Trim());
        if (name.Model.Trim('-') is "" or "UNKNOWN")
        {
            return new AntennaMatch("", serial, AntennaMatchKind.NotNamed);
        }

        var damage = new List<Diagnostic>();
        foreach (AntexEntry entry in entries
            .Where(each => each.Name.Model == name.Model && (each.Name == name || each.Name.Radome == AntennaName.NoRadome))
            .Where(each => each.SerialNumber.Length == 0 || each.SerialNumber.Equals(serial, StringComparison.OrdinalIgnoreCase))
            .OrderBy(each => (each.Name == name ? 0 : 2) + (each.SerialNumber.Length > 0 ? 0 : 1)))
        {
            if (AntexEntryParser.Parse(entry, damage) is { } model)
            {
                AntennaMatchKind kind = entry.Name != name ? AntennaMatchKind.WithoutRadome : entry.SerialNumber.Length > 0 ? AntennaMatchKind.Individual : AntennaMatchKind.Type;
                return new AntennaMatch(name.ToString(), serial, kind) { Model = model, Diagnostics = damage };
            }
        }

        return new AntennaMatch(name.ToString(), serial, AntennaMatchKind.NotFound) { Diagnostics = damage };
    }

    /// <summary>The names of the entries of a model, to tell the user what there is.</summary>
    internal IEnumerable<string> Relatives(string type) => entries.Where(each => each.Name.Model == AntennaName.Parse(type).Model)
        .Select(each => each.SerialNumber.Length == 0 ? $"'{each.Name}'" : $"'{each.Name},{each.SerialNumber}'").Distinct();
}
