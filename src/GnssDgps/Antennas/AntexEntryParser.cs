using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Antennas;

/// <summary>
/// Reads the numbers of one antenna (ANTEX 1.4, section 4). The stated count of frequencies is not relied on, since real files get it
/// wrong.
/// </summary>
internal sealed class AntexEntryParser(AntexEntry entry)
{
    private const int ValueWidth = 8;
    private const double MetresPerMillimetre = 0.001;

    /// <summary>No receiver's antenna has an offset or a variation of two metres.</summary>
    private const double MostMillimetres = 2000;

    /// <summary>A large satellite's antenna is several metres from its centre of mass.</summary>
    private const double MostSatelliteMillimetres = 20_000;

    private int next;
    private long number = entry.Line;
    private GpsTime? validFrom;
    private GpsTime? validUntil;

    /// <summary>Null for a damaged entry, whose fault is added to <paramref name="damage"/>.</summary>
    public static AntennaModel? Parse(AntexEntry entry, List<Diagnostic> damage) => new AntexEntryParser(entry).Read(damage);

    /// <inheritdoc cref="Parse"/>
    public static SatelliteAntenna? ParseSatellite(AntexEntry entry, List<Diagnostic> damage)
    {
        var parser = new AntexEntryParser(entry);
        return entry.Satellite is { } satellite && parser.Read(damage) is { } model
            ? new SatelliteAntenna(entry, satellite.System, model, parser.validFrom, parser.validUntil)
            : null;
    }

    /// <summary>The first satellites are older than GPS time, and count from its start.</summary>
    private static GpsTime Date(ReadOnlySpan<byte> line)
    {
        int year = (int)Number(line, 0, 6, 9999);
        int month = (int)Number(line, 6, 6, 12);
        int day = (int)Number(line, 12, 6, 31);
        int hour = (int)Number(line, 18, 6, 23);
        int minute = (int)Number(line, 24, 6, 59);
        double second = Number(line, 30, 13, 60);
        if (year is 1978 or 1979)
        {
            return default;
        }

        return GpsTime.TryFromCalendar(year, month, day, hour, minute, second, out GpsTime time)
            ? time
            : throw new FormatException("a date of validity is no date");
    }

    private static double Number(ReadOnlySpan<byte> line, int start, int width, double most) =>
        line.Length >= start + width && line.Field(start, width).TryNumber(out double value) && Math.Abs(value) <= most
            ? value
            : throw new FormatException(
                $"the value at column {start + 1} is missing, unreadable or out of range: {Quotation.Of(line.Field(start, width))}");

    /// <summary>How many grid points a span of angles has.</summary>
    private static int Points(double spanDeg, double stepDeg) =>
        stepDeg >= 0.1 && spanDeg / stepDeg is >= 0 and var steps && Math.Abs(steps - Math.Round(steps)) < 1e-6
        ? (int)Math.Round(steps) + 1
        : throw new FormatException("the grid's step does not divide its span");

    private double Metres(ReadOnlySpan<byte> line, int start, int width) =>
        Number(line, start, width, entry.Satellite is null ? MostMillimetres : MostSatelliteMillimetres) * MetresPerMillimetre;

    private AntennaModel? Read(List<Diagnostic> damage)
    {
        try
        {
            return new AntennaModel(ReadPatterns());
        }
        catch (FormatException fault)
        {
            string name = entry.Satellite is { } satellite ? $"{satellite} ({entry.SerialNumber})" : entry.Name.ToString();
            string message = $"The calibration of {name} was left out: {fault.Message}.";
            damage.Add(new Diagnostic(DiagnosticCode.DamagedRecord, message) { File = entry.File, Line = number });
            return null;
        }
    }

