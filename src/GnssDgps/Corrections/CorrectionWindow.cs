using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Corrections;

/// <summary>
/// The base epochs on either side of a rover's time. Corrections are interpolated between them, and extrapolated by their rate
/// where only one side has the signal, as RTCM 10402.3 has a rover do with its range-rate correction. Epochs are never joined by
/// equal time tags, which hold the receivers' clock errors. The three constants are this project's own working values.
/// </summary>
internal readonly struct CorrectionWindow
{
    /// <summary>Within this time of a base epoch, that epoch is taken as it is.</summary>
    private const double SimultaneousS = 0.025;

    /// <summary>The far side serves for interpolation up to this many age limits away.</summary>
    private const double FarReachInAgeLimits = 5;

    /// <summary>The time over which an error in the rate does as much harm as the satellite clock's random walk.</summary>
    private const double RateErrorTimeS = 10;

    /// <summary>The base epoch on the other side from <see cref="Near"/>; null where there is none to interpolate to.</summary>
    private readonly EpochCorrections? far;

    private readonly GpsTime time;
    private readonly double maxAgeS;

    public CorrectionWindow(EpochCorrections? before, EpochCorrections? after, GpsTime time, double maxAgeS)
    {
        this.time = time;
        this.maxAgeS = maxAgeS + SimultaneousS;
        double backS = before is null ? double.PositiveInfinity : time - before.Time;
        double aheadS = after is null ? double.PositiveInfinity : after.Time - time;
        if (Math.Min(backS, aheadS) <= this.maxAgeS)
        {
            Near = backS <= aheadS ? before : after;
            EpochCorrections? opposite = backS <= aheadS ? after : before;
            bool isInReach = Math.Max(backS, aheadS) <= FarReachInAgeLimits * maxAgeS;
            bool modelsAlike = opposite?.IncludesAtmosphere == Near?.IncludesAtmosphere;
            bool isSameBase = Near is { } near && opposite?.IsOfSameBase(near) == true;
            bool standsAlike = isSameBase && opposite?.Setup == Near?.Setup && opposite?.BaseSigmaM <= Near?.BaseSigmaM;
            far = isInReach && modelsAlike && standsAlike ? opposite : null;
        }
    }

    /// <summary>The nearest base epoch; null where none is within the age limit.</summary>
    public EpochCorrections? Near { get; }

    /// <summary>The base epoch that a satellite's corrections and their issue of data come from; null if none is young enough.</summary>
    public EpochCorrections? SourceOf(SatelliteId satellite, out ReadOnlySpan<CorrectionFactor> factors)
    {
        factors = FreshFactors(Near, satellite);
        if (!factors.IsEmpty)
        {
            return Near;
        }

        factors = FreshFactors(far, satellite);
        return factors.IsEmpty ? null : far;
    }

    /// <summary>Brings a factor that <see cref="SourceOf"/> gave to the window's time.</summary>
    public TimedCorrection Bring(EpochCorrections source, in CorrectionFactor factor)
    {
        double elapsedS = time - source.Time;
        bool isBetweenEpochs = Math.Abs(elapsedS) > SimultaneousS && source == Near;
        if (isBetweenEpochs && far is not null && TryFindFar(source, far, factor, out FarSide farSide))
        {
            return Interpolate(factor, farSide, elapsedS);
        }

        return Extrapolate(factor, elapsedS);
    }

    /// <summary>Every correction at the window's time, or null.</summary>
    public EpochCorrections? ToEpoch()
    {
        if (Near is null)
        {
            return null;
        }

        var brought = new List<CorrectionFactor>();
        CorrectionFactor[] both = [.. Near.Factors, .. far?.Factors ?? []];
        foreach (SatelliteId satellite in both.Select(factor => factor.Satellite).Distinct().OrderBy(satellite => satellite.Index))
        {
            if (SourceOf(satellite, out ReadOnlySpan<CorrectionFactor> factors) is { } source)
            {
                foreach (CorrectionFactor factor in factors)
                {
                    brought.Add(Bring(source, factor).Factor);
                }
            }
        }

        return new EpochCorrections(time, brought.ToArray())
        {
            AgeS = Math.Abs(time - Near.Time),
            IncludesAtmosphere = Near.IncludesAtmosphere,
            BaseAntenna = Near.BaseAntenna,
            BaseSigmaM = Near.BaseSigmaM,
            Setup = Near.Setup,
            Motion = Near.Motion is { } motion
                ? motion with { Antenna = motion.Antenna + (motion.VelocityMps * (time - Near.Time)) }
                : null,
        };
    }

    /// <summary>A signal's correction inside a hole, under the ephemeris of the end that it is reckoned from.</summary>
    public static CorrectionFactor Bridge(
        in CorrectionFactor from, in CorrectionFactor to, double elapsedS, double spanS, double issueStepM)
    {
        double toNearerEndS = Math.Min(Math.Abs(elapsedS), Math.Abs(spanS - elapsedS));
        CorrectionFactor between = Interpolate(from, new FarSide(to, spanS, issueStepM), elapsedS).Factor;
        return between with { HeldS = toNearerEndS, HoleS = Math.Abs(spanS) };
    }

    private static TimedCorrection Extrapolate(in CorrectionFactor factor, double elapsedS)
    {
        double driftM = factor.RateMps * elapsedS;
        CorrectionFactor brought = factor with
        {
            CodeM = factor.CodeM + driftM,
            RawCodeM = (float)(factor.RawCodeM + driftM),
            CarrierM = factor.CarrierM + driftM,
        };
        float stalenessS = (float)(factor.StalenessS + ExtrapolatedStalenessS(factor, elapsedS));
        return new TimedCorrection(brought, stalenessS, stalenessS);
    }

    /// <summary>Along the straight line to the far side. A carrier that may have slipped on the way is extrapolated instead.</summary>
    private static TimedCorrection Interpolate(in CorrectionFactor near, in FarSide farSide, double elapsedS)
    {
        CorrectionFactor other = farSide.Factor;
        double share = elapsedS / farSide.SpanS;
        double rateMps = (other.CodeM - farSide.IssueStepM - near.CodeM) / farSide.SpanS;
        double rawChangeM = (other.RawCodeM - farSide.IssueStepM - near.RawCodeM) * share;
        double codeStalenessS = BridgeStalenessS(Math.Abs(elapsedS), share)
            + ((1 - share) * ExtrapolatedStalenessS(near, 0)) + (share * ExtrapolatedStalenessS(other, 0));

        double carrierChangeM;
        double carrierStalenessS;
        if (other.Stretch == near.Stretch && !double.IsNaN(other.CarrierM))
        {
            carrierChangeM = (other.CarrierM - farSide.IssueStepM - near.CarrierM) * share;
            carrierStalenessS = codeStalenessS;
        }
        else
        {
            carrierChangeM = near.RateMps * elapsedS;
            carrierStalenessS = ExtrapolatedStalenessS(near, elapsedS);
        }

        CorrectionFactor brought = near with
        {
            CodeM = near.CodeM + (rateMps * elapsedS),
            RawCodeM = (float)(near.RawCodeM + rawChangeM),
            CarrierM = near.CarrierM + carrierChangeM,
            RateMps = rateMps,
        };
        return new TimedCorrection(brought, (float)codeStalenessS, (float)carrierStalenessS);
    }

    /// <summary>A random walk's variance grows with the age, and that from an error in the rate with its square.</summary>
    private static double ExtrapolatedStalenessS(double ageS) => ageS * (1 + (ageS / RateErrorTimeS));

    /// <summary>The same for a factor that was itself held, or interpolated across a hole.</summary>
    private static double ExtrapolatedStalenessS(in CorrectionFactor factor, double elapsedS) => factor.HoleS > 0
        ? BridgeStalenessS(factor.HeldS, factor.HeldS / factor.HoleS) + ExtrapolatedStalenessS(Math.Abs(elapsedS))
        : ExtrapolatedStalenessS(Math.Abs(elapsedS + factor.HeldS));

    /// <summary>The variance of a Brownian bridge, and the curvature that a straight line misses.</summary>
    private static double BridgeStalenessS(double ageS, double share)
    {
        const double CurvatureTimeS = 6 * RateErrorTimeS;
        double bridgeS = ageS * (1 - share);
        double curvatureFactor = 1 + (ageS / CurvatureTimeS);
        return bridgeS * curvatureFactor;
    }

    /// <summary>Finds the same signal on the far side, unless its ephemeris differs there by an unknown step.</summary>
    private static bool TryFindFar(EpochCorrections near, EpochCorrections far, in CorrectionFactor factor, out FarSide farSide)
    {
        foreach (ref readonly CorrectionFactor other in far.Of(factor.Satellite))
        {
            if (other.Signal == factor.Signal)
            {
                double? issueStepM = far.Time > near.Time ? IssueStepM(factor, far) : -IssueStepM(other, near);
                farSide = new FarSide(other, far.Time - near.Time, issueStepM ?? 0);
                return issueStepM is not null || other.IssueOfData == factor.IssueOfData;
            }
        }

        farSide = default;
        return false;
    }

    /// <summary>How much a correction rose at the next base epoch through a change of ephemeris; null if that epoch notes none.</summary>
    private static double? IssueStepM(in CorrectionFactor earlier, EpochCorrections next)
    {
        foreach (IssueChange change in next.IssueChanges)
        {
            if (change.Satellite == earlier.Satellite && change.FormerIssue == earlier.IssueOfData)
            {
                return change.StepM;
            }
        }

        return null;
    }

    /// <summary>A satellite's factors at a base epoch; empty where there are none, or they are past the age limit.</summary>
    private ReadOnlySpan<CorrectionFactor> FreshFactors(EpochCorrections? source, SatelliteId satellite)
    {
        if (source is null)
        {
            return [];
        }

        ReadOnlySpan<CorrectionFactor> factors = source.Of(satellite);
        bool isFresh = !factors.IsEmpty && Math.Abs(time - source.Time + factors[0].HeldS) <= maxAgeS;
        return isFresh ? factors : [];
    }

    /// <summary>A signal's correction at the far base epoch.</summary>
    /// <param name="Factor">The correction.</param>
    /// <param name="SpanS">From the near epoch to the far one; negative where that is earlier.</param>
    /// <param name="IssueStepM">How much of its difference from the near correction is due to another ephemeris.</param>
    private readonly record struct FarSide(CorrectionFactor Factor, double SpanS, double IssueStepM);
}
