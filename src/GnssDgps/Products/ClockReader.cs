using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.TextFormats;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>Reads the satellites' clocks from clock RINEX 2.00 to 3.04. Records are read by words, as 3.04 moved their columns.</summary>
internal sealed class ClockReader(LineReader lines, ReadingLog log) : ProductReader(lines, log)
{
    /// <summary>The width of a record's time, from the year to the seconds.</summary>
    private const int TimeWidth = 26;

    /// <summary>A record's first line has room for this many of its values.</summary>
    private const int ValuesOnFirstLine = 2;

    /// <summary>Above the largest offset that any system can broadcast, which is Galileo's 1/16 s.</summary>
    private const double GreatestOffsetS = 0.1;

    private readonly SampleTable<double> clocks = new(log);

    // A hundred records in a row have the same time, which is parsed once.
    private readonly byte[] lastTimeText = new byte[TimeWidth + 1];
    private GpsTime? lastTime;

    private ProductTimeSystem timeSystem;
    private string? agency;
    private string? frame;
    private string? antennaModel;

    /// <summary>Some writers carry over SP3's nines for an absent clock.</summary>
    private static ReadOnlySpan<byte> AbsentMark => "999999"u8;

    public override ProductContent? Read()
    {
        VersionLine version = ReadRinexHeader();
        bool hasReceivers = ReadRecords();
        clocks.Complete();
        GpsTime[] epochs = clocks.Epochs();
        if (epochs.Length == 0 && !hasReceivers)
        {
            return null;
        }

        if (epochs.Length == 0)
        {
            Log.Unused(null, "receivers' clocks, which are all that the file has");
        }

        var file = new ProductFile(Log.File, ProductKind.Clocks, "RINEX")
        {
            Version = version.Version.ToString("0.00", CultureInfo.InvariantCulture),
            Agency = agency,
            First = epochs.Length > 0 ? epochs[0] : null,
            Last = epochs.Length > 0 ? epochs[^1] : null,
            IntervalS = Samples.IntervalS(epochs),
            RecordCount = clocks.Count,
            Satellites = [.. clocks.Satellites],
            Frame = frame,
            AntennaModel = antennaModel,
        };
        return new ProductContent(file) { Clocks = clocks };
    }

    protected override void Apply(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> content = line.Field(0, LabelledLines.LabelColumn);
        if (HasLabel(line, "TIME SYSTEM ID"u8))
        {
            timeSystem = TimeSystem(TextFields.TakeWord(ref content));
        }
        else if (HasLabel(line, "ANALYSIS CENTER"u8))
        {
            agency = TextOrNull(TextFields.TakeWord(ref content));
        }
        else if (HasLabel(line, "# OF SOLN STA / TRF"u8))
        {
            TextFields.TakeWord(ref content);
            frame = TextOrNull(TextFields.TakeWord(ref content).TrimEnd(":,"u8));
        }
        else if (HasLabel(line, "SYS / PCVS APPLIED"u8))
        {
            // The system and the program's name come first.
            ReadOnlySpan<byte> source = content.Field(20);
            antennaModel ??= AntennaModelName(TextFields.TakeWord(ref source));
        }
    }

    /// <summary>A number in Fortran's E format ends in an exponent of two or three digits. One that does not was cut off.</summary>
    private static bool IsWhole(ReadOnlySpan<byte> number) =>
        number is [.., _, (byte)'+' or (byte)'-', _, _] or [.., (byte)'+' or (byte)'-', _, _, _];

    /// <summary>Returns whether there were records of other clocks than the satellites'.</summary>
    private bool ReadRecords()
    {
        bool hasReceivers = false;
        bool mayContinue = false;
        for (; !Lines.AtEnd; Lines.Advance())
        {
            ReadOnlySpan<byte> line = Lines.Current;
            if (line.StartsWith("AS "u8))
            {
                mayContinue = ReadSatellite(line[3..]) > ValuesOnFirstLine;
            }
            else if (line.StartsWith("AR "u8) || line.StartsWith("CR "u8) || line.StartsWith("DR "u8) || line.StartsWith("MS "u8))
            {
                hasReceivers = true;
                mayContinue = true;
            }
            else if (AtEnd)
            {
                break;
            }
            else if (!line.IsBlank())
            {
                if (!(mayContinue && TextFields.TakeWord(ref line).TryNumber(out _)))
                {
                    Damaged("The line is no clock record and was left out");
                }

                mayContinue = false;
            }
        }

        return hasReceivers;
    }

    /// <summary>Returns how many values the record says it has.</summary>
    private int ReadSatellite(ReadOnlySpan<byte> text)
    {
        int count = 0;
        if (!text.TrySatellite('G', out SatelliteId satellite) || text.At(3) != ' ')
        {
            Damaged("The clock record names no satellite and was left out");
            return count;
        }

        text = text[3..].TrimStart((byte)' ');
        bool hasTime = TryTakeTime(ref text, out GpsTime time) && TextFields.TakeWord(ref text).TryInteger(out count) && count > 0;
        ReadOnlySpan<byte> number = TextFields.TakeWord(ref text);
        if (!hasTime || !IsWhole(number) || !number.TryNumber(out double offsetS))
        {
            Damaged("The clock record cannot be read and was left out");
        }
        else if (Math.Abs(offsetS) <= GreatestOffsetS && offsetS != 0)
        {
            InputLimits.ProductRecords.Check(clocks.Count + 1, Log.File, Lines.Number);
            clocks.Add(satellite, new Sample<double>(time, offsetS), Lines.Number);
        }
        else if (offsetS != 0 && number.IndexOf(AbsentMark) < 0)
        {
            Damaged("No satellite's clock is this far off, so the record was left out");
        }

        return count;
    }

    private bool TryTakeTime(ref ReadOnlySpan<byte> text, out GpsTime time)
    {
        if (lastTime is { } known && text.StartsWith(lastTimeText))
        {
            text = text[TimeWidth..];
            time = known;
            return true;
        }

        ReadOnlySpan<byte> whole = text;
        if (!Fields.TryTakeTime(ref text, out time))
        {
            return false;
        }

        time = timeSystem.ToGps(time);
        if (whole.Length - text.Length == TimeWidth && !text.IsEmpty)
        {
            whole[..lastTimeText.Length].CopyTo(lastTimeText);
            lastTime = time;
        }

        return true;
    }
}
