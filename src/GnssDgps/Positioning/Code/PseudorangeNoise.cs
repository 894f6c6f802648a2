using System.Runtime.CompilerServices;
using GnssDgps.Observations;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Code;

/// <summary>
/// The stochastic model of pseudoranges, before anything is learnt from a recording. A corrected range's variance is
/// <c>scale x <see cref="Shape"/> + bias variance + <see cref="TransferVariance"/></c>; an uncorrected one's is
/// <see cref="StandaloneVariance"/>.
/// </summary>
/// <remarks>
/// The numbers are this project's own round figures for the effects named beside them; none is from a specification or a paper.
/// <see cref="CodeErrorLearner"/> replaces the scale and the bias variances with those of the recording. The rest stay as they are here.
/// </remarks>
internal static class PseudorangeNoise
{
    /// <summary>One receiver's noise on a high, strong satellite: (0.5 m)², between a geodetic receiver and a cheap one.</summary>
    public const double UsualScaleM2 = 0.25;

    /// <summary>Receivers of different makes delay each GLONASS channel differently, by metres: (1 m)².</summary>
    private const double InterChannelBiasM2 = 1;

    /// <summary>Two codes of a satellite differ by decimetres, which is left when base and rover track one each: about (0.3 m)².</summary>
    private const double DifferentialCodeBiasM2 = 0.1;

    /// <summary>A correction goes stale as a random walk of 1 cm per √s.</summary>
    private const double CorrectionWalkM2PerS = 1e-4;

    /// <summary>
    /// Spatial decorrelation: the atmosphere and orbit errors that differ between the ends, 2 mm per km at the zenith on L1.
    /// </summary>
    private const double GradientMPerM = 2e-6;

    /// <summary>Added to sin² of the elevation, so that the decorrelation levels off below about 18°.</summary>
    private const double GradientHorizonSinSquared = 0.1;

    /// <summary>With equal weights, every satellite counts as this many high, strong ones in variance.</summary>
    private const float EqualShape = 4;

    /// <summary>Uncorrected: the broadcast orbit and clock, about (1.2 m)².</summary>
    private const double BroadcastM2 = 1.5;

    /// <summary>Uncorrected: the poorer orbits and clocks of GLONASS and of BeiDou's geostationary satellites, (3 m)².</summary>
    private const double PoorBroadcastM2 = 9;

    /// <summary>Uncorrected: what the atmosphere's models miss at the zenith, (1 m)².</summary>
    private const double ModelledAtmosphereM2 = 1;

    /// <summary>Uncorrected: the atmosphere at the zenith where it is not modelled, (3 m)².</summary>
    private const double UnmodelledAtmosphereM2 = 9;

    /// <summary>Added to sin² of the elevation, so that the atmosphere's error levels off below about 10°.</summary>
    private const double AtmosphereHorizonSinSquared = 0.03;

    /// <summary>Uncorrected: the receiver's noise on a high, strong satellite, about (0.7 m)².</summary>
    private const double StandaloneScaleM2 = 0.5;

    /// <summary>The variance of both receivers' noise in a corrected range, up to the scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Shape(Weighting weighting, in SignalRow row, float sinElevation)
    {
        if (weighting == Weighting.Adaptive)
        {
            float atRover = NoiseShape.Of(sinElevation, row.RoverStrength);
            float atBase = NoiseShape.Of(sinElevation, row.BaseStrength);
            return atRover + (row.BaseNoiseShare * atBase);
        }

        return weighting == Weighting.Elevation ? 2 * NoiseShape.Of(sinElevation, NoiseShape.NoStrength) : EqualShape;
    }

    /// <summary>The variance of the lasting bias in a signal pair's corrected ranges, in m².</summary>
    public static double UsualBiasVariance(in SignalPair pair)
    {
        double interChannel = pair.Satellite.System == GnssSystem.Glonass ? InterChannelBiasM2 : 0;
        double differentialCode = pair.Signal == pair.BaseSignal ? 0 : DifferentialCodeBiasM2;
        return interChannel + differentialCode;
    }

    /// <summary>The variance that a correction gains on its way from the base's time and place to the rover's, in m².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TransferVariance(in SignalRow row, in SignalPair pair, float sinElevation, double baselineM)
    {
        double fromAge = CorrectionWalkM2PerS * row.CodeStalenessS;
        double zenithM = GradientMPerM * baselineM * pair.IonosphereRatio;
        double fromDistance = zenithM * zenithM / (GradientHorizonSinSquared + (sinElevation * sinElevation));
        return fromAge + fromDistance + (row.CorrectionSigmaM * row.CorrectionSigmaM);
    }

    /// <summary>The variance of what the broadcast orbit and clock and the atmosphere's models miss, in m².</summary>
    public static double BroadcastVariance(in SignalPair pair, float sinElevation, bool modelsAtmosphere)
    {
        bool hasPoorBroadcast = pair.Satellite.System == GnssSystem.Glonass || pair.IsBeiDouGeostationary;
        return BroadcastVariance(hasPoorBroadcast, sinElevation, modelsAtmosphere);
    }

    /// <inheritdoc cref="BroadcastVariance(in SignalPair, float, bool)"/>
    public static double BroadcastVariance(in SatelliteView view, bool modelsAtmosphere) =>
        BroadcastVariance(HasPoorBroadcast(view), (float)view.Direction.Up, modelsAtmosphere);

    /// <summary>The variance of an uncorrected range, in m²: broadcast orbit and clock, atmosphere, and receiver noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double StandaloneVariance(
        Weighting weighting, in SatelliteView view, float sinElevation, float strengthDbHz, bool modelsAtmosphere)
    {
        double zenithAtmosphere = modelsAtmosphere ? ModelledAtmosphereM2 : UnmodelledAtmosphereM2;
        if (weighting == Weighting.Equal)
        {
            return EqualShape * (BroadcastM2 + StandaloneScaleM2 + zenithAtmosphere);
        }

        byte strength = weighting == Weighting.Adaptive ? SignalRow.Quarters(strengthDbHz) : NoiseShape.NoStrength;
        double receiver = StandaloneScaleM2 * NoiseShape.Of(sinElevation, strength);
        return BroadcastVariance(HasPoorBroadcast(view), sinElevation, modelsAtmosphere) + receiver;
    }

    private static bool HasPoorBroadcast(in SatelliteView view) =>
        view.Satellite.System == GnssSystem.Glonass || view.Orbit is { IsBeiDouGeostationary: true };

    private static double BroadcastVariance(bool hasPoorBroadcast, float sinElevation, bool modelsAtmosphere)
    {
        double zenithAtmosphere = modelsAtmosphere ? ModelledAtmosphereM2 : UnmodelledAtmosphereM2;
        double atmosphere = zenithAtmosphere / (AtmosphereHorizonSinSquared + (sinElevation * sinElevation));
        return (hasPoorBroadcast ? PoorBroadcastM2 : BroadcastM2) + atmosphere;
    }
}
