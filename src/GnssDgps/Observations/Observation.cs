using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Serialization;

namespace GnssDgps.Observations;

/// <summary>What a receiver measured on one signal of one satellite at one epoch. A value that was not measured is NaN.</summary>
[StructLayout(LayoutKind.Auto)]
[JsonConverter(typeof(ObservationJsonConverterFactory))]
public readonly record struct Observation
{
    private readonly byte indicators;

    /// <summary>Gathers a signal's measurements. Pass NaN for any that is missing.</summary>
    public Observation(
        SatelliteId satellite,
        SignalId signal,
        double pseudorangeM,
        double carrierPhaseCycles = double.NaN,
        double dopplerHz = double.NaN,
        float signalStrengthDbHz = float.NaN,
        LockIndicators lockIndicators = LockIndicators.None)
        : this(satellite, signal, pseudorangeM, carrierPhaseCycles, dopplerHz, signalStrengthDbHz, lockIndicators, 0)
    {
    }

    internal Observation(
        SatelliteId satellite, SignalId signal, double pseudorangeM, double carrierPhaseCycles,
        double dopplerHz, float signalStrengthDbHz, LockIndicators lockIndicators, int strengthDigit)
    {
        Satellite = satellite;
        Signal = signal;
        PseudorangeM = pseudorangeM;
        CarrierPhaseCycles = carrierPhaseCycles;
        DopplerHz = dopplerHz;
        SignalStrengthDbHz = signalStrengthDbHz;
        indicators = (byte)(((int)lockIndicators & 7) | (strengthDigit << 4));
    }

    /// <summary>The satellite.</summary>
    public SatelliteId Satellite { get; }

    /// <summary>The signal.</summary>
    public SignalId Signal { get; }

    /// <summary>The code range in metres, with both clocks' errors in it.</summary>
    public double PseudorangeM { get; init; }

    /// <summary>The carrier phase in cycles; it grows with the range.</summary>
    public double CarrierPhaseCycles { get; init; }

    /// <summary>The Doppler shift in hertz, positive for an approaching satellite.</summary>
    public double DopplerHz { get; init; }

    /// <summary>The carrier-to-noise density in dB-Hz. Some old RINEX 2 files use a unit of the receiver's own.</summary>
    public float SignalStrengthDbHz { get; init; }

    /// <summary>The receiver's flags on the carrier phase.</summary>
    public LockIndicators LockIndicators
    {
        get => (LockIndicators)(indicators & 7);
        init => indicators = (byte)((indicators & 0xF0) | ((int)value & 7));
    }

    /// <summary>RINEX's one-digit signal strength, from 1 to 9; 0 where not given.</summary>
    internal int StrengthDigit => indicators >> 4;

    /// <summary>What <c>ToString</c> puts between its braces.</summary>
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.InvariantCulture, $"{Satellite} {Signal}, {PseudorangeM:F3} m, {CarrierPhaseCycles:F3} cycles");
        builder.Append(CultureInfo.InvariantCulture, $", {DopplerHz:F3} Hz, {SignalStrengthDbHz:F1} dB-Hz, flags {LockIndicators}");
        return true;
    }
}
