using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Timing;

namespace GnssDgps.Photos;

/// <summary>One line of a mark file.</summary>
/// <param name="Time">The exposure in GPS time; null where the line is damaged.</param>
/// <param name="AntennaToCamera">From the antenna to the camera at that instant, in metres.</param>
public readonly record struct CameraMark(
    [property: JsonRequired] GpsTime? Time,
    [property: JsonRequired] Enu AntennaToCamera)
{
    /// <summary>Column 1, which DJI also puts in the image's name; null where it is not known.</summary>
    internal int? Number { get; init; }

    /// <summary>The path or name of the mark file, which stands for the flight; null where it is not known.</summary>
    internal string? File { get; init; }

    /// <summary>Whether the time and the offset are the same, wherever the marks were read.</summary>
    public bool Equals(CameraMark other) => Time == other.Time && AntennaToCamera == other.AntennaToCamera;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, AntennaToCamera);
}

/// <summary>The exposures in a DJI <c>.MRK</c> file, or in those of several flights.</summary>
public sealed class MarkFile
{
    private const double LongestOffsetMm = 100_000;
    private const string Separators = " \t,\"";

    private MarkFile(IReadOnlyList<CameraMark> marks, IReadOnlyList<Diagnostic> warnings)
    {
        Marks = marks;
        Diagnostics = warnings;
    }

    /// <summary>One mark per line that is not blank, damaged or not, in the order of the file.</summary>
    public IReadOnlyList<CameraMark> Marks { get; }

    /// <summary>The damaged lines.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>Reads a file or stream.</summary>
    /// <exception cref="InputFileException">It is missing, empty or unreadable, or no line of it is a mark.</exception>
    public static MarkFile Read(InputSource source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        List<CameraMark> marks = [];
        List<long> damaged = [];
        long number = 0;
        string text = source.Until(cancellationToken).Read(stream => ReadText(stream, source.Name, cancellationToken));
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            cancellationToken.ThrowIfCancellationRequested();
            InputLimits.Marks.Check(++number, source.Name);
            if (!line.IsWhiteSpace())
            {
                marks.Add(Parse(line) with { Number = NumberOf(line), File = source.Name });
                if (marks[^1].Time is null)
                {
                    damaged.Add(number);
                }
            }
        }

        if (damaged.Count == marks.Count)
        {
            throw marks.Count == 0
                ? new InputFileException(ErrorCode.EmptyFile, source.Name, null, "The file has no marks.")
                : new InputFileException(
                    ErrorCode.UnknownFormat,
                    source.Name,
                    damaged[0],
                    "This is not a DJI .MRK file: no line has a number, GPS seconds, [week] and N, E and V offsets.");
        }

        const string Cause = "A mark's time or offsets cannot be read, so its row has no position. Damaged lines";
        return new MarkFile(
            marks,
            Listing.Warn(DiagnosticCode.DamagedRecord, Cause, damaged.Select(Listing.Number), source.Name, damaged.FirstOrDefault()));
    }

    /// <summary>Reads the files of several flights, and puts the flights in time order. A copy of another file adds nothing.</summary>
    /// <exception cref="InputFileException">One is missing, empty or unreadable, or no line of it is a mark.</exception>
    public static MarkFile Read(IEnumerable<string> paths, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(paths);
        List<MarkFile> files = [];
        foreach (string path in paths)
        {
            MarkFile file = Read(InputSource.FromFile(path), cancellationToken);
            if (!files.Exists(other => other.Marks.SequenceEqual(file.Marks)))
            {
                files.Add(file);
            }
        }

        MarkFile[] flights = [.. files.OrderBy(file => file.Marks.First(mark => mark.Time is not null).Time)];
        return new MarkFile([.. flights.SelectMany(file => file.Marks)], [.. flights.SelectMany(file => file.Diagnostics)]);
    }

    /// <summary>Reads a file or stream, asynchronously.</summary>
    /// <inheritdoc cref="Read(InputSource, CancellationToken)"/>
    public static Task<MarkFile> ReadAsync(InputSource source, CancellationToken cancellationToken = default)
    {
        InputSource bridged = InputSource.Asynchronous(source, cancellationToken);
        return StreamBridge.RunAsync(() => Read(bridged, cancellationToken), cancellationToken);
    }

    /// <summary>How many marks there are.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Marks.Count} marks, {Marks.Count(mark => mark.Time is null)} damaged");

    /// <summary>Whether a line among a file's first bytes is a mark. The first marks may have no time, so give a few kilobytes.</summary>
    internal static bool Recognises(ReadOnlySpan<byte> head)
    {
        foreach (ReadOnlySpan<char> line in Encoding.UTF8.GetString(head).AsSpan().TrimStart('\uFEFF').EnumerateLines())
        {
            if (Parse(line).Time is not null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The number of a mark, which holds even where the drone had no time for it.</summary>
    private static int? NumberOf(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> text = line.TrimStart(Separators);
        int length = text.IndexOfAny(Separators);
        return length > 0 && int.TryParse(text[..length], NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
    }

    private static string ReadText(Stream stream, string name, CancellationToken cancellationToken)
    {
        using var reader = new StreamReader(new InputBuffer(stream, cancellationToken));
        var text = new StringBuilder();
        Span<char> block = stackalloc char[4096];
        for (int count; (count = reader.Read(block)) > 0;)
        {
            InputLimits.MarkCharacters.Check(text.Append(block[..count]).Length, name);
        }

        return text.ToString();
    }

    /// <summary>
    /// The fields are a count, seconds of week, [week], then millimetres north, east and down, each with its letter. The drone's own
    /// position follows and is not used.
    /// </summary>
    private static CameraMark Parse(ReadOnlySpan<char> line)
    {
        Span<Range> fields = stackalloc Range[10];
        bool labelled = line.SplitAny(fields, Separators, StringSplitOptions.RemoveEmptyEntries) >= 9
            && line[fields[4]] is "N" && line[fields[6]] is "E" && line[fields[8]] is "V"
            && line.IndexOf('[') == line.LastIndexOf('[');
        return labelled
            && TryNumber(line[fields[0]], 0, int.MaxValue, out _)
            && TryNumber(line[fields[1]], 0, GpsTime.SecondsPerWeek, out double seconds)
            && line[fields[2]] is ['[', .. var digits, ']']
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int week)
            && week is > 0 and < 10_000
            && TryOffset(line[fields[3]], out double northMm)
            && TryOffset(line[fields[5]], out double eastMm)
            && TryOffset(line[fields[7]], out double downMm)
            ? new CameraMark(GpsTime.FromWeek(week, seconds), new Enu(eastMm / 1000, northMm / 1000, -downMm / 1000))
            : default;
    }

    private static bool TryOffset(ReadOnlySpan<char> text, out double millimetres) =>
        TryNumber(text, -LongestOffsetMm, LongestOffsetMm, out millimetres);

    private static bool TryNumber(ReadOnlySpan<char> text, double least, double most, out double value) =>
        double.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value)
            && value >= least
            && value <= most;
}
