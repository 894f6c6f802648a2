using GnssDgps.Analysis;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Products;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary>What <c>inspect</c> prints for a person.</summary>
internal static class InspectionText
{
    private const int ListedRanges = 5;
    private const int ListedStations = 20;

    public static IEnumerable<string> Lines(
        GnssFile file, RecordingSummary? recording, IReadOnlyList<EphemerisCoverage> coverage, bool isDated) =>
    [
        Row("File", file.Name),
        Row(
            "Format",
            Join($"{file.Format} {file.Version}".Trim(), file.Layers.Count > 0 ? $"unpacked from {string.Join(", ", file.Layers)}" : "")),
        .. recording is null
            ? []
            : StationRows(recording.Station).Concat(EpochRows(recording, isDated)).Concat(recording.Systems.SelectMany(SystemRows)),
        .. coverage.SelectMany(CoverageRows),
        .. file.Products.SelectMany(product => ProductRows(product, file.Name)),
    ];

    private static IEnumerable<string> StationRows(Station station)
    {
        yield return Row("Marker", Join(station.MarkerName));
        yield return Row(
            "Receiver",
            Join(station.ReceiverType, Labelled("number", station.ReceiverNumber), Labelled("firmware", station.ReceiverVersion)));
        yield return Row("Antenna", Join(station.AntennaType, Labelled("number", station.AntennaNumber)));
        yield return Row(
            "Offset",
            Invariant($"{station.AntennaOffset.Up:F4} m up, {station.AntennaOffset.East:F4} m east, ")
                + Invariant($"{station.AntennaOffset.North:F4} m north of the marker"));
        yield return Row(
            "Position",
            station.MarkerPosition is Ecef at ? Invariant($"{at.X:F4}, {at.Y:F4}, {at.Z:F4} m ECEF, as the file states it") : Join());
        if (station.MarkerPosition is { } onEarth && TypedValues.IsNearSurface(onEarth))
        {
            yield return Row("", $"{onEarth.ToGeodetic()} above the ellipsoid");
        }
    }

    private static IEnumerable<string> EpochRows(RecordingSummary recording, bool isDated)
    {
        yield return Row("Span", recording.Span is TimeRange span ? Range(span, isDated) : "none");
        string interval = recording.IntervalS is null ? "" : Invariant($", every {recording.IntervalS:0.####} s");
        yield return Row("Epochs", Invariant($"{recording.EpochCount}{interval}"));
        string longest = recording.Gaps.Count > ListedRanges ? "; the longest:" : "";
        yield return Row("Gaps", recording.Gaps.Count == 0 ? "none" : Invariant($"{recording.Gaps.Count}{longest}"));
        foreach (TimeRange gap in Longest(recording.Gaps))
        {
            yield return Row("", Range(gap, isDated));
        }

        string[] events =
        [
            .. recording.EventCounts.Select(kind => Invariant($"{Describe(kind.Key)} ({kind.Value})")),
            .. recording.PowerFailures > 0 ? [Invariant($"power failure ({recording.PowerFailures})")] : Array.Empty<string>(),
        ];
        yield return Row("Events", events.Length == 0 ? "none" : Join(events));
    }

    private static IEnumerable<string> SystemRows(SystemSummary system) =>
    [
        "",
        Row(system.System.Name(), $"{Count(system.Satellites.Count, "satellite")}: {string.Join(' ', system.Satellites)}"),
        Row("", "signal      code     phase   Doppler  strength"),
        .. system.Signals.Select(signal => Row("", Counts(signal))),
    ];

    private static string Counts(SignalSummary signal) =>
        Invariant($"{signal.Signal,-6}{signal.Pseudoranges,10}{signal.CarrierPhases,10}{signal.Dopplers,10}{signal.SignalStrengths,10}");

    private static IEnumerable<string> CoverageRows(EphemerisCoverage system) =>
    [
        "",
        Row(system.System.Name(), Join(
            $"{Count(system.RecordCount, "ephemeris record")} of {Count(system.Satellites.Count, "satellite")}",
            Labelled("marked unhealthy:", string.Join(' ', system.Unhealthy)))),
        Row("  issued", $"{system.ReferenceTimes.Start} to {system.ReferenceTimes.End}"),
        .. Longest(system.Covered)
            .Select(range => Range(range, isDated: true))
            .DefaultIfEmpty("no time with enough healthy satellites")
            .Select(range => Row("  covers", range)),
        .. system.Covered.Count > ListedRanges
            ? [Row("", $"and {Count(system.Covered.Count - ListedRanges, "shorter period")}")]
            : Array.Empty<string>(),
    ];

