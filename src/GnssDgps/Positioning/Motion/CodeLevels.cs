namespace GnssDgps.Positioning.Motion;

/// <summary>Learns each group's code noise and delay, and how much of the noise lasts, from the residuals at the present states.</summary>
internal sealed class CodeLevels(Node[] nodes, RangeModel model)
{
    private readonly ResidualSizes[] byGroup = Array.ConvertAll(model.Levels.CodeM, _ => new ResidualSizes());
    private readonly ResidualSizes all = new();
    private readonly ResidualSizes lasting = new();

    /// <param name="tolerance">How many times wider than in the end the robust limits still are.</param>
    public void Learn(double tolerance)
    {
        var delaysM = new WeightedMean[byGroup.Length];
        foreach (Node node in nodes)
        {
            ReadOnlySpan<SignalRow> signals = node.Epoch.Signals;
            for (int i = 0; i < signals.Length; i++)
            {
                int group = model.GroupOf(signals[i]);
                Misclosure code = model.Code(node, signals[i]);
                delaysM[group] = delaysM[group].Plus(WeightedMean.Of(code.Value, model.CodeWeight(node, i, code, tolerance)));
                double perSigma = 1 / Math.Sqrt(code.Variance);
                byGroup[group].Add(Math.Abs(code.Value) * perSigma);
                all.Add(Math.Abs(code.Value) * perSigma);
                lasting.Add(Math.Abs(node.LastingResidualsM[i]) * perSigma);
            }
        }

        NoiseLevels levels = model.Levels;
        double pooled = all.TakeFactor() ?? 1;
        levels.LastingShare = Math.Min((lasting.TakeFactor() ?? pooled) / pooled, 1);
        for (int group = 0; group < byGroup.Length; group++)
        {
            double noiseM = levels.CodeM[group] * (byGroup[group].TakeFactor() ?? pooled);
            levels.CodeM[group] = Math.Max(noiseM, MotionNoise.LeastShare * MotionNoise.CodeM);
            levels.GroupDelayM[group] += delaysM[group].Weight > 0 ? delaysM[group].Mean : 0;
        }
    }
}
