using GnssDgps.Geodesy;

namespace GnssDgps.Antennas;

/// <summary>
/// A satellite's place in the turn that it makes at its orbit's noon or midnight. The nominal yaw, counted from the turn's middle,
/// runs from nearly -90° to nearly 90°, and the lower the Sun the more abruptly. Each test asks whether one way of easing the turn is
/// beyond the tolerance here. A way that is symmetrical meets the nominal yaw in the middle; that instant counts as beyond, too.
/// </summary>
/// <param name="Beta">The Sun's angle from the orbit's plane, in radians and without sign.</param>
/// <param name="PastMiddle">The angle along the orbit since the nearer of noon and midnight, in radians.</param>
/// <param name="IsNight">Whether that is midnight.</param>
/// <param name="OrbitRadPerS">The rate of that angle.</param>
/// <param name="RadiusM">The distance from the Earth's centre.</param>
internal readonly record struct YawTurn(double Beta, double PastMiddle, bool IsNight, double OrbitRadPerS, double RadiusM)
{
    /// <summary>20° of yaw is 6 mm of ionosphere-free wind-up.</summary>
    public const double ToleranceRad = 20 * RadPerDeg;

    private const double RadPerDeg = Math.PI / 180;
    private const double SunRadiusRad = 0.27 * RadPerDeg;

    /// <summary>Beyond these angles every satellite that steers is nominal.</summary>
    public bool IsNear => Beta < 15 * RadPerDeg && Math.Abs(PastMiddle) < 35 * RadPerDeg;

    /// <summary>Half the arc of the orbit that lies in the Earth's shadow, with its penumbra; 0 if none does.</summary>
    private double HalfShadow
    {
        get
        {
            double shadowRadius = Math.Asin(Wgs84.SemiMajorAxisM / RadiusM) + SunRadiusRad;
            return IsNight && Beta < shadowRadius ? Math.Acos(Math.Cos(shadowRadius) / Math.Cos(Beta)) : 0;
        }
    }

    /// <summary>In the shadow, or no more than so long out of it.</summary>
    public bool IsInShadow(double recoveryS)
    {
        double half = HalfShadow;
        return half > 0 && PastMiddle > -half && PastMiddle < half + (recoveryS * OrbitRadPerS);
    }

    /// <summary>
    /// It follows the nominal yaw until that is too fast, then turns at its greatest rate until it has caught up. With the Sun within
    /// <paramref name="biasDeg"/> of the plane it may go the other way round.
    /// </summary>
    public bool Lags(double rateDegPerS, double biasDeg = 0)
    {
        double slope = Slope(rateDegPerS);
        double start = -WhereNominalHas(slope);
        if (Beta * slope >= 1 || PastMiddle <= start)
        {
            return false;
        }

        double turned = slope * (PastMiddle - start);
        double nominalTurned = Nominal(PastMiddle) - Nominal(start);
        double toTurn = Beta < biasDeg * RadPerDeg ? Math.Tau - nominalTurned : nominalTurned;
        return toTurn - turned > ToleranceRad;
    }

    /// <summary>It starts early, and turns at its greatest rate.</summary>
    public bool DepartsEvenly(double rateDegPerS) => DepartsFromLine(Slope(rateDegPerS));

    /// <summary>
    /// It turns at the one rate that joins the nominal yaws at the shadow's ends, within the bias perhaps the other way round.
    /// </summary>
    public bool DepartsEvenlyThroughShadow(double biasDeg)
    {
        double half = HalfShadow;
        return Math.Abs(PastMiddle) < half && (Beta < biasDeg * RadPerDeg || DepartsFromLine(Nominal(half) / half));
    }

    /// <summary>On entering the shadow it turns at once to the yaw that it needs on leaving.</summary>
    public bool DepartsEarlyInShadow()
    {
        double half = HalfShadow;
        return Math.Abs(PastMiddle) < half && Nominal(half) - Nominal(PastMiddle) > ToleranceRad;
    }

    /// <summary>
    /// With the Sun below <paramref name="belowBetaDeg"/>, its yaw follows half a cosine wave over a fixed arc of the orbit.
    /// </summary>
    public bool DepartsSmoothly(double belowBetaDeg, double halfTurnDeg)
    {
        double half = halfTurnDeg * RadPerDeg;
        if (Beta >= belowBetaDeg * RadPerDeg || Math.Abs(PastMiddle) >= half)
        {
            return false;
        }

        double wavePerRad = Math.PI / 2 / half;
        double along = Math.Max(Math.Abs(PastMiddle), WhereNominalHas(Nominal(half) * wavePerRad));
        return Nominal(along) - (Nominal(half) * Math.Sin(wavePerRad * along)) > ToleranceRad;
    }

    /// <summary>It steers as if the Sun were no nearer to the plane than <paramref name="leastBetaDeg"/>.</summary>
    public bool DepartsAsIfAt(double leastBetaDeg)
    {
        double leastBeta = leastBetaDeg * RadPerDeg;
        double along = Math.Max(Math.Abs(PastMiddle), Math.Sqrt(Beta * leastBeta));
        return Nominal(along) - Math.Atan2(Math.Sin(along), Math.Tan(leastBeta)) > ToleranceRad;
    }

    private bool DepartsFromLine(double slope)
    {
        double along = Math.Max(Math.Abs(PastMiddle), WhereNominalHas(slope));
        return Nominal(along) - (slope * along) > ToleranceRad;
    }

    private double Nominal(double pastMiddle) => Math.Atan2(Math.Sin(pastMiddle), Math.Tan(Beta));

    /// <summary>A rate as yaw per angle along the orbit.</summary>
    private double Slope(double rateDegPerS) => rateDegPerS * RadPerDeg / OrbitRadPerS;

    /// <summary>How far from the middle the nominal yaw has this slope (Kouba 2009); 0 if it is nowhere so steep.</summary>
    private double WhereNominalHas(double slope) => Math.Sqrt(Math.Max(0, (Beta / slope) - (Beta * Beta)));
}
