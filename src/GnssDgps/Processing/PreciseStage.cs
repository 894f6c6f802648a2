using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Corrections.Precise;
using GnssDgps.Diagnostics;
using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Guarding;
using GnssDgps.Positioning.Linearising;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Products;

namespace GnssDgps.Processing;

/// <summary>Brings precise products into the other stages: as orbits for any job, and as corrections for a receiver with no base.</summary>
internal static class PreciseStage
{
    /// <summary>A position to some metres needs no more epochs than this.</summary>
    private const int RoughEpochs = 8;

    /// <summary>The broadcast orbits, behind the precise ones if those were given and reach the rover's recording.</summary>
    /// <param name="job">Takes the warnings.</param>
    /// <param name="inputs">The inputs, before any recording is taken.</param>
    /// <param name="hasBase">Whether they hold a base's recording.</param>
    public static BroadcastOrbits Orbits(Job job, InputSet inputs, bool hasBase)
    {
        var broadcast = new BroadcastOrbits(inputs.Navigation);
        if (job.Settings.Products is not { } products)
        {
            return broadcast;
        }

        job.Warn(products.Diagnostics);
        Recording[] recordings = hasBase ? [inputs.Rover, inputs.Base] : [inputs.Rover];
        ObservationEpoch[] epochs = TimeCheck.SelectSpan(inputs.Rover, job.Settings);
        var survey = new SatelliteSurvey(products, broadcast, job.Settings.Calibrations, recordings, epochs[epochs.Length / 2].Time);
        var precise = new PreciseOrbits(products, survey.FactsOf);
        if (!new ProductCheck(job, precise, broadcast, hasBase).Covers(epochs))
        {
            return broadcast;
        }

        OceanLoad[] loads = OceanLoads(job, products, recordings, new BroadcastOrbits(broadcast, precise));
        return new BroadcastOrbits(broadcast, precise with { Tides = new Tides(products, loads) });
    }

    /// <summary>Ready-made corrections hold the errors of the orbits that they were made with, and serve with those only.</summary>
    public static void CheckReadyMade(Job job, CorrectionSeries corrections)
    {
        if (corrections.Ordered.ToArray().Any(epoch => epoch.AreOfPreciseOrbits))
        {
            throw new DgpsException(
                ErrorCode.NoEphemerides,
                "These corrections were made with precise orbits, and cannot be applied later. "
                + "Process the base's observations with the rover's, or make the corrections with ComputeCorrections.");
        }

        if (job.Settings.Products is not null)
        {
            job.Warn(
                DiagnosticCode.ProductGap,
                "The corrections belong to broadcast orbits, so the precise products are not used. Give the base's observations instead.");
        }
    }

    /// <summary>Null where there are no precise orbits.</summary>
    public static PreciseCorrections? Corrections(Job job, CheckedRover rover, BroadcastOrbits orbits)
    {
        if (orbits.Precise is not { } precise)
        {
            return null;
        }

        var recording = new Recording(rover.Facts.Name, rover.Facts.Station, rover.Epochs.All);
        Period period = Period.Of(recording.Epochs);
        Ecef place = RoughPosition(job, recording, orbits) ?? new Ecef(Wgs84.SemiMajorAxisM, 0, 0);
        ProductCheck.WarnOfOthersWeather(job, precise.Products, recording.Station);
        bool modelsIonosphere = orbits.Navigation.Klobuchar is not null;
        return new PreciseCorrections(precise, job.Settings.Calibrations, place, period.First, period.Last, modelsIonosphere);
    }

    /// <summary>Solves a track that has precise corrections, and gives its static position if one is asked for.</summary>
    public static StaticSolution? Solve(Job job, RoverEpoch[] track, PreciseCorrections corrections, AntennaMatch[] antennas)
    {
        bool hasTwoBands = IonosphereFree.Serves(track);
        if (hasTwoBands)
        {
            IonosphereFree.Combine(track);
        }

        var catalog = new SignalCatalog(corrections.ErrorsOf);
        var findings = new TrackFindings { TagsAreInexact = job.TagsAreInexact };
        StaticSolution? atRest = TrackSolver.Solve(track, catalog, job.Settings, findings, job.Begin(ProgressSpan.Solving));
        FindingsCheck.Warn(job, findings, track);

        EnuCovariance unseen = new PreciseCheck(job, corrections.Orbits, corrections).Judge(track, catalog, antennas, hasTwoBands);
        foreach (RoverEpoch epoch in track.Where(epoch => epoch.Solution.IsDifferential))
        {
            epoch.Solution.Covariance = epoch.Covariance.Plus(unseen);
        }

        return atRest is null
            ? null
            : new StaticSolution(atRest.Position, atRest.Covariance.Plus(unseen), atRest.Quality, atRest.EpochCount)
            {
                CorrectionSource = CorrectionSource.PreciseProducts,
            };
    }

    /// <summary>Loading differs little between the ends, so it is applied at both or at neither.</summary>
    private static OceanLoad[] OceanLoads(Job job, PreciseProducts products, Recording[] recordings, BroadcastOrbits orbits)
    {
        if (!products.Files.Any(file => file.Kind == ProductKind.OceanLoading))
        {
            return [];
        }

        var loads = new List<OceanLoad>();
        foreach (Recording recording in recordings)
        {
            if (RoughPosition(job, recording, orbits) is not { } position
                || products.OceanLoadingOf(recording.Station.MarkerName, position) is not { } site)
            {
                ProductCheck.WarnOfNoLoading(job, recording);
                return [];
            }

            loads.Add(new OceanLoad(position, site));
        }

        return [.. loads];
    }

    private static Ecef? RoughPosition(Job job, Recording recording, BroadcastOrbits orbits) =>
        (OwnSolution.Find(recording, null, orbits, RoughEpochs, job.Cancellation)
            ?? OwnSolution.Find(recording, null, orbits, recording.Epochs.Count, job.Cancellation))?.Position;
}
