using System.Text.Json;
using System.Text.Json.Serialization;

namespace GnssDgps.Observations;

/// <summary>Writes and reads a satellite as its RINEX name, such as <c>"E12"</c>.</summary>
/// <remarks>It applies by itself, and is public so that source-generated serializers can reach it.</remarks>
public sealed class SatelliteIdJsonConverter : JsonConverter<SatelliteId>
{
    /// <inheritdoc/>
    public override SatelliteId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Parse(reader.TokenType == JsonTokenType.String ? reader.GetString() : null);

    /// <inheritdoc/>
    public override SatelliteId ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Parse(reader.GetString());

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, SatelliteId value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.WriteStringValue(value.ToString());
    }

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, SatelliteId value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.WritePropertyName(value.ToString());
    }

    internal static SatelliteId Parse(string? text) => SatelliteId.TryParse(text, out SatelliteId satellite)
        ? satellite
        : throw new JsonException($"A satellite is a string such as \"E12\", not {(text is null ? "this kind of value" : $"\"{text}\"")}.");
}
