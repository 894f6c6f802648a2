using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using GnssDgps.Timing;

namespace GnssDgps.Rinex;

/// <summary>
/// Reads the navigation records under one header. A record is a line that names a satellite and the indented lines after it.
/// </summary>
internal sealed class NavigationReader(LineReader lines, NavigationHeader header, ReadingLog log, int[] impossibleBySystem, GeoRecords geos)
{
    private const int FieldWidth = 19;

    /// <summary>Some RINEX 2 files, such as the Stanford GPS Lab's merged ones, have one more blank before each field.</summary>
    private const int WideFieldWidth = 20;

    private const int FieldsPerLine = 4;
    private const int KeplerLines = 8;
    private const int GlonassLines = 4;

    /// <summary>The columns before a line's first field. RINEX 2 leaves the system's letter out, and so has one fewer.</summary>
    private const int Indent = 4;
    private const int Version2Indent = 3;

    private static readonly Shape KeplerShape = new(KeplerLines, KeplerLines, 0b0000_0010_0001_1111_1111_1111_1110_0110);
    private static readonly Shape GlonassShape = new(GlonassLines, GlonassLines, 0b0011_1011_0011_0010);
    private static readonly Shape GeoShape = new(GlonassLines, GlonassLines, 0b0001_0001_0001_0000);
    private static readonly Shape KlobucharShape = new(3, 3, 0b0001_1111_1110);

    /// <summary>The record's fields by line and place; the time tag takes the first.</summary>
    private readonly double[] fields = new double[KeplerLines * FieldsPerLine];
    private readonly List<Ephemeris> ephemerides = [];
    private int earlierCount;
    private KlobucharParameters? klobuchar = header.Klobuchar;
    private LeapSeconds leapSeconds;
    private bool hasWideFields;

    private bool AtContinuation => !lines.AtEnd && lines.Current.Field(0, 3).IsBlank() && !VersionLine.Begins(lines.Current);

    /// <summary>
    /// Reads to the end of the file or to the next header; the headers before it had <paramref name="earlier"/> ephemerides.
    /// </summary>
    public NavigationData Read(int earlier)
    {
        earlierCount = earlier;
        while (!lines.AtEnd && !VersionLine.Begins(lines.Current))
        {
            if (lines.Current.IsBlank())
            {
                lines.Advance();
            }
            else if (lines.Current[0] == '>')
            {
                ReadAnnouncedRecord();
            }
            else
            {
                ReadEphemeris();
            }
        }

        return new NavigationData(log.File, ephemerides) { Klobuchar = klobuchar, LeapSeconds = leapSeconds };
    }

    /// <summary>A field must fill its columns or end in a whole exponent; otherwise it was cut short, which changes its value.</summary>
    private static bool TryField(ReadOnlySpan<byte> field, bool mayBeBlank, out double value)
    {
        ReadOnlySpan<byte> text = field.TrimEnd((byte)' ');
        return field.TryNumber(out value)
            ? text.Length == FieldWidth || text is [.., (byte)'+' or (byte)'-', _, _]
            : mayBeBlank && field.IsBlank();
    }

    /// <summary>A blank, and then a number such as -1.234567890123E-04.</summary>
    private static bool IsWideField(ReadOnlySpan<byte> line, int column) =>
        line.Field(column, WideFieldWidth) is { Length: WideFieldWidth }
            and [(byte)' ', _, _, (byte)'.', .., (byte)'E' or (byte)'D', _, _, _];

    /// <summary>RINEX 4 puts a line such as "> EPH G01 LNAV" before each record.</summary>
    private void ReadAnnouncedRecord()
    {
        ReadOnlySpan<byte> line = lines.Current;
        if (line.Length < 12
            || line.Field(2, 3).ContainsAnyExceptInRange((byte)'A', (byte)'Z')
            || !char.IsAsciiLetterUpper(line.At(6))
            || line.ContainsAnyExceptInRange((byte)' ', (byte)'Z'))
        {
            Reject();
            SkipToAnnouncement();
            return;
        }

        string kind = $"{Encoding.ASCII.GetString(line.Field(2, 5))} {Encoding.ASCII.GetString(line.Field(10, 4).TrimEnd((byte)' '))}";
        long first = lines.Number;
        lines.Advance();
        if (kind is "EPH G LNAV" or "EPH J LNAV" or "EPH E INAV" or "EPH E FNAV"
            or "EPH C D1" or "EPH C D2" or "EPH R FDMA" or "EPH S SBAS")
        {
            if (lines.AtEnd)
            {
                ReportCutOff(first);
            }
        }
        else if (kind != "ION G LNAV")
        {
            log.Unused(first, kind);
            SkipToAnnouncement();
        }
        else if (TryReadFields(Indent, KlobucharShape))
        {
            klobuchar ??= NavigationHeader.ToKlobuchar(fields.AsSpan(1, 8));
        }
    }

