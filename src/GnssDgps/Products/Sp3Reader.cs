using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>
/// Reads SP3 a to d (Hilla, The Extended Standard Product 3 Orbit Format). The header's counts of epochs and satellites are not relied
/// on. Velocities and correlations are passed over.
/// </summary>
internal sealed class Sp3Reader(LineReader lines, ReadingLog log) : ProductReader(lines, log)
{
    private const int FirstValueColumn = 4;
    private const int ValueWidth = 14;
    private const int ClockColumn = FirstValueColumn + (3 * ValueWidth);
    private const int ClockEventColumn = 74;
    private const int ClockPredictedColumn = 75;
    private const int ManoeuvreColumn = 78;
    private const int OrbitPredictedColumn = 79;
    private const int FirstListColumn = 9;
    private const int ListedPerLine = 17;

    /// <summary>The format marks an absent clock with 999999.999999 microseconds.</summary>
    private const double AbsentClockUs = 999_999;

    /// <summary>Wide of the lowest perigee (Galileo E14, 23,000 km) and the highest apogee (QZSS, 46,000 km).</summary>
    private const double LeastRadiusM = 20e6;
    private const double GreatestRadiusM = 50e6;

    private readonly SampleTable<Ecef> positions = new(log);
    private readonly SampleTable<double> clocks = new(log);
    private readonly List<SatelliteId?> listed = [];
    private readonly Dictionary<SatelliteId, double> accuraciesM = [];
    private int accuraciesRead;
    private ProductTimeSystem? timeSystem;
    private string? antennaModel;
    private double? statedIntervalS;
    private bool isExtrapolated;
    private GpsTime? epoch;
    private GpsTime? predictedFrom;
    private bool hasEpochLine;

    /// <summary>The first version has blanks for its letter and for P or V.</summary>
    public static bool Begins(ReadOnlySpan<byte> line) =>
        line is [(byte)'#', (>= (byte)'a' and <= (byte)'d') or (byte)' ', (byte)'P' or (byte)'V' or (byte)' ', _, _, _, _, (byte)' ', ..]
        && line[3..7].TryInteger(out int year) && year >= 1980
        && line.Field(8, 2).TryInteger(out _);

    public override ProductContent? Read()
    {
        ReadOnlySpan<byte> first = Lines.Current;
        string orbitType = Text(first.Field(52, 3));
        isExtrapolated = orbitType == "EXT";
        var file = new ProductFile(Log.File, ProductKind.Orbits, "SP3")
        {
            Version = TextOrNull(first.Field(1, 1)),
            Frame = Text(first.Field(46, 5)) is not ("" or "UNDEF") and string frame ? frame : null,
            Agency = TextOrNull(first.Field(56, 4)),
        };
        bool hasStatedCount = first.Field(32, 7).TryInteger(out int statedEpochs);
        bool hasEnd = ReadLines();
        positions.Complete();
        clocks.Complete();
        GpsTime[] epochs = positions.Epochs();
        if (epochs.Length == 0)
        {
            return null;
        }

        if (!hasEnd && hasStatedCount && epochs.Length < statedEpochs && Log.CountOf(DiagnosticCode.TruncatedFile) == 0)
        {
            Log.Add(DiagnosticCode.TruncatedFile, Lines.Number, $"The file is cut off: it has no EOF line, and stops at {epochs[^1]}.");
        }

        file = file with
        {
            First = epochs[0],
            Last = epochs[^1],
            IntervalS = Samples.IntervalS(epochs) ?? statedIntervalS,
            RecordCount = positions.Count,
            Satellites = [.. positions.Satellites],
            AntennaModel = antennaModel,
            PredictedFrom = predictedFrom,
            IsAntennaPhaseCentre = orbitType == "BCT" || IsNamedPhaseCentre(file),
        };
        return new ProductContent(file) { Positions = positions, Clocks = clocks, OrbitAccuraciesM = accuraciesM };
    }

    /// <summary>NGA's two series have the same header, so only the file's name tells them apart.</summary>
    private static bool IsNamedPhaseCentre(ProductFile file) =>
        file.Agency is "NGA" or "NIMA" or "DMA" && Path.GetFileName(file.Name).Contains("apc", StringComparison.OrdinalIgnoreCase);

    /// <summary>A value fills its field to the right edge. One that does not was cut off or has slid.</summary>
    private static bool TryValue(ReadOnlySpan<byte> line, int column, out double value)
    {
        ReadOnlySpan<byte> field = line.Field(column, ValueWidth);
        return field.TryNumber(out value) && field.Length == ValueWidth && field[^1] != ' ' && field.Contains((byte)'.');
    }

    /// <summary>Returns whether there was an EOF line.</summary>
    private bool ReadLines()
    {
        bool hasEnd = false;
        for (Lines.Advance(); !AtEnd; Lines.Advance())
        {
            ReadOnlySpan<byte> line = Lines.Current;
            switch (line)
            {
                case [(byte)'P', ..]:
                    ReadRecord(line);
                    break;
                case [(byte)'*', ..]:
                    ReadEpoch(line[1..]);
                    break;
                case [(byte)'V', ..] or [(byte)'E', (byte)'P' or (byte)'V', ..]:
                    break;
                case [(byte)'E', (byte)'O', (byte)'F', ..]:
                    hasEnd = true;
                    break;
                case [(byte)'#' or (byte)'+' or (byte)'%' or (byte)'/', ..] when !hasEpochLine:
                    ReadHeaderLine(line);
                    break;
                case not [(byte)'/', (byte)'*', ..] when !line.IsBlank():
                    Damaged("The line is no SP3 record and was left out");
                    break;
            }
        }

        return hasEnd;
    }

