using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Corrections.Precise;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Guarding;
using GnssDgps.Positioning.Linearising;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;

namespace GnssDgps.Processing;

/// <summary>Locates a receiver with precise orbits and clocks: precise point positioning.</summary>
internal sealed class PreciseLocator(Job job, PreciseCorrections corrections, bool tagsAreInexact) : ILocator
{
    public ICorrectionSource Source => corrections;

    /// <summary>Null where there are no precise orbits.</summary>
    public static ILocator? Prepare(Job job, CheckedRover rover, BroadcastOrbits orbits)
    {
        if (orbits.Precise is not { } precise)
        {
            return null;
        }

        var recording = new Recording(rover.Facts.Name, rover.Facts.Station, rover.Epochs.All);
        Period period = Period.Of(recording.Epochs);
        Ecef place = PreciseStage.RoughPosition(job, recording, orbits) ?? new Ecef(Wgs84.SemiMajorAxisM, 0, 0);
        ProductCheck.WarnOfOthersWeather(job, precise.Products, recording.Station);
        bool modelsIonosphere = orbits.Navigation.Klobuchar is not null;
        var corrections = new PreciseCorrections(precise, job.Settings.Calibrations, place, period.First, period.Last, modelsIonosphere);
        return new PreciseLocator(job, corrections, rover.TagsAreInexact);
    }

    public StaticSolution? Solve(RoverEpoch[] track, AntennaMatch[] antennas)
    {
        bool hasTwoBands = IonosphereFree.Serves(track);
        if (hasTwoBands)
        {
            IonosphereFree.Combine(track);
        }

        var catalog = new SignalCatalog(corrections.ErrorsOf);
        var findings = new TrackFindings { TagsAreInexact = tagsAreInexact };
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

    public string FrameAt(GpsTime time) => PreciseCheck.FrameOf(corrections.Orbits, time);
}
