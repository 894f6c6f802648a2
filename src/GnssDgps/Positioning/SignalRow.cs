using System.Runtime.InteropServices;
using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning;

/// <summary>
/// One band of one satellite at one rover epoch: measured plus correction, less what is expected at the epoch's reference point.
/// A long recording has millions, so it is packed into 32 bytes.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal struct SignalRow
{
    /// <summary>With the clock and the ambiguity in it; NaN unless both receivers had phase.</summary>
    public double CarrierM;

    /// <summary>With the base's smoothed correction.</summary>
    public float CodeM;

    /// <summary>With the base's correction of that epoch alone.</summary>
    public float RawCodeM;

    /// <summary>The index of its satellite in the epoch.</summary>
    public ushort SatelliteIndex;

    /// <summary>Its index in the <see cref="SignalCatalog"/>.</summary>
    public ushort Pair;

    public SignalId Signal;
    public SignalId BaseSignal;

    /// <summary>The rover's carrier-to-noise density in quarters of a dB-Hz; 0 where unknown.</summary>
    public byte RoverStrength;

    /// <summary>The same for the base.</summary>
    public byte BaseStrength;

    /// <summary>Changes when the base lost the carrier.</summary>
    public byte BaseArc;

    public SignalFlags Flags;

    private const float StepsPerS = 16;

    /// <summary>A sigma is kept as a square of steps, which resolves centimetres below a metre and reaches 32 m.</summary>
    private const float SigmaUnitM = 0.0005f;

    private ushort codeStalenessSteps;
    private ushort carrierStalenessSteps;
    private byte baseNoiseSteps;
    private byte sigmaSteps;

    public readonly bool HasCarrier => !double.IsNaN(CarrierM);

    public readonly bool HasFaultyCode => (Flags & SignalFlags.FaultyCode) != 0;

    public readonly bool RoverLostLock => (Flags & SignalFlags.RoverLostLock) != 0;

    /// <summary>Whether either receiver says that the carrier may be half a cycle off.</summary>
    public readonly bool HasHalfCycleFlag => (Flags & SignalFlags.HalfCycle) != 0;

    /// <summary>See <see cref="Corrections.TimedCorrection"/>.</summary>
    public float CodeStalenessS
    {
        readonly get => codeStalenessSteps / StepsPerS;
        set => codeStalenessSteps = ToSteps(value);
    }

    /// <inheritdoc cref="CodeStalenessS"/>
    public float CarrierStalenessS
    {
        readonly get => carrierStalenessSteps / StepsPerS;
        set => carrierStalenessSteps = ToSteps(value);
    }

    /// <summary>The share of the base's code variance that is left in <see cref="CodeM"/>.</summary>
    public float BaseNoiseShare
    {
        readonly get => baseNoiseSteps * (1f / byte.MaxValue);
        set => baseNoiseSteps = (byte)(byte.MaxValue * value);
    }

    /// <inheritdoc cref="Corrections.CorrectionFactor.SigmaM"/>
    public float CorrectionSigmaM
    {
        readonly get => SigmaUnitM * sigmaSteps * sigmaSteps;
        set => sigmaSteps = value > 0 ? (byte)Math.Min(MathF.Ceiling(MathF.Sqrt(value / SigmaUnitM)), byte.MaxValue) : (byte)0;
    }

    /// <summary>Packs a value of <see cref="Sky.StrengthDbHz"/>.</summary>
    public static byte Quarters(float strengthDbHz) => strengthDbHz is > 0 and < 64 ? (byte)(4 * strengthDbHz) : (byte)0;

    private static ushort ToSteps(float seconds) => (ushort)float.MinNative(StepsPerS * seconds, ushort.MaxValue);
}

/// <summary>What the receivers said of a carrier, and what the code solution made of the pseudorange.</summary>
[Flags]
internal enum SignalFlags : byte
{
    None = 0,
    RoverLostLock = 1,
    RoverHalfCycle = 2,
    BaseHalfCycle = 4,
    HalfCycle = RoverHalfCycle | BaseHalfCycle,
    FaultyCode = 8,
}
