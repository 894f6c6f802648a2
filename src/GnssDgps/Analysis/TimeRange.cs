using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using GnssDgps.Timing;

namespace GnssDgps.Analysis;

/// <summary>The time from one instant to another.</summary>
/// <param name="Start">The earlier instant.</param>
/// <param name="End">The later instant.</param>
public readonly record struct TimeRange(
    [property: JsonRequired] GpsTime Start,
    [property: JsonRequired] GpsTime End)
{
    /// <summary>The length in seconds.</summary>
    public double DurationS => End - Start;

    /// <summary>What <c>ToString</c> puts between its braces.</summary>
    [SuppressMessage("Style", "IDE0051", Justification = "The ToString that the compiler writes calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"{Start} to {End}, {DurationS} s");
        return true;
    }
}
