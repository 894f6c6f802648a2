using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>Names one of the <see cref="Unknowns"/>.</summary>
internal readonly record struct UnknownId(int Index);

/// <summary>Two unknowns between which a delay is interpolated in time.</summary>
internal readonly record struct KnotPair(UnknownId Before, UnknownId After);

/// <summary>One step of a first-order Gauss-Markov process: the same delay one knot earlier, and the correlation with it.</summary>
internal readonly record struct MarkovStep(UnknownId Previous, double Correlation);

/// <summary>One parameter that outlasts an epoch: an ambiguity, a code bias, or a delay at one time.</summary>
internal struct Unknown
{
    /// <summary>The present estimate.</summary>
    public double ValueM;

    /// <summary>The prior variance. An ambiguity has no prior, and this bounds one step of the iteration instead.</summary>
    public double VarianceM2;

    /// <summary>Whether the prior expects 0.</summary>
    public bool IsCentred;

    /// <summary>Null unless it follows on from an earlier unknown.</summary>
    public MarkovStep? Step;
}

/// <summary>The parameters of the whole track. Positions and clocks are not among them: each epoch has its own.</summary>
/// <param name="codeNoiseM">The noise of the poorest pseudoranges, from which the ambiguities start.</param>
internal sealed class Unknowns(double codeNoiseM)
{
    /// <summary>
    /// The ambiguities of a band can all shift against its clock. This holds them, too loosely to matter otherwise,
    /// at 1 m of code noise.
    /// </summary>
    private const double AmbiguityStepM = 30;

    /// <summary>The step must stay far above the codes' errors, or it would pass for knowledge.</summary>
    private readonly double stepM = AmbiguityStepM * Math.Max(1, codeNoiseM);

    private readonly List<Unknown> all = [];

    public int Count => all.Count;

    public ref Unknown this[UnknownId id] => ref CollectionsMarshal.AsSpan(all)[id.Index];

    /// <summary>Adds an unknown with no prior.</summary>
    public UnknownId AddAmbiguity() => Add(new Unknown { VarianceM2 = stepM * stepM });

    /// <summary>Adds an unknown whose prior expects 0.</summary>
    public UnknownId AddCentred(double varianceM2, MarkovStep? step = null) =>
        Add(new Unknown { VarianceM2 = varianceM2, IsCentred = true, Step = step });

    /// <summary>Adds a solve's steps to the estimates.</summary>
    public void Move(double[] stepsM)
    {
        for (int index = 0; index < stepsM.Length; index++)
        {
            this[new UnknownId(index)].ValueM += stepsM[index];
        }
    }

    /// <summary>An unknown's estimate; 0 where there is no unknown.</summary>
    public double ValueM(UnknownId? id) => id is { } known ? this[known].ValueM : 0;

    /// <summary>The delay at a share of the way from one knot to the next; 0 where there are no knots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InterpolateM(in KnotPair? knots, double share)
    {
        if (knots is not { } pair)
        {
            return 0;
        }

        double beforeM = this[pair.Before].ValueM;
        return beforeM + (share * (this[pair.After].ValueM - beforeM));
    }

    private UnknownId Add(Unknown unknown)
    {
        all.Add(unknown);
        return new UnknownId(all.Count - 1);
    }
}
