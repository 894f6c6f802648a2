using System.Globalization;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>Reads the YUMA and SEM almanacs of ICD-GPS-240. A damaged record is left out and noted.</summary>
internal sealed class AlmanacReader(LineReader lines, ReadingLog log, GpsTime near)
{
    /// <summary>SEM states the inclination from this, in semicircles.</summary>
    private const double SemReferenceInclination = 0.3;

    /// <summary>Years of daily almanacs, joined, have fewer.</summary>
    private static readonly Limit Lines = new(1_000_000, "it has more than 1,000,000 lines", "Give only the almanac that you need.");

    /// <summary>How the labels of a YUMA record begin. The clock's are not needed.</summary>
    private static readonly string[] YumaLabels =
    [
        "ID", "Health", "week", "Time of App", "Eccentricity", "Orbital Incl", "Rate of Right", "SQRT(A)", "Right Ascen", "Argument",
        "Mean Anom",
    ];

    private readonly List<Ephemeris> orbits = [];

    public static bool Recognises(ReadOnlySpan<byte> head) => IsYuma(head) || IsSem(head);

    /// <summary>Reads a file that <see cref="Recognises"/> knows. Short weeks are taken nearest to a time.</summary>
    /// <exception cref="InputFileException">No record can be used, or the file passes a limit.</exception>
    public static NavigationData Read(InputBuffer input, string name, GpsTime near)
    {
        bool isYuma = IsYuma(input.Peek(InputLimits.RecognitionBytes));
        var log = new ReadingLog(name);
        var reader = new AlmanacReader(new LineReader(input, name), log, near);
        if (isYuma)
        {
            reader.ReadYuma();
        }
        else
        {
            reader.ReadSem();
        }

        if (input.Fault is { } fault)
        {
            throw new InvalidDataException(fault.Message, fault);
        }

        Diagnostic[] notes = log.ToDiagnostics();
        Diagnostic? first = notes.FirstOrDefault();
        return reader.orbits.Count > 0
            ? new NavigationData(name, reader.orbits) { Diagnostics = notes }
            : throw new InputFileException(ErrorCode.FileUnreadable, name, first?.Line, $"No record is usable. {first?.Message}");
    }

    /// <summary>Says what such a file holds. It has a span only where it states whole weeks, and not weeks modulo 1024.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static ProductFile Describe(InputBuffer input, string name)
    {
        string format = IsYuma(input.Peek(InputLimits.RecognitionBytes)) ? "YUMA" : "SEM";
        NavigationData almanac = Read(input, name, near: default);
        GpsTime first = almanac.Ephemerides.Min(orbit => orbit.ReferenceTime);
        bool isDated = first.Week >= AlmanacEntry.WeeksPerRollover;
        return new ProductFile(name, ProductKind.Almanac, format)
        {
            RecordCount = almanac.Ephemerides.Count,
            Satellites = [.. almanac.Ephemerides.Select(orbit => orbit.Satellite).Distinct().OrderBy(satellite => satellite.Index)],
            First = isDated ? first : null,
            Last = isDated ? almanac.Ephemerides.Max(orbit => orbit.ReferenceTime) : null,
            Diagnostics = almanac.Diagnostics,
        };
    }

