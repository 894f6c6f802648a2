namespace GnssDgps.Simulation.World;

/// <summary>SplitMix64. Each purpose has a stream of its own, so that changing one setting leaves the other random values as they were.</summary>
internal sealed class RandomStream
{
    private ulong state;
    private double? spare;

    public RandomStream(int seed, string purpose)
    {
        state = (ulong)seed;
        foreach (char letter in purpose)
        {
            state = Next() ^ letter;
        }
    }

    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    public double Between(double low, double high) => low + (high - low) * Uniform();

    /// <summary>Each factor of ten between the limits is as likely as any other.</summary>
    public double LogUniform(double low, double high) => low * Math.Pow(high / low, Uniform());

    public bool Chance(double probability) => Uniform() < probability;

    public T Pick<T>(params T[] choices) => choices[(int)(Uniform() * choices.Length)];

    public T[] Shuffled<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => Uniform())];

    public double Angle() => Between(0, Math.Tau);

    public int Sign() => Uniform() < 0.5 ? -1 : 1;

    /// <summary>Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (spare is double kept)
        {
            spare = null;
            return kept;
        }

        double first, second, square;
        do
        {
            (first, second) = (Between(-1, 1), Between(-1, 1));
            square = first * first + second * second;
        }
        while (square is >= 1 or 0);
        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        spare = second * scale;
        return first * scale;
    }

    private ulong Next()
    {
        ulong mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}
