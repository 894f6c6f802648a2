namespace GnssDgps.Positioning.Motion;

/// <summary>The levels that are learnt from one stretch.</summary>
internal sealed class NoiseLevels(int groupCount)
{
    /// <summary>Per group of signals: the codes' noise at a shape of 1.</summary>
    public double[] CodeM { get; } = [.. Enumerable.Repeat(MotionNoise.CodeM, groupCount)];

    /// <summary>Per group: the codes' delay against the receiver's one clock, the inter-system bias.</summary>
    public double[] GroupDelayM { get; } = new double[groupCount];

    /// <summary>The sigma of a direct signal's averaged residual, over that of one epoch's.</summary>
    public double LastingShare { get; set; } = 1;

    public double DopplerMps { get; set; } = MotionNoise.DopplerMps;

    public double CarrierStepM { get; set; } = MotionNoise.CarrierStepM;

    public WalkLevel Horizontal { get; } = new(MotionNoise.HorizontalM2PerS3);

    public WalkLevel Vertical { get; } = new(MotionNoise.VerticalM2PerS3);

    /// <summary>How many times rougher than usual the path between two epochs is, for its changes of velocity.</summary>
    public WalkLevel Path { get; } = new(1);

    public WalkLevel Drift { get; } = new(MotionNoise.DriftWalkM2PerS3);

    public WalkLevel Clock { get; } = new(MotionNoise.ClockWalkM2PerS);
}

/// <summary>The spectral density of a random walk, learnt as its squared steps over their redundancy numbers (Förstner 1979).</summary>
internal sealed class WalkLevel(double usual)
{
    /// <summary>The present value counts as this many degrees of freedom.</summary>
    private const double PriorFreedom = 2;

    private readonly double least = MotionNoise.LeastShare * usual;
    private double squares;
    private double freedom;

    public double Density { get; private set; } = usual;

    /// <summary>Counts one equation in.</summary>
    /// <param name="weight">The weight that it had.</param>
    /// <param name="residual">What the solution left of it.</param>
    /// <param name="fitVariance">The variance of the solution's value for it.</param>
    public void Add(double weight, double residual, double fitVariance)
    {
        squares += weight * residual * residual;
        freedom += Math.Max(1 - (weight * fitVariance), 0);
    }

    public void Learn()
    {
        Density = Math.Max(Density * (squares + PriorFreedom) / (freedom + PriorFreedom), least);
        squares = 0;
        freedom = 0;
    }
}
