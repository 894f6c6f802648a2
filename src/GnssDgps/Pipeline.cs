using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Processing;
using GnssDgps.Processing.Jobs;

namespace GnssDgps;

/// <summary>One call's way through the <see cref="Stages"/>, with what they give made into the public result. It runs once.</summary>
internal sealed class Pipeline(Job job, InputSet inputs)
{
    /// <summary>The base's side alone, over the span asked for. A rover that uses the corrections lands in the frame asked for.</summary>
    public CorrectionSeries Correct()
    {
        if (job.Settings.Products is not null && inputs.Navigation.Ephemerides.Count == 0)
        {
            throw new DgpsException(
                ErrorCode.NoEphemerides,
                "Corrections are of the broadcast orbits, so precise products do not take the place of a navigation file (--nav).");
        }

        BaseSite? located = LocateBase();
        return Stages.Correct(JobAt(located is null ? null : FramingStage.Convert(job, located)), inputs);
    }

    /// <summary>The whole job; without <paramref name="given"/> corrections, they are computed from the base.</summary>
    /// <remarks>A baseline is solved in the frame of the orbits and converted afterwards, since a regional frame is turned.</remarks>
    public DgpsResult Process(CorrectionSeries? given)
    {
        var sites = SiteLog.Of(inputs);
        Job rest = job;
        SolvedTrack track;
        if (given is null)
        {
            rest = JobAt(LocateBase());
            track = Stages.SolveWithBase(rest, inputs);
        }
        else
        {
            FramingStage.Check(job, given.Base?.Frame);
            track = Stages.SolveWithCorrections(job, inputs, given);
        }

        DgpsResult result = ResultOf(rest, track, sites, CorrectionSource.Base, track.Corrections.Base?.Frame);
        rest.Finish(result.DifferentialCount, result.Epochs.Count);
        return result;
    }

    /// <summary>One receiver with no base.</summary>
    public DgpsResult Locate()
    {
        var sites = SiteLog.Of(inputs);
        SolvedTrack track = Stages.Locate(job, inputs);
        CorrectionSource source = track.Epochs.Select(epoch => epoch.SourceOffered)
            .FirstOrDefault(offered => offered is CorrectionSource.PreciseProducts or CorrectionSource.Sbas, CorrectionSource.None);
        DgpsResult result = ResultOf(job, track, sites, source, FramingStage.FrameOf(track));
        job.FinishWithNoBase(result.PositionCount, result.Epochs.Count);
        return result;
    }

    /// <summary>Null unless the base is to be located.</summary>
    private BaseSite? LocateBase()
    {
        BaseSite? located = job.Settings.LocatesBase ? job.Settings.LocatedBase ?? BaseLocatingStage.Run(job, inputs) : null;
        FramingStage.Check(job, located?.Frame);
        return located;
    }

    /// <summary>The rest of the call, as if a located base's position had been given.</summary>
    private Job JobAt(BaseSite? located) =>
        located is null ? job : job.ContinuedWith(job.Settings with { BasePosition = located.Marker, LocatedBase = located });

    /// <param name="call">The call, with its warnings so far.</param>
    /// <param name="solved">The track.</param>
    /// <param name="sites">What the rover's recording said of its sites.</param>
    /// <param name="source">What corrected it.</param>
    /// <param name="found">The frame that it was solved in, if known.</param>
    private DgpsResult ResultOf(Job call, SolvedTrack solved, SiteLog sites, CorrectionSource source, CoordinateFrame? found)
    {
        BaseSite? site = solved.Corrections.Base is { } own ? FramingStage.Convert(call, own) : null;
        SolvedTrack track = FramingStage.Convert(call, solved, found);
        IEnumerable<string> files = inputs.FilesWith(job.Settings.Calibrations).Union(job.Settings.ProductPaths);
        return new(track.Epochs, call.Warnings, track.Corrections)
        {
            HasBase = source == CorrectionSource.Base,
            CorrectionSource = source,
            Base = site,
            Frame = FramingStage.Convert(call, found),
            Mode = job.Settings.Mode,
            Static = track.Static,
            RoverName = track.Rover.Name,
            InputFiles = [.. files.Union(track.Corrections.InputFiles)],
            RoverAntennas = track.RoverAntennas,
            Rover = track.Rover.Station with { AntennaOffset = job.Settings.RoverAntennaOffset ?? track.Rover.Station.AntennaOffset },
            Events = track.Rover.Events,
            Sites = sites.On(track.Epochs, track.Rover.TagsWereMended) with { GivenOffset = job.Settings.RoverAntennaOffset },
            LeapSeconds = inputs.LeapSeconds,
            StandaloneModel = source == CorrectionSource.Base ? StandaloneModel() : null,
        };
    }

    private StandaloneModel StandaloneModel() =>
        new(inputs.Navigation.Ephemerides, job.Settings.Weighting, job.Settings.Ranging.ModelsAtmosphere, job.Settings.MaxAgeS);
}
