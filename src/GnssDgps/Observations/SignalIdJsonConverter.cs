using System.Text.Json;
using System.Text.Json.Serialization;

namespace GnssDgps.Observations;

/// <summary>Writes and reads a signal as its RINEX 3 name, such as <c>"1C"</c>.</summary>
/// <remarks>It applies by itself, and is public so that source-generated serializers can reach it.</remarks>
public sealed class SignalIdJsonConverter : JsonConverter<SignalId>
{
    /// <inheritdoc/>
    public override SignalId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Parse(reader.TokenType == JsonTokenType.String ? reader.GetString() : null);

    /// <inheritdoc/>
    public override SignalId ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Parse(reader.GetString());

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, SignalId value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.WriteStringValue(value.ToString());
    }

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, SignalId value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.WritePropertyName(value.ToString());
    }

    internal static SignalId Parse(string? text) => text is [char band, char attribute] && SignalId.IsValid(band - '0', attribute)
        ? new SignalId(band - '0', attribute)
        : throw new JsonException($"A signal is a string such as \"1C\", not {(text is null ? "this kind of value" : $"\"{text}\"")}.");
}
