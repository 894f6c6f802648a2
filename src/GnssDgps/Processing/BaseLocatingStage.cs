using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing;

/// <summary>Before the other stages: finds a base on an unknown point from its whole recording, as one receiver at rest.</summary>
internal static class BaseLocatingStage
{
    /// <summary>Epochs that do not fit the one position widen its sigma to the distance that this share of them are within.</summary>
    private const double ScatterShare = 0.95;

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
        bool scatters = alone.Warnings.Any(warning => warning.Code == DiagnosticCode.RoverMoved);
        if (atRest is null && scatters)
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

        RequireOneSetUp(job, inputs, atRest.Position);
        EnuCovariance covariance = scatters ? WidenedToScatter(job, track, atRest) : atRest.Covariance;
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

    /// <summary>
    /// One position for two set-ups lies between them, with a small sigma. The base's side watches the carriers for a move, and sees
    /// far less than the scatter of the epochs would show, so it is run over the whole recording.
    /// </summary>
    private static void RequireOneSetUp(Job job, InputSet inputs, Ecef marker)
    {
        var watch = new Job(ForWholeRecording(job.Settings) with { BasePosition = marker }, job.Cancellation);
        BroadcastOrbits orbits = PreciseStage.Orbits(watch, new InputSet(null, inputs.Base, inputs.Navigation), hasBase: false);
        _ = CorrectingStage.Run(watch, CheckingStage.BaseAlone(watch, new InputSet(inputs.Base, null, inputs.Navigation), orbits), orbits);
        if (watch.Warnings.FirstOrDefault(warning => warning.Code == DiagnosticCode.BaseMoved) is { } move)
        {
            // The warning goes on to say how the corrections allow for the move, which does not apply here.
            string finding = move.Message.Split(". ")[0];
            throw NotLocated(inputs.Base, $"{finding}. {MovedAdvice}");
        }
    }

    private static EnuCovariance WidenedToScatter(Job job, SolvedTrack track, StaticSolution atRest)
    {
        IEnumerable<Ecef> positions = track.Epochs.Where(epoch => epoch.IsDifferential).Select(epoch => epoch.Position).OfType<Ecef>();
        double scatterM = Quantiles.Of([.. positions.Select(position => (position - atRest.Position).Length)], ScatterShare);
        job.Warn(
            DiagnosticCode.BaseMoved,
            Invariant($"In locating the base: its epochs lie up to {scatterM:F2} m from the one position, more than their sigmas allow. ")
            + $"It may have moved, so its sigma is widened by as much. {MovedAdvice}");
        return atRest.Covariance.Plus(new EnuCovariance(1, 1, 1, 0, 0, 0).Times(scatterM * scatterM));
    }

    private static DgpsException NotLocated(Recording recording, string cause) =>
        new(ErrorCode.BaseNotLocated, $"The base '{recording.Name}' cannot be located. {cause}");

    /// <summary>Reports a whole call's progress as that of one stage of another.</summary>
    private sealed class StageProgress(Work work) : IProgress<ProcessingProgress>
    {
        public void Report(ProcessingProgress value) => work.Progress?.Invoke(value.Fraction);
    }
}
