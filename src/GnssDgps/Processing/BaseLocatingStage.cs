using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing;

/// <summary>Before the other stages: finds a base on an unknown point from its whole recording, as one receiver at rest.</summary>
internal static class BaseLocatingStage
{
    private const string MovedAdvice =
        "Find the place that it had for the rover with 'locate --static' over that span, and give that as the base position.";

    /// <summary>The base, in the frame of the orbits. Its recording stays in <paramref name="inputs"/>.</summary>
    public static BaseSite Run(Job job, InputSet inputs)
    {
        // What is amiss in a file names that file, and is not about the base.
        job.Warn([.. inputs.Diagnostics, .. job.Settings.Products?.Diagnostics ?? [], .. job.Settings.Sbas?.Diagnostics ?? []]);
        Work work = job.Begin(ProgressSpan.LocatingBase);
        var alone = new Job(ForWholeRecording(job.Settings) with { Progress = new StageProgress(work) }, job.Cancellation);
        SolvedTrack track = Locate(job, alone, inputs);
        StaticSolution? atRest = track.Static;
        var rest = new BaseRest(alone, inputs.Base, inputs.Navigation);
        if (atRest is null && rest.Scatters)
        {
            throw NotLocated(inputs.Base, $"No one position fits its epochs, so it seems to have moved. {MovedAdvice}");
        }

        if (atRest?.CorrectionSource is not (CorrectionSource.PreciseProducts or CorrectionSource.Sbas))
        {
            throw NotLocated(
                inputs.Base,
                "That takes precise products (--products) or SBAS messages (--sbas, or in its log) that cover its recording, and "
                + "none do. Give them, or give the base's coordinates.");
        }

        (string? move, List<BaseSetup> setups) = rest.Watch(atRest.Position);
        if (move is not null)
        {
            throw NotLocated(inputs.Base, $"{move}. {MovedAdvice}");
        }

        EnuCovariance covariance = Widened(job, atRest.Covariance, Math.Max(rest.ScatterM(track, atRest), rest.StepM(setups)));
        bool isPrecise = atRest.CorrectionSource == CorrectionSource.PreciseProducts;
        return new BaseSite(atRest.Position, default, isPrecise ? BasePositionSource.PreciseProducts : BasePositionSource.Sbas)
        {
            Covariance = covariance,
            Frame = FramingStage.FrameOf(track),
        };
    }

    /// <summary>The base takes the rover's role. What only serves a difference, such as leaving out the atmosphere, is undone.</summary>
    private static ProcessingSettings ForWholeRecording(ProcessingSettings settings) => settings with
    {
        Mode = ProcessingMode.Smoothed,
        RoverIsStatic = true,
        Ranging = settings.Ranging with { ModelsAtmosphere = true, FirstBandOnly = false },
        Weighting = Weighting.Adaptive,
        SmoothsBaseCode = true,
        RoverAntenna = settings.BaseAntenna,
        RoverAntennaOffset = settings.BaseAntennaOffset,
        Start = null,
        End = null,
        MaxEpochs = int.MaxValue,
        Logger = null,
        Progress = null,
    };

    /// <summary>Its warnings are passed on even if it fails, since they may say why.</summary>
    private static SolvedTrack Locate(Job job, Job alone, InputSet inputs)
    {
        try
        {
            return Stages.Locate(alone, new InputSet(null, inputs.Base, inputs.Navigation));
        }
        catch (DgpsException error)
        {
            throw NotLocated(inputs.Base, AboutTheBase(error.Message));
        }
        finally
        {
            foreach (Diagnostic warning in alone.Warnings.Except(job.Warnings).Where(each => each.Code != DiagnosticCode.RoverMoved))
            {
                // One that names the base itself keeps its words, so that the later stages do not say it a second time.
                string message = AboutTheBase(warning.Message);
                bool namesBase = message.StartsWith("The base", StringComparison.Ordinal);
                job.Warn(warning with { Message = namesBase ? message : $"In locating the base: {message}" });
            }
        }
    }

    private static string AboutTheBase(string message) => message
        .Replace("The rover", "The base", StringComparison.Ordinal)
        .Replace("the rover", "the base", StringComparison.Ordinal)
        .Replace("--rover-", "--base-", StringComparison.Ordinal);

    /// <summary>Allows for a move that is likely but not measured. Its direction is not known, so each axis gets all of it.</summary>
    private static EnuCovariance Widened(Job job, EnuCovariance covariance, double doubtM)
    {
        if (doubtM == 0)
        {
            return covariance;
        }

        job.Warn(
            DiagnosticCode.BaseMoved,
            Invariant($"The base may have moved: parts of its recording put it {doubtM:F2} m apart, more than their sigmas allow. ")
            + $"The sigma of its position is widened by as much. {MovedAdvice}");
        return covariance.Plus(new EnuCovariance(1, 1, 1, 0, 0, 0).Times(doubtM * doubtM));
    }

    private static DgpsException NotLocated(Recording recording, string cause) =>
        new(ErrorCode.BaseNotLocated, $"The base '{recording.Name}' cannot be located. {cause}");

    /// <summary>Reports a whole call's progress as that of one stage of another.</summary>
    private sealed class StageProgress(Work work) : IProgress<ProcessingProgress>
    {
        public void Report(ProcessingProgress value) => work.Progress?.Invoke(value.Fraction);
    }
}