    private static IEnumerable<string> ProductRows(ProductFile product, string fileName)
    {
        (string label, string record) = Describe(product.Kind);
        string interval = product.IntervalS is { } intervalS ? Invariant($"every {intervalS:0.####} s") : "";
        int unlisted = product.Stations.Count - ListedStations;
        string moreStations = unlisted > 0 ? Invariant($" and {unlisted} more") : "";
        (string Label, string? Text)[] details =
        [
            ("file", product.Name == fileName ? null : product.Name),
            ("agency", product.Agency),
            ("span", product is { First: { } first, Last: { } last } ? Range(new TimeRange(first, last), isDated: true) : null),
            ("", product.PredictedFrom is { } predicted ? $"predicted from {predicted}" : null),
            ("frame", product.Frame),
            ("ANTEX", product.AntennaModel),
            ("", product.IsAntennaPhaseCentre ? "positions of the antenna's phase centre, not of the centre of mass" : null),
            ("station", string.Join(", ", product.Stations.Take(ListedStations)) + moreStations),
            .. product.Satellites.GroupBy(satellite => satellite.System)
                .Select(system => (system.Key.Name(), $"{Count(system.Count(), "satellite")}: {string.Join(' ', system)}")),
        ];
        return
        [
            "",
            Row(label, Join(Count(product.RecordCount, record), interval)),
            .. details.Where(detail => !string.IsNullOrEmpty(detail.Text)).Select(detail => Row($"  {detail.Label}", $"{detail.Text}")),
        ];
    }

    /// <summary>The label of a product's row, and the name of one of its records.</summary>
    private static (string Label, string Record) Describe(ProductKind kind) => kind switch
    {
        ProductKind.Orbits => ("Orbits", "precise position"),
        ProductKind.Clocks => ("Clocks", "satellite clock record"),
        ProductKind.Biases => ("Biases", "satellite bias record"),
        ProductKind.OceanLoading => ("Tides", "ocean-loading site"),
        ProductKind.Weather => ("Weather", "epoch"),
        ProductKind.EarthRotation => ("Pole", "epoch"),
        ProductKind.GeoNavigation => ("GEO", "ephemeris record"),
        ProductKind.Almanac => ("Almanac", "coarse orbit"),
        _ => ("Messages", "SBAS L1 message"),
    };

    private static string Describe(RecordingEventKind kind) => kind switch
    {
        RecordingEventKind.StartMoving => "start of movement",
        RecordingEventKind.NewSite => "new site",
        RecordingEventKind.HeaderChange => "header change or comment",
        RecordingEventKind.External => "external, such as a camera's",
        _ => "cycle slips",
    };

    private static IEnumerable<TimeRange> Longest(IEnumerable<TimeRange> ranges) =>
        ranges.OrderByDescending(range => range.DurationS).Take(ListedRanges).OrderBy(range => range.Start);

    private static string Time(GpsTime time, bool isDated) =>
        isDated ? time.ToString() : Invariant($"{time.ToCalendar():dddd HH:mm:ss.fff} GPST");

    private static string Range(TimeRange range, bool isDated) =>
        $"{Time(range.Start, isDated)} to {Time(range.End, isDated)} {Duration(range)}";

    private static string Duration(TimeRange range) => range.DurationS switch
    {
        < 120 and double seconds => Invariant($"({seconds:0.###} s)"),
        < 7200 and double seconds => Invariant($"({seconds / 60:0.#} min)"),
        double seconds => Invariant($"({seconds / 3600:0.#} h)"),
    };

    private static string Count(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    private static string Labelled(string label, string value) => value.Length == 0 ? "" : $"{label} {value}";

    private static string Join(params string[] parts) =>
        string.Join(", ", parts.Where(part => part.Length > 0).DefaultIfEmpty("not given"));

    private static string Row(string label, string text) => $"{label,-10}{text}";
}
