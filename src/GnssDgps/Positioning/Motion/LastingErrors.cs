using GnssDgps.Geodesy;

namespace GnssDgps.Positioning.Motion;

/// <summary>
/// The covariance from the errors that no averaging removes: what the corrections or the broadcast models miss, and reflections that
/// last. Each satellite's is carried through the weights that the trajectory gave it over the time around each epoch.
/// </summary>
internal static class LastingErrors
{
    /// <summary>The weights are averaged over this time either way.</summary>
    private const double WindowS = 30;

    /// <summary>
    /// The position hides part of each lasting error, whose variance is taken to be this many times its squared residual.
    /// </summary>
    private const double VariancePerSquare = 2;

    /// <summary>
    /// The lasting multipath that each range is taken to have where nothing can check it; a judgement, as those above are.
    /// </summary>
    private const double UnseenReflectionM = 2.5;

    /// <summary>Three coordinates and a clock.</summary>
    private const int UnknownsPerEpoch = 4;

    /// <summary>Per node: the covariance.</summary>
    /// <param name="nodes">The solved stretch.</param>
    /// <param name="model">Its observation equations.</param>
    public static EnuCovariance[] Of(Node[] nodes, RangeModel model)
    {
        Sandwich[] own = Array.ConvertAll(nodes, node => Gather(node, model));
        Sandwich[] forward = new Sandwich[nodes.Length];
        for (int n = 0; n < nodes.Length; n++)
        {
            forward[n] = n == 0 ? own[n] : own[n].Plus(forward[n - 1].Times(Fade(nodes[n])));
        }

        int[] toAnchor = EpochsToAnchor(nodes);
        var covariances = new EnuCovariance[nodes.Length];
        Sandwich later = default;
        for (int n = nodes.Length - 1; n >= 0; n--)
        {
            Sandwich around = forward[n].Plus(later);
            double share = around.ShareOfCodes(nodes[n].Covariance, toAnchor[n]);
            covariances[n] = around.Covariance().Times(share * share);
            later = later.Plus(own[n]).Times(Fade(nodes[n]));
        }

        return covariances;
    }

    /// <summary>Per node: how many epochs away the nearest anchor is; <see cref="int.MaxValue"/> if there is none.</summary>
    private static int[] EpochsToAnchor(Node[] nodes)
    {
        int[] counts = Array.ConvertAll(nodes, node => node.Kind == NodeKind.Anchor ? 0 : int.MaxValue);
        for (int n = 1; n < nodes.Length; n++)
        {
            counts[n] = (int)Math.Min(counts[n], counts[n - 1] + 1L);
        }

        for (int n = nodes.Length - 2; n >= 0; n--)
        {
            counts[n] = (int)Math.Min(counts[n], counts[n + 1] + 1L);
        }

        return counts;
    }

    private static double Fade(Node node) => Math.Exp(-node.StepS / WindowS);

    private static Sandwich Gather(Node node, RangeModel model)
    {
        ReadOnlySpan<SignalRow> signals = node.Epoch.Signals;
        ReadOnlySpan<SatelliteResult> satellites = node.Epoch.Satellites;

        // A satellite's bands share its errors, so their weights are summed.
        Span<double> weights = stackalloc double[satellites.Length];
        Span<double> variancesM2 = stackalloc double[satellites.Length];
        double totalWeight = 0;
        Enu meanPartial = default;
        for (int i = signals.Length - 1; i >= 0; i--)
        {
            int index = signals[i].SatelliteIndex;
            double lastingM = node.LastingResidualsM[i];
            double weight = model.CodeWeight(node, i, model.Code(node, signals[i]), tolerance: 1);
            variancesM2[index] = model.MissedM2(node, signals[i]) + (VariancePerSquare * lastingM * lastingM);
            weights[index] += weight;
            totalWeight += weight;
            meanPartial += satellites[index].Partial * weight;
        }

        // With few satellites to spare, the position takes up a reflection and leaves no residual at all.
        int spare = Math.Max(weights.Length - weights.Count(0) - UnknownsPerEpoch, 0);
        double unseenM = UnseenReflectionM / (1 + spare);
        Sandwich sums = new(default, default, 1);
        for (int index = 0; index < satellites.Length; index++)
        {
            if (weights[index] > 0)
            {
                Enu centred = satellites[index].Partial - (meanPartial * (1 / totalWeight));
                EnuCovariance normal = EnuCovariance.Outer(centred, weights[index]);
                double varianceM2 = variancesM2[index] + (unseenM * unseenM);
                sums = sums.Plus(new Sandwich(normal, normal.Times(weights[index] * varianceM2), 0));
            }
        }

        return sums;
    }

    /// <summary>The parts of N⁻¹ (Aᵀ W C W A) N⁻¹, the covariance of a fit whose weights W are not those of its errors C.</summary>
    /// <param name="Normal">The sum of N = Aᵀ W A over the epochs.</param>
    /// <param name="Middle">The sum of Aᵀ W C W A.</param>
    /// <param name="Epochs">How many epochs were summed. Their errors are the same, so they count as one.</param>
    private readonly record struct Sandwich(EnuCovariance Normal, EnuCovariance Middle, double Epochs)
    {
        public Sandwich Plus(in Sandwich other) => new(Normal.Plus(other.Normal), Middle.Plus(other.Middle), Epochs + other.Epochs);

        public Sandwich Times(double factor) => new(Normal.Times(factor), Middle.Times(factor), Epochs * factor);

        /// <summary>
        /// How far a position follows the codes rather than an anchor, from 0 to 1: its covariance times the information in the codes
        /// as far either way as the anchor is.
        /// </summary>
        public double ShareOfCodes(in EnuCovariance covariance, int epochsToAnchor)
        {
            double east = Normal.Times(covariance.Times(new Enu(1, 0, 0))).East;
            double north = Normal.Times(covariance.Times(new Enu(0, 1, 0))).North;
            double up = Normal.Times(covariance.Times(new Enu(0, 0, 1))).Up;
            return Math.Min(2.0 * epochsToAnchor * (east + north + up) / 3 / Epochs, 1);
        }

        /// <summary>0 where the geometry is singular: the trajectory's own covariance is large there.</summary>
        public EnuCovariance Covariance()
        {
            if (!Normal.TryInvert(out EnuCovariance inverse))
            {
                return default;
            }

            Enu east = inverse.Times(Middle.Times(inverse.Times(new Enu(1, 0, 0))));
            Enu north = inverse.Times(Middle.Times(inverse.Times(new Enu(0, 1, 0))));
            Enu up = inverse.Times(Middle.Times(inverse.Times(new Enu(0, 0, 1))));
            return new EnuCovariance(east.East, north.North, up.Up, east.North, east.Up, north.Up).Times(Epochs);
        }
    }
}
