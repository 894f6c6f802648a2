using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>Reads the satellites' OSB and DSB records from bias SINEX 1.00. Those of stations are passed over.</summary>
internal sealed class BiasReader(LineReader lines, ReadingLog log) : ProductReader(lines, log)
{
    /// <summary>Real biases stay under 100 m.</summary>
    private const double GreatestBiasM = 1000;

    private const int StartColumn = 35;

    private readonly List<BiasRecord> biases = [];
    private readonly List<ClockSignals> clockSignals = [];
    private ProductTimeSystem timeSystem;
    private string? antennaModel;

    public static bool Begins(ReadOnlySpan<byte> line) => line.StartsWith("%=BIA"u8);

    public override ProductContent? Read()
    {
        var file = new ProductFile(Log.File, ProductKind.Biases, "Bias-SINEX")
        {
            Version = TextOrNull(Lines.Current.Field(6, 4)),
            Agency = TextOrNull(Lines.Current.Field(11, 3)),
        };
        ReadBlocks();
        if (biases.Count == 0)
        {
            return null;
        }

        GpsTime first = biases.Min(bias => bias.Start);
        GpsTime last = biases.Max(bias => bias.End);
        file = file with
        {
            First = first == BiasRecord.OpenStart ? null : first,
            Last = last == BiasRecord.OpenEnd ? null : last,
            RecordCount = biases.Count,
            Satellites = [.. biases.Select(bias => bias.Satellite).Distinct().OrderBy(satellite => satellite.Index)],
            AntennaModel = antennaModel,
        };
        return new ProductContent(file) { Biases = biases, ClockSignals = clockSignals };
    }

    /// <summary>Reads a name such as C1W or L2L.</summary>
    private static bool TryObservable(ReadOnlySpan<byte> name, out bool isPhase, out SignalId signal)
    {
        name = name.Trim((byte)' ');
        bool isValid = name is [(byte)'C' or (byte)'L', _, _] && SignalId.IsValid(name[1] - '0', (char)name[2]);
        isPhase = isValid && name[0] == 'L';
        signal = isValid ? new SignalId(name[1] - '0', (char)name[2]) : default;
        return isValid;
    }

    private void ReadBlocks()
    {
        string block = "";
        for (Lines.Advance(); !AtEnd; Lines.Advance())
        {
            ReadOnlySpan<byte> line = Lines.Current;
            if (line.At(0) is '+' or '-' or '%')
            {
                block = line[0] == '+' ? Text(line[1..]) : "";
            }
            else if (line.At(0) == '*' || line.IsBlank())
            {
                continue;
            }
            else if (block == "BIAS/DESCRIPTION")
            {
                ReadKeyword(line);
            }
            else if (block == "BIAS/SOLUTION")
            {
                ReadBias(line);
            }
            else if (block == "")
            {
                Damaged("The line is in no block and was left out");
            }
        }

        if (block != "" && Log.CountOf(DiagnosticCode.TruncatedFile) == 0)
        {
            Log.Add(DiagnosticCode.TruncatedFile, Lines.Number, "The file is cut off: its last block has no end.");
        }
    }

    private void ReadKeyword(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> keyword = TextFields.TakeWord(ref line);
        ReadOnlySpan<byte> value = TextFields.TakeWord(ref line);
        if (keyword.SequenceEqual("TIME_SYSTEM"u8))
        {
            timeSystem = TimeSystem(value);
        }
        else if (keyword.SequenceEqual("APC_MODEL"u8))
        {
            antennaModel = AntennaModelName(value);
        }
        else if (keyword.SequenceEqual("SATELLITE_CLOCK_REFERENCE_OBSERVABLES"u8)
            && GnssSystems.TryFromLetter(value.At(0), out GnssSystem system)
            && TryObservable(TextFields.TakeWord(ref line), out _, out SignalId first)
            && TryObservable(TextFields.TakeWord(ref line), out _, out SignalId second)
            && !clockSignals.Exists(known => known.System == system))
        {
            clockSignals.Add(new ClockSignals(system, first, second));
        }
    }

    private void ReadBias(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> type = line.Field(1, 4).TrimEnd((byte)' ');
        bool isDifference = type.SequenceEqual("DSB"u8) || type.SequenceEqual("DCB"u8);
        bool isKnown = isDifference || type.SequenceEqual("OSB"u8);
        if (type.SequenceEqual("ISB"u8) || (isKnown && !line.Field(15, 9).IsBlank()))
        {
            return;
        }

        SignalId less = default;
        ReadOnlySpan<byte> rest = line.Field(StartColumn);
        if (!isKnown || !line.Field(11, 3).TrySatellite(' ', out SatelliteId satellite)
            || !TryObservable(line.Field(25, 4), out bool isPhase, out SignalId signal)
            || (isDifference && !TryObservable(line.Field(30, 4), out _, out less))
            || !TryTakeTime(ref rest, BiasRecord.OpenStart, out GpsTime start)
            || !TryTakeTime(ref rest, BiasRecord.OpenEnd, out GpsTime end) || end < start)
        {
            Damaged("The bias record cannot be read and was left out");
            return;
        }

        // A cycle of GLONASS is taken at channel 0, which is within 0.3% of all the others.
        ReadOnlySpan<byte> unit = TextFields.TakeWord(ref rest);
        double metresPerUnit = unit.SequenceEqual("ns"u8) ? Wgs84.SpeedOfLightMps * 1e-9
            : unit.SequenceEqual("cyc"u8) ? Wgs84.SpeedOfLightMps / Carriers.FrequencyHz(satellite.System, signal.Band, 0)
            : double.NaN;
        if (!TextFields.TakeWord(ref rest).TryNumber(out double value) || (Lines.IsUnfinished && rest.IsEmpty)
            || !(Math.Abs(value * metresPerUnit) <= GreatestBiasM))
        {
            Damaged("The bias has no possible value in ns or cyc, and was left out");
        }
        else if (isDifference && isPhase)
        {
            Log.Unused(Lines.Number, "difference of phase biases");
        }
        else
        {
            InputLimits.Biases.Check(biases.Count + 1, Log.File, Lines.Number);
            var key = new BiasKey(isPhase, signal, isDifference ? less : null);
            biases.Add(new BiasRecord(satellite, key, start, end, value * metresPerUnit));
        }
    }

    /// <summary>Takes year:day:second off the front. All zeros stand for <paramref name="open"/>.</summary>
    private bool TryTakeTime(ref ReadOnlySpan<byte> text, GpsTime open, out GpsTime time)
    {
        time = open;
        ReadOnlySpan<byte> word = TextFields.TakeWord(ref text);
        if (word is not [_, _, .., (byte)':', _, _, _, (byte)':', _, _, _, _, _]
            || !word[..^10].TryInteger(out int year) || !word[^9..^6].TryInteger(out int day) || !word[^5..].TryInteger(out int second))
        {
            return false;
        }

        if (year == 0 && day == 0 && second == 0)
        {
            return true;
        }

        year += year < 80 ? 2000 : year < 100 ? 1900 : 0;
        if (day is < 1 or > 366 || second is < 0 or > GpsTime.SecondsPerDay || !GpsTime.TryFromCalendar(year, 1, 1, 0, 0, 0, out time))
        {
            return false;
        }

        time = timeSystem.ToGps(time.AddSeconds(((day - 1.0) * GpsTime.SecondsPerDay) + second));
        return true;
    }
}
