namespace GnssDgps.Positioning.Motion;

/// <summary>
/// Averages each code's residual along its signal, with weights that fade exponentially either way. Noise averages out of that, and a
/// reflection, which lasts for many seconds, does not.
/// </summary>
internal sealed class LastingResiduals(Node[] nodes, RangeModel model)
{
    /// <summary>A residual counts for less this many sigma from the last average, so that one gross error spoils no neighbour.</summary>
    private const double GrossSigmas = 2 * MotionNoise.CauchySigmas;

    /// <summary>Per node and signal: its own residual.</summary>
    private readonly WeightedMean[][] own = Array.ConvertAll(nodes, node => new WeightedMean[node.Predecessors.Length]);

    /// <summary>Per node and signal: the faded residuals before it.</summary>
    private readonly WeightedMean[][] sums = Array.ConvertAll(nodes, node => new WeightedMean[node.Predecessors.Length]);

    /// <summary>How many epochs' white noise an average has the variance of one over.</summary>
    public static double EpochsAveraged(double stepS)
    {
        double fade = Math.Exp(-stepS / MotionNoise.ReflectionS);
        double sumOfWeights = (1 + fade) / (1 - fade);
        double sumOfSquares = (1 + (fade * fade)) / (1 - (fade * fade));
        return sumOfWeights * sumOfWeights / sumOfSquares;
    }

    /// <summary>Renews each node's <see cref="Node.LastingResidualsM"/>.</summary>
    public void Renew()
    {
        for (int n = 0; n < nodes.Length; n++)
        {
            SumForward(n);
        }

        // Going back, each node's own entry is given the faded ones after it, and then handed on.
        for (int n = nodes.Length - 1; n >= 0; n--)
        {
            Node node = nodes[n];
            double fade = Fade(node);
            for (int i = 0; i < own[n].Length; i++)
            {
                node.LastingResidualsM[i] = (float)sums[n][i].Plus(own[n][i]).Mean;
                if (node.Predecessors[i] is ushort earlier)
                {
                    own[n - 1][earlier] = own[n - 1][earlier].Plus(own[n][i].Times(fade));
                }
            }
        }
    }

    private static double Fade(Node node) => Math.Exp(-node.StepS / MotionNoise.ReflectionS);

    private void SumForward(int n)
    {
        Node node = nodes[n];
        double fade = Fade(node);
        ReadOnlySpan<SignalRow> signals = node.Epoch.Signals;
        for (int i = 0; i < signals.Length; i++)
        {
            Misclosure code = model.Code(node, signals[i]);
            var passing = new Misclosure(code.Value - node.LastingResidualsM[i], code.Variance);
            own[n][i] = WeightedMean.Of(code.Value, passing.CauchyWeight(GrossSigmas));
            sums[n][i] = node.Predecessors[i] is ushort earlier ? sums[n - 1][earlier].Plus(own[n - 1][earlier]).Times(fade) : default;
        }
    }
}
