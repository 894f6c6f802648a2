using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GnssDgps.Geodesy;

/// <summary>Writes null for NaN and the infinities, which JSON cannot hold, and reads finite numbers only.</summary>
/// <remarks>It applies by itself, and is public so that source-generated serializers can reach it.</remarks>
public sealed class FiniteNumberJsonConverter : JsonConverter<double>
{
    /// <inheritdoc/>
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return ReadFinite(ref reader, options);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        WriteOrNull(writer, value);
    }

    internal static double ReadFinite(ref Utf8JsonReader reader, JsonSerializerOptions options)
    {
        double value = double.NaN;
        bool isNumber = reader.TokenType switch
        {
            JsonTokenType.Number => reader.TryGetDouble(out value),
            JsonTokenType.String when options.NumberHandling.HasFlag(JsonNumberHandling.AllowReadingFromString) =>
                double.TryParse(reader.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out value),
            _ => false,
        };

        // The serializer gives an exception without a message one that names the property and its place.
        return isNumber && double.IsFinite(value) ? value : throw new JsonException();
    }

    internal static void WriteOrNull(Utf8JsonWriter writer, double value)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumberValue(value);
        }
        else
        {
            writer.WriteNullValue();
        }
    }
}
