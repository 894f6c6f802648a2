using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;

namespace GnssDgps.Corrections.Sbas;

/// <summary>A fast correction and its issue of data.</summary>
/// <param name="RangeM">What to add to the pseudorange; NaN where the satellite was not monitored or not to be used.</param>
/// <param name="Iodf">It counts 0, 1, 2, and is 3 in an alarm.</param>
internal readonly record struct FastCorrection(float RangeM, int Iodf);

/// <summary>The user differential range error (UDRE) of a satellite.</summary>
/// <param name="Index">The index into <see cref="Mops.UdreVariancesM2"/>, or one of the two values beyond.</param>
/// <param name="IsAlarm">Whether it holds for whatever fast correction the receiver has.</param>
internal readonly record struct UdreIndicator(int Index, bool IsAlarm)
{
    public bool IsMonitored => Index < Mops.UdreVariancesM2.Length;

    public bool IsDoNotUse => Index == 15;
}

/// <summary>One satellite's entry in type 7.</summary>
/// <param name="Indicator">The index into <see cref="Mops.FastDegradationsMmPerS2"/> and <see cref="Mops.FastTimeoutsS"/>.</param>
/// <param name="LatencyS">The system's latency.</param>
internal readonly record struct FastDegradation(int Indicator, int LatencyS)
{
    /// <summary>Until the message has come: the fastest degradation, the shortest time-out and the longest latency.</summary>
    public static readonly FastDegradation Worst = new(15, 15);

    public double AccelerationMps2 => Mops.FastDegradationsMmPerS2[Indicator] / 1000;

    public double TimeoutS => Mops.FastTimeoutsS[Indicator];
}

/// <summary>A satellite's corrected orbit and clock at one instant.</summary>
/// <param name="Orbit">The ephemeris that they belong to.</param>
/// <param name="PositionM">What to add to its position.</param>
/// <param name="ClockM">What to add to its clock, fast and long-term, as a range.</param>
/// <param name="BoundM2">σ²_flt: the bound on the variance of both along the line of sight.</param>
internal readonly record struct SatelliteCorrection(SatelliteOrbit Orbit, Ecef PositionM, double ClockM, double BoundM2)
{
    /// <summary>The fast correction's part in <see cref="ClockM"/>.</summary>
    public double FastM { get; init; }

    /// <summary>What to add to a pseudorange along the unit vector from the receiver to the satellite.</summary>
    public double RangeM(Ecef sight) => ClockM - PositionM.Dot(sight);
}

/// <summary>All that one GEO said of one GPS satellite.</summary>
internal sealed class SatelliteMessages(SatelliteId satellite)
{
    /// <summary>A range rate is not carried further than this many times the interval that it was formed over.</summary>
    private const double RateIntervals = 8;

    public Timeline<FastCorrection> Fast { get; } = new();

    /// <summary>UDRE indicators, from the fast corrections and from type 6.</summary>
    public Timeline<UdreIndicator> Udre { get; } = new();

    public Timeline<FastDegradation> FastDegradations { get; } = new();

    public Timeline<LongTermCorrection> LongTerm { get; } = new();

    public Timeline<OrbitCovariance> Covariances { get; } = new();

    /// <summary>Whether the latest word on the satellite is "do not use".</summary>
    public bool IsForbidden(Moment moment) => Udre.Latest(moment, Mops.UdreTimeoutS) is { Value.IsDoNotUse: true };

