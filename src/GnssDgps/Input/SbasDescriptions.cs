using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Products;
using GnssDgps.Rinex;

namespace GnssDgps.Input;

/// <summary>Describes the data of SBAS satellites in the way that precise products are described.</summary>
internal static class SbasDescriptions
{
    /// <summary>RINEX numbers an SBAS satellite by its PRN less this.</summary>
    private const int PrnOffset = 100;

    /// <summary>Null if the file has no ephemeris of a GEO.</summary>
    public static ProductFile? OfEphemerides(string name, RinexContent content) => content.Geos.Count == 0
        ? null
        : new ProductFile(name, ProductKind.GeoNavigation, "RINEX")
        {
            Version = content.Version,
            First = content.Geos.First,
            Last = content.Geos.Last,
            RecordCount = content.Geos.Count,
            Satellites = [.. content.Geos.Satellites],
        };

    /// <summary>Reads a text file of SBAS messages to its end.</summary>
    /// <exception cref="InputFileException">No message is sound.</exception>
    public static ProductFile OfText(InputBuffer input, string name)
    {
        var log = new ReadingLog(name);
        List<SbasMessage> messages = [];
        string format = SbasFile.Read(input, log, messages);
        Diagnostic[] notes = log.ToDiagnostics();
        if (OfMessages(name, format, messages) is { } description)
        {
            return description with { Diagnostics = notes };
        }

        string found = string.Concat(notes.Select(note => $" {note.Message}"));
        throw new InputFileException(
            ErrorCode.EmptyFile, name, notes.FirstOrDefault()?.Line, $"The file holds no sound SBAS L1 message.{found}");
    }

    /// <summary>Null if there are no messages.</summary>
    public static ProductFile? OfMessages(string name, string format, IEnumerable<SbasMessage> messages)
    {
        SbasMessage[] pooled = SbasMessage.Pool(messages);
        IEnumerable<int> prns = pooled.Select(message => message.Prn).Where(prn => prn != SbasFile.UnnamedPrn).Distinct().Order();
        return pooled.Length == 0 ? null : new ProductFile(name, ProductKind.SbasMessages, format)
        {
            First = pooled[0].Start,
            Last = pooled[^1].Start,
            RecordCount = pooled.Length,
            Satellites = [.. prns.Select(prn => new SatelliteId(GnssSystem.Sbas, prn - PrnOffset))],
        };
    }
}
