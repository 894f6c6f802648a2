using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Simulation;
using GnssDgps.Simulation.Damaging;

namespace GnssDgps.Tests.Support;

/// <summary>How the fixed mode did on one damaged simulated recording. The <c>damage</c> benchmark compiles this file too.</summary>
/// <param name="Scenario">What was drawn.</param>
/// <param name="Epochs">The epochs in the rover's file, also where it was refused.</param>
internal sealed record DamageTrial(DamagedScenario Scenario, int Epochs)
{
    private const double WrongHorizontalM = 0.1;
    private const double WrongVerticalM = 0.2;
    private const double FarSigmas = 5;

    /// <summary>The error's message, if there is no result.</summary>
    public string? Refusal { get; init; }

    /// <summary>Epochs with a position of any quality.</summary>
    public int Positions { get; init; }

    public int RightFixes { get; init; }

    public int WrongFixes { get; init; }

    /// <summary>Positions that are more than 5 sigma off in east, north or up.</summary>
    public int Far { get; init; }

    /// <summary>The warnings that the same recording does not get without its damage. Empty where no position is wrong.</summary>
    public IReadOnlyList<DiagnosticCode> Warnings { get; init; } = [];

    public int FarWithNoWarning => Warnings.Count == 0 ? Far : 0;

    public static DamageTrial Run(DamagedScenario scenario)
    {
        using var folder = new TempFolder();
        SimulatedRecording files = scenario.Write(folder.File("damaged"));
        DgpsResult result;
        try
        {
            result = Process(scenario, files);
        }
        catch (DgpsException refusal)
        {
            return new DamageTrial(scenario, files.Truth.Epochs.Count) { Refusal = refusal.Message };
        }

        // The sound recording is processed only where its warnings matter.
        DamageTrial trial = Score(scenario, files.Truth, result, soundWarnings: result.Warnings);
        if (result.Warnings.Count == 0 || trial.WrongFixes + trial.Far == 0)
        {
            return trial;
        }

        DgpsResult sound = Process(scenario, Simulator.Write(scenario.Sound, folder.File("sound")));
        return Score(scenario, files.Truth, result, sound.Warnings);
    }

    public static DamageTrial Score(DamagedScenario scenario, Truth truth, DgpsResult result, IEnumerable<Diagnostic> soundWarnings)
    {
        (SolutionQuality Quality, Enu Error, Enu Sigma)[] positions = [.. Errors(truth, result)];
        Enu[] fixErrors = [.. positions.Where(each => each.Quality == SolutionQuality.Fixed).Select(each => each.Error)];
        int right = fixErrors.Count(error => error.Horizontal <= WrongHorizontalM && Math.Abs(error.Up) <= WrongVerticalM);
        return new DamageTrial(scenario, truth.Epochs.Count)
        {
            Positions = positions.Length,
            RightFixes = right,
            WrongFixes = fixErrors.Length - right,
            Far = positions.Count(each => !IsCovered(each.Error, each.Sigma)),
            Warnings = [.. result.Warnings.Select(warning => warning.Code).Except(soundWarnings.Select(warning => warning.Code))],
        };
    }

    public override string ToString()
    {
        string warnings = Warnings.Count == 0 ? "no warning" : string.Join(' ', Warnings);
        string outcome = Refusal is not null ? $"refused ({Refusal})"
            : FormattableString.Invariant($"{WrongFixes} wrong fixes and {Far} beyond 5 sigma in {Epochs} epochs, {warnings}");
        return FormattableString.Invariant($"Seed {Scenario.Sound.Seed}: {outcome}. {Scenario.Description}");
    }

    private static DgpsResult Process(DamagedScenario scenario, SimulatedRecording files)
    {
        DgpsOptions options = DgpsProcessor.Configure().WithMode(ProcessingMode.Fixed).WithMaxThreads(1);
        if (scenario.BasePositionIsGiven)
        {
            options = options.WithBasePosition(ToEcef(files.BaseMarker));
        }

        return options.Process(files.BasePath, files.RoverPath, files.NavigationPath);
    }

    /// <summary>Errors from where the rover was when it measured.</summary>
    /// <remarks>An epoch is known by its tag, or by its time if the tags were mended.</remarks>
    private static IEnumerable<(SolutionQuality Quality, Enu Error, Enu Sigma)> Errors(Truth truth, DgpsResult result)
    {
        Dictionary<DateTime, TrueEpoch> byTag = truth.Epochs.ToDictionary(epoch => epoch.Tag);
        bool tagsAreAsWritten = result.Epochs.All(epoch => byTag.ContainsKey(epoch.TimeTag.ToCalendar()));
        foreach (EpochSolution epoch in result.Epochs)
        {
            if (epoch.Position is { } position)
            {
                TrueEpoch measured = tagsAreAsWritten
                    ? byTag[epoch.TimeTag.ToCalendar()]
                    : truth.Epochs.MinBy(each => (each.Time - epoch.Time.ToCalendar()).Duration());
                Enu sigma = epoch.Covariance?.StandardDeviation ?? default;
                yield return (epoch.Quality, position.RelativeTo(ToEcef(measured.Position)), sigma);
            }
        }
    }

    private static bool IsCovered(Enu error, Enu sigma) =>
        Math.Abs(error.East) <= FarSigmas * sigma.East
        && Math.Abs(error.North) <= FarSigmas * sigma.North
        && Math.Abs(error.Up) <= FarSigmas * sigma.Up;

    private static Ecef ToEcef(Xyz point) => new(point.X, point.Y, point.Z);
}
