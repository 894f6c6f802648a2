using System.Runtime.CompilerServices;

namespace GnssDgps.Positioning;

/// <summary>
/// How the variance of a receiver's measurement grows with low elevation and weak signal, relative to that of a high, strong satellite.
/// Pseudoranges, carriers and Doppler shifts share the shape and each has its own scale. The forms are the usual 1 / sin² and 1 / (C/N0);
/// the numbers are this project's own choice.
/// </summary>
internal static class NoiseShape
{
    /// <summary>Stands for a carrier-to-noise density that is unknown or is not to count.</summary>
    public const byte NoStrength = 0;

    /// <summary>The share of the variance at the zenith that does not depend on elevation.</summary>
    private const float ConstantShare = 0.5f;

    /// <summary>Added to sin² of the elevation, so that the variance levels off below about 6°.</summary>
    private const float HorizonSinSquared = 0.01f;

    /// <summary>The carrier-to-noise density of a strong signal, at which the strength term is 1.</summary>
    private const float StrongDbHz = 48;

    /// <summary>Tracking noise is inversely proportional to the carrier-to-noise density; indexed by quarters of a dB-Hz.</summary>
    private static readonly float[] StrengthTerms = MakeStrengthTerms();

    /// <summary>The mean of an elevation term, for multipath, and a strength term. With no strength, elevation stands for both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Of(float sinElevation, byte strengthQuarters)
    {
        float elevationTerm = ConstantShare + ((1 - ConstantShare) / (HorizonSinSquared + (sinElevation * sinElevation)));
        return strengthQuarters == NoStrength ? elevationTerm : 0.5f * (elevationTerm + StrengthTerms[strengthQuarters]);
    }

    private static float[] MakeStrengthTerms()
    {
        float[] table = new float[byte.MaxValue + 1];
        for (int quarters = 0; quarters < table.Length; quarters++)
        {
            float strengthDbHz = quarters / 4f;
            table[quarters] = MathF.Pow(10, (StrongDbHz - strengthDbHz) / 10);
        }

        return table;
    }
}
