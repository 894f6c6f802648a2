using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Input;

/// <summary>
/// Precise orbits and clocks, and what goes with them: SP3, clock RINEX, bias SINEX, ocean-loading BLQ, meteorological RINEX and
/// IGS ERP files. Immutable and safe to share between threads.
/// </summary>
public sealed class PreciseProducts
{
    /// <summary>How long a pole holds. It moves up to 0.02 arcseconds in a week, which is under 1 mm of pole tide.</summary>
    private const double PoleReachS = GpsTime.SecondsPerWeek;

    private readonly SatelliteSeries<Ecef>?[] positions;
    private readonly SatelliteSeries<double>?[] clocks;
    private readonly Dictionary<SatelliteId, double> orbitAccuraciesM = [];
    private readonly BiasTable biases;
    private readonly OceanLoadingSite[] sites;
    private readonly WeatherSeries weather;
    private readonly List<Sample<double>> polesX;
    private readonly List<Sample<double>> polesY;

    private PreciseProducts(ProductContent[] contents, CancellationToken cancellationToken)
    {
        var orbitJoiner = new SeriesJoiner<Ecef>(contents, content => content.Positions);
        var clockJoiner = new SeriesJoiner<double>(contents, content => content.Clocks);
        positions = orbitJoiner.Join(cancellationToken);
        clocks = clockJoiner.Join(cancellationToken);
        foreach ((SatelliteId satellite, double accuracyM) in contents.SelectMany(content => content.OrbitAccuraciesM))
        {
            orbitAccuraciesM[satellite] = Math.Max(accuracyM, orbitAccuraciesM.GetValueOrDefault(satellite));
        }

        biases = new BiasTable(contents);
        sites = [.. contents.SelectMany(content => content.Sites)];
        weather = new WeatherSeries([.. contents.SelectMany(content => content.Weather)]);
        polesX = Samples.Of(contents.SelectMany(content => content.Poles), pole => pole.XArcsec);
        polesY = Samples.Of(contents.SelectMany(content => content.Poles), pole => pole.YArcsec);
        Files = Array.ConvertAll(contents, content => content.File);
        Satellites =
        [
            .. Files.SelectMany(file => file.Satellites).Distinct()
                .Where(each => PositionsOf(each) is not null)
                .OrderBy(each => each.Index),
        ];
        Diagnostics =
        [
            .. Files.SelectMany(file => file.Diagnostics),
            .. orbitJoiner.Overlaps.Concat(clockJoiner.Overlaps).DistinctBy(overlap => overlap.File),
            .. MixedWeather(Files),
        ];
    }

    /// <summary>What was left out of the files, and where they overlap.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>The files by kind, and then by time.</summary>
    internal IReadOnlyList<ProductFile> Files { get; }

    /// <summary>The satellites that have positions, by system and number.</summary>
    internal IReadOnlyList<SatelliteId> Satellites { get; }

    internal bool HasBiases => !biases.IsEmpty;

    /// <summary>Reads files of any of the kinds, known by content, plain or packed and in any order, and joins their days.</summary>
    /// <exception cref="ArgumentException">No file is given.</exception>
    /// <exception cref="InputFileException">A file is missing, empty or unreadable, or is no such product.</exception>
    public static PreciseProducts Load(IEnumerable<InputSource> sources, CancellationToken cancellationToken = default)
    {
        var work = Work.OnAllCores(cancellationToken);
        List<ProductContent>[] read = work.Map(GnssReader.AtLeastOne(sources), source => ProductReading.Read(source, cancellationToken));
        ProductContent[] contents =
        [
            .. read.SelectMany(each => each)
                .OrderBy(content => content.File.Kind)
                .ThenBy(content => content.File.First?.Nanoseconds)
                .ThenBy(content => content.File.Name, StringComparer.Ordinal),
        ];
        return new PreciseProducts(contents, cancellationToken);
    }

    /// <inheritdoc cref="Load(IEnumerable{InputSource}, CancellationToken)"/>
    public static PreciseProducts Load(IEnumerable<string> paths, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(paths);
        return Load(paths.Select(InputSource.FromFile), cancellationToken);
    }

    /// <summary>Reads files of any of the kinds and joins their days, asynchronously.</summary>
    /// <inheritdoc cref="Load(IEnumerable{InputSource}, CancellationToken)"/>
    public static Task<PreciseProducts> LoadAsync(IEnumerable<InputSource> sources, CancellationToken cancellationToken = default)
    {
        InputSource[] bridged = InputSource.Asynchronous(sources, cancellationToken);
        return StreamBridge.RunAsync(() => Load(bridged, cancellationToken), cancellationToken);
    }

    /// <summary>In metres: of the centre of mass, unless a file <see cref="ProductFile.IsAntennaPhaseCentre"/>.</summary>
    internal SatelliteSeries<Ecef>? PositionsOf(SatelliteId satellite) => positions[satellite.Index];

    /// <summary>In seconds: from clock files wherever they cover the time and the system, else from SP3 files.</summary>
    internal SatelliteSeries<double>? ClocksOf(SatelliteId satellite) => clocks[satellite.Index];

    /// <summary>The worst sigma that an SP3 header states for the orbit; NaN if none does.</summary>
    internal double OrbitAccuracyM(SatelliteId satellite) => orbitAccuraciesM.GetValueOrDefault(satellite, double.NaN);

    /// <summary>What to subtract from a pseudorange so that it agrees with the clocks; NaN if unknown.</summary>
    internal double CodeBiasM(SatelliteId satellite, SignalId signal, GpsTime time) => biases.CodeM(satellite, signal, time);

    /// <summary>What to subtract from a carrier phase in metres; NaN if unknown.</summary>
    internal double PhaseBiasM(SatelliteId satellite, SignalId signal, GpsTime time) => biases.PhaseM(satellite, signal, time);

    /// <inheritdoc cref="OceanLoadingSite.Find"/>
    internal OceanLoadingSite? OceanLoadingOf(string markerName, Ecef position) => OceanLoadingSite.Find(sites, markerName, position);

    /// <inheritdoc cref="WeatherSeries.At"/>
    internal Weather? WeatherAt(GpsTime time) => weather.At(time);

    /// <summary>Null if no file has a pole within a week.</summary>
    internal (double XArcsec, double YArcsec)? PoleAt(GpsTime time)
    {
        double xArcsec = Samples.Interpolate(polesX, time, PoleReachS);
        return double.IsNaN(xArcsec) ? null : (xArcsec, Samples.Interpolate(polesY, time, PoleReachS));
    }

    private static IEnumerable<Diagnostic> MixedWeather(IReadOnlyList<ProductFile> files)
    {
        string[] stations =
        [
            .. files.Where(file => file.Kind == ProductKind.Weather)
                .SelectMany(file => file.Stations)
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        if (stations.Length > 1)
        {
            yield return new Diagnostic(
                DiagnosticCode.DifferentStations,
                $"The weather files name different stations, such as {stations[0]} and {stations[1]}, and were joined as if of one. "
                    + "Give only the receiver's own.");
        }
    }
}
