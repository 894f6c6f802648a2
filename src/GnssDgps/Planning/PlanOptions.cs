using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Planning;

/// <summary>Where and when to plan, and which satellites count.</summary>
/// <param name="Site">The place. Some kilometres make no difference.</param>
/// <param name="Start">The first instant. An almanac's short week is taken nearest to it.</param>
public sealed record PlanOptions(Ecef Site, GpsTime Start)
{
    /// <summary>Two weeks at one minute take 20,160.</summary>
    private const int MostSteps = 25_000;

    /// <summary>How long the plan runs, up to 366 days; 24 hours by default.</summary>
    public TimeSpan Duration { get; init; } = TimeSpan.FromHours(24);

    /// <summary>The time between epochs, from 1 s to 1 hour; 5 minutes by default. A plan has at most 25,000 steps.</summary>
    public TimeSpan Step { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Lower satellites do not count; 10° by default.</summary>
    public double ElevationMaskDeg { get; init; } = 10;

    /// <summary>The systems that count; by default, all in the files.</summary>
    public IReadOnlyList<GnssSystem>? Systems { get; init; }

    /// <summary>Obstructions, in any order. Each elevation holds clockwise from its azimuth to the next, through north.</summary>
    public IReadOnlyList<(double AzimuthDeg, double ElevationDeg)> Horizon { get; init; } = [];

    internal int StepCount => (int)(Duration.Ticks / Step.Ticks);

    /// <summary>The lowest elevation that counts at an azimuth from 0 up to 360°: the higher of the mask and the horizon.</summary>
    public double LowestElevationDeg(double azimuthDeg) => Horizon.Count == 0
        ? ElevationMaskDeg
        : Math.Max(ElevationMaskDeg, Horizon.MinBy(sector => (azimuthDeg - sector.AzimuthDeg + 360) % 360).ElevationDeg);

    /// <summary>What is wrong with the values, if anything.</summary>
    internal string? Fault() => this switch
    {
        { Site.Length: not (> 6.3e6 and < 6.5e6) } => "The site is not near the Earth's surface.",
        { Start.Week: < 0 or > 11_500 } => "The start is not from 1980 to 2200.",
        { Duration.TotalDays: <= 0 or > 366 } => "The duration must be above 0 and at most 366 days.",
        { Step.TotalSeconds: < 1 or > 3600 } => "The step must be from 1 s to 1 hour.",
        { StepCount: > MostSteps } => "The plan would have more than 25,000 steps. Take a longer step or fewer hours.",
        { ElevationMaskDeg: not (>= 0 and <= 90) } => "The elevation mask must be from 0 to 90°.",
        _ when Horizon.Any(sector => sector is not ( >= 0 and <= 360, >= 0 and <= 90)) =>
            "The horizon needs azimuths from 0 to 360° and elevations from 0 to 90°.",
        _ when Horizon.DistinctBy(sector => sector.AzimuthDeg % 360).Count() < Horizon.Count => "The horizon has an azimuth twice.",
        _ => null,
    };
}