    private void ReadEphemeris()
    {
        ReadOnlySpan<byte> line = lines.Current;
        long first = lines.Number;

        bool lacksLetter = header.Version.IsVersion2 && !char.IsAsciiLetter(line.At(0));
        int indent = lacksLetter ? Version2Indent : Indent;
        ReadOnlySpan<byte> name = lacksLetter ? [(byte)' ', (byte)line.At(0), (byte)line.At(1)] : line;
        ReadOnlySpan<byte> tag = line.Field(indent - 1, FieldWidth + 1);
        char unnamed = header.Version.System is ' ' or 'M' ? 'G' : header.Version.System;
        if (!name.TrySatellite(unnamed, out SatelliteId satellite)
            || !Fields.TryTakeTime(ref tag, out GpsTime reading))
        {
            Reject();
            SkipContinuations();
            return;
        }

        leapSeconds = header.LeapSecondsAt(reading);
        if (satellite.System == GnssSystem.Sbas)
        {
            if (TryReadFields(indent, GeoShape))
            {
                log.Unused(first, "SBAS ephemeris");
                geos.Add(satellite, reading);
            }

            return;
        }

        if (satellite.System == GnssSystem.NavIC)
        {
            log.Unused(first, $"{satellite.System.Name()} ephemeris");
            lines.Advance();
            SkipContinuations();
            return;
        }

        // RINEX 3.05 gave GLONASS a fifth line, which not every writer of that version adds.
        bool glonass = satellite.System == GnssSystem.Glonass;
        Shape glonassShape = header.Version.Version > 3.045 ? GlonassShape with { MostLines = GlonassLines + 1 } : GlonassShape;
        if (!TryReadFields(indent, glonass ? glonassShape : KeplerShape))
        {
            return;
        }

        if (glonass)
        {
            GlonassFields state = NavigationRecords.ToGlonass(fields);
            if (Admit(satellite, state.FindImpossible(), first))
            {
                ephemerides.Add(state.ToEphemeris(satellite, reading, leapSeconds));
            }
        }
        else
        {
            KeplerFields elements = NavigationRecords.ToKepler(satellite.System, fields);
            if (Admit(satellite, elements.FindImpossible(), first))
            {
                ephemerides.Add(elements.ToEphemeris(satellite, reading));
            }
        }
    }

    private bool Admit(SatelliteId satellite, string? impossibleField, long line)
    {
        if (impossibleField is not null)
        {
            log.Add(DiagnosticCode.DamagedRecord, line,
                $"The ephemeris of {satellite} has an impossible {impossibleField} and was left out.");
            impossibleBySystem[(int)satellite.System]++;
            return false;
        }

        InputLimits.Ephemerides.Check(earlierCount + ephemerides.Count + 1, log.File, line);
        return true;
    }

    /// <summary>Reads the record that begins on this line into <see cref="fields"/>, and moves past it even if it is damaged.</summary>
    private bool TryReadFields(int indent, Shape shape)
    {
        long first = lines.Number;
        int count = 0;
        fields[NavigationRecords.GlonassGroupDelayPlace] = double.NaN;
        for (; count < shape.MostLines && (count == 0 || AtContinuation); lines.Advance())
        {
            ReadOnlySpan<byte> line = lines.Current;
            if (count > 0 && line.IsBlank())
            {
                continue;
            }

            // One wide field may be a stray blank, but two in a row are the file's layout.
            int firstPlace = count == 0 ? 1 : 0;
            int column = indent + (firstPlace * FieldWidth);
            hasWideFields |= header.Version.IsVersion2 && IsWideField(line, column) && IsWideField(line, column + WideFieldWidth);
            for (int place = firstPlace; place < FieldsPerLine; place++)
            {
                int index = (count * FieldsPerLine) + place;
                column += hasWideFields && IsWideField(line, column) ? WideFieldWidth - FieldWidth : 0;
                ReadOnlySpan<byte> field = line.Field(column, FieldWidth);
                column += FieldWidth;

                // A blank is zero, except for GLONASS's group delay, which stays unknown.
                if (index == NavigationRecords.GlonassGroupDelayPlace && shape.LeastLines == GlonassLines && field.IsBlank())
                {
                    continue;
                }

                if (!TryField(field, mayBeBlank: ((shape.Required >> index) & 1) == 0, out fields[index]))
                {
                    Reject();
                    SkipContinuations();
                    return false;
                }
            }

            count++;
        }

        long next = lines.Number;
        int surplus = SkipContinuations();
        if (count < shape.LeastLines && lines.AtEnd)
        {
            ReportCutOff(first);
            return false;
        }

        // A line or two too many have shifted this record's fields; more are the rest of a record whose first line is lost.
        bool whole = count >= shape.LeastLines && surplus is 0 or >= GlonassLines - 1;
        if (!whole || surplus > 0)
        {
            string amount = whole || count < shape.LeastLines ? "few" : "many";
            log.Add(DiagnosticCode.DamagedRecord, whole ? next : first, $"A navigation record has too {amount} lines and was left out.");
        }

        return whole;
    }

    private void ReportCutOff(long first) =>
        log.Add(DiagnosticCode.TruncatedFile, first, "The file ends inside this navigation record, which was left out.");

    private void Reject()
    {
        string cause = lines.IsUnfinished
            ? "The file ends inside a navigation record, which was left out"
            : "A navigation record is damaged and was left out";
        log.Add(lines.IsUnfinished ? DiagnosticCode.TruncatedFile : DiagnosticCode.DamagedRecord, lines.Number, cause, lines.Current);
        lines.Advance();
    }

    private int SkipContinuations()
    {
        int count = 0;
        for (; AtContinuation; lines.Advance())
        {
            count += lines.Current.IsBlank() ? 0 : 1;
        }

        return count;
    }

    private void SkipToAnnouncement()
    {
        while (!lines.AtEnd && lines.Current.At(0) != '>' && !VersionLine.Begins(lines.Current))
        {
            lines.Advance();
        }
    }

    /// <summary>A kind of record's length, and a bit for each field that cannot be left blank, the first field lowest.</summary>
    private readonly record struct Shape(int LeastLines, int MostLines, uint Required);
}
