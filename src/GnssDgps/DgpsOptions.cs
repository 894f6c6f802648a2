using System.Runtime.CompilerServices;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Processing.Jobs;
using GnssDgps.Ranging;
using GnssDgps.Timing;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace GnssDgps;

/// <summary>
/// The choices for a run. Each <c>With</c> method gives a changed copy, so one instance can be kept and shared between threads.
/// A value out of range throws <see cref="ArgumentOutOfRangeException"/>. Start from <see cref="DgpsProcessor.Configure"/>.
/// </summary>
public sealed partial class DgpsOptions
{
    private readonly ProcessingSettings settings;

    internal DgpsOptions(ProcessingSettings? settings = null) => this.settings = settings ?? new();

    /// <summary>How positions are found. Default: <see cref="ProcessingMode.Smoothed"/>.</summary>
    public DgpsOptions WithMode(ProcessingMode mode) =>
        new(settings with { Mode = Enum.IsDefined(mode) ? mode : throw new ArgumentOutOfRangeException(nameof(mode)) });

    /// <summary>
    /// Ali and Montenegro's set-up: code mode, GPS L1 only, no atmosphere model, unsmoothed corrections, weights by elevation,
    /// and masks of 10° and 20 dB-Hz. Later calls can change any of these.
    /// </summary>
    public DgpsOptions WithClassicPreset() => new(settings with
    {
        Mode = ProcessingMode.Code,
        Ranging = new RangingSettings
        {
            Systems = 1 << (int)GnssSystem.Gps,
            FirstBandOnly = true,
            ModelsAtmosphere = false,
            ElevationMaskDeg = 10,
            StrengthMaskDbHz = 20,
        },
        Weighting = Weighting.Elevation,
        SmoothsBaseCode = false,
    });

    /// <summary>
    /// Says that the rover stood still, so that <see cref="DgpsResult.Static"/> gives one position for the recording. The epochs are solved
    /// as ever.
    /// </summary>
    public DgpsOptions WithStaticRover(bool isStatic = true) => new(settings with { RoverIsStatic = isStatic });

    /// <summary>The base's ground marker. Default: the position in its file, or else the average of its own solutions.</summary>
    public DgpsOptions WithBasePosition(Ecef marker) => new(settings with
    {
        BasePosition = marker.IsNearSurface
            ? marker
            : throw new ArgumentOutOfRangeException(
                nameof(marker), marker, "The base position must be near the Earth's surface, in metres from its centre."),
        AveragesBase = false,
        LocatesBase = false,
    });

    /// <inheritdoc cref="WithBasePosition(Ecef)"/>
    public DgpsOptions WithBasePosition(Geodetic marker) => Math.Abs(marker.LatitudeDeg) <= 90 && marker.LongitudeDeg is >= -180 and <= 360
        ? WithBasePosition(marker.ToEcef())
        : throw new ArgumentOutOfRangeException(
            nameof(marker),
            marker,
            "The latitude must be within ±90° and the longitude from -180° to 360°. Are they in the wrong order?");

    /// <summary>The base's ground marker, where its published height is above sea level.</summary>
    /// <param name="aboveSeaLevel">The marker, with its height in metres above sea level.</param>
    /// <param name="geoid">The geoid of that height's system.</param>
    /// <exception cref="InputFileException">The geoid has no value there.</exception>
    public DgpsOptions WithBasePosition(Geodetic aboveSeaLevel, GeoidGrid geoid)
    {
        ArgumentNullException.ThrowIfNull(geoid);
        double undulationM = geoid.UndulationM(aboveSeaLevel.LatitudeDeg, aboveSeaLevel.LongitudeDeg) ?? throw new InputFileException(
            ErrorCode.GeoidUnusable,
            geoid.Name,
            null,
            Invariant($"The geoid grid has no value at latitude {aboveSeaLevel.LatitudeDeg:F5}, ")
            + Invariant($"longitude {aboveSeaLevel.LongitudeDeg:F5}, where a height above sea level is given. ")
            + "Check that position, or use a grid of its region.");
        return WithBasePosition(aboveSeaLevel with { HeightM = aboveSeaLevel.HeightM + undulationM });
    }

    /// <summary>
    /// Takes the average of the base's own solutions as its position, whatever its file says. The track is then shifted by metres.
    /// </summary>
    public DgpsOptions WithAveragedBasePosition() => new(settings with { BasePosition = null, AveragesBase = true, LocatesBase = false });

