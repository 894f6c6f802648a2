using GnssDgps.Geodesy;

namespace GnssDgps.Corrections.Base;

/// <summary>What is known of the step from one set-up to the next.</summary>
/// <param name="Step">The displacement as measured; null where not even the codes give one.</param>
/// <param name="Source"><see cref="MoveKind.ByCarriers"/> or <see cref="MoveKind.ByCodes"/>.</param>
/// <param name="ShowsMove">Whether the measurement rules out that the antenna stayed.</param>
/// <param name="Doubt">What the phases spoke against when they came back from a loss of lock.</param>
internal readonly record struct MoveEvidence(Displacement? Step, MoveKind Source, bool ShowsMove, PhaseDoubt Doubt = PhaseDoubt.None)
{
    /// <summary>A move that unbroken carriers show.</summary>
    public static MoveEvidence ByCarriers(Displacement step)
    {
        // With a single satellite to spare, two cycle slips can pass for a move.
        double doubtM2 = step.Freedom < 2 ? step.Offset.Dot(step.Offset) : 0;
        EnuCovariance covariance = step.Covariance.Plus(new EnuCovariance(doubtM2 / 3, doubtM2 / 3, doubtM2 / 3, 0, 0, 0));
        return new MoveEvidence(step with { Covariance = covariance }, MoveKind.ByCarriers, ShowsMove: true);
    }
}

/// <summary>The positions that the fractions of the phases rule out.</summary>
internal enum PhaseDoubt
{
    None,
    FormerPlace,
    FormerAndStatedPlace,
}

/// <summary>Weighs the base's records against its measurements, to say where a set-up is and how surely.</summary>
internal static class SetupJudge
{
    /// <summary>The uncertainty of a suspected move that nothing measures. A working value: about that of an own solution.</summary>
    private const double UnmeasuredSigmaM = 5;

    /// <summary>Places a set-up. It may be done again with better evidence.</summary>
    public static void Place(BaseSetup setup, BaseSetup former, in MoveEvidence evidence, BaseRecords records)
    {
        Statement? statement = records.Pending;
        bool isPrecise = evidence.Step?.SigmaM <= EpochCorrections.LargestSureSigmaM;
        bool isAnnounced = statement is { IsDeliberate: true };
        Ecef? stated = statement is null ? null : Agreeing(statement, former, evidence.Step);
        bool isRefuted = evidence.Doubt == PhaseDoubt.FormerAndStatedPlace;
        bool isBelieved = statement is { IsTrusted: true } && !isRefuted && (evidence.ShowsMove || isAnnounced);
        if (stated is { } antenna && (isBelieved || (isPrecise && evidence.ShowsMove)))
        {
            PlaceAsStated(setup, former, antenna, statement);
        }
        else if (evidence is { ShowsMove: true, Step: { } step })
        {
            Place(setup, former, evidence.Source, step.Offset, step.SigmaM);
        }
        else if (evidence.Doubt != PhaseDoubt.None || (stated is not null && !isPrecise && (isAnnounced || records.AreSurveyed)))
        {
            double sigmaM = evidence.Step is { } slight ? double.Hypot(slight.SigmaM, slight.Offset.Length) : UnmeasuredSigmaM;
            Place(setup, former, MoveKind.Suspected, default, Math.Max(sigmaM, (stated - former.Antenna)?.Length ?? 0));
        }
        else
        {
            Place(setup, former, MoveKind.None, default, 0);
        }
    }

    /// <summary>Adds to the way that a set-up has crept from the one before.</summary>
    public static void AddCreep(BaseSetup setup, BaseSetup former, double lengthM) =>
        Place(setup, former, MoveKind.Creep, default, setup.StepSigmaM + lengthM);

    public static void PlaceAsStated(BaseSetup setup, BaseSetup former, Ecef antenna, Statement? statement)
    {
        setup.Kind = MoveKind.Stated;
        setup.Antenna = antenna;
        setup.IsAbsolute = antenna == statement?.Absolute;
        setup.StepSigmaM = 0;
        setup.SigmaM = setup.IsAbsolute ? 0 : former.SigmaM;
    }

    /// <summary>The position that a statement may mean and a measured step allows; the better of the two if both.</summary>
    public static Ecef? Agreeing(Statement statement, BaseSetup former, Displacement? step)
    {
        if (step is not { } measured)
        {
            return statement.Absolute ?? statement.Relative;
        }

        var frame = new LocalFrame(former.Antenna);
        double sigmaM = double.Hypot(former.SigmaM, MoveLimits.SamePointM / 2);
        double Misfit(Ecef? antenna) => antenna is { } point ? measured.Misfit(frame.ToEnu(point - frame.Origin), sigmaM) : double.MaxValue;

        double absolute = Misfit(statement.Absolute);
        double relative = Misfit(statement.Relative);
        if (absolute <= MoveLimits.Agreement && (statement.IsTrusted || absolute <= relative))
        {
            return statement.Absolute;
        }

        return relative <= MoveLimits.Agreement ? statement.Relative : null;
    }

    private static void Place(BaseSetup setup, BaseSetup former, MoveKind kind, Enu step, double sigmaM)
    {
        setup.Kind = kind;
        setup.Antenna = former.Antenna + new LocalFrame(former.Antenna).ToEcef(step);
        setup.IsAbsolute = false;
        setup.StepSigmaM = sigmaM;
        setup.SigmaM = double.Hypot(former.SigmaM, sigmaM);
    }
}
