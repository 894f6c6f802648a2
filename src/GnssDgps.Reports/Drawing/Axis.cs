using System.Globalization;

namespace GnssDgps.Reports.Drawing;

/// <summary>A range of values, and the labelled ticks along it.</summary>
internal sealed record Axis(double Least, double Most, IReadOnlyList<(double Value, string Label)> Ticks, string Title = "")
{
    public bool IsLogarithmic { get; private init; }

    public double Span => Most - Least;

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double Share(double value) => IsLogarithmic ? Math.Log(value / Least) / Math.Log(Most / Least) : (value - Least) / Span;

    /// <summary>The least of 1, 2 and 5 times a power of ten that is no less than a value.</summary>
    public static double RoundStep(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * (value / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>An axis with a little room around the values. It starts at zero if they do.</summary>
    public static Axis Around(Extent values, double leastStep = 0.001)
    {
        double least = values.IsEmpty ? 0 : values.Least;
        double most = values.IsEmpty ? 1 : values.Most;
        double room = Math.Max(0.06 * (most - least), leastStep);
        return Between(least == 0 ? 0 : least - room, most + room, "", leastStep);
    }

    public static Axis Between(double least, double most, string title = "", double leastStep = 0.001)
    {
        double step = Math.Max(RoundStep((most - least) / 7), leastStep);
        string format = "F" + Math.Max(0, (int)Math.Ceiling(-Math.Log10(step) - 1e-9)).ToString(CultureInfo.InvariantCulture);
        return new Axis(
            least,
            most,
            Multiples(
                least,
                most,
                step,
                value => value.ToString(step >= 1e5 ? "0.##e0" : format, CultureInfo.InvariantCulture).Replace('-', '−')),
            title);
    }

    /// <summary>Whole powers of ten around some positive values.</summary>
    public static Axis Logarithmic(Extent values)
    {
        double least = Math.Floor(Math.Log10(values.Least));
        double most = Math.Ceiling(Math.Log10(values.Most));
        static string Label(double power) =>
            Math.Pow(10, power).ToString(Math.Abs(power) > 4 ? "0e0" : "0.####", CultureInfo.InvariantCulture);
        var ticks = Multiples(least, most, Math.Ceiling((most - least) / 7), Label)
            .ConvertAll(tick => (Math.Pow(10, tick.Value), tick.Label));
        return new Axis(Math.Pow(10, least), Math.Pow(10, most), ticks) { IsLogarithmic = true };
    }

    /// <summary>Seconds from a midnight, with no more ticks than fit on a phone.</summary>
    public static Axis OfTime(DateTime midnight, double firstS, double lastS)
    {
        double[] steps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];
        double wanted = (lastS - firstS) / (lastS - firstS < 180 ? 4.5 : 6.2);
        double step = steps.FirstOrDefault(each => each >= wanted, 86400 * Math.Ceiling(wanted / 86400));
        string Label(double seconds) =>
            midnight.AddSeconds(seconds)
                .ToString(step < 60 ? "HH:mm:ss" : step >= 10800 && seconds % 86400 == 0 ? "d MMM" : "HH:mm", CultureInfo.InvariantCulture);
        return new Axis(firstS, lastS, Multiples(firstS, lastS, step, Label), "GPS time");
    }

    private static List<(double Value, string Label)> Multiples(double least, double most, double step, Func<double, string> label)
    {
        var ticks = new List<(double Value, string Label)>();
        for (long i = (long)Math.Ceiling(least / step); i * step <= most && ticks.Count < 12; i++)
        {
            ticks.Add((i * step, label(i * step)));
        }

        return ticks;
    }
}
