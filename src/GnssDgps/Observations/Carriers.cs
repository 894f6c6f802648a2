namespace GnssDgps.Observations;

/// <summary>Carrier frequencies by system and band (RINEX 3.05).</summary>
internal static class Carriers
{
    public const double L1Hz = 1575.42e6;

    /// <summary>The frequency in hertz, or 0 for a band that the system does not have.</summary>
    /// <param name="system">The constellation.</param>
    /// <param name="band">The RINEX 3.05 band digit.</param>
    /// <param name="glonassChannel">The frequency channel, from -7 to 6; it matters in GLONASS bands 1 and 2 only.</param>
    public static double FrequencyHz(GnssSystem system, int band, int glonassChannel) => (system, band) switch
    {
        (GnssSystem.Glonass, 1) => 1602e6 + (glonassChannel * 562_500.0),
        (GnssSystem.Glonass, 2) => 1246e6 + (glonassChannel * 437_500.0),
        (GnssSystem.Glonass, 3) => 1202.025e6,
        (GnssSystem.Glonass, 4) => 1600.995e6,
        (GnssSystem.Glonass, 6) => 1248.06e6,
        (GnssSystem.Glonass, _) => 0,
        (_, 1) => L1Hz,
        (GnssSystem.Gps or GnssSystem.Qzss, 2) => 1227.60e6,
        (GnssSystem.BeiDou, 2) => 1561.098e6,
        (_, 5) => 1176.45e6,
        (GnssSystem.Galileo or GnssSystem.Qzss, 6) => 1278.75e6,
        (GnssSystem.BeiDou, 6) => 1268.52e6,
        (GnssSystem.Galileo or GnssSystem.BeiDou, 7) => 1207.14e6,
        (GnssSystem.Galileo or GnssSystem.BeiDou, 8) => 1191.795e6,
        (GnssSystem.NavIC, 9) => 2492.028e6,
        _ => 0,
    };

    /// <summary>The upper band's coefficient in the ionosphere-free combination of two ranges; the lower's is 1 less this.</summary>
    public static double IonosphereFreeShare(double upperHz, double lowerHz) =>
        upperHz * upperHz / ((upperHz * upperHz) - (lowerHz * lowerHz));
}
