using System.Text.Json.Serialization;
using GnssDgps.Geodesy;

namespace GnssDgps.Navigation;

/// <summary>A GLONASS FDMA ephemeris: a state vector in PZ-90 (GLONASS ICD 5.1), in metres and seconds.</summary>
public sealed record GlonassEphemeris : Ephemeris
{
    /// <summary>The position at the reference time, in metres (RINEX writes kilometres).</summary>
    [JsonRequired]
    public Ecef Position { get; init; }

    /// <summary>The velocity at the reference time, in m/s.</summary>
    [JsonRequired]
    public Ecef Velocity { get; init; }

    /// <summary>The pull of the Sun and Moon, in m/s².</summary>
    [JsonRequired]
    public Ecef Acceleration { get; init; }

    /// <summary>-τn, the sign that RINEX uses: the satellite's clock less system time, in seconds.</summary>
    [JsonRequired]
    public double ClockBiasS { get; init; }

    /// <summary>γn, in s/s.</summary>
    [JsonRequired]
    public double ClockDrift { get; init; }

    /// <summary>Δτn, the delay of the L2 signal behind L1's, in seconds; null if unknown, as in RINEX before 3.05.</summary>
    public double? GroupDelayS { get; init; }

    /// <summary>The frequency channel, from -7 to 13.</summary>
    [JsonRequired]
    public int Channel { get; init; }

    /// <summary>En, the age of the data in days.</summary>
    [JsonRequired]
    public int AgeDays { get; init; }
}
