using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using MathNet.Numerics.Distributions;

namespace GnssDgps.Processing;

/// <summary>
/// Tests whether a base that is being located stood still. One position for two set-ups lies between them, with a small sigma.
/// The limits are this project's own working values.
/// </summary>
/// <param name="locating">The call that located it. Its warnings are only read.</param>
/// <param name="recording">The base's whole recording.</param>
/// <param name="navigation">The ephemerides.</param>
internal sealed class BaseRest(Job locating, Recording recording, NavigationData navigation)
{
    /// <summary>Epochs that do not fit the one position count with the distance that this share of them are within.</summary>
    private const double ScatterShare = 0.95;

    /// <summary>The chance that a base which stood still through breaks in its carriers is doubted, however many there are.</summary>
    private const double FalseAlarmChance = 0.05;

    /// <summary>A shorter stretch gives no better position than the codes that the base's side has already compared.</summary>
    private const double ShortestStretchS = 300;

    /// <summary>Whether the epochs, solved as a moving track, contradict a static position.</summary>
    public bool Scatters => locating.Warnings.Any(warning => warning.Code == DiagnosticCode.RoverMoved);

    /// <summary>Runs the base's side, which watches the carriers, codes and records for a move.</summary>
    /// <returns>The first move as a sentence, if there is one, and the set-ups, of which one begins wherever all carriers break.</returns>
    public (string? Move, List<BaseSetup> Setups) Watch(Ecef marker)
    {
        Job watch = Quiet(locating.Settings with { BasePosition = marker });
        BroadcastOrbits orbits = PreciseStage.Orbits(watch, new InputSet(null, recording, navigation), hasBase: false);
        CheckedBase whole = CheckingStage.BaseAlone(watch, new InputSet(recording, null, navigation), orbits);
        var station = new BaseStation(whole.Place.Start, orbits, whole.Ranging, smoothCode: true);
        List<BaseSetup> setups = station.CorrectAll(whole.Epochs, whole.Work).Setups;
        BaseMoveCheck.Warn(watch, setups, setups[0], whole.Place.Wanted);

        // The warning goes on to say how corrections allow for the move, which does not apply here.
        Diagnostic? move = watch.Warnings.FirstOrDefault(warning => warning.Code == DiagnosticCode.BaseMoved);
        return (move?.Message.Split(". ")[0], setups);
    }

    /// <summary>How far the epochs lie from the static position; 0 if their sigmas explain it.</summary>
    public double ScatterM(SolvedTrack track, StaticSolution atRest)
    {
        IEnumerable<Ecef> positions = track.Epochs.Where(epoch => epoch.IsDifferential).Select(epoch => epoch.Position).OfType<Ecef>();
        return Scatters ? Quantiles.Of([.. positions.Select(position => (position - atRest.Position).Length)], ScatterShare) : 0;
    }

    /// <summary>
    /// No carrier measures a move across a break, and codes show only metres. So each stretch between breaks is located alone, and
    /// compared with the surest. Gives the longest step that their sigmas do not explain; 0 if there is none.
    /// </summary>
    public double StepM(List<BaseSetup> setups)
    {
        ObservationEpoch[][] stretches =
        [
            .. recording.Epochs.GroupBy(epoch => setups.FindLastIndex(setup => setup.Start <= epoch.Time))
                .Select(stretch => stretch.ToArray())
                .Where(stretch => stretch[^1].Time - stretch[0].Time >= ShortestStretchS),
        ];
        StaticSolution[] places = stretches.Length < 2 ? [] : [.. stretches.Select(Locate).OfType<StaticSolution>()];
        if (places.Length < 2)
        {
            return 0;
        }

        // Bonferroni's limit for two-sided tests on three axes.
        double limitSigmas = Normal.InvCDF(0, 1, 1 - (FalseAlarmChance / (2 * 3 * (places.Length - 1))));
        StaticSolution surest = places.OrderBy(place => place.Covariance.Trace).First();
        double longestM = 0;
        foreach (StaticSolution place in places)
        {
            Enu step = place.Position.RelativeTo(surest.Position);
            Enu limit = place.Covariance.Plus(surest.Covariance).StandardDeviation * limitSigmas;
            if (Math.Abs(step.East) > limit.East || Math.Abs(step.North) > limit.North || Math.Abs(step.Up) > limit.Up)
            {
                longestM = Math.Max(longestM, step.Length);
            }
        }

        return longestM;
    }

    /// <summary>Null for a stretch that gives no corrected position, as outside the products' time.</summary>
    private StaticSolution? Locate(ObservationEpoch[] stretch)
    {
        try
        {
            var inputs = new InputSet(null, new Recording(recording.Name, recording.Station, stretch), navigation);
            return Stages.Locate(Quiet(locating.Settings), inputs).Static is { Quality: >= SolutionQuality.Code } found ? found : null;
        }
        catch (DgpsException)
        {
            return null;
        }
    }

    private Job Quiet(ProcessingSettings settings) => new(settings with { Progress = null }, locating.Cancellation);
}
