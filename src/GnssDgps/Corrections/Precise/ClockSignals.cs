using GnssDgps.Observations;

namespace GnssDgps.Corrections.Precise;

/// <summary>The two bands to whose ionosphere-free combination the IGS refers each system's precise clocks.</summary>
internal static class ClockSignals
{
    /// <summary>The combination of a quantity's values in those bands.</summary>
    public static double IonosphereFree(GnssSystem system, Func<int, double> valueInBand)
    {
        (int upper, int lower) = system switch
        {
            GnssSystem.Galileo => (1, 5),
            GnssSystem.BeiDou => (2, 6),
            _ => (1, 2),
        };
        double share = Carriers.IonosphereFreeShare(Carriers.FrequencyHz(system, upper, 0), Carriers.FrequencyHz(system, lower, 0));
        return (share * valueInBand(upper)) + ((1 - share) * valueInBand(lower));
    }
}