    /// <summary>From the base's marker up to its antenna, in metres. It replaces the file's whole offset. Default: the file's.</summary>
    public DgpsOptions WithBaseAntennaHeight(double heightM) =>
        new(settings with { BaseAntennaOffset = new Enu(0, 0, Within(heightM, -1000, 1000)) });

    /// <summary>
    /// From the rover's marker up to its antenna, in metres. It replaces the file's whole offset. Results are of the marker.
    /// </summary>
    public DgpsOptions WithRoverAntennaHeight(double heightM) =>
        new(settings with { RoverAntennaOffset = new Enu(0, 0, Within(heightM, -1000, 1000)) });

    /// <summary>The constellations to use. Default: GPS, GLONASS, Galileo, BeiDou and QZSS.</summary>
    public DgpsOptions WithSystems(params IEnumerable<GnssSystem> systems)
    {
        GnssSystem[] chosen = [.. systems];
        return chosen.Length > 0 && Array.TrueForAll(chosen, system => (int)system < GnssSystems.SolvedCount)
            ? new(
                settings with
                {
                    Ranging = settings.Ranging with { Systems = chosen.Aggregate(0, (bits, system) => bits | (1 << (int)system)) },
                })
            : throw new ArgumentOutOfRangeException(nameof(systems), "Choose one or more of GPS, GLONASS, Galileo, BeiDou and QZSS.");
    }

    /// <summary>Leaves out satellites below this elevation, from 0° to 90°. Default: 10°.</summary>
    public DgpsOptions WithElevationMask(double degrees) =>
        new(settings with { Ranging = settings.Ranging with { ElevationMaskDeg = Within(degrees, 0, 90) } });

    /// <summary>
    /// Leaves out signals weaker than this, from 0 to 64 dB-Hz. Default: 0, since weak signals get little weight. A file with no strengths
    /// is not masked.
    /// </summary>
    public DgpsOptions WithSignalStrengthMask(double dbHz) =>
        new(settings with { Ranging = settings.Ranging with { StrengthMaskDbHz = Within(dbHz, 0, 64) } });

    /// <summary>Whether troposphere and ionosphere are modelled at both ends. Default: true.</summary>
    public DgpsOptions WithAtmosphereModels(bool enabled) =>
        new(settings with { Ranging = settings.Ranging with { ModelsAtmosphere = enabled } });

    /// <summary>How pseudoranges are weighted. Default: <see cref="Weighting.Adaptive"/>.</summary>
    public DgpsOptions WithWeighting(Weighting weighting) =>
        new(settings with { Weighting = Enum.IsDefined(weighting) ? weighting : throw new ArgumentOutOfRangeException(nameof(weighting)) });

    /// <summary>The furthest that the nearest base epoch may be from a rover epoch, from 0 to 3600 s. Default: 60 s.</summary>
    public DgpsOptions WithMaxCorrectionAge(double seconds) => new(settings with { MaxAgeS = Within(seconds, 0, 3600) });

    /// <summary>
    /// Processes only the epochs from <paramref name="start"/> to <paramref name="end"/>, both included; null leaves that end open.
    /// </summary>
    public DgpsOptions WithSpan(GpsTime? start, GpsTime? end) =>
        end < start
            ? throw new ArgumentOutOfRangeException(nameof(end), end, "The end must not be before the start.")
            : new(settings with { Start = start, End = end });

    /// <summary>Processes only the first so many epochs of the span.</summary>
    public DgpsOptions WithMaxEpochs(int count) => new(settings with { MaxEpochs = (int)Within(count, 1, int.MaxValue) });

    /// <summary>The most threads to use. Default: one per processor. Results are the same for any number.</summary>
    public DgpsOptions WithMaxThreads(int count) => new(settings with { Threads = (int)Within(count, 1, int.MaxValue) });

    /// <summary>Logs warnings as they arise, and the stages at debug level.</summary>
    public DgpsOptions WithLogger(ILogger? logger) => new(settings with { Logger = logger });

    /// <summary>Reports progress, from the thread that called <c>Process</c>; for <c>ProcessAsync</c>, from the one that works.</summary>
    public DgpsOptions WithProgress(IProgress<ProcessingProgress>? progress) => new(settings with { Progress = progress });

    /// <summary>The error's <c>Data["Range"]</c> has the range in words, for a caller that words its own message.</summary>
    private static double Within(double value, double least, double most, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value >= least && value <= most)
        {
            return value;
        }

        string range = Invariant($"from {least} to {most}");
        throw new ArgumentOutOfRangeException(name, value, $"The value must be {range}.") { Data = { ["Range"] = range } };
    }
}
