using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Corrections;

/// <summary>
/// What to add to a rover's measurement of one signal of one satellite: the range expected at the base less the range it measured,
/// with the base's clock removed. The rover still applies the satellite's clock and group delay, from the same ephemeris issue.
/// </summary>
[StructLayout(LayoutKind.Auto)]
public readonly record struct CorrectionFactor : IJsonOnDeserializing
{
    private readonly float codeM;
    private readonly float rateMps;
    private readonly float carrierM;
    private readonly ushort issue;
    private readonly ushort noiseShare;
    private readonly ushort heldTenthsS;
    private readonly ushort holeTenthsS;
    private readonly Half sigmaM;
    private readonly Half stalenessS;

    internal CorrectionFactor(SatelliteId satellite, SignalId signal, int issueOfData, double codeM, double rateMps)
    {
        Satellite = satellite;
        Signal = signal;
        issue = (ushort)issueOfData;
        this.codeM = (float)codeM;
        this.rateMps = (float)rateMps;
        RawCodeM = (float)codeM;
        carrierM = float.NaN;
        StrengthDbHz = float.NaN;
        NoiseShare = 1;
    }

    /// <summary>The satellite.</summary>
    public SatelliteId Satellite { get; }

    /// <summary>The signal that the base tracked.</summary>
    public SignalId Signal { get; }

    /// <summary>
    /// The ephemeris that the correction belongs to: IODE for GPS and QZSS, IODnav for Galileo, tb for GLONASS, toe / 720 s modulo 240 for
    /// BeiDou; 1024 for a precise orbit.
    /// </summary>
    public int IssueOfData => issue;

    /// <summary>The correction to the pseudorange, in metres.</summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double CodeM { get => codeM; internal init => codeM = (float)value; }

    /// <summary>How fast the correction changes, in metres per second.</summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double RateMps { get => rateMps; internal init => rateMps = (float)value; }

    /// <summary>
    /// The correction to the carrier range in metres, good up to whole cycles and a bias common to the signal; NaN where the base had no
    /// phase.
    /// </summary>
    [JsonConverter(typeof(FiniteNumberJsonConverter))]
    public double CarrierM { get => carrierM; internal init => carrierM = (float)value; }

    /// <summary>The code correction of this epoch alone, before smoothing by the carrier.</summary>
    internal float RawCodeM { get; init; }

    /// <summary>The share of the base's code variance that is left in <see cref="CodeM"/>.</summary>
    internal float NoiseShare { get => noiseShare / 65535f; init => noiseShare = (ushort)(65535 * Math.Min(value, 1)); }

    /// <summary>For how long before its epoch the correction has been carried forward by its rate, for want of a newer one.</summary>
    internal double HeldS { get => heldTenthsS * 0.1; init => heldTenthsS = (ushort)Math.Clamp((10 * value) + 0.5, 0, ushort.MaxValue); }

    /// <summary>
    /// Where its epoch lacked the signal: the length of the hole across which it was interpolated, and otherwise 0.
    /// <see cref="HeldS"/> is then the time to the hole's nearer end.
    /// </summary>
    internal double HoleS { get => holeTenthsS * 0.1; init => holeTenthsS = (ushort)Math.Clamp((10 * value) + 0.5, 0, ushort.MaxValue); }

    /// <summary>The standard deviation of the lasting error that its source expects in <see cref="CodeM"/>; 0 for a base's.</summary>
    internal double SigmaM { get => (double)sigmaM; init => sigmaM = (Half)value; }

    /// <summary>The staleness that it has at its own epoch, where its source interpolated it. See <see cref="TimedCorrection"/>.</summary>
    internal double StalenessS { get => (double)stalenessS; init => stalenessS = (Half)Math.Min(value, (double)Half.MaxValue); }

    /// <summary>The base's carrier-to-noise density, or NaN.</summary>
    internal float StrengthDbHz { get; init; }

    /// <summary>Counts, modulo 256, the times that the base lost the carrier.</summary>
    internal byte Arc { get; init; }

    /// <summary>
    /// Counts, modulo 256, those times and the steps that may be slips. The carrier is interpolated within a stretch only.
    /// </summary>
    internal byte Stretch { get; init; }

    /// <summary>Whether the carrier may be off by half a cycle.</summary>
    internal bool HalfCycle { get; init; }

    /// <summary>The JSON lacks what the rover needs, and the serializer would otherwise give an empty value without a word.</summary>
    void IJsonOnDeserializing.OnDeserializing() =>
        throw new JsonException("A CorrectionFactor can be written as JSON but not read back. Read it into a type of your own.");

    /// <summary>What <c>ToString</c> puts between its braces.</summary>
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"{Satellite} {Signal}, issue {IssueOfData}, code {CodeM:F3} m");
        builder.Append(CultureInfo.InvariantCulture, $", rate {RateMps:F4} m/s, carrier {CarrierM:F4} m");
        return true;
    }
}
