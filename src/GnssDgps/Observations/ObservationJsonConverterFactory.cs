using System.Text.Json;
using System.Text.Json.Serialization;

namespace GnssDgps.Observations;

/// <summary>
/// Writes and reads a satellite or a signal as its RINEX name, such as <c>"E12"</c> or <c>"1C"</c>, and an observation as an object with
/// null for a value that was not measured.
/// </summary>
/// <remarks>It applies by itself, and is public so that source-generated serializers can reach it.</remarks>
public sealed class ObservationJsonConverterFactory : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => ConverterOf(typeToConvert) is not null;

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) => ConverterOf(typeToConvert);

    private static JsonConverter? ConverterOf(Type type) => type switch
    {
        _ when type == typeof(SatelliteId) => new JsonNames.Converter<SatelliteId>(JsonNames.Satellite),
        _ when type == typeof(SignalId) => new JsonNames.Converter<SignalId>(JsonNames.Signal),
        _ when type == typeof(Observation) => new ObservationJsonConverter(),
        _ => null,
    };
}
