using System.Globalization;
using System.Text;
using System.Text.Json;
using GnssDgps.Analysis;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Cli;

/// <summary>What <c>inspect --json</c> prints. Every key is always there, with null for what the file does not give.</summary>
internal static class InspectionJson
{
    public static string Format(
        GnssFile file,
        RecordingSummary? recording,
        IReadOnlyList<EphemerisCoverage> coverage,
        IEnumerable<Diagnostic> diagnostics,
        bool isDated)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text, new JsonWriterOptions { Indented = true }))
        {
            json.Object(null, () =>
            {
                json.WriteString("file", file.Name);
                json.WriteString("format", file.Format);
                json.WriteString("version", file.Version);
                json.Array("packing", file.Layers, json.WriteStringValue);
                json.Object("observations", recording is null ? null : () => json.Recording(recording, isDated));
                IEnumerable<GnssSystem> recorded = Enum.GetValues<GnssSystem>().Where(system => file.CountEphemerisRecords(system) > 0);
                json.Keyed(
                    "ephemerides",
                    recorded,
                    system => $"{system.Letter()}",
                    system => json.WriteNumberValue(file.CountEphemerisRecords(system)));
                json.Keyed(
                    "coverage", coverage, system => $"{system.System.Letter()}", system => json.Object(null, () => json.Coverage(system)));
                json.Array("warnings", diagnostics, diagnostic => json.Object(null, () => json.Warning(diagnostic)));
                json.Array("products", file.Products, product => json.Object(null, () => json.Product(product)));
            });
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    private static void Recording(this Utf8JsonWriter json, RecordingSummary recording, bool isDated)
    {
        Station station = recording.Station;
        json.WriteString("marker", station.MarkerName);
        json.WriteString("receiver_type", station.ReceiverType);
        json.WriteString("receiver_number", station.ReceiverNumber);
        json.WriteString("receiver_version", station.ReceiverVersion);
        json.WriteString("antenna_type", station.AntennaType);
        json.WriteString("antenna_number", station.AntennaNumber);
        json.Array(
            "antenna_offset_enu_m",
            [station.AntennaOffset.East, station.AntennaOffset.North, station.AntennaOffset.Up],
            json.WriteNumberValue);
        json.Array<double>("marker_ecef_m", station.MarkerPosition is Ecef at ? [at.X, at.Y, at.Z] : null, json.WriteNumberValue);
        json.WriteNumber("epochs", recording.EpochCount);
        json.Range("span", isDated ? recording.Span : null);
        json.Number("interval_s", recording.IntervalS);
        json.Array("gaps", isDated ? recording.Gaps : null, gap => json.Range(null, gap));
        json.Keyed("systems", recording.Systems, system => $"{system.System.Letter()}", system => json.Object(null, () =>
        {
            json.Satellites("satellites", system.Satellites);
            json.Keyed("signals", system.Signals, signal => signal.Signal.ToString(), signal => json.Object(null, () =>
            {
                json.WriteNumber("code", signal.Pseudoranges);
                json.WriteNumber("phase", signal.CarrierPhases);
                json.WriteNumber("doppler", signal.Dopplers);
                json.WriteNumber("strength", signal.SignalStrengths);
            }));
        }));
        json.Keyed(
            "events",
            recording.EventCounts,
            kind => JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.Key.ToString()),
            kind => json.WriteNumberValue(kind.Value));
        json.WriteNumber("power_failures", recording.PowerFailures);
    }

    private static void Coverage(this Utf8JsonWriter json, EphemerisCoverage system)
    {
        json.WriteNumber("records", system.RecordCount);
        json.Satellites("satellites", system.Satellites);
        json.Satellites("unhealthy", system.Unhealthy);
        json.Range("reference_times", system.ReferenceTimes);
        json.Array("covered", system.Covered, range => json.Range(null, range));
    }

    private static void Product(this Utf8JsonWriter json, ProductFile product)
    {
        json.WriteString("file", product.Name);
        json.WriteString("kind", JsonNamingPolicy.SnakeCaseLower.ConvertName(product.Kind.ToString()));
        json.WriteString("format", product.Format);
        json.WriteString("version", product.Version);
        json.WriteString("agency", product.Agency);
        json.WriteNumber("records", product.RecordCount);
        json.Range("span", product is { First: { } first, Last: { } last } ? new TimeRange(first, last) : null);
        json.Number("interval_s", product.IntervalS);
        json.Satellites("satellites", product.Satellites);
        json.Array("stations", product.Stations, json.WriteStringValue);
        json.WriteString("frame", product.Frame);
        json.WriteString("antenna_model", product.AntennaModel);
        json.WriteString("predicted_from_gpst", product.PredictedFrom is { } predicted ? Time(predicted) : null);
        json.WriteBoolean("antenna_phase_centre", product.IsAntennaPhaseCentre);
    }

    private static void Warning(this Utf8JsonWriter json, Diagnostic diagnostic)
    {
        json.WriteString("code", diagnostic.Code.ToString());
        json.WriteString("file", diagnostic.File);
        json.Number("line", diagnostic.Line);
        json.WriteNumber("count", diagnostic.Count);
        json.WriteString("message", diagnostic.Message);
    }

    private static void Satellites(this Utf8JsonWriter json, string name, IEnumerable<SatelliteId> satellites) =>
        json.Array(name, satellites, satellite => json.WriteStringValue(satellite.ToString()));

    private static void Range(this Utf8JsonWriter json, string? name, TimeRange? range) =>
        json.Object(name, range is not TimeRange known ? null : () =>
        {
            json.WriteString("start_gpst", Time(known.Start));
            json.WriteString("end_gpst", Time(known.End));
            json.WriteNumber("duration_s", known.DurationS);
        });

    private static string Time(GpsTime time) => time.ToCalendar().ToString("yyyy-MM-dd'T'HH:mm:ss.fffffff", CultureInfo.InvariantCulture);

    private static void Number(this Utf8JsonWriter json, string name, double? value) =>
        json.Value(name, value is double known ? () => json.WriteNumberValue(known) : null);

    private static void Keyed<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Func<T, string> key, Action<T> write) =>
        json.Object(name, () => items.ToList().ForEach(item => json.Value(key(item), () => write(item))));

    private static void Array<T>(this Utf8JsonWriter json, string name, IEnumerable<T>? items, Action<T> write) =>
        json.Value(name, items is null ? null : () =>
        {
            json.WriteStartArray();
            items.ToList().ForEach(write);
            json.WriteEndArray();
        });

    private static void Object(this Utf8JsonWriter json, string? name, Action? members) => json.Value(name, members is null ? null : () =>
    {
        json.WriteStartObject();
        members();
        json.WriteEndObject();
    });

    private static void Value(this Utf8JsonWriter json, string? name, Action? write)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        (write ?? json.WriteNullValue)();
    }
}