    private List<PhasePattern> ReadPatterns()
    {
        List<PhasePattern> patterns = [];
        PatternGrid grid = default;
        while (next < entry.Text.Length)
        {
            ReadOnlySpan<byte> line = NextLine();
            ReadOnlySpan<byte> label = AntexReader.Label(line);
            if (label.SequenceEqual("DAZI"u8))
            {
                double stepDeg = Number(line, 2, 6, 360);
                grid = grid with { Rows = stepDeg == 0 ? 1 : Points(360, stepDeg) };
            }
            else if (label.SequenceEqual("ZEN1 / ZEN2 / DZEN"u8))
            {
                double first = Number(line, 2, 6, 180);
                double last = Number(line, 8, 6, 180);
                double step = Number(line, 14, 6, 180);
                grid = new PatternGrid(first, step, Points(last - first, step), grid.Rows);
            }
            else if (entry.Satellite is not null && label.SequenceEqual("VALID FROM"u8))
            {
                validFrom = Date(line);
            }
            else if (entry.Satellite is not null && label.SequenceEqual("VALID UNTIL"u8))
            {
                validUntil = Date(line);
            }
            else if (label.SequenceEqual("START OF FREQUENCY"u8))
            {
                bool isKnown = GnssSystems.TryFromLetter(line.At(3) == ' ' ? 'G' : line.At(3), out GnssSystem system);
                PhasePattern pattern = ReadPattern(system, (int)Number(line, 4, 2, 99), grid);
                if (isKnown && Carriers.FrequencyHz(system, pattern.Band, 0) > 0)
                {
                    patterns.Add(pattern);
                }
            }
            else if (label.SequenceEqual("END OF FREQUENCY"u8))
            {
                throw new FormatException("a frequency has no START OF FREQUENCY");
            }
        }

        return patterns.Count > 0 ? patterns : throw new FormatException("it has no known frequency");
    }

    private PhasePattern ReadPattern(GnssSystem system, int band, PatternGrid grid)
    {
        if (grid.Rows == 0 || grid.Columns == 0)
        {
            throw new FormatException("DAZI or ZEN1 / ZEN2 / DZEN is missing");
        }

        ReadOnlySpan<byte> line = Expect("NORTH / EAST / UP"u8);
        var offset = new Enu(East: Metres(line, 10, 10), North: Metres(line, 0, 10), Up: Metres(line, 20, 10));
        var values = new List<double>();

        // Row -1 is the mean over all azimuths, which the rows by azimuth replace for a receiver's antenna.
        for (int row = -1; row < (grid.Rows == 1 ? 0 : grid.Rows); row++)
        {
            line = NextLine();
            bool isAnother = row < 0
                ? line.Field(0, ValueWidth).IndexOf("NOAZI"u8) < 0
                : Math.Abs(Number(line, 0, ValueWidth, 360) - (360.0 * row / (grid.Rows - 1))) > 0.01;
            if (isAnother)
            {
                throw new FormatException("a row of variations is missing");
            }

            if (row >= 0 && entry.Satellite is not null)
            {
                continue;
            }

            values.RemoveRange(0, row == 0 ? values.Count : 0);
            for (int column = 1; column <= grid.Columns; column++)
            {
                values.Add(Metres(line, column * ValueWidth, ValueWidth));
            }
        }

        Expect("END OF FREQUENCY"u8);
        return new PhasePattern(system, band, offset, entry.Satellite is null ? grid : grid with { Rows = 1 }, [.. values]);
    }

    private ReadOnlySpan<byte> Expect(ReadOnlySpan<byte> label)
    {
        ReadOnlySpan<byte> line = NextLine();
        return AntexReader.Label(line).SequenceEqual(label) ? line : throw new FormatException($"{Quotation.Of(label)} is missing");
    }

    /// <summary>The next line that is neither blank nor a comment; empty at the end.</summary>
    private ReadOnlySpan<byte> NextLine()
    {
        while (next < entry.Text.Length)
        {
            ReadOnlySpan<byte> rest = entry.Text.AsSpan(next);
            ReadOnlySpan<byte> line = rest[..rest.IndexOf((byte)'\n')];
            next += line.Length + 1;
            number++;
            if (!line.IsBlank() && !AntexReader.Label(line).SequenceEqual("COMMENT"u8))
            {
                return line;
            }
        }

        return default;
    }
}
