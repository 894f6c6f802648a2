using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Fixing;

/// <summary>
/// Tests neighbouring carrier segments against each other. Each is fixed on its own, and a fault that broke the carriers may let wrong
/// integers fit. The fixed track then jumps at the break by more than its velocities explain. The numbers are this project's own.
/// </summary>
/// <param name="track">The track.</param>
/// <param name="fixes">Per epoch: its fixed position, if it has one.</param>
internal sealed class SegmentJumps(RoverEpoch[] track, Func<int, SegmentJumps.Fix?> fixes)
{
    /// <summary>Over a longer step the velocities at its ends say too little of the way between them.</summary>
    private const double LongestStepS = 1.5;

    /// <summary>The steps on either side show how well velocities predict this track.</summary>
    private const int NeighbourSteps = 5;

    /// <summary>A jump is this many times the worst of those and of its change of velocity, and makes a fix wrong.</summary>
    private const double JumpPerNeighbour = 3;
    private const double SmallestJumpM = 0.1;

    /// <summary>A jump undoes the one before if it leaves less than this share of it.</summary>
    private const double UndoneShare = 0.33;

    /// <summary>The segments on both sides of a jump, or only those between it and a jump back.</summary>
    public HashSet<int> FindDoubtful()
    {
        var jumps = new List<Jump>();
        for (int i = 1; i < track.Length; i++)
        {
            if (fixes(i - 1) is { } before && fixes(i) is { } after && before.Segment != after.Segment && JumpAt(i) is { } step)
            {
                jumps.Add(new Jump(before.Segment, after.Segment, step));
            }
        }

        var doubtful = new HashSet<int>();
        for (int i = 0; i < jumps.Count; i++)
        {
            Jump jump = jumps[i];
            if (i + 1 < jumps.Count && (jump.Step + jumps[i + 1].Step).Length < UndoneShare * jump.Step.Length)
            {
                i++;
                doubtful.UnionWith(Enumerable.Range(jump.After, jumps[i].After - jump.After));
            }
            else
            {
                doubtful.UnionWith([jump.Before, jump.After]);
            }
        }

        return doubtful;
    }

    private Ecef? JumpAt(int index)
    {
        // A jolt can both break the carriers and move the antenna between two epochs. It shows in the flags or the velocity.
        RoverEpoch before = track[index - 1];
        RoverEpoch after = track[index];
        if (after.Signals.Any(signal => signal.HasCarrier && signal.RoverLostLock))
        {
            return null;
        }

        // A base that moved to an uncertain place explains a jump too.
        if (before.BaseSigmaM != after.BaseSigmaM)
        {
            return null;
        }

        double changeMps = (after.Solution.Velocity - before.Solution.Velocity)?.Length ?? 0;
        double worstM = changeMps * (after.Solution.Time - before.Solution.Time);
        int count = 0;
        for (int i = Math.Max(1, index - NeighbourSteps); i <= Math.Min(track.Length - 1, index + NeighbourSteps); i++)
        {
            if (fixes(i - 1)?.Segment == fixes(i)?.Segment && Unexplained(i) is { } neighbour)
            {
                worstM = Math.Max(worstM, neighbour.Length);
                count++;
            }
        }

        Ecef? step = Unexplained(index);
        return count >= NeighbourSteps && step?.Length > Math.Max(SmallestJumpM, JumpPerNeighbour * worstM) ? step : null;
    }

    /// <summary>The step from the epoch before, less the mean of both velocities times the interval.</summary>
    private Ecef? Unexplained(int index)
    {
        RoverEpoch before = track[index - 1];
        RoverEpoch after = track[index];
        double stepS = after.Solution.Time - before.Solution.Time;
        if (stepS > LongestStepS || fixes(index - 1) is not { } from || fixes(index) is not { } to
            || before.Solution.Velocity + after.Solution.Velocity is not { } sumMps)
        {
            return null;
        }

        return after.Marker(to.Offset) - before.Marker(from.Offset) - after.Frame.ToEcef(sumMps * (stepS / 2));
    }

    /// <summary>A fixed epoch's carrier segment, and its offset from the reference point.</summary>
    public readonly record struct Fix(int Segment, Enu Offset);

    private readonly record struct Jump(int Before, int After, Ecef Step);
}
