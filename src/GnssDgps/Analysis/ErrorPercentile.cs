using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using GnssDgps.Geodesy;

namespace GnssDgps.Analysis;

/// <summary>The errors that a share of the positions are within, in metres. Each is ranked by itself.</summary>
public readonly record struct ErrorPercentile
{
    internal ErrorPercentile(double horizontalM, double verticalM, double normM)
    {
        HorizontalM = horizontalM;
        VerticalM = verticalM;
        NormM = normM;
    }

    /// <summary>The horizontal distance.</summary>
    [JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double HorizontalM { get; init; }

    /// <summary>The vertical distance, whatever its sign.</summary>
    [JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double VerticalM { get; init; }

    /// <summary>The distance in three dimensions.</summary>
    [JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double NormM { get; init; }

    /// <summary>What <c>ToString</c> puts between its braces.</summary>
    [SuppressMessage("Style", "IDE0051", Justification = "The ToString that the compiler writes calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"horizontal {HorizontalM:F3} m, vertical {VerticalM:F3} m, 3D {NormM:F3} m");
        return true;
    }
}
