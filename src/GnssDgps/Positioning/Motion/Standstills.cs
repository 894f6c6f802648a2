using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Motion;

/// <summary>Finds where the rover stands still. The limits are judgements, checked like those of <see cref="MotionNoise"/>.</summary>
internal static class Standstills
{
    /// <summary>One sigma of the velocity at a standstill: a car rocks and a drone hovers.</summary>
    public const double SigmaMps = 0.02;

    /// <summary>Reflections of a receiver at rest change as the satellites move, within about this time.</summary>
    public const double MultipathS = 120;

    /// <summary>No epoch of a standstill is faster than this, with the noise of a phone's Doppler.</summary>
    private const double FastestEpochMps = 0.4;

    /// <summary>Its mean velocity is below this, plus its epochs' scatter, so that a slow flight is not held back.</summary>
    private const double FastestMeanMps = 0.03;

    private const double ShortestS = 3;

    /// <summary>Sets each node's <see cref="Node.StandstillS"/> by the present velocities.</summary>
    public static void Find(Node[] nodes)
    {
        int first = 0;
        while (first < nodes.Length)
        {
            int end = first;
            while (end < nodes.Length && nodes[end].VelocityMps.Length < FastestEpochMps)
            {
                end++;
            }

            Mark(nodes.AsSpan(first..end));
            first = end + 1;
        }
    }

    /// <summary>The first and last epoch of a slow run are left out, since the rover brakes or starts there.</summary>
    private static void Mark(Span<Node> slow)
    {
        if (slow.Length < 3)
        {
            return;
        }

        Span<Node> run = slow[1..^1];
        Enu sumMps = default;
        foreach (Node node in run)
        {
            sumMps += node.VelocityMps;
        }

        Enu meanMps = sumMps * (1.0 / run.Length);
        double squares = 0;
        foreach (Node node in run)
        {
            squares += (node.VelocityMps - meanMps).Dot(node.VelocityMps - meanMps);
        }

        double lengthS = run[^1].Epoch.ElapsedS - run[0].Epoch.ElapsedS;
        bool standsStill = lengthS >= ShortestS && meanMps.Length < FastestMeanMps + Math.Sqrt(squares / run.Length);
        foreach (Node node in run)
        {
            node.StandstillS = standsStill ? lengthS : 0;
        }
    }
}
