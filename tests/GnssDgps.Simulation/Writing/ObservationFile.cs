using System.Globalization;
using System.Text;
using System.Text.Unicode;
using GnssDgps.Simulation.Signals;
using GnssDgps.Simulation.Space;
using GnssDgps.Simulation.World;

namespace GnssDgps.Simulation.Writing;

/// <summary>Streams a RINEX 3.04 observation file (tables A2 and A3), with events in their places between the epochs.</summary>
internal sealed class ObservationFile(string path, Stage stage, string name, ReceiverSetup setup, Xyz marker, List<Instant> events) : IDisposable
{
    private const int FieldWidth = 16, ValueWidth = 14;

    private readonly FileStream stream = new(path, FileMode.Create, FileAccess.Write, FileShare.Read, 1 << 16);
    private readonly byte[] lines = new byte[stage.Satellites.Length * (4 + 8 * FieldWidth)];
    private int length, satellites, nextEvent;
    private bool started;
    private Xyz? newSite;

    public void Add(string satellite, ReadOnlySpan<Measurement> measurements)
    {
        length += Encoding.ASCII.GetBytes(satellite, lines.AsSpan(length));
        foreach (Measurement measurement in measurements)
        {
            int strength = Math.Clamp((int)(measurement.StrengthDbHertz / 6), 1, 9);
            Field(measurement.CodeMeters, 0, strength);
            Field(measurement.PhaseCycles, measurement.LockIndicator, strength);
            Field(measurement.DopplerHertz, 0, 0);
            Field(measurement.StrengthDbHertz, 0, 0);
        }

        length -= FieldWidth - ValueWidth;
        lines[length++] = (byte)'\n';
        satellites++;
    }

    /// <summary>Puts a new site occupation (flag 3) before the next epoch that is written.</summary>
    public void StateNewSite(Xyz position) => newSite = position;

    /// <summary>Writes the satellites added since the last epoch, and says whether there were any.</summary>
    public bool EndEpoch(double tagSeconds)
    {
        if (satellites == 0)
        {
            return false;
        }

        WriteUpTo(tagSeconds);
        WriteNewSite(tagSeconds);
        WriteEpochLine(tagSeconds, flag: 0, satellites);
        stream.Write(lines, 0, length);
        (length, satellites) = (0, 0);
        return true;
    }

    public void Finish() => WriteUpTo(double.PositiveInfinity);

    public void Dispose() => stream.Dispose();

    private static double SecondOfMinute(DateTime date) => (double)(date.Ticks % TimeSpan.TicksPerMinute) / TimeSpan.TicksPerSecond;

    /// <summary>The header waits for the first epoch, whose time it states.</summary>
    private void WriteUpTo(double tagSeconds)
    {
        if (!started)
        {
            stream.Write(Encoding.ASCII.GetBytes(HeaderText(stage.Timeline.Date(double.IsFinite(tagSeconds) ? tagSeconds : 0))));
            started = true;
        }

        while (nextEvent < events.Count && events[nextEvent].TagSeconds < tagSeconds)
        {
            WriteEpochLine(events[nextEvent++].TagSeconds, flag: 5, count: 0);
        }
    }

    private void WriteNewSite(double tagSeconds)
    {
        if (newSite is { } site)
        {
            string position = FormattableString.Invariant($"{site.X,14:F4}{site.Y,14:F4}{site.Z,14:F4}");
            WriteEpochLine(tagSeconds, flag: 3, count: 2);
            stream.Write(Encoding.ASCII.GetBytes($"{"SIMULATED SECOND SITE",-60}MARKER NAME\n{position,-60}APPROX POSITION XYZ\n"));
            newSite = null;
        }
    }

    private void WriteEpochLine(double tagSeconds, int flag, int count)
    {
        DateTime tag = stage.Timeline.Date(tagSeconds);
        Span<byte> line = stackalloc byte[64];
        Utf8.TryWrite(line, CultureInfo.InvariantCulture, $"> {tag:yyyy MM dd HH mm}{SecondOfMinute(tag),11:F7}  {flag}{count,3}\n", out int written);
        stream.Write(line[..written]);
    }

