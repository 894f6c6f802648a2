using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Atmosphere;

/// <summary>A latitude and a season, for reading tables that have a column for each of 15°, 30°, 45°, 60° and 75°.</summary>
internal readonly struct Climate
{
    private const double ColumnStepDeg = 15;
    private const int LastColumn = 4;
    private const double DaysPerYear = 365.25;

    /// <summary>The northern midwinter is on day 28 of the year, and GPS time began on day 6.</summary>
    private const double FirstMidwinterDay = 22;

    private readonly int column;
    private readonly double shareOfNext;

    /// <summary>1 at midwinter and -1 at midsummer.</summary>
    private readonly double winter;

    public Climate(in LocalFrame place, GpsTime time)
    {
        double columns = Math.Clamp((Math.Abs(double.RadiansToDegrees(place.LatitudeRad)) / ColumnStepDeg) - 1, 0, LastColumn);
        column = Math.Min((int)columns, LastColumn - 1);
        shareOfNext = columns - column;
        double days = (time - default(GpsTime)) / GpsTime.SecondsPerDay;
        double northernWinter = Math.Cos(Math.Tau * (days - FirstMidwinterDay) / DaysPerYear);
        winter = place.SinLatitude < 0 ? -northernWinter : northernWinter;
    }

    public double Of(ReadOnlySpan<double> byLatitude) => double.Lerp(byLatitude[column], byLatitude[column + 1], shareOfNext);

    /// <summary>A value that lies below its mean by its amplitude at midwinter.</summary>
    public double Of(ReadOnlySpan<double> means, ReadOnlySpan<double> amplitudes) => Of(means) - (Of(amplitudes) * winter);
}
