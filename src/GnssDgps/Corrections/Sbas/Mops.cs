namespace GnssDgps.Corrections.Sbas;

/// <summary>
/// The tables of RTCA DO-229, the minimum operational performance standards (MOPS) of SBAS receivers.
/// The time-outs are those for en route, terminal and non-precision approach.
/// </summary>
internal static class Mops
{
    public const double TestTimeoutS = 60;
    public const double PrnMaskTimeoutS = 600;
    public const double UdreTimeoutS = 18;
    public const double LongTermTimeoutS = 360;
    public const double DegradationTimeoutS = 360;
    public const double CovarianceTimeoutS = 360;
    public const double GridMaskTimeoutS = 1200;
    public const double GridDelayTimeoutS = 600;
    public const double ServiceTimeoutS = 86_400;

    /// <summary>A PRN mask names at most this many satellites, whose places in it are their slots.</summary>
    public const int Slots = 51;

    /// <summary>The issue of data of a fast correction (IODF) that marks an alarm.</summary>
    public const int AlarmIodf = 3;

    /// <summary>By UDRE indicator: the bound on the variance of a range, in m². 14 is "not monitored" and 15 "do not use".</summary>
    public static ReadOnlySpan<double> UdreVariancesM2 =>
        [0.0520, 0.0924, 0.1444, 0.2830, 0.4678, 0.8315, 1.2992, 1.8709, 2.5465, 3.3260, 5.1968, 20.7870, 230.9661, 2078.695];

    /// <summary>By GIVE indicator: the bound on the variance of a grid point's vertical delay, in m². 15 is "not monitored".</summary>
    public static ReadOnlySpan<double> GiveVariancesM2 =>
        [0.0084, 0.0333, 0.0749, 0.1331, 0.2079, 0.2994, 0.4075, 0.5322, 0.6735, 0.8315, 1.1974, 1.8709, 3.3260, 20.7870, 187.0826];

    /// <summary>By the indicator of type 7: the acceleration by which a fast correction degrades, in mm/s².</summary>
    public static ReadOnlySpan<double> FastDegradationsMmPerS2 =>
        [0, 0.05, 0.09, 0.12, 0.15, 0.20, 0.30, 0.45, 0.60, 0.90, 1.50, 2.10, 2.70, 3.30, 4.60, 5.80];

    /// <summary>By the same indicator: a fast correction's time-out.</summary>
    public static ReadOnlySpan<double> FastTimeoutsS => [180, 180, 153, 135, 135, 117, 99, 81, 63, 45, 45, 27, 27, 27, 18, 18];

    /// <summary>By the indicators of type 27: δUDRE, the factor on the UDRE in a region.</summary>
    public static ReadOnlySpan<double> UdreFactors => [1, 1.1, 1.25, 1.5, 2, 3, 4, 5, 6, 8, 10, 20, 30, 40, 50, 100];
}
