using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using GnssDgps.Geodesy;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning;

/// <summary>By how much the satellites' geometry magnifies a range error, for equal weights and one receiver clock.</summary>
/// <param name="Horizontal">HDOP.</param>
/// <param name="Vertical">VDOP.</param>
/// <param name="Time">TDOP.</param>
public readonly record struct DilutionOfPrecision(
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double Horizontal,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double Vertical,
    [property: JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))] double Time)
{
    /// <summary>Three coordinates and the clock.</summary>
    private const int Unknowns = 4;

    /// <summary>PDOP.</summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double Position => Math.Sqrt((Horizontal * Horizontal) + (Vertical * Vertical));

    /// <summary>GDOP.</summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double Geometric => Math.Sqrt((Horizontal * Horizontal) + (Vertical * Vertical) + (Time * Time));

    /// <summary>
    /// The dilution of any set of satellites, used or not; null where they do not determine a position.
    /// Those with no known direction are passed over.
    /// </summary>
    public static DilutionOfPrecision? Of(IEnumerable<SatelliteResult> satellites)
    {
        ArgumentNullException.ThrowIfNull(satellites);
        IEnumerable<SatelliteResult> placed = satellites.Where(each => !double.IsNaN(each.ElevationDeg));
        return OfUsed([.. placed.Select(each => each with { Status = SatelliteStatus.Used })], out _);
    }

    internal static DilutionOfPrecision? OfUsed(ReadOnlySpan<SatelliteResult> satellites, out int count)
    {
        count = 0;
        Enu sum = default;
        EnuCovariance squares = default;
        foreach (ref readonly SatelliteResult satellite in satellites)
        {
            if (satellite.Status == SatelliteStatus.Used)
            {
                count++;
                sum += satellite.Direction;
                squares = squares.Plus(EnuCovariance.Outer(satellite.Direction, 1));
            }
        }

        // Taking the directions about their mean eliminates the receiver's clock from the normal equations.
        Enu mean = sum * (1.0 / count);
        EnuCovariance normal = squares.Plus(EnuCovariance.Outer(mean, -count));
        if (count < Unknowns || !normal.TryInvert(out EnuCovariance cofactor))
        {
            return null;
        }

        double clockCofactor = (1.0 / count) + mean.Dot(cofactor.Times(mean));
        double horizontalCofactor = cofactor.EastEast + cofactor.NorthNorth;
        return new DilutionOfPrecision(Math.Sqrt(horizontalCofactor), Math.Sqrt(cofactor.UpUp), Math.Sqrt(clockCofactor));
    }

    /// <summary>What <c>ToString</c> puts between its braces.</summary>
    [SuppressMessage("Style", "IDE0051", Justification = "The ToString that the compiler writes calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"HDOP {Horizontal:F2}, VDOP {Vertical:F2}, TDOP {Time:F2}");
        return true;
    }
}
