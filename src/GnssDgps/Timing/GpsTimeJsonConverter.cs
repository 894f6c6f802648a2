using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GnssDgps.Timing;

/// <summary>
/// Writes and reads an instant to the nanosecond, as in <c>"2021-09-22T06:30:00.000 GPST"</c>. The suffix keeps other programs from
/// taking it for UTC, and a time without it is refused.
/// </summary>
/// <remarks>It applies by itself, and is public so that source-generated serializers can reach it.</remarks>
public sealed class GpsTimeJsonConverter : JsonConverter<GpsTime>
{
    private const string WholeSeconds = "yyyy-MM-dd'T'HH:mm:ss";
    private const string Scale = " GPST";
    private const int NanosecondDigits = 9;
    private const int MillisecondDigits = 3;

    /// <inheritdoc/>
    public override GpsTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Parse(reader.TokenType == JsonTokenType.String ? reader.GetString() : null);

    /// <inheritdoc/>
    public override GpsTime ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Parse(reader.GetString());

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, GpsTime value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.WriteStringValue(Format(value));
    }

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, GpsTime value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.WritePropertyName(Format(value));
    }

    private static string Format(GpsTime time)
    {
        long nanoseconds = time.NanosecondsOfWeek % GpsTime.NanosecondsPerSecond;
        string second = new GpsTime(time.Nanoseconds - nanoseconds).ToCalendar().ToString(WholeSeconds, CultureInfo.InvariantCulture);
        string decimals = nanoseconds.ToString("D9", CultureInfo.InvariantCulture).TrimEnd('0').PadRight(MillisecondDigits, '0');
        return $"{second}.{decimals}{Scale}";
    }

    private static GpsTime Parse(string? text)
    {
        if (text is null || !text.EndsWith(Scale, StringComparison.Ordinal))
        {
            throw Malformed(text);
        }

        string[] parts = text[..^Scale.Length].Split('.', 2);
        string decimals = parts.Length > 1 ? parts[1] : "0";
        if (!DateTime.TryParseExact(parts[0], WholeSeconds, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime second)
            || second.Year is < 1980 or > 2198
            || decimals.Length is 0 or > NanosecondDigits
            || !decimals.All(char.IsAsciiDigit))
        {
            throw Malformed(text);
        }

        long nanoseconds = long.Parse(decimals.PadRight(NanosecondDigits, '0'), CultureInfo.InvariantCulture);
        return new GpsTime(GpsTime.FromCalendar(second).Nanoseconds + nanoseconds);
    }

    private static JsonException Malformed(string? text) => new(
        "A GPS time is a string such as \"2021-09-22T06:30:00.000 GPST\", from 1980 to 2198, "
        + $"not {(text is null ? "this kind of value" : $"\"{text}\"")}.");
}
