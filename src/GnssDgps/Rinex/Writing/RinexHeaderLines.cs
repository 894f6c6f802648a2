using System.Text;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Rinex.Writing;

/// <summary>The lines of a RINEX 3.05 observation header. Columns are counted in bytes of UTF-8, as most programs count them.</summary>
internal static class RinexHeaderLines
{
    private const int TypesPerLine = 13;
    private const int SlotsPerLine = 8;

    /// <summary>The width of a name, such as a receiver's type, A20.</summary>
    private const int NameWidth = 20;

    /// <summary>The records that mean in the written file what they meant in the one that was read.</summary>
    private static readonly string[] PortableLabels =
    [
        "COMMENT", "PGM / RUN BY / DATE", "MARKER NAME", "MARKER NUMBER", "MARKER TYPE", "OBSERVER / AGENCY", "REC # / TYPE / VERS",
        "ANT # / TYPE", "APPROX POSITION XYZ", "ANTENNA: DELTA H/E/N", "ANTENNA: DELTA X/Y/Z", "ANTENNA: B.SIGHT XYZ",
        "ANTENNA: ZERODIR AZI", "ANTENNA: ZERODIR XYZ", "CENTER OF MASS: XYZ", "INTERVAL", "GLONASS SLOT / FRQ #",
    ];

    public static IEnumerable<string> Header(Recording recording, RinexColumns columns, RinexTimeSystem timeSystem)
    {
        char systemLetter = columns.Systems is [GnssSystem only] ? only.Letter() : 'M';
        yield return Line($"     3.05           OBSERVATION DATA    {systemLetter}", "RINEX VERSION / TYPE");
        yield return ProgramLine();
        if (recording.Events.Any(each => each.IsClockCorrected))
        {
            yield return Line(Rinex.EventClock.Comment, "COMMENT");
        }

        yield return Line("", "OBSERVER / AGENCY");
        IEnumerable<string> typeLines = columns.Systems.SelectMany(system => TypeLines(system, columns.Types(system)));
        foreach (string line in StationLines(recording.Station).Concat(typeLines))
        {
            yield return line;
        }

        if (recording.Epochs.Any(epoch => epoch.ReceiverClockOffsetS is not null || epoch.IsClockOffsetApplied))
        {
            yield return ClockOffsetLine(recording.Epochs[0].IsClockOffsetApplied);
        }

        if (recording.Epochs.Count > 0)
        {
            yield return Line(Time(recording.Epochs[0].Time, timeSystem), "TIME OF FIRST OBS");
            yield return Line(Time(recording.Epochs[^1].Time, timeSystem), "TIME OF LAST OBS");
        }

        // Phases are as they were read; blank fields say that the shifts and biases are not known.
        foreach (GnssSystem system in columns.Systems)
        {
            yield return Line($"{system.Letter()}", "SYS / PHASE SHIFT");
        }

        if (columns.Systems.Contains(GnssSystem.Glonass))
        {
            foreach (string line in SlotLines(recording.GlonassChannels))
            {
                yield return line;
            }

            yield return Line("", "GLONASS COD/PHS/BIS");
        }

        if (recording.LeapSeconds.StatedSeconds is int leapSeconds)
        {
            yield return Line(Invariant($"{leapSeconds,6}"), "LEAP SECONDS");
        }

        yield return Line("", "END OF HEADER");
    }

    public static string[] StationLines(Station station) =>
    [
        Line(station.MarkerName, "MARKER NAME"),
        Line(Names(station.ReceiverNumber, station.ReceiverType, station.ReceiverVersion), "REC # / TYPE / VERS"),
        Line(Names(station.AntennaNumber, station.AntennaType), "ANT # / TYPE"),
        Line(station.MarkerPosition is { } marker ? Metres(marker.X, marker.Y, marker.Z) : Metres(0, 0, 0), "APPROX POSITION XYZ"),
        Line(Metres(station.AntennaOffset.Up, station.AntennaOffset.East, station.AntennaOffset.North), "ANTENNA: DELTA H/E/N"),
        .. StationCommentLines(station),
    ];

    public static string ClockOffsetLine(bool isApplied) => Line(isApplied ? "     1" : "     0", "RCV CLOCK OFFS APPL");

