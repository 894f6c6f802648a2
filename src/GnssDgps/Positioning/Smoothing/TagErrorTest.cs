namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Tests the float solution for an error in the time tags, such as a converter makes by rounding them while the receiver's clock
/// drifts. A microsecond per second moves the carriers as metres of position error would.
/// </summary>
/// <remarks>
/// The offset and its drift join the normal equations with priors too tight to move anything else. How far each moves, against how
/// far its variance falls, is Rao's score test, and costs no second solve.
/// </remarks>
internal sealed class TagErrorTest(Unknowns unknowns, double leastM)
{
    /// <summary>The drift is the change over this time.</summary>
    public const double DriftTimeS = 1000;

    /// <summary>The priors' variance: (0.1 µs)², in the unit of <see cref="DelayPriors.TagErrorUnitMps"/>.</summary>
    private const double TightM2 = 1e-8;

    /// <summary>Sound recordings score under 2. A real error scores little more, since the learnt noise takes up most of it.</summary>
    private const double LimitSigmas = 3;

    /// <summary>A tenth of a millisecond, which moves a range by up to 8 cm. The atmosphere can feign less.</summary>
    public const double LeastFloatM = 0.1;

    /// <summary>The same with the integers held. The sound recordings of docs/accuracy.md feign up to 0.04.</summary>
    public const double LeastFixedM = 0.05;

    public UnknownId Offset { get; } = unknowns.AddCentred(TightM2);

    public UnknownId Drift { get; } = unknowns.AddCentred(TightM2);

    /// <summary>The size of the error that was found, in the same unit; null if none was.</summary>
    public double? FoundM { get; private set; }

    public bool Holds(UnknownId unknown) => unknown == Offset || unknown == Drift;

    /// <summary>Takes the solution and variance of <see cref="Offset"/> or <see cref="Drift"/>.</summary>
    public void Judge(double solutionM, double varianceM2)
    {
        double gainM2 = TightM2 - varianceM2;
        double estimateM = Math.Abs(solutionM) * TightM2 / gainM2;
        bool isSignificant = gainM2 > 0 && solutionM * solutionM > LimitSigmas * LimitSigmas * CarrierNoise.VariancePerScale * gainM2;
        if (isSignificant && estimateM > leastM)
        {
            FoundM = Math.Max(FoundM ?? 0, estimateM);
        }
    }
}
