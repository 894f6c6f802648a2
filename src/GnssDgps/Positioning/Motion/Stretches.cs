namespace GnssDgps.Positioning.Motion;

/// <summary>Picks the stretches of a track that gain from being tied together, and makes their nodes.</summary>
internal static class Stretches
{
    /// <summary>Epochs with no position of their own are bridged where those on either side are at most this far apart.</summary>
    public const double LongestBridgeS = 30;

    /// <summary>Across a longer step the motion tells nothing.</summary>
    private const double LongestStepS = 61;

    /// <summary>A smoothed solution with a 3D sigma below this is better than Doppler and a motion model could make it.</summary>
    private const double AnchorSigmaM = 1;

    /// <summary>Two more than a position needs.</summary>
    private const double CheckedSatellites = 6;

    /// <summary>A stretch takes in this many anchors at either end.</summary>
    private const int AnchorsPerEnd = 3;

    /// <summary>Fewer epochs than this show no motion to learn from.</summary>
    private const int FewestNodes = 5;

    /// <param name="track">The track.</param>
    /// <param name="least">The lowest quality that counts as a position: that of the epochs that are solved one by one.</param>
    /// <param name="pairCount">How many signal pairs there are.</param>
    public static List<Node[]> Find(RoverEpoch[] track, SolutionQuality least, int pairCount)
    {
        NodeKind?[] kinds = Classify(track, least);
        DropDistantAnchors(kinds);
        var stretches = new List<Node[]>();
        var run = new List<Node>();
        var latest = new (RoverEpoch? Epoch, ushort Index)[pairCount];
        for (int i = 0; i <= track.Length; i++)
        {
            bool isLeftOut = i < track.Length && kinds[i] is null;
            bool continues = i < track.Length && run.Count > 0 && track[i].ElapsedS - run[^1].Epoch.ElapsedS <= LongestStepS;
            if (!continues || (isLeftOut && track[i].Solution.Quality >= least))
            {
                Keep(run, stretches);
            }

            if (i < track.Length && kinds[i] is { } kind)
            {
                run.Add(MakeNode(track[i], kind, run.Count > 0 ? run[^1].Epoch : null, latest));
            }
        }

        return stretches;
    }

    private static void Keep(List<Node> run, List<Node[]> stretches)
    {
        bool isOneSegment = run.TrueForAll(node => node.Epoch.CarrierSegment is { } own && own == run[0].Epoch.CarrierSegment);
        if (run.Count >= FewestNodes && !isOneSegment && run.Exists(node => node.Kind != NodeKind.Anchor))
        {
            stretches.Add([.. run]);
        }

        run.Clear();
    }

    /// <summary>Null for an epoch that takes no part.</summary>
    private static NodeKind?[] Classify(RoverEpoch[] track, SolutionQuality least)
    {
        var kinds = new NodeKind?[track.Length];
        HashSet<int?> checkedSegments = FindCheckedSegments(track);
        int? lastSolved = null;
        for (int i = 0; i < track.Length; i++)
        {
            RoverEpoch epoch = track[i];
            if (epoch.Solution.Quality < least || epoch.Solution.Reason == EpochReason.ModesDisagree)
            {
                continue;
            }

            kinds[i] = KindOf(epoch, checkedSegments);
            if (lastSolved is int last && epoch.ElapsedS - track[last].ElapsedS <= LongestBridgeS)
            {
                for (int between = last + 1; between < i; between++)
                {
                    kinds[between] = CanBridge(track[between], least) ? NodeKind.Bridged : null;
                }
            }

            lastSolved = i;
        }

        return kinds;
    }

    /// <summary>The carrier segments with satellites enough for their residuals, and so their sigmas, to mean something.</summary>
    private static HashSet<int?> FindCheckedSegments(RoverEpoch[] track) =>
    [
        .. track.Where(epoch => epoch.CarrierSegment is not null)
            .GroupBy(epoch => epoch.CarrierSegment)
            .Where(segment => segment.Average(epoch => epoch.Solution.SatellitesUsed) >= CheckedSatellites)
            .Select(segment => segment.Key),
    ];

    private static NodeKind KindOf(RoverEpoch epoch, HashSet<int?> checkedSegments)
    {
        if (epoch.Solution.Quality == SolutionQuality.Fixed)
        {
            return NodeKind.Anchor;
        }

        if (!checkedSegments.Contains(epoch.CarrierSegment))
        {
            return NodeKind.Solved;
        }

        return epoch.Covariance.Trace < AnchorSigmaM * AnchorSigmaM ? NodeKind.Anchor : NodeKind.Rival;
    }

    private static bool CanBridge(RoverEpoch epoch, SolutionQuality least) =>
        epoch.Solution.Quality < least && epoch.HasReferencePoint && epoch.Solution.Reason != EpochReason.NoCorrections;

    private static void DropDistantAnchors(NodeKind?[] kinds)
    {
        NodeKind?[] all = [.. kinds];
        for (int i = 0; i < all.Length; i++)
        {
            bool isNeeded = false;
            for (int near = Math.Max(i - AnchorsPerEnd, 0); near <= Math.Min(i + AnchorsPerEnd, all.Length - 1); near++)
            {
                isNeeded |= all[near] is not (null or NodeKind.Anchor);
            }

            kinds[i] = isNeeded ? all[i] : null;
        }
    }

    private static Node MakeNode(RoverEpoch epoch, NodeKind kind, RoverEpoch? before, (RoverEpoch? Epoch, ushort Index)[] latest)
    {
        var node = new Node(epoch, kind)
        {
            StepS = before is null ? 0 : Math.Max(epoch.Solution.Time - before.Solution.Time, (epoch.ElapsedS - before.ElapsedS) / 2),
            OriginStepM = before is null ? default : epoch.Frame.ToEnu(epoch.Frame.Origin - before.Frame.Origin),
            OffsetM = epoch.Offset,
            VelocityMps = epoch.Solution.Velocity ?? default,
        };
        ReadOnlySpan<SignalRow> signals = epoch.Signals;
        for (int i = 0; i < signals.Length; i++)
        {
            ref (RoverEpoch? Epoch, ushort Index) seen = ref latest[signals[i].Pair];
            node.Predecessors[i] = before is not null && seen.Epoch == before ? seen.Index : null;
            seen = (epoch, (ushort)i);
        }

        return node;
    }
}
