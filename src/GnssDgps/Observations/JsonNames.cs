using System.Text.Json;
using System.Text.Json.Serialization;

namespace GnssDgps.Observations;

/// <summary>Satellites and signals stand in JSON as their RINEX names.</summary>
internal static class JsonNames
{
    public static SatelliteId Satellite(string? text) => SatelliteId.TryParse(text, out SatelliteId satellite)
        ? satellite
        : throw Refusal("satellite", "E12", text);

    public static SignalId Signal(string? text) => text is [char band, char attribute] && SignalId.IsValid(band - '0', attribute)
        ? new SignalId(band - '0', attribute)
        : throw Refusal("signal", "1C", text);

    private static JsonException Refusal(string kind, string example, string? text) =>
        new($"A {kind} is a string such as \"{example}\", not {(text is null ? "this kind of value" : $"\"{text}\"")}.");

    /// <summary>Writes a value or a dictionary's key as its name, and reads it back.</summary>
    public sealed class Converter<T>(Func<string?, T> parse) : JsonConverter<T>
        where T : struct
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            parse(reader.TokenType == JsonTokenType.String ? reader.GetString() : null);

        public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            parse(reader.GetString());

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WritePropertyName($"{value}");
    }
}
