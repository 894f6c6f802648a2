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

    /// <summary>The records that mean in the written file what they meant in the one that was read.</summary>
    private static readonly string[] PortableLabels =
    [
        "COMMENT", "PGM / RUN BY / DATE", "MARKER NAME", "MARKER NUMBER", "MARKER TYPE", "OBSERVER / AGENCY", "REC # / TYPE / VERS", "ANT # / TYPE",
        "APPROX POSITION XYZ", "ANTENNA: DELTA H/E/N", "ANTENNA: DELTA X/Y/Z", "ANTENNA: B.SIGHT XYZ", "ANTENNA: ZERODIR AZI", "ANTENNA: ZERODIR XYZ",
        "CENTER OF MASS: XYZ", "INTERVAL", "GLONASS SLOT / FRQ #",
    ];

    public static IEnumerable<string> Header(Recording recording, RinexColumns columns, RinexTimeSystem timeSystem)
    {
        yield return Line($"     3.05           OBSERVATION DATA    {(columns.Systems is [GnssSystem only] ? only.Letter() : 'M')}", "RINEX VERSION / TYPE");
        yield return ProgramLine();
        if (recording.Events.Any(each => each.IsClockCorrected))
        {
            yield return Line(Rinex.EventClock.Comment, "COMMENT");
        }

        yield return Line("", "OBSERVER / AGENCY");
        foreach (string line in StationLines(recording.Station).Concat(columns.Systems.SelectMany(system => TypeLines(system, columns.Types(system)))))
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
        Line(Fit(station.ReceiverNumber, 20) + Fit(station.ReceiverType, 20) + Fit(station.ReceiverVersion, 20), "REC # / TYPE / VERS"),
        Line(Fit(station.AntennaNumber, 20) + Fit(station.AntennaType, 20), "ANT # / TYPE"),
        Line(Metres(station.MarkerPosition?.X ?? 0, station.MarkerPosition?.Y ?? 0, station.MarkerPosition?.Z ?? 0), "APPROX POSITION XYZ"),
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
        if (Array.Find(PortableLabels, label => line.EndsWith(label, StringComparison.Ordinal) && IsLabelColumn(line[..^label.Length])) is { } portable)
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

    private static bool IsLabelColumn(string before) => before.Length == LabelColumn || Encoding.UTF8.GetByteCount(before) == LabelColumn;

    private static IEnumerable<string> TypeLines(GnssSystem system, IReadOnlyList<string> types) => types.Chunk(TypesPerLine).Select((chunk, index) =>
        Line((index == 0 ? Invariant($"{system.Letter()}  {types.Count,3} ") : "       ") + string.Join(' ', chunk), "SYS / # / OBS TYPES"));

    private static IEnumerable<string> SlotLines(IReadOnlyDictionary<int, int> channels) => channels.OrderBy(slot => slot.Key)
        .Select(slot => Invariant($"R{slot.Key:00} {slot.Value,2} ")).Chunk(SlotsPerLine).DefaultIfEmpty([])
        .Select((chunk, index) => Line((index == 0 ? Invariant($"{channels.Count,3} ") : "    ") + string.Concat(chunk), "GLONASS SLOT / FRQ #"));

    private static string Time(GpsTime time, RinexTimeSystem timeSystem)
    {
        DateTime at = timeSystem.Tag(time);
        return Invariant($"{at.Year,6}{at.Month,6}{at.Day,6}{at.Hour,6}{at.Minute,6}{at.Second,5}.{at.Ticks % TimeSpan.TicksPerSecond:0000000}     {timeSystem.Name}");
    }

    private static string Metres(params ReadOnlySpan<double> values)
    {
        const int Width = 14;
        Span<byte> text = stackalloc byte[Width * values.Length];
        text.Fill((byte)' ');
        for (int i = 0; i < values.Length; i++)
        {
            RinexColumns.Number(values[i], 4, text.Slice(Width * i, Width));
        }

        return Encoding.ASCII.GetString(text);
    }

    public static string ProgramLine() =>
        Line(Invariant($"{Fit($"GnssDgps {typeof(RinexHeaderLines).Assembly.GetName().Version?.ToString(3)}", 40)}{DateTime.UtcNow:yyyyMMdd HHmmss} UTC"), "PGM / RUN BY / DATE");

    public static string Line(string content, string label) => Fit(content, LabelColumn) + label;

    /// <summary>Text cut or padded to a width, with a blank for anything that a program might take for a line end.</summary>
    private static string Fit(string text, int width)
    {
        text = string.Concat(text[..FittingLength(text, width)].Select(character => char.IsControl(character) || character is '\u2028' or '\u2029' ? ' ' : character));
        return text + new string(' ', width - Encoding.UTF8.GetByteCount(text));
    }

    private static int FittingLength(string text, int width)
    {
        System.Text.Unicode.Utf8.FromUtf16(text, stackalloc byte[width], out int characters, out _);
        return characters;
    }
}
