using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>The weather from all files. Each quantity is interpolated by itself, as a sensor may fail alone. Immutable.</summary>
internal sealed class WeatherSeries(IReadOnlyList<Sample<Weather>> samples)
{
    /// <summary>How long a reading holds. Pressure seldom changes by more than 1 hPa in this time, which is 2 mm of zenith delay.</summary>
    private const double ReachS = 3600;

    private readonly List<Sample<double>> pressures = Samples.Of(samples, weather => weather.PressureHpa);
    private readonly List<Sample<double>> temperatures = Samples.Of(samples, weather => weather.TemperatureC);
    private readonly List<Sample<double>> humidities = Samples.Of(samples, weather => weather.HumidityPercent);
    private readonly List<Sample<double>> heights = Samples.Of(samples, weather => weather.SensorHeightM);

    /// <summary>Null if nothing was measured near that time.</summary>
    public Weather? At(GpsTime time)
    {
        double pressureHpa = Samples.Interpolate(pressures, time, ReachS);
        double temperatureC = Samples.Interpolate(temperatures, time, ReachS);
        double humidityPercent = Samples.Interpolate(humidities, time, ReachS);
        return double.IsNaN(pressureHpa) && double.IsNaN(temperatureC) && double.IsNaN(humidityPercent)
            ? null
            : new Weather(pressureHpa, temperatureC, humidityPercent, Samples.Interpolate(heights, time, ReachS));
    }
}
