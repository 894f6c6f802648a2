namespace GnssDgps.Products;

/// <summary>The weather at a station. What was not measured is NaN.</summary>
/// <param name="PressureHpa">The pressure at the sensor.</param>
/// <param name="TemperatureC">The dry temperature.</param>
/// <param name="HumidityPercent">The relative humidity.</param>
/// <param name="SensorHeightM">The barometer's height above the ellipsoid.</param>
internal readonly record struct Weather(double PressureHpa, double TemperatureC, double HumidityPercent, double SensorHeightM);
