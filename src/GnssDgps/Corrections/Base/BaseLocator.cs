using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>
/// Follows where the base's antenna is, epoch by epoch, from its records and its own measurements. A new <see cref="BaseSetup"/>
/// begins at each move, and at each break in the carriers that could hide one. It uses the past only.
/// </summary>
internal sealed class BaseLocator
{
    private readonly GpsTime firstTag;
    private readonly BaseRecords records;
    private readonly CarrierWatch carriers = new();
    private readonly CreepWatch creeps = new();
    private CodeWatch codes = new();
    private BaseSetup former;
    private GpsTime tag;

    /// <summary>The last time at which the antenna was known to be where it is taken to be.</summary>
    private double sureS;

    /// <summary>While the codes after a break are being averaged: those from before it.</summary>
    private CodeWatch? codesBefore;
    private PhaseDoubt doubt;

    /// <summary>While carriers follow a moving antenna: when and where it was last seen to move, and what they measured.</summary>
    private Motion? motion;

    /// <summary>Whether the last epoch whose carriers were remembered had enough to measure a move.</summary>
    private bool hadCarriers;

    /// <summary>What to remember of the epoch in hand.</summary>
    private bool remembersCarriers;
    private bool remembersCodes;

    public BaseLocator(BaseStart start, ObservationEpoch first)
    {
        firstTag = first.Time;
        tag = first.Time;
        records = new BaseRecords(start, first);
        Setup = new BaseSetup(0, tag) { Antenna = start.Marker.Offset(records.AntennaOffset), AntennaOffset = records.AntennaOffset };
        former = Setup;
    }

    public BaseSetup Setup { get; private set; }

    private double TimeS => tag - firstTag;

    /// <summary>Takes an epoch's residuals from the antenna of <see cref="Setup"/>, and may then change that.</summary>
    public void Locate(ObservationEpoch epoch, ReadOnlySpan<BaseResidual> residuals)
    {
        bool followsGap = epoch.Time - tag > MoveLimits.CodeAveragingS;
        tag = epoch.Time;
        bool isRestarting = codes.IsEmpty;
        bool isNewlyStated = records.Read(epoch);
        carriers.Load(residuals, TimeS);
        remembersCarriers = true;
        remembersCodes = true;
        Displacement? step = carriers.SinceRemembered(residuals, TimeS);
        if (motion is { } moving && step is { } rest)
        {
            Follow(moving, rest);
        }
        else if (step is { } linked)
        {
            JudgeLinked(linked, residuals, isNewlyStated);
        }
        else if (!isRestarting)
        {
            JudgeUnlinked(residuals, mayHaveMoved: isNewlyStated || followsGap);
        }

        if (codesBefore is not null && tag - Setup.Start >= MoveLimits.CodeAveragingS)
        {
            ConcludeByCodes();
        }

        if (isNewlyStated && records.Pending is { IsDeliberate: true, LengthM: > MoveLimits.SmallestMoveM })
        {
            Setup.Contradicted ??= records.Pending;
        }

        Setup.StatedMarker = records.Marker;
    }

    /// <summary>Takes the same epoch's residuals from the antenna as now placed, with the base's clock removed.</summary>
    public void Remember(ReadOnlySpan<BaseResidual> residuals)
    {
        if (remembersCodes)
        {
            codes.Add(residuals, TimeS);
            sureS = motion is null ? TimeS : sureS;
        }

        if (remembersCarriers && motion is null)
        {
            carriers.Load(residuals, TimeS);
            carriers.Remember(residuals, TimeS);
            hadCarriers = carriers.Count >= Displacement.FewestSatellites;
        }
    }

    /// <summary>Settles what is still open about the current set-up, because it or the recording ends.</summary>
    public void Conclude()
    {
        Ecef assumed = Setup.Antenna;
        Displacement? own = codes.OwnOffset();
        if (codesBefore is not null)
        {
            ConcludeByCodes();
        }

        EndMotion();
        Enu change = new LocalFrame(assumed).ToEnu(Setup.Antenna - assumed);
        Setup.OwnOffset = own is { } found ? found with { Offset = found.Offset - change } : Setup.OwnOffset;
    }

