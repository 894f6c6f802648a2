using System.Globalization;
using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Planning;

/// <summary>The satellites and DOPs to expect at a place. Immutable and safe to share between threads.</summary>
public sealed class SkyPlan
{
    /// <summary>Each satellite's records, in time order.</summary>
    private readonly PlannedOrbit[][] satellites;

    private SkyPlan(PlannedOrbit[][] satellites, PlanOptions options, List<Diagnostic> warnings, CancellationToken cancellationToken)
    {
        this.satellites = satellites;
        Options = options;
        Warnings = warnings.AsReadOnly();
        GpsTime[] times =
            [.. Enumerable.Range(0, options.StepCount + 1).Select(i => options.Start.AddSeconds(i * options.Step.TotalSeconds))];
        List<SatelliteResult>[] skies = Array.ConvertAll(times, _ => new List<SatelliteResult>());
        var site = new LocalFrame(options.Site);
        var unhealthy = new List<SatelliteId>();
        foreach (PlannedOrbit[] records in satellites)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach ((int index, PlannedOrbit orbit) in PlannedOrbit.NearestTo(times, records).Index())
            {
                if (!orbit.Broadcast.IsHealthy)
                {
                    unhealthy.Add(orbit.Elements.Satellite);
                }
                else if (Look(orbit, times[index], site) is var seen && seen.ElevationDeg >= options.LowestElevationDeg(seen.AzimuthDeg))
                {
                    skies[index].Add(seen);
                }
            }
        }

        PlanEpoch[] epochs = [.. times.Zip(skies, (time, sky) => new PlanEpoch(time, [.. sky]))];
        Epochs = epochs.AsReadOnly();
        BestHours = PlanWindow.Best(epochs, options.Step).AsReadOnly();
        Unhealthy = [.. unhealthy.Distinct()];
    }

    /// <summary>What was asked for.</summary>
    public PlanOptions Options { get; }

    /// <summary>One entry per step, from the start to the end.</summary>
    public IReadOnlyList<PlanEpoch> Epochs { get; }

    /// <summary>Up to three hours that do not overlap and have a position throughout, best first by their highest PDOP.</summary>
    public IReadOnlyList<PlanWindow> BestHours { get; }

    /// <summary>The satellites that do not count, for some or all of the time, because their files mark them unhealthy.</summary>
    public IReadOnlyList<SatelliteId> Unhealthy { get; }

    /// <summary>What was amiss in the files: damage, old orbits or missing satellites.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>Plans from YUMA or SEM almanacs, navigation files or logs, recognised by content, packed or not.</summary>
    /// <param name="files">Of a satellite's records in all of them, the nearest in time serves.</param>
    /// <param name="options">Where and when.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">No file is given, or an option is out of range.</exception>
    /// <exception cref="DgpsException">A file cannot be used, or none has an orbit of the systems asked for.</exception>
    public static SkyPlan Compute(IEnumerable<InputSource> files, PlanOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        options = Checked(options with { Horizon = [.. options.Horizon], Systems = options.Systems?.ToList().AsReadOnly() });
        List<Diagnostic> warnings = [];
        NavigationData[] parts =
            [.. GnssReader.AtLeastOne(files).SelectMany(file => OrbitFiles.Read(file, options.Start, warnings, cancellationToken))];
        PlannedOrbit[][] satellites =
        [
            .. parts.SelectMany(part => part.Ephemerides.Select(ephemeris => new PlannedOrbit(ephemeris, part.Name)))
                .Where(orbit => options.Systems?.Contains(orbit.Elements.Satellite.System) ?? true)
                .GroupBy(orbit => orbit.Elements.Satellite.Index)
                .OrderBy(records => records.Key)
                .Select(records => records.OrderBy(orbit => orbit.Elements.ReferenceTime).ToArray()),
        ];
        if (satellites.Length == 0)
        {
            string names = string.Join(", ", parts.Select(part => part.Name));
            throw new DgpsException(ErrorCode.NoEphemerides, $"{names}: There is no orbit of the systems asked for.");
        }

        warnings.AddRange(PlanChecks.Ages(satellites, options.Start, options.Start.AddSeconds(options.Duration.TotalSeconds)));
        warnings.AddRange(PlanChecks.Gaps(satellites, options.Systems));
        return new SkyPlan(satellites, options, warnings, cancellationToken);
    }

    /// <summary>The same plan with another elevation mask. The horizon stays.</summary>
    /// <exception cref="ArgumentException">The mask is not from 0 to 90°.</exception>
    public SkyPlan WithElevationMask(double degrees, CancellationToken cancellationToken = default) =>
        new(satellites, Checked(Options with { ElevationMaskDeg = degrees }), [.. Warnings], cancellationToken);

    /// <summary>Writes the time in UTC, the number of satellites and the five DOPs of each epoch. The stream is left open.</summary>
    public void WriteCsv(Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        writer.Write("time_utc,satellites_visible,gdop,pdop,hdop,vdop,tdop\n");
        foreach (PlanEpoch epoch in Epochs)
        {
            DilutionOfPrecision? dop = epoch.Dop;
            writer.Write(string.Create(
                CultureInfo.InvariantCulture,
                $"{default(LeapSeconds).ToUtc(epoch.Time):yyyy-MM-dd'T'HH:mm:ss.fff}Z,{epoch.Satellites.Count},"
                    + $"{dop?.Geometric:F3},{dop?.Position:F3},{dop?.Horizontal:F3},{dop?.Vertical:F3},{dop?.Time:F3}\n"));
        }
    }

    /// <summary>The number of epochs and their span.</summary>
    public override string ToString() => FormattableString.Invariant($"{Epochs.Count} epochs from {Epochs[0].Time} to {Epochs[^1].Time}");

    private static PlanOptions Checked(PlanOptions options) => options.Fault() is { } fault ? throw new ArgumentException(fault) : options;

    private static SatelliteResult Look(PlannedOrbit orbit, GpsTime time, in LocalFrame site)
    {
        var view = new SatelliteView
        {
            Satellite = orbit.Elements.Satellite,
            Orbit = orbit.Broadcast,
            Status = SatelliteStatus.Used,
            Direction = CoarseOrbits.DirectionAt(orbit.Elements, time, site),
        };
        return new SatelliteResult(view, hasDirection: true, troposphereSlope: 0, rangeRateMps: 0);
    }
}