    /// <summary>
    /// An event's line as it may stand in the new file. Free text becomes comments, and so do records such as observation types
    /// and scale factors, which would now mislead.
    /// </summary>
    public static IEnumerable<string> EventLines(string line)
    {
        line = line.TrimEnd();
        if (Array.Find(PortableLabels, label => HasLabel(line, label)) is { } portable)
        {
            return [Line(line[..^portable.Length], portable)];
        }

        var comments = new List<string>();
        do
        {
            int length = FittingLength(line, LabelColumn);
            comments.Add(Line(line[..length], "COMMENT"));
            line = line[length..];
        }
        while (line.Length > 0);
        return comments;
    }

    /// <summary>The label of a line made here.</summary>
    public static string LabelOf(string line) => line[FittingLength(line, LabelColumn)..];

    private static IEnumerable<string> StationCommentLines(Station station)
    {
        if (station.StatesAntennaPosition && station.MarkerPosition?.Offset(station.AntennaOffset) is { } antenna)
        {
            yield return Line(StationComments.AntennaAt + Metres(antenna.X, antenna.Y, antenna.Z), "COMMENT");
        }

        if (station.MayBeAnothers)
        {
            yield return Line(StationComments.MayBeAnothers, "COMMENT");
        }
    }

    /// <summary>Whether a line ends in a label that stands in its column, counted in characters or in bytes.</summary>
    private static bool HasLabel(string line, string label)
    {
        if (!line.EndsWith(label, StringComparison.Ordinal))
        {
            return false;
        }

        string content = line[..^label.Length];
        return content.Length == LabelColumn || Encoding.UTF8.GetByteCount(content) == LabelColumn;
    }

    private static IEnumerable<string> TypeLines(GnssSystem system, IReadOnlyList<string> types)
    {
        string opening = Invariant($"{system.Letter()}  {types.Count,3} ");
        foreach (string[] chunk in types.Chunk(TypesPerLine))
        {
            yield return Line(opening + string.Join(' ', chunk), "SYS / # / OBS TYPES");
            opening = "       ";
        }
    }

    private static IEnumerable<string> SlotLines(IReadOnlyDictionary<int, int> channels)
    {
        IEnumerable<string> slots = channels.OrderBy(slot => slot.Key).Select(slot => Invariant($"R{slot.Key:00} {slot.Value,2} "));
        string opening = Invariant($"{channels.Count,3} ");
        foreach (string[] chunk in slots.Chunk(SlotsPerLine).DefaultIfEmpty([]))
        {
            yield return Line(opening + string.Concat(chunk), "GLONASS SLOT / FRQ #");
            opening = "    ";
        }
    }

    private static string Names(params string[] names) => string.Concat(names.Select(name => Fit(name, NameWidth)));

    private static string Time(GpsTime time, RinexTimeSystem timeSystem)
    {
        DateTime at = timeSystem.Tag(time);
        string seconds = Invariant($"{at.Second,5}.{at.Ticks % TimeSpan.TicksPerSecond:0000000}");
        return Invariant($"{at.Year,6}{at.Month,6}{at.Day,6}{at.Hour,6}{at.Minute,6}{seconds}     {timeSystem.Name}");
    }

    private static string Metres(params ReadOnlySpan<double> values)
    {
        const int Width = 14;
        const int Decimals = 4;
        Span<byte> text = stackalloc byte[Width * values.Length];
        text.Fill((byte)' ');
        for (int i = 0; i < values.Length; i++)
        {
            RinexColumns.Number(values[i], Decimals, text.Slice(Width * i, Width));
        }

        return Encoding.ASCII.GetString(text);
    }

    public static string ProgramLine()
    {
        string? version = typeof(RinexHeaderLines).Assembly.GetName().Version?.ToString(3);
        string program = Fit($"GnssDgps {version}", 2 * NameWidth);
        return Line(Invariant($"{program}{DateTime.UtcNow:yyyyMMdd HHmmss} UTC"), "PGM / RUN BY / DATE");
    }

    public static string Line(string content, string label) => Fit(content, LabelColumn) + label;

    /// <summary>Text cut or padded to a width, with a blank for anything that a program might take for a line end.</summary>
    private static string Fit(string text, int width)
    {
        string fitting = text[..FittingLength(text, width)];
        string safe = string.Concat(fitting.Select(character => MayEndLine(character) ? ' ' : character));
        return safe + new string(' ', width - Encoding.UTF8.GetByteCount(safe));
    }

    private static bool MayEndLine(char character) => char.IsControl(character) || character is '\u2028' or '\u2029';

    private static int FittingLength(string text, int width)
    {
        System.Text.Unicode.Utf8.FromUtf16(text, stackalloc byte[width], out int characters, out _);
        return characters;
    }
}
