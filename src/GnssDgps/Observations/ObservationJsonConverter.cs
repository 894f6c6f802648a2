using System.Text.Json;
using System.Text.Json.Serialization;
using GnssDgps.Geodesy;

namespace GnssDgps.Observations;

/// <summary>Writes and reads an observation, with null for a value that was not measured.</summary>
internal sealed class ObservationJsonConverter : JsonConverter<Observation>
{
    private const int LargestLockIndicators = 7;
    private const int LargestStrengthDigit = 9;

    public override Observation Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        JsonElement json = JsonElement.ParseValue(ref reader);
        return new Observation(
            JsonNames.Satellite(Text(nameof(Observation.Satellite))),
            JsonNames.Signal(Text(nameof(Observation.Signal))),
            Measurement(nameof(Observation.PseudorangeM)),
            Measurement(nameof(Observation.CarrierPhaseCycles)),
            Measurement(nameof(Observation.DopplerHz)),
            (float)Measurement(nameof(Observation.SignalStrengthDbHz)),
            (LockIndicators)Digit(nameof(Observation.LockIndicators), LargestLockIndicators),
            Digit(nameof(Observation.StrengthDigit), LargestStrengthDigit));

        string? Text(string name) => Member(json, name, options) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

        double Measurement(string name) => Member(json, name, options) switch
        {
            { ValueKind: JsonValueKind.Null } => double.NaN,
            { ValueKind: JsonValueKind.Number } number when number.TryGetDouble(out double value) && double.IsFinite(value) => value,
            _ => throw new JsonException($"An observation's {name} must be a finite number or null."),
        };

        int Digit(string name, int largest) => Member(json, name, options) switch
        {
            { ValueKind: JsonValueKind.Number } number when number.TryGetInt32(out int value) && value >= 0 && value <= largest => value,
            _ => throw new JsonException($"An observation's {name} must be a whole number from 0 to {largest}."),
        };
    }

    public override void Write(Utf8JsonWriter writer, Observation value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString(Key(nameof(value.Satellite), options), value.Satellite.ToString());
        writer.WriteString(Key(nameof(value.Signal), options), value.Signal.ToString());
        WriteNumber(nameof(value.PseudorangeM), value.PseudorangeM);
        WriteNumber(nameof(value.CarrierPhaseCycles), value.CarrierPhaseCycles);
        WriteNumber(nameof(value.DopplerHz), value.DopplerHz);
        WriteNumber(nameof(value.SignalStrengthDbHz), value.SignalStrengthDbHz);
        WriteNumber(nameof(value.LockIndicators), (int)value.LockIndicators);
        WriteNumber(nameof(value.StrengthDigit), value.StrengthDigit);
        writer.WriteEndObject();

        void WriteNumber(string name, double number)
        {
            writer.WritePropertyName(Key(name, options));
            FiniteNumberJsonConverter.WriteOrNull(writer, number);
        }
    }

    private static string Key(string name, JsonSerializerOptions options) => options.PropertyNamingPolicy?.ConvertName(name) ?? name;

    private static JsonElement Member(JsonElement json, string name, JsonSerializerOptions options)
    {
        string key = Key(name, options);
        StringComparison comparison = options.PropertyNameCaseInsensitive ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        if (json.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty member in json.EnumerateObject())
            {
                if (member.Name.Equals(key, comparison))
                {
                    return member.Value;
                }
            }
        }

        throw new JsonException($"An observation must be an object with the member \"{key}\".");
    }
}
