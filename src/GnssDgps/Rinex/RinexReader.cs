using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Rinex;

/// <summary>Reads a RINEX 2, 3 or 4 file, or several joined end to end, each under its own header.</summary>
internal sealed class RinexReader
{
    private readonly LineReader lines;
    private readonly Work work;
    private readonly ReadingLog log;
    private readonly RecordingBuilder recording;
    private readonly List<NavigationData> navigation = [];
    private readonly int[] impossibleBySystem = new int[GnssSystems.Count];
    private readonly GeoRecords geos = new();
    private int ephemerisCount;
    private double? firstVersion;
    private InputFileException? firstRefusal;

    private RinexReader(LineReader lines, string name, Work work)
    {
        this.lines = lines;
        this.work = work;
        log = new ReadingLog(name);
        recording = new RecordingBuilder(log);
    }

    /// <summary>Reads from the current line to the end.</summary>
    public static RinexContent Read(LineReader lines, string name, Work work)
    {
        var reader = new RinexReader(lines, name, work);
        reader.ReadParts();
        return reader.Finish(lines.Input.Fault);
    }

    private void ReadParts()
    {
        for (; !lines.AtEnd && !VersionLine.Begins(lines.Current); lines.Advance())
        {
            if (!lines.Current.IsBlank())
            {
                log.Unused(lines.Number, "line before the header");
            }
        }

        for (int headers = 1; !lines.AtEnd; headers++)
        {
            long first = lines.Number;
            InputLimits.Headers.Check(headers, log.File, first);
            try
            {
                ReadPart();
            }
            catch (InputFileException refusal) when (refusal.Code is ErrorCode.InvalidHeader or ErrorCode.WrongKindOfFile)
            {
                // One bad header among joined files costs only its own records.
                firstRefusal ??= refusal;
                string cause = refusal.Message[Diagnostic.Locate(refusal.File, refusal.Line, "").Length..];
                DiagnosticCode code = lines.AtEnd ? DiagnosticCode.TruncatedFile : DiagnosticCode.DamagedRecord;
                log.Add(code, refusal.Line, $"{cause} All under this header was left out.");
                while (!lines.AtEnd && (lines.Number == first || !VersionLine.Begins(lines.Current)))
                {
                    lines.Advance();
                }
            }
        }
    }

    private void ReadPart()
    {
        if (!VersionLine.TryParse(lines.Current, out VersionLine version))
        {
            throw new InputFileException(ErrorCode.InvalidHeader, log.File, lines.Number,
                $"The line states no RINEX version from 2 to 4 and file type: {Quotation.Of(lines.Current)}.");
        }

        ReadOnlySpan<byte> before = lines.Current[..Math.Max(0, lines.Current.IndexOf(VersionLine.Label) - LabelColumn)];
        if (firstVersion is not null && !before.IsBlank() && !before.SequenceEqual(TextEncodings.Utf8Mark))
        {
            log.Add(DiagnosticCode.TruncatedFile, lines.Number, "A header begins in mid-line, so the file before it was cut off", before);
        }

        if (version.FileType == 'O')
        {
            var header = new ObservationHeader(version, log, recording.GlonassChannels);
            header.Read(lines);
            ObservationReader.For(lines, header, log).Read(recording, work);
        }
        else if (version.FileType == 'N')
        {
            var header = new NavigationHeader(version, log);
            header.Read(lines);
            navigation.Add(new NavigationReader(lines, header, log, impossibleBySystem, geos).Read(ephemerisCount));
            ephemerisCount += navigation[^1].Ephemerides.Count;
        }
        else
        {
            string kind = version.FileType switch { 'M' => "weather data", 'C' => "clock data", _ => $"type {version.FileType}" };
            string advice = version.FileType is 'M' or 'C' ? " Give it with --products." : "";
            throw new InputFileException(ErrorCode.WrongKindOfFile, log.File, lines.Number,
                $"This is a RINEX file of {kind}, not of observations or navigation data.{advice}");
        }

        firstVersion ??= version.Version;
    }

    private RinexContent Finish(InvalidDataException? fault)
    {
        Diagnostic? damage = log.First(DiagnosticCode.DamagedRecord) ?? log.First(DiagnosticCode.TruncatedFile);
        NavigationData? pooled = navigation.Count == 0 ? null : NavigationData.Merge(navigation);

        // A file of SBAS records among a day's navigation files is of no use, but is not wrong.
        bool hasOnlyUnused = geos.Count > 0 || (damage is null && log.First(DiagnosticCode.UnusedRecords) is not null);
        bool hasNavigation = pooled is not null && (pooled.Ephemerides.Count > 0 || (recording.IsEmpty && hasOnlyUnused));
        if (recording.IsEmpty && !hasNavigation)
        {
            throw NothingRead(fault, damage);
        }

        if (fault is not null)
        {
            log.Restate(DiagnosticCode.TruncatedFile, lines.Number,
                $"The file cannot be unpacked beyond this line; the whole records before it were kept. {fault.Message}");
        }

        Recording? observations = recording.IsEmpty ? null : recording.Build();
        return new RinexContent(firstVersion?.ToString("0.00", CultureInfo.InvariantCulture), impossibleBySystem)
        {
            Geos = geos,
            Observations = observations,
            Navigation = hasNavigation && pooled is not null ? WithDiagnostics(pooled) : null,
        };
    }

    private NavigationData WithDiagnostics(NavigationData pooled) => new(log.File, pooled.Ephemerides)
    {
        Klobuchar = pooled.Klobuchar,
        LeapSeconds = pooled.LeapSeconds,
        Diagnostics = log.ToDiagnostics(),
    };

    /// <summary>The error for a file that gave no record. It names the deepest cause: the packing, the header, or the records.</summary>
    private InputFileException NothingRead(InvalidDataException? fault, Diagnostic? damage)
    {
        if (fault is not null)
        {
            return new(ErrorCode.FileUnreadable, log.File, null, $"The file cannot be unpacked: {fault.Message}", fault);
        }

        if (firstRefusal is not null)
        {
            return firstRefusal;
        }

        if (damage is not null)
        {
            return new(ErrorCode.FileUnreadable, log.File, damage.Line, $"No record can be read. {damage.Message}");
        }

        string records = navigation.Count == 0 ? "observations" : "navigation records";
        return new(ErrorCode.EmptyFile, log.File, null, $"The file is empty but for its header: it has no {records}.");
    }
}