    /// <summary>Unbroken carriers join the epoch to the last that was remembered.</summary>
    private void JudgeLinked(Displacement step, ReadOnlySpan<BaseResidual> residuals, bool isNewlyStated)
    {
        if (step.ShowsMove && carriers.IsEcho(residuals, TimeS, step.Offset))
        {
            double intervalS = TimeS - carriers.RememberedS;
            Begin(carriers.RememberedS - intervalS);
            SetupJudge.Place(Setup, former, MoveEvidence.ByCarriers(step with { Offset = step.Offset * -1 }), records);
            AcceptStatement();
            Relocated();
            return;
        }

        Displacement? move = step.ShowsMove ? step : carriers.FindSlowMove(residuals, TimeS);
        if (move is { } found)
        {
            Begin(Math.Min(sureS, carriers.RememberedS));
            SetupJudge.Place(Setup, former, MoveEvidence.ByCarriers(found), records);
            motion = new Motion(tag, Setup.Antenna);
            if (tag - Setup.Left > MoveLimits.RestS && step.ShowsMove)
            {
                // Epochs this far apart show no more of the motion, and waiting for them costs precision.
                EndMotion();
            }
        }
        else if (isNewlyStated && records.Pending is { } statement)
        {
            JudgeStatement(statement, step);
        }
        else if (creeps.Find(carriers, codesBefore ?? codes, residuals, TimeS) is { } creep)
        {
            if (Setup.Kind != MoveKind.Creep)
            {
                Begin(creep.SinceS);
            }

            SetupJudge.AddCreep(Setup, former, creep.LengthM);
            Setup.Settled = tag;
        }
    }

    /// <summary>The records state a move at an epoch at which the carriers show none.</summary>
    private void JudgeStatement(Statement statement, Displacement step)
    {
        if (codesBefore is not null)
        {
            return;
        }

        // It may tell of a move that was measured a little earlier.
        bool isLate = Setup.Kind is MoveKind.ByCarriers or MoveKind.ByCodes or MoveKind.Suspected;
        if (isLate && SetupJudge.Agreeing(statement, Setup, step) is { } antenna)
        {
            if (statement.IsTrusted)
            {
                SetupJudge.PlaceAsStated(Setup, former, antenna, statement);
                Relocated();
            }

            records.Accept(Setup.Antenna);
        }
        else if (statement.IsDeliberate && SetupJudge.Agreeing(statement, Setup, step) is not null)
        {
            Begin(sureS);
            SetupJudge.Place(Setup, former, new MoveEvidence(step, MoveKind.ByCarriers, ShowsMove: false), records);
            AcceptStatement();
        }
    }

    /// <summary>Measures against the marks from before the move, until the antenna has come to rest.</summary>
    private void Follow(Motion moving, Displacement rest)
    {
        Enu soFar = new LocalFrame(former.Antenna).ToEnu(Setup.Antenna - former.Antenna);
        SetupJudge.Place(Setup, former, MoveEvidence.ByCarriers(rest with { Offset = soFar + rest.Offset }), records);
        if ((Setup.Antenna - moving.Antenna).Length > Math.Max(MoveLimits.RestM, rest.SigmaM))
        {
            motion = new Motion(tag, Setup.Antenna);
            Setup.Settled = tag;
        }
        else if (tag - moving.Time >= MoveLimits.RestS)
        {
            EndMotion();
        }
    }

