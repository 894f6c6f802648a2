using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>After the corrections are made: says when and how far the base moved, and what became of the positions.</summary>
internal static class BaseMoveCheck
{
    /// <summary>Further moves are only counted.</summary>
    private const int MostWarnings = 5;

    /// <param name="job">The call.</param>
    /// <param name="setups">The base's set-ups, in order.</param>
    /// <param name="anchor">The one that the base position was taken to belong to.</param>
    /// <param name="wanted">The time that corrections are wanted for. A base may be packed up afterwards while it still logs.</param>
    public static void Warn(Job job, List<BaseSetup> setups, BaseSetup anchor, Period wanted)
    {
        var messages = new List<string>();
        foreach (BaseSetup setup in setups.TakeWhile(each => each.Number <= anchor.Number || each.Left < wanted.Last))
        {
            if (setup.Kind != MoveKind.None && Describe(setup, setups[setup.Number - 1], anchor) is { } move)
            {
                messages.Add(move);
            }

            if (setup.Contradicted is { } statement && statement.Time <= wanted.Last && !setups.Exists(each => Answers(each, statement)))
            {
                messages.Add(
                    Invariant($"The base's records say that it moved by {statement.LengthM:F2} m at {statement.Time}, ")
                    + "but its measurements do not bear that out, and were believed. Check which position and antenna height are right.");
            }
        }

        foreach (string message in messages.Take(MostWarnings))
        {
            job.Warn(DiagnosticCode.BaseMoved, message);
        }

        if (messages.Count > MostWarnings)
        {
            job.Warn(
                DiagnosticCode.BaseMoved,
                Invariant($"The base moved, or may have, {messages.Count - MostWarnings} more times. ")
                + "A base must stand still, unless you give --moving-base.");
        }
    }

    /// <summary>A statement may give only a rough position for a move that has a warning of its own.</summary>
    private static bool Answers(BaseSetup setup, Statement statement) =>
        setup.Kind != MoveKind.None && Math.Abs(setup.Start - statement.Time) <= MoveLimits.StatementSlackS;

    /// <summary>Null for a stated change too small to matter.</summary>
    private static string? Describe(BaseSetup setup, BaseSetup former, BaseSetup anchor)
    {
        Enu step = setup.Antenna.RelativeTo(former.Antenna);
        if (setup.Kind == MoveKind.Stated && step.Length < MoveLimits.SmallestMoveM)
        {
            return null;
        }

        string when = $"in the time from {new Period(setup.Left, setup.Settled)}";
        string far = Invariant($"{step.Length:F2} m ({step.East:F2} east, {step.North:F2} north, {step.Up:F2} up)");
        string finding = setup.Kind switch
        {
            MoveKind.Stated => $"The base moved by {far} {when}, as its records state.",
            MoveKind.ByCarriers => $"The base moved by {far} {when}, as its carriers show.",
            MoveKind.ByCodes => $"The base moved by about {far} {when}, as its pseudoranges show.",
            MoveKind.Creep => Invariant($"The base crept by about {setup.StepSigmaM:F2} m {when}, as its carriers show."),
            _ => $"The base seems to have moved {when}, by its records or its phases, but by too little for its pseudoranges to measure.",
        };

        bool isAnchorEarlier = anchor.Number < setup.Number;
        double sigmaM = isAnchorEarlier ? setup.SigmaM : former.SigmaM;
        string other = isAnchorEarlier ? "afterwards" : "before";
        string effect = sigmaM <= EpochCorrections.LargestSureSigmaM
            ? $"Its place {other} is known, and is used."
            : Invariant($"Its place {other} is uncertain by {sigmaM:F2} m, so those epochs get no fix and wider standard deviations. ")
                + "Process them on their own with that place's coordinates.";
        return $"{finding} The base position is taken to be that from {(isAnchorEarlier ? "before" : "after")} the move. {effect}";
    }
}