    /// <summary>Null where the satellite is not monitored or not to be used, or a part is missing or has timed out.</summary>
    /// <param name="moment">The instant.</param>
    /// <param name="orbits">The ephemerides.</param>
    /// <param name="sight">The unit vector from the receiver to the satellite.</param>
    /// <param name="degradation">The GEO's type 10.</param>
    /// <param name="regionalFactor">The δUDRE of type 27, which serves where there is no type 28.</param>
    public SatelliteCorrection? At(Moment moment, BroadcastOrbits orbits, Ecef sight, Degradation degradation, double regionalFactor)
    {
        FastDegradation aging = FastDegradations.Latest(moment, Mops.DegradationTimeoutS)?.Value ?? FastDegradation.Worst;
        if (Udre.Latest(moment, Mops.UdreTimeoutS) is not { } udre || !udre.Value.IsMonitored
            || Fast.Latest(moment, aging.TimeoutS) is not { } fast || float.IsNaN(fast.Value.RangeM)
            || LongTermWithOrbit(moment, orbits) is not var (longTerm, orbit))
        {
            return null;
        }

        double ageS = moment.Time - fast.Start;
        (double rateMps, double rateErrorMps) = RangeRate(moment, fast, aging, degradation);
        double fastM = fast.Value.RangeM + (rateMps * ageS);
        double clockM = fastM + (Wgs84.SpeedOfLightMps * longTerm.Value.ClockAt(moment.Time));

        // A type 6 that names the fast correction vouches for it anew (A.4.5.1.1).
        double unwatchedS = moment.Time - (udre.Value.IsAlarm ? fast.Start : udre.Start) + aging.LatencyS;
        double udreFactor = Covariances.Latest(moment, Mops.CovarianceTimeoutS)?.Value.UdreFactor(sight, degradation) ?? regionalFactor;
        double boundM2 = degradation.SatelliteBoundM2(
            udreM: Math.Sqrt(Mops.UdreVariancesM2[udre.Value.Index]) * udreFactor,
            fastM: aging.AccelerationMps2 * unwatchedS * unwatchedS / 2,
            rangeRateM: rateErrorMps * ageS,
            longTermM: longTerm.Value.DegradationM(moment.Time, longTerm.Start, degradation));
        return new SatelliteCorrection(orbit, longTerm.Value.PositionAt(moment.Time), clockM, boundM2) { FastM = fastM };
    }

    /// <summary>The newest long-term correction whose ephemeris is at hand. A GEO changes to a new one minutes late.</summary>
    private (Sent<LongTermCorrection> Correction, SatelliteOrbit Orbit)? LongTermWithOrbit(Moment moment, BroadcastOrbits orbits)
    {
        for (int skipped = 0; LongTerm.Latest(moment, Mops.LongTermTimeoutS, skipped) is { } sent; skipped++)
        {
            if (orbits.Select(satellite, moment.Time, sent.Value.Iode) is { IsHealthy: true } orbit)
            {
                return (sent, orbit);
            }
        }

        return null;
    }

    /// <summary>
    /// The rate from two fast corrections (RTCA DO-229, A.4.4.3), and ε_rrc per second (A.4.5.1.2). Without a fit pair both are 0.
    /// </summary>
    private (double RateMps, double ErrorMps) RangeRate(
        Moment moment, Sent<FastCorrection> current, FastDegradation aging, Degradation degradation)
    {
        if (aging.Indicator == 0 || Previous(moment, current, aging.TimeoutS) is not { } previous)
        {
            return default;
        }

        double intervalS = current.Start - previous.Start;
        if (moment.Time - current.Start > RateIntervals * intervalS)
        {
            return default;
        }

        double rateMps = (current.Value.RangeM - previous.Value.RangeM) / intervalS;
        double noiseMps = degradation.RangeRateNoiseM / intervalS;
        if (current.Value.Iodf == Mops.AlarmIodf || previous.Value.Iodf == Mops.AlarmIodf)
        {
            double offUsualS = Math.Abs(intervalS - (aging.TimeoutS / 2));
            return (rateMps, offUsualS == 0 ? 0 : (aging.AccelerationMps2 * offUsualS / 2) + noiseMps);
        }

        bool isInSequence = current.Value.Iodf == (previous.Value.Iodf + 1) % Mops.AlarmIodf;
        return (rateMps, isInSequence ? 0 : (aging.AccelerationMps2 * aging.TimeoutS / 4) + noiseMps);
    }

    /// <summary>
    /// The correction before the current one. An alarm is sent every second, so there it is the one nearest to half the time-out before.
    /// </summary>
    private Sent<FastCorrection>? Previous(Moment moment, Sent<FastCorrection> current, double timeoutS)
    {
        Sent<FastCorrection>? best = null;
        for (int skipped = 1; Fast.Latest(moment, double.PositiveInfinity, skipped) is { } earlier; skipped++)
        {
            if (current.Start - earlier.Start > timeoutS || float.IsNaN(earlier.Value.RangeM))
            {
                break;
            }

            if (current.Value.Iodf != Mops.AlarmIodf)
            {
                return earlier;
            }

            best = best is { } nearest && OffHalfS(nearest) <= OffHalfS(earlier) ? best : earlier;
        }

        return best;

        double OffHalfS(Sent<FastCorrection> other) => Math.Abs(current.Start - other.Start - (timeoutS / 2));
    }
}
