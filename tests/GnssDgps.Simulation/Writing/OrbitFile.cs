using GnssDgps.Simulation.Signals;
using GnssDgps.Simulation.Space;
using GnssDgps.Simulation.World;
using static System.FormattableString;

namespace GnssDgps.Simulation.Writing;

/// <summary>Writes the true orbits and clocks in the SP3-d format.</summary>
internal static class OrbitFile
{
    private const int StepSeconds = 300;

    /// <summary>So many epochs lie before and after the recording, for an interpolation that is centred at its ends.</summary>
    private const int MarginSteps = 6;

    private const int NamesPerLine = 17;
    private const int LeastNameLines = 5;

    public static void Write(string path, Stage stage, Satellite[] satellites)
    {
        int count = (int)Math.Ceiling(stage.Scenario.DurationSeconds / StepSeconds) + (2 * MarginSteps) + 1;
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        WriteHeader(writer, stage.Timeline.Date(-MarginSteps * StepSeconds), count, satellites);
        for (int index = 0; index < count; index++)
        {
            double seconds = (index - MarginSteps) * StepSeconds;
            writer.WriteLine($"*  {Calendar(stage.Timeline.Date(seconds))}");
            foreach (Satellite satellite in satellites)
            {
                // A precise clock leaves out the periodic effect of relativity, which is -2 r.v / c².
                OrbitState state = satellite.Orbit.At(seconds);
                double relativity = -2 * state.Position.Dot(state.Velocity) / Math.Pow(Physics.LightMetersPerSecond, 2);
                double microseconds = 1e6 * (state.ClockSeconds - relativity);
                Xyz km = state.Position * 1e-3;
                writer.WriteLine(Invariant($"P{satellite.Name}{km.X,14:F6}{km.Y,14:F6}{km.Z,14:F6}{microseconds,14:F6}"));
            }
        }

        writer.WriteLine("EOF");
    }

    private static void WriteHeader(StreamWriter writer, DateTime first, int count, Satellite[] satellites)
    {
        (int week, double seconds) = Timeline.WeekOf(first);
        int julianDay = (first - new DateTime(1858, 11, 17)).Days;
        writer.WriteLine(Invariant($"#dP{Calendar(first)} {count,7} ORBIT IGS20 FIT  SIM"));
        writer.WriteLine(Invariant($"## {week,4} {seconds,15:F8} {StepSeconds,14:F8} {julianDay,5} {first.TimeOfDay.TotalDays,15:F13}"));
        int nameLines = Math.Max(LeastNameLines, (satellites.Length + NamesPerLine - 1) / NamesPerLine);
        int unused = (NamesPerLine * nameLines) - satellites.Length;
        string[] names = [.. satellites.Select(each => each.Name), .. Enumerable.Repeat("  0", unused)];
        foreach ((int index, string[] line) in names.Chunk(NamesPerLine).Index())
        {
            writer.WriteLine(Invariant($"+  {(index == 0 ? satellites.Length : (int?)null),3}   {string.Concat(line)}"));
        }

        for (int index = 0; index < nameLines; index++)
        {
            writer.WriteLine($"++       {string.Concat(Enumerable.Repeat("  0", NamesPerLine))}");
        }

        writer.WriteLine("""
            %c M  cc GPS ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc
            %c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc
            %f  1.2500000  1.025000000  0.00000000000  0.000000000000000
            %f  0.0000000  0.000000000  0.00000000000  0.000000000000000
            %i    0    0    0    0      0      0      0      0         0
            %i    0    0    0    0      0      0      0      0         0
            /* SIMULATED DATA: NO REAL SATELLITE
            /* THE ORBITS ARE OF THE ANTENNAS' PHASE CENTRES
            /*
            /*
            """);
    }

    private static string Calendar(DateTime date) =>
        Invariant($"{date.Year,4} {date.Month,2} {date.Day,2} {date.Hour,2} {date.Minute,2} {date.Second,2}.00000000");
}
