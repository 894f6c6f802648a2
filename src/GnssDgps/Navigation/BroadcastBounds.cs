using System.Globalization;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Navigation;

/// <summary>
/// Finds values that no satellite can broadcast, in ephemerides that a caller has made. The bounds are those applied to files: wider
/// than any system's message can carry, so that only a wrong unit, a forgotten field or damage exceeds them.
/// </summary>
internal static class BroadcastBounds
{
    /// <summary>A little over 2π, since angles are written from -π to π or from 0 to 2π.</summary>
    private const double AngleRad = 7;
    private const double AngularRateRadPerS = 1e-5;
    private const double HarmonicRad = 1e-3;
    private const double HarmonicM = 1e4;
    private const double GroupDelayS = 1e-5;
    private const double ClockDriftSPerS = 1e-6;
    private const double KlobucharAlphaS = 1e-4;
    private const double KlobucharBetaS = 1e8;

    /// <summary>What is wrong with an ephemeris, as a clause; null if nothing is.</summary>
    public static string? FaultOf(Ephemeris ephemeris) => ephemeris switch
    {
        { Satellite.Number: 0 } => "Satellite is not set",
        KeplerEphemeris { Satellite.System: GnssSystem.Glonass } => "a GLONASS satellite needs a GlonassEphemeris",
        KeplerEphemeris kepler => KeplerClockFault(kepler) ?? KeplerOrbitFault(kepler),
        GlonassEphemeris { Satellite.System: GnssSystem.Glonass } glonass => GlonassFault(glonass),
        _ => "only a GLONASS satellite has a GlonassEphemeris, and any other needs a KeplerEphemeris",
    };

    /// <summary>What is wrong with the ionosphere's coefficients, as a clause; null if nothing is.</summary>
    public static string? FaultOf(KlobucharParameters model) =>
        Beyond(KlobucharAlphaS, model.Alpha0, nameof(model.Alpha0))
        ?? Beyond(KlobucharAlphaS, model.Alpha1, nameof(model.Alpha1))
        ?? Beyond(KlobucharAlphaS, model.Alpha2, nameof(model.Alpha2))
        ?? Beyond(KlobucharAlphaS, model.Alpha3, nameof(model.Alpha3))
        ?? Beyond(KlobucharBetaS, model.Beta0, nameof(model.Beta0))
        ?? Beyond(KlobucharBetaS, model.Beta1, nameof(model.Beta1))
        ?? Beyond(KlobucharBetaS, model.Beta2, nameof(model.Beta2))
        ?? Beyond(KlobucharBetaS, model.Beta3, nameof(model.Beta3));

    private static string? KeplerClockFault(KeplerEphemeris record) =>
        Beyond(GpsTime.SecondsPerWeek, record.ClockTime - record.ReferenceTime, "ClockTime less ReferenceTime, in seconds,")
        ?? Beyond(0.1, record.ClockBiasS, nameof(record.ClockBiasS))
        ?? Beyond(ClockDriftSPerS, record.ClockDrift, nameof(record.ClockDrift))
        ?? Beyond(1e-9, record.ClockDriftRate, nameof(record.ClockDriftRate))
        ?? Beyond(GroupDelayS, record.GroupDelayS, nameof(record.GroupDelayS))
        ?? Beyond(GroupDelayS, record.SecondGroupDelayS, nameof(record.SecondGroupDelayS))
        ?? NotFinite(record.AccuracyM, nameof(record.AccuracyM))
        ?? NotFinite(record.FitInterval, nameof(record.FitInterval));

    private static string? KeplerOrbitFault(KeplerEphemeris record) =>
        Outside(4500, 7000, record.RootSemiMajorAxis, nameof(record.RootSemiMajorAxis))
        ?? Outside(0, 0.5, record.Eccentricity, nameof(record.Eccentricity))
        ?? Beyond(AngleRad, record.MeanAnomalyRad, nameof(record.MeanAnomalyRad))
        ?? Beyond(AngleRad, record.ArgumentOfPerigeeRad, nameof(record.ArgumentOfPerigeeRad))
        ?? Beyond(AngleRad, record.InclinationRad, nameof(record.InclinationRad))
        ?? Beyond(AngleRad, record.AscendingNodeRad, nameof(record.AscendingNodeRad))
        ?? Beyond(AngularRateRadPerS, record.MeanMotionDifferenceRadPerS, nameof(record.MeanMotionDifferenceRadPerS))
        ?? Beyond(AngularRateRadPerS, record.InclinationRateRadPerS, nameof(record.InclinationRateRadPerS))
        ?? Beyond(AngularRateRadPerS, record.AscendingNodeRateRadPerS, nameof(record.AscendingNodeRateRadPerS))
        ?? Beyond(HarmonicRad, record.Cuc, nameof(record.Cuc))
        ?? Beyond(HarmonicRad, record.Cus, nameof(record.Cus))
        ?? Beyond(HarmonicRad, record.Cic, nameof(record.Cic))
        ?? Beyond(HarmonicRad, record.Cis, nameof(record.Cis))
        ?? Beyond(HarmonicM, record.Crc, nameof(record.Crc))
        ?? Beyond(HarmonicM, record.Crs, nameof(record.Crs));

    private static string? GlonassFault(GlonassEphemeris record) =>
        Outside(20_000_000, 45_000_000, record.Position.Length, "the length of Position, in metres,")
        ?? Outside(0, 14_000, record.Velocity.Length, "the length of Velocity, in m/s,")
        ?? Outside(0, 0.002, record.Acceleration.Length, "the length of Acceleration, in m/s²,")
        ?? Beyond(0.01, record.ClockBiasS, nameof(record.ClockBiasS))
        ?? Beyond(ClockDriftSPerS, record.ClockDrift, nameof(record.ClockDrift))
        ?? Beyond(GroupDelayS, record.GroupDelayS ?? 0, nameof(record.GroupDelayS))
        ?? Outside(-7, 24, record.Channel, nameof(record.Channel));

    private static string? NotFinite(double value, string name) => double.IsFinite(value) ? null : $"{name} is not a finite number";

    private static string? Beyond(double bound, double value, string name) => Outside(-bound, bound, value, name);

    private static string? Outside(double least, double most, double value, string name) => value >= least && value <= most
        ? null
        : string.Create(CultureInfo.InvariantCulture, $"{name} is {value}, but must be from {least} to {most}");
}