    private void ReadHeaderLine(ReadOnlySpan<byte> line)
    {
        if (line.StartsWith("++"u8))
        {
            ReadAccuracies(line);
        }
        else if (line[0] == '+' && listed.Count < InputLimits.RecordsPerEpoch)
        {
            for (int i = 0; i < ListedPerLine; i++)
            {
                listed.Add(line.Field(FirstListColumn + (3 * i), 3).TrySatellite('G', out SatelliteId satellite) ? satellite : null);
            }
        }
        else if (line.StartsWith("##"u8) && line.Field(24, 14).TryNumber(out double intervalS)
            && intervalS is > 0 and <= GpsTime.SecondsPerDay)
        {
            statedIntervalS = intervalS;
        }
        else if (line.StartsWith("%c"u8))
        {
            timeSystem ??= TimeSystem(line.Field(9, 3));
        }
        else if (line.IndexOf("PCV:"u8) is >= 0 and int at)
        {
            ReadOnlySpan<byte> name = line[(at + "PCV:".Length)..];
            antennaModel = name.At(0) == ' ' ? null : AntennaModelName(TextFields.TakeWord(ref name));
        }
    }

    /// <summary>An accuracy is 2 to the power of the number, in millimetres; 0 means unknown.</summary>
    private void ReadAccuracies(ReadOnlySpan<byte> line)
    {
        for (int i = 0; i < ListedPerLine && accuraciesRead < listed.Count; i++, accuraciesRead++)
        {
            if (listed[accuraciesRead] is { } satellite
                && line.Field(FirstListColumn + (3 * i), 3).TryInteger(out int exponent) && exponent > 0)
            {
                accuraciesM[satellite] = Math.ScaleB(1e-3, exponent);
            }
        }
    }

    private void ReadEpoch(ReadOnlySpan<byte> text)
    {
        hasEpochLine = true;
        epoch = Fields.TryTakeTime(ref text, out GpsTime reading) ? timeSystem.GetValueOrDefault().ToGps(reading) : null;
        if (epoch is null)
        {
            Damaged("The epoch's time cannot be read, so its records were left out");
        }
    }

    private void ReadRecord(ReadOnlySpan<byte> line)
    {
        if (epoch is not { } time)
        {
            if (!hasEpochLine)
            {
                Damaged("The record has no epoch line before it and was left out");
            }

            return;
        }

        if (line.At(1) == 'L')
        {
            Log.Unused(Lines.Number, "low Earth orbiter");
            return;
        }

        double clockUs = 0;
        bool hasClock = !line.Field(ClockColumn, ValueWidth).IsBlank();
        if (!line.Field(1, 3).TrySatellite('G', out SatelliteId satellite)
            || !TryValue(line, FirstValueColumn, out double xKm)
            || !TryValue(line, FirstValueColumn + ValueWidth, out double yKm)
            || !TryValue(line, FirstValueColumn + (2 * ValueWidth), out double zKm)
            || (hasClock && !TryValue(line, ClockColumn, out clockUs)))
        {
            Damaged("The position record cannot be read and was left out");
            return;
        }

        InputLimits.ProductRecords.Check(Math.Max(positions.Count, clocks.Count) + 1, Log.File, Lines.Number);
        AddPosition(satellite, time, new Ecef(xKm * 1e3, yKm * 1e3, zKm * 1e3));
        AddClock(satellite, time, clockUs);
    }

    private void AddPosition(SatelliteId satellite, GpsTime time, Ecef position)
    {
        if (Lines.Current.At(ManoeuvreColumn) == 'M')
        {
            positions.Break(satellite);
        }

        // An absent position is all zeros, though some writers use the clock's mark.
        if (position == default || Math.Abs(position.X) >= AbsentClockUs * 1e3)
        {
            return;
        }

        if (position.Length is >= LeastRadiusM and <= GreatestRadiusM)
        {
            var sample = new Sample<Ecef>(time, position) { IsPredicted = NotePrediction(OrbitPredictedColumn, time) };
            positions.Add(satellite, sample, Lines.Number);
        }
        else
        {
            Damaged("No navigation satellite can be at this position, which was left out");
        }
    }

    private void AddClock(SatelliteId satellite, GpsTime time, double clockUs)
    {
        if (Lines.Current.At(ClockEventColumn) == 'E')
        {
            clocks.Break(satellite);
        }

        if (clockUs != 0 && Math.Abs(clockUs) < AbsentClockUs)
        {
            var sample = new Sample<double>(time, clockUs * 1e-6) { IsPredicted = NotePrediction(ClockPredictedColumn, time) };
            clocks.Add(satellite, sample, Lines.Number);
        }
    }

    /// <summary>Whether the value that has its flag in a column is predicted.</summary>
    private bool NotePrediction(int flagColumn, GpsTime time)
    {
        bool isPredicted = isExtrapolated || Lines.Current.At(flagColumn) == 'P';
        if (isPredicted && (predictedFrom is null || time < predictedFrom))
        {
            predictedFrom = time;
        }

        return isPredicted;
    }
}
