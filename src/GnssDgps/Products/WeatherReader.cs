using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.TextFormats;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>Reads pressure, temperature and humidity from meteorological RINEX 2, 3 and 4, whose epochs are in GPS time.</summary>
internal sealed class WeatherReader(LineReader lines, ReadingLog log) : ProductReader(lines, log)
{
    private const int ValueWidth = 7;
    private const int ValuesOnFirstLine = 8;
    private const int ValuesOnLaterLines = 10;
    private const int LaterLinesIndent = 4;

    /// <summary>Writers mark an absent value with -999.9 or the like.</summary>
    private const double AbsentBelow = -999;

    /// <summary>Wide of the heights on land.</summary>
    private const double LowestM = -500;
    private const double HighestM = 9000;

    // Wide of all that has been measured on the ground. Hygrometers read a little over 100% in fog.
    private static readonly Quantity Pressure = new("PR", "pressure", 300, 1100);
    private static readonly Quantity Temperature = new("TD", "temperature", -90, 60);
    private static readonly Quantity Humidity = new("HR", "humidity", 0, 110);

    private readonly List<string> types = [];
    private readonly List<Sample<Weather>> samples = [];
    private string? marker;
    private string? agency;
    private double sensorHeightM = double.NaN;

    public override ProductContent? Read()
    {
        VersionLine version = ReadRinexHeader();
        if (types.Count == 0)
        {
            throw Invalid("The header has no # / TYPES OF OBSERV line, so the records cannot be read.");
        }

        double[] values = new double[types.Count];
        while (!AtEnd)
        {
            ReadRecord(values);
        }

        GpsTime[] epochs = [.. samples.Select(sample => sample.Time).Distinct().Order()];
        return epochs.Length == 0 ? null : new ProductContent(new ProductFile(Log.File, ProductKind.Weather, "RINEX")
        {
            Version = version.Version.ToString("0.00", CultureInfo.InvariantCulture),
            Agency = agency,
            First = epochs[0],
            Last = epochs[^1],
            IntervalS = Samples.IntervalS(epochs),
            RecordCount = samples.Count,
            Stations = marker is null ? [] : [marker],
        })
        { Weather = samples };
    }

    protected override void Apply(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> content = line.Field(0, LabelledLines.LabelColumn);
        if (HasLabel(line, "MARKER NAME"u8))
        {
            marker = TextOrNull(line[..line.LastIndexOf("MARKER NAME"u8)]);
        }
        else if (HasLabel(line, "PGM / RUN BY / DATE"u8))
        {
            agency ??= TextOrNull(content.Field(20, 20));
        }
        else if (HasLabel(line, "# / TYPES OF OBSERV"u8) && types.Count < InputLimits.ObservationTypes)
        {
            types.AddRange(Text(content.Field(6)).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        }
        else if (HasLabel(line, "SENSOR POS XYZ/H"u8) && Text(content.Field(56)) == Pressure.Type)
        {
            ReadSensorPosition(content);
        }
    }

    /// <summary>Zeros stand for what is not known.</summary>
    private void ReadSensorPosition(ReadOnlySpan<byte> content)
    {
        const int Width = 14;
        double heightM = content.Field(3 * Width, Width).TryNumber(out double statedM) && statedM != 0 ? statedM : double.NaN;
        if (double.IsNaN(heightM) && content.Field(0, Width).TryNumber(out double x)
            && content.Field(Width, Width).TryNumber(out double y) && content.Field(2 * Width, Width).TryNumber(out double z))
        {
            heightM = new Ecef(x, y, z).ToGeodetic().HeightM;
        }

        sensorHeightM = heightM is >= LowestM and <= HighestM ? heightM : double.NaN;
    }

    /// <summary>Reads a record and moves past it.</summary>
    private void ReadRecord(double[] values)
    {
        // Some files of version 3 keep the year of two digits, so its width is taken from the line.
        long first = Lines.Number;
        int timeWidth = Lines.Current.At(3) == ' ' ? 18 : 20;
        ReadOnlySpan<byte> timeText = Lines.Current.Field(0, timeWidth);
        if (!Fields.TryTakeTime(ref timeText, out GpsTime time) || !TryValues(values, timeWidth))
        {
            if (!Lines.Current.IsBlank())
            {
                Damaged("The weather record cannot be read and was left out");
            }

            if (Lines.Number == first)
            {
                Lines.Advance();
            }

            return;
        }

        var weather = new Weather(
            Checked(Pressure, values, first),
            Checked(Temperature, values, first),
            Math.Min(Checked(Humidity, values, first), 100),
            sensorHeightM);
        InputLimits.ProductEpochs.Check(samples.Count + 1, Log.File, first);
        samples.Add(new Sample<Weather>(time, weather));
        Lines.Advance();
    }

    /// <summary>Reads all the values, and stops on the record's last line.</summary>
    private bool TryValues(double[] values, int column)
    {
        for (int i = 0; i < values.Length; i++, column += ValueWidth)
        {
            if (i >= ValuesOnFirstLine && (i - ValuesOnFirstLine) % ValuesOnLaterLines == 0)
            {
                Lines.Advance();
                column = LaterLinesIndent;
                if (!Lines.Current.Field(0, LaterLinesIndent).IsBlank())
                {
                    return false;
                }
            }

            ReadOnlySpan<byte> field = Lines.Current.Field(column, ValueWidth);
            values[i] = double.NaN;
            if (!field.IsBlank() && !(field.Length == ValueWidth && field.TryNumber(out values[i])))
            {
                return false;
            }
        }

        return true;
    }

    private double Checked(Quantity quantity, double[] values, long line)
    {
        int index = types.IndexOf(quantity.Type);
        double value = index < 0 || values[index] <= AbsentBelow ? double.NaN : values[index];
        if (value < quantity.Least || value > quantity.Greatest)
        {
            Log.Unusable(line, $"impossible {quantity.Name}");
            return double.NaN;
        }

        return value;
    }

    /// <summary>A type of observation and its possible values, in the file's unit.</summary>
    private sealed record Quantity(string Type, string Name, double Least, double Greatest);
}
