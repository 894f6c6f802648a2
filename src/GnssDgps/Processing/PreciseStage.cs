using GnssDgps.Corrections;
using GnssDgps.Corrections.Precise;
using GnssDgps.Diagnostics;
using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Products;

namespace GnssDgps.Processing;

/// <summary>Brings precise products into the other stages, as orbits and tides.</summary>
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

    /// <summary>Where a receiver is, to some metres; null if no epoch tells.</summary>
    public static Ecef? RoughPosition(Job job, Recording recording, BroadcastOrbits orbits) =>
        (OwnSolution.Find(recording, null, orbits, RoughEpochs, job.Cancellation)
            ?? OwnSolution.Find(recording, null, orbits, recording.Epochs.Count, job.Cancellation))?.Position;
}
