using GnssDgps.Observations;

namespace GnssDgps.Corrections.Base;

/// <summary>A carrier's step across a loss of lock, less what an assumed displacement explains, in cycles or half cycles.</summary>
internal readonly record struct PhaseStep(GnssSystem System, double WavelengthM, double Units, double SigmaUnits);

/// <summary>
/// How nearly the carriers' steps across a loss of lock are whole cycles: the mean cosine of their differences, as in the ambiguity
/// function of Counselman and Gourevitch (1981). It is near 1 for the true displacement, and near 0 for another.
/// The limits are this project's own working values.
/// </summary>
/// <param name="Found">That mean; NaN where too few steps are precise enough.</param>
/// <param name="Expected">What their noise would leave of it for the true displacement.</param>
internal readonly record struct PhaseCoherence(double Found, double Expected)
{
    /// <summary>A step tells the fraction of a cycle if its sigma is under this many cycles.</summary>
    public const double LargestSigmaCycles = 0.14;

    /// <summary>Those of six satellites.</summary>
    private const int FewestPairs = 15;

    private const double Coherent = 0.55;

    /// <summary>For noiseless steps. Noise lowers it, and faster than it lowers the mean, since it scatters that too.</summary>
    private const double Incoherent = 0.45;

    public bool BearsOut => Found > Coherent;

    public bool RulesOut => Found < Incoherent * Expected * Expected;

    public static PhaseCoherence Of(List<PhaseStep> steps)
    {
        double found = 0;
        double expected = 0;
        int pairs = 0;
        for (int i = 1; i < steps.Count; i++)
        {
            PhaseStep one = steps[i];
            foreach (PhaseStep other in steps.Take(i).Where(each => each.System == one.System && each.WavelengthM == one.WavelengthM))
            {
                double sigmaRad = Math.Tau * double.Hypot(one.SigmaUnits, other.SigmaUnits);
                found += Math.Cos(Math.Tau * (one.Units - other.Units));
                expected += Math.Exp(-sigmaRad * sigmaRad / 2);
                pairs++;
            }
        }

        return pairs >= FewestPairs ? new PhaseCoherence(found / pairs, expected / pairs) : new PhaseCoherence(double.NaN, double.NaN);
    }
}
