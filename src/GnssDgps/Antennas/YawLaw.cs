using GnssDgps.Observations;

namespace GnssDgps.Antennas;

/// <summary>The kinds of satellite that differ in how they yaw when the Sun is near their orbit's plane.</summary>
internal enum YawLaw
{
    Unknown,
    GpsIIA,
    GpsIIR,
    GpsIIF,
    GpsIII,
    Glonass,
    GalileoIov,
    GalileoFoc,
    BeiDou2,

    /// <summary>
    /// C06, C13, C14 and C16, which have steered through the eclipse seasons since about 2017, but did not all do so before.
    /// </summary>
    BeiDou2MaybeSteering,
    BeiDou3Cast,
    BeiDou3Secm,
    Qzs1,
    Qzs2,
}

/// <summary>Which law a satellite follows, and where that takes it from the nominal yaw.</summary>
internal static class YawLaws
{
    /// <summary>The slowest of the block, whose rates are from 0.10 to 0.13 (Kouba 2009).</summary>
    private const double GpsIIARateDegPerS = 0.10;
    private const double GpsIIARecoveryS = 1800;
    private const double GpsIIRRateDegPerS = 0.20;

    /// <summary>Dilssner 2010.</summary>
    private const double GpsIIFRateDegPerS = 0.11;

    /// <summary>With the Sun this near the plane, the yaw bias of blocks II, IIA and IIF can start a turn the wrong way.</summary>
    private const double GpsBiasDeg = 1;

    /// <summary>The angle of the Sun at which the nominal turn needs block III's greatest rate, 0.10°/s.</summary>
    private const double GpsIIILeastBetaDeg = 4.8;

    /// <summary>Dilssner and others 2011.</summary>
    private const double GlonassRateDegPerS = 0.25;

    // The Galileo satellite metadata of the European GNSS Service Centre.
    private const double GalileoIovLeastBetaDeg = 2;
    private const double GalileoFocBetaDeg = 4.1;
    private const double GalileoFocHalfTurnDeg = 10;

    // Wang and others 2018 for CAST's satellites; the BeiDou satellite metadata for SECM's.
    private const double BeiDou3BetaDeg = 3;
    private const double BeiDou3HalfTurnDeg = 6;

    /// <summary>The Cabinet Office's satellite information for QZS-2 and QZS-4.</summary>
    private const double QzssRateDegPerS = 0.055;

    public static YawLaw Of(SatelliteId satellite, string block) => block switch
    {
        "BLOCK I" or "BLOCK II" or "BLOCK IIA" => YawLaw.GpsIIA,
        "BLOCK IIR" or "BLOCK IIR-A" or "BLOCK IIR-B" or "BLOCK IIR-M" => YawLaw.GpsIIR,
        "BLOCK IIF" => YawLaw.GpsIIF,
        "BLOCK IIIA" => YawLaw.GpsIII,
        "GALILEO-1" => YawLaw.GalileoIov,
        "BEIDOU-2I" or "BEIDOU-2M" => BeiDou2(satellite),
        "BEIDOU-3I" or "BEIDOU-3M-CAST" or "BEIDOU-3SI-CAST" or "BEIDOU-3SM-CAST" => YawLaw.BeiDou3Cast,
        "BEIDOU-3M-SECM" or "BEIDOU-3SI-SECM" or "BEIDOU-3SM-SECM" => YawLaw.BeiDou3Secm,
        "QZSS" => YawLaw.Qzs1,
        _ => satellite.System switch
        {
            GnssSystem.Glonass => YawLaw.Glonass,
            GnssSystem.Galileo => YawLaw.GalileoFoc,

            // Numbers up to 18 have passed from BeiDou-2 to BeiDou-3, so a number does not tell which it is.
            GnssSystem.BeiDou => satellite.Number <= 18 ? YawLaw.BeiDou2MaybeSteering : YawLaw.BeiDou3Secm,
            GnssSystem.Qzss => satellite.Number == 1 ? YawLaw.Qzs1 : YawLaw.Qzs2,
            _ => YawLaw.Unknown,
        },
    };

    /// <summary>Whether a satellite that steers may be more than the tolerance from its nominal yaw.</summary>
    public static bool Departs(this YawLaw law, in YawTurn turn) => turn.IsNear && law switch
    {
        YawLaw.GpsIIA => turn.IsInShadow(GpsIIARecoveryS) || turn.Lags(GpsIIARateDegPerS, GpsBiasDeg),
        YawLaw.GpsIIR => turn.Lags(GpsIIRRateDegPerS),
        YawLaw.GpsIIF => turn.IsNight ? turn.DepartsEvenlyThroughShadow(GpsBiasDeg) : turn.Lags(GpsIIFRateDegPerS, GpsBiasDeg),

        // Many products model block III as a IIR.
        YawLaw.GpsIII => turn.DepartsAsIfAt(GpsIIILeastBetaDeg) || turn.Lags(GpsIIRRateDegPerS),
        YawLaw.Glonass => turn.DepartsEarlyInShadow() || turn.DepartsEvenly(GlonassRateDegPerS),
        YawLaw.GalileoIov => turn.DepartsAsIfAt(GalileoIovLeastBetaDeg),
        YawLaw.GalileoFoc => turn.DepartsSmoothly(GalileoFocBetaDeg, GalileoFocHalfTurnDeg),
        YawLaw.BeiDou3Cast => turn.DepartsSmoothly(BeiDou3BetaDeg, BeiDou3HalfTurnDeg),
        YawLaw.BeiDou3Secm => turn.DepartsAsIfAt(BeiDou3BetaDeg),
        YawLaw.Qzs2 => turn.DepartsEvenly(QzssRateDegPerS),
        _ => YawLaw.GpsIIA.Departs(turn) || YawLaw.GpsIII.Departs(turn),
    };

    private static YawLaw BeiDou2(SatelliteId satellite) =>
        satellite.Number is 6 or 13 or 14 or 16 ? YawLaw.BeiDou2MaybeSteering : YawLaw.BeiDou2;
}