    /// <summary>Too few carriers run on to show whether the antenna stayed.</summary>
    private void JudgeUnlinked(ReadOnlySpan<BaseResidual> residuals, bool mayHaveMoved)
    {
        bool wasMoving = motion is not null;
        bool hasCarriers = carriers.Count >= Displacement.FewestSatellites;
        Displacement? step = CodeWatch.Of(residuals, TimeS).Since(codes, default);
        bool codesStepped = step is { ShowsMove: true, Offset.Length: > MoveLimits.SmallestCodeStepM };
        if (!hasCarriers && !codesStepped && !mayHaveMoved)
        {
            // Wait for the carriers to return, unless the base has had none for long.
            remembersCarriers = false;
            bool isWaiting = hadCarriers && TimeS - carriers.RememberedS <= MoveLimits.CodeAveragingS;
            remembersCodes = !isWaiting || codesBefore is not null;
            return;
        }

        var phases = new ReturningPhases(carriers, residuals, TimeS);
        if (phases.BearOutRest && !codesStepped && !wasMoving)
        {
            return;
        }

        // An antenna that was under way when it was last seen may have gone on.
        bool wasUnderWay = Setup.Kind is MoveKind.ByCarriers or MoveKind.Creep && sureS - (Setup.Settled - firstTag) < MoveLimits.RestS;
        Begin(sureS);
        doubt = wasMoving || wasUnderWay || phases.RuleOutRest ? PhaseDoubt.FormerPlace : PhaseDoubt.None;
        if (!TryStatedPhases(phases, step))
        {
            SetupJudge.Place(Setup, former, new MoveEvidence(step, MoveKind.ByCodes, codesStepped, doubt), records);
            codesBefore = codes;
            codes = new CodeWatch();
        }

        carriers.Break();
    }

    private bool TryStatedPhases(ReturningPhases phases, Displacement? codeStep)
    {
        if (records.Pending is not { } statement || SetupJudge.Agreeing(statement, former, codeStep) is null)
        {
            return false;
        }

        if (phases.Confirm(statement, former.Antenna, out bool isRefuted) is not { } antenna)
        {
            doubt = isRefuted && doubt != PhaseDoubt.None ? PhaseDoubt.FormerAndStatedPlace : doubt;
            return false;
        }

        SetupJudge.PlaceAsStated(Setup, former, antenna, statement);
        AcceptStatement();
        return true;
    }

    private void ConcludeByCodes()
    {
        Ecef assumed = Setup.Antenna;
        Displacement? step = codesBefore is null ? null : codes.Since(codesBefore, new LocalFrame(assumed).ToEnu(assumed - former.Antenna));
        codesBefore = null;
        if (step is { } measured)
        {
            bool showsMove = measured.Significance > MoveLimits.SignificanceAtBreak;
            SetupJudge.Place(Setup, former, new MoveEvidence(step, MoveKind.ByCodes, showsMove, doubt), records);
        }

        AcceptStatement();
        if (Setup.Antenna != assumed)
        {
            Relocated();
        }
    }

    private void Begin(double leftS)
    {
        // A statement that comes with this epoch tells of the new set-up.
        records.Before(tag, Conclude);
        former = Setup;
        Setup = new BaseSetup(former.Number + 1, tag)
        {
            Left = firstTag.AddSeconds(leftS),
            Settled = tag,
            AntennaOffset = records.AntennaOffset,
        };
    }

    private void EndMotion()
    {
        if (motion is not null)
        {
            motion = null;
            carriers.ForgetOlderMarks();
            AcceptStatement();
        }
    }

    /// <summary>A statement is answered once a set-up has been placed by it or doubted for it.</summary>
    private void AcceptStatement()
    {
        if (Setup.Kind is MoveKind.Stated or MoveKind.Suspected && records.Pending is not null)
        {
            Setup.AntennaOffset = records.AntennaOffset;
            records.Accept(Setup.Antenna);
        }
    }

    /// <summary>The assumed position changed while the antenna stayed, so earlier residuals no longer compare with later ones.</summary>
    private void Relocated()
    {
        carriers.Forget();
        codes = new CodeWatch();
    }

    private readonly record struct Motion(GpsTime Time, Ecef Antenna);
}