    /// <summary>F14.3 and two indicator digits.</summary>
    private void Field(double value, int lockIndicator, int strength)
    {
        Span<byte> field = lines.AsSpan(length, FieldWidth);
        length += FieldWidth;
        field.Fill((byte)' ');
        if (double.IsNaN(value))
        {
            return;
        }

        if (value is <= -999_999_999 or >= 9_999_999_999)
        {
            throw new ArgumentException($"An observation of the {name} does not fit a RINEX field: its clock error is too large.");
        }

        long digits = (long)Math.Round(Math.Abs(value) * 1000);
        int column = ValueWidth - 1;
        for (; digits > 0 || column >= ValueWidth - 5; column--)
        {
            if (column == ValueWidth - 4)
            {
                field[column--] = (byte)'.';
            }

            (digits, long digit) = Math.DivRem(digits, 10);
            field[column] = (byte)('0' + digit);
        }

        if (value < 0)
        {
            field[column] = (byte)'-';
        }

        field[ValueWidth] = (byte)(lockIndicator == 0 ? ' ' : '0' + lockIndicator);
        field[ValueWidth + 1] = (byte)(strength == 0 ? ' ' : '0' + strength);
    }

    private string HeaderText(DateTime first)
    {
        Scenario scenario = stage.Scenario;
        bool isBase = name == "BASE";
        var header = new Header(scenario, "OBSERVATION DATA");
        header.Add("MARKER NAME", $"SIMULATED {name}");
        header.Add("MARKER TYPE", $"{(isBase ? Motion.Static : scenario.Motion) switch { Motion.Car => "GROUND_CRAFT", Motion.DroneSurvey => "AIRBORNE", _ => "GEODETIC" }}");
        header.Add("OBSERVER / AGENCY", $"");
        header.Add("REC # / TYPE / VERS", $"{"",20}SIMULATED");
        header.Add("ANT # / TYPE", $"{"",20}SIMULATED       NONE");

        // The rover's header must not give the answer away.
        double Stated(double meters) => isBase ? meters : Math.Round(meters / 100) * 100;
        header.Add("APPROX POSITION XYZ", $"{Stated(marker.X),14:F4}{Stated(marker.Y),14:F4}{Stated(marker.Z),14:F4}");
        header.Add("ANTENNA: DELTA H/E/N", $"{setup.AntennaHeightMeters,14:F4}{0,14:F4}{0,14:F4}");
        IEnumerable<string> Codes(char letter) => SatelliteSystem.Of(letter).Bands.Take(scenario.Bands).Select(band => band.Code);
        foreach (char letter in scenario.Systems)
        {
            header.Add("SYS / # / OBS TYPES", $"{letter}  {4 * scenario.Bands,3}{string.Concat(Codes(letter).Select(code => $" C{code} L{code} D{code} S{code}"))}");
        }

        header.Add("SIGNAL STRENGTH UNIT", $"DBHZ");
        header.Add("INTERVAL", $"{setup.IntervalSeconds,10:F3}");
        header.Add("TIME OF FIRST OBS", $"{first.Year,6}{first.Month,6}{first.Day,6}{first.Hour,6}{first.Minute,6}{SecondOfMinute(first),13:F7}     GPS");
        foreach (var (letter, code) in scenario.Systems.SelectMany(letter => Codes(letter).Select(code => (letter, code))))
        {
            header.Add("SYS / PHASE SHIFT", $"{letter} L{code} {0,8:F5}");
        }

        AddGlonassChannels(header);
        header.Add("LEAP SECONDS", $"{Timeline.LeapSeconds,6}");
        return header.End();
    }

    private void AddGlonassChannels(Header header)
    {
        string[] slots = [.. stage.Satellites
            .Where(satellite => satellite.System.Letter == 'R')
            .Select(satellite => FormattableString.Invariant($"{satellite.Name} {satellite.Channel,2} "))];
        foreach (var (index, line) in slots.Chunk(8).Index())
        {
            header.Add("GLONASS SLOT / FRQ #", $"{(index == 0 ? slots.Length : (int?)null),3} {string.Concat(line)}");
        }

        if (slots.Length > 0)
        {
            header.Add("GLONASS COD/PHS/BIS", $"");
        }
    }
}