    private static bool IsYuma(ReadOnlySpan<byte> head)
    {
        string text = Encoding.Latin1.GetString(head).TrimStart();
        return !text.StartsWith('<')
            && text.Contains("Time of Applicability", StringComparison.OrdinalIgnoreCase)
            && text.Contains("SQRT(A)", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A count and a title, the week and its seconds, three lines of one number, and a line of three.</summary>
    private static bool IsSem(ReadOnlySpan<byte> head)
    {
        string[] text = Encoding.Latin1.GetString(head)
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return text.Take(6).Select(Numbers).ToArray() is [[>= 1, ..], [>= 0, >= 0], [>= 1], [>= 0], [>= 0], [>= 0, _, _]];
    }

    /// <summary>A line's words as numbers, with NaN for any that is none.</summary>
    private static double[] Numbers(string line) => Array.ConvertAll(
        line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries),
        word => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : double.NaN);

    private IEnumerable<string> TextLines()
    {
        for (; !lines.AtEnd; lines.Advance())
        {
            Lines.Check(lines.Number, log.File, lines.Number);
            yield return Encoding.Latin1.GetString(lines.Current).Trim();
        }
    }

    /// <summary>A record ends where a label comes again, so that a lost line cannot mix two satellites.</summary>
    private void ReadYuma()
    {
        double?[] values = new double?[YumaLabels.Length];
        long firstLine = 0;
        foreach (string line in TextLines())
        {
            int field = Array.FindIndex(YumaLabels, label => line.StartsWith(label, StringComparison.OrdinalIgnoreCase));
            if (field < 0)
            {
                continue;
            }

            if (firstLine == 0 || field == 0 || values[field] is not null)
            {
                AddYuma(values, firstLine);
                Array.Clear(values);
                firstLine = lines.Number;
            }

            values[field] = Numbers(line[(line.IndexOf(':', StringComparison.Ordinal) + 1)..]) is [var value] ? value : double.NaN;
        }

        AddYuma(values, firstLine);
    }

    private void AddYuma(double?[] values, long line)
    {
        if (line == 0)
        {
            return;
        }

        if (Array.FindIndex(values, value => value is null or double.NaN) is >= 0 and int missing)
        {
            log.Add(DiagnosticCode.DamagedRecord, line, $"Left out a record whose '{YumaLabels[missing]}' is missing or no number.");
            return;
        }

        double Value(string label) => values[Array.IndexOf(YumaLabels, label)].GetValueOrDefault();
        Add(line, new AlmanacEntry
        {
            Prn = Value("ID"),
            Health = Value("Health"),
            Week = Value("week"),
            SecondsOfWeek = Value("Time of App"),
            Eccentricity = Value("Eccentricity"),
            InclinationRad = Value("Orbital Incl"),
            AscendingNodeRateRadPerS = Value("Rate of Right"),
            RootSemiMajorAxis = Value("SQRT(A)"),
            AscendingNodeRad = Value("Right Ascen"),
            ArgumentOfPerigeeRad = Value("Argument"),
            MeanAnomalyRad = Value("Mean Anom"),
        });
    }

    /// <summary>Records are told by their shape and not by the empty lines between them, which copying loses or doubles.</summary>
    private void ReadSem()
    {
        int[] shape = [1, 1, 1, 3, 3, 3, 1, 1];
        List<(long Line, double[] Values)> pending = [];
        double[] former = [];
        double[] weekAndSeconds = [];
        double stated = 0;
        int found = 0;
        foreach (double[] values in TextLines().Where(line => line.Length > 0).Select(Numbers))
        {
            // The two lines of a header; almanacs may have been joined.
            bool followsTitle = former is [>= 1, double.NaN, ..] || (weekAndSeconds.Length == 0 && former.Length > 0);
            if (followsTitle && values is [>= 0, >= 0])
            {
                stated += former[0];
                weekAndSeconds = values;
                pending.RemoveAt(pending.Count - 1);
                DropSem(pending, pending.Count);
                former = [];
                continue;
            }

            former = values;
            pending.Add((lines.Number, values));
            DropSem(pending, pending.Count - shape.Length);
            if (pending.Select(each => each.Values.Length).SequenceEqual(shape))
            {
                AddSem([.. pending.SelectMany(each => each.Values)], weekAndSeconds, pending[0].Line);
                found++;
                pending.Clear();
                former = [];
            }
        }

        DropSem(pending, pending.Count);
        if (found < stated)
        {
            log.Add(DiagnosticCode.DamagedRecord, lines.Number, FormattableString.Invariant($"It has {found} of {stated} records."));
        }
    }

    private void DropSem(List<(long Line, double[] Values)> pending, int count)
    {
        if (count > 0)
        {
            log.Add(DiagnosticCode.DamagedRecord, pending[0].Line, "Left out a line that is part of no whole record.");
            pending.RemoveRange(0, count);
        }
    }

    private void AddSem(double[] values, double[] weekAndSeconds, long line)
    {
        if (weekAndSeconds.Length != 2 || values.Concat(weekAndSeconds).Any(double.IsNaN))
        {
            log.Add(DiagnosticCode.DamagedRecord, line, "Left out a record with a value that is no number.");
            return;
        }

        var entry = new AlmanacEntry
        {
            Week = weekAndSeconds[0],
            SecondsOfWeek = weekAndSeconds[1],
            Prn = values[0],
            Eccentricity = values[3],
            InclinationRad = (SemReferenceInclination + values[4]) * Math.PI,
            AscendingNodeRateRadPerS = values[5] * Math.PI,
            RootSemiMajorAxis = values[6],
            AscendingNodeRad = values[7] * Math.PI,
            ArgumentOfPerigeeRad = values[8] * Math.PI,
            MeanAnomalyRad = values[9] * Math.PI,
            Health = values[12],
        };

        // QZSS counts its inclinations from other references than GPS, and the file does not say which.
        if (entry.Satellite is { System: GnssSystem.Qzss })
        {
            log.Unused(line, "QZSS in SEM, for which YUMA is needed");
            return;
        }

        Add(line, entry);
    }

    private void Add(long line, AlmanacEntry entry)
    {
        if (entry.Satellite is not { } satellite)
        {
            log.Unused(line, "PRNs of neither GPS nor QZSS");
        }
        else if (entry.Fault is { } fault)
        {
            log.Add(DiagnosticCode.DamagedRecord, line, $"Left out {satellite}, whose {fault} is impossible.");
        }
        else
        {
            orbits.Add(entry.ToEphemeris(satellite, near));
        }
    }
}
