using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using GnssDgps.Geodesy;

namespace GnssDgps.Analysis;

/// <summary>The least, greatest and mean of some sizes of error, in metres.</summary>
public readonly record struct ErrorRange
{
    internal ErrorRange(double minimumM, double maximumM, double meanM)
    {
        MinimumM = minimumM;
        MaximumM = maximumM;
        MeanM = meanM;
    }

    /// <summary>The least.</summary>
    [JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double MinimumM { get; init; }

    /// <summary>The greatest.</summary>
    [JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double MaximumM { get; init; }

    /// <summary>The mean.</summary>
    [JsonRequired, JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double MeanM { get; init; }

    /// <summary>What <c>ToString</c> puts between its braces.</summary>
    [SuppressMessage("Style", "IDE0051", Justification = "The ToString that the compiler writes calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"{MinimumM:F3} to {MaximumM:F3} m, mean {MeanM:F3} m");
        return true;
    }
}
