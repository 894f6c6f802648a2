using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Smoothing;

namespace GnssDgps.Positioning.Fixing;

/// <summary>
/// Takes a smoothed track to the fixed mode: resolves the ambiguities, solves again with them held, and judges each epoch by what
/// that leaves.
/// </summary>
internal sealed class TrackFixer(RoverEpoch[] track, FloatSolution solution)
{
    /// <summary>Per epoch; null where it has no carrier solution.</summary>
    private readonly Verdict?[] verdicts = new Verdict?[track.Length];

    /// <summary>The carrier segments whose fixes are not believed.</summary>
    private readonly HashSet<int> rejectedSegments = [];

    private readonly IntegerEvidence evidence = new();

    /// <summary>Whether the ambiguities spoke against being whole cycles, so that none was fixed.</summary>
    public bool PhaseIsNotWholeCycles { get; private set; }

    /// <summary>The blocks must hold the robust sums of the float solution.</summary>
    public void Fix(Work work)
    {
        foreach (RoverEpoch epoch in track)
        {
            if (epoch.Solution.Quality == SolutionQuality.Smoothed)
            {
                epoch.Solution.Reason = EpochReason.AmbiguitiesNotFixed;
            }
        }

        FixedSolve? held = ResolveAmbiguities(work.Part(0, 0.65));
        PhaseIsNotWholeCycles = evidence.SpeaksAgainst;
        rejectedSegments.UnionWith(evidence.FindSegmentsAgainst());
        if (!evidence.AllowsFixes)
        {
            rejectedSegments.UnionWith(solution.Blocks.Select(block => block.CarrierSegment));
        }

        if (held is null || !evidence.AllowsFixes)
        {
            return;
        }

        solution.Take(held, work.Part(0.65, 0.7));

        // Robust weights would hide the residuals of a wrong integer.
        solution.Sum(FitWeights.Plain, work.Part(0.7, 0.8));
        Release(FindWronglyFixedArcs(), work.Part(0.8, 0.85));
        work.Part(0.85, 1).ForEach(
            solution.Blocks.Count,
            () => (Fitter: solution.NewFitter(), Judge: new FixJudge(solution.Catalog)),
            (tools, i) => JudgeEpochs(solution.Blocks[i], tools.Fitter, tools.Judge),
            FloatSolution.BlocksPerTask);
        FindRejectedSegments();
        rejectedSegments.UnionWith(new SegmentJumps(track, BelievedFix).FindDoubtful());
        AdoptVerdicts();
    }

    /// <summary>Frees the ambiguities whose fixes were not believed, so that a static position does not hold them either.</summary>
    public void ReleaseRejectedSegments(Work work)
    {
        rejectedSegments.UnionWith(solution.Blocks
            .Where(block => block.Epochs[0].Solution.Reason == EpochReason.ModesDisagree)
            .Select(block => block.CarrierSegment));
        var doubtful = new HashSet<Arc>();
        foreach (Block block in solution.Blocks.Where(block => rejectedSegments.Contains(block.CarrierSegment)))
        {
            foreach (ref readonly BlockArc part in block.Arcs)
            {
                if (part.Arc.IsCarrier)
                {
                    doubtful.Add(part.Arc);
                }
            }
        }

        if (doubtful.Count > 0)
        {
            solution.Sum(FitWeights.Plain, work);
            Release(doubtful, work);
        }
    }

    /// <summary>Fixes what it can, and gives the solve with that held; null if nothing could be fixed.</summary>
    private FixedSolve? ResolveAmbiguities(Work work)
    {
        var first = new AmbiguityResolver(solution, evidence);
        solution.NewSolver().Sweep(first.Visit, work.Part(0, 0.4));
        if (first.FixCount == 0)
        {
            return null;
        }

        // A sweep goes backward, so a second is needed for fixes to help the arcs that came after them.
        // It mostly finds no more, and is then the solve with the integers held too.
        first.Apply();
        var second = new AmbiguityResolver(solution, evidence);
        FixedSolve held = solution.SolveFixed(work.Part(0.4, 0.8), second.Visit);
        if (second.FixCount == 0)
        {
            return held;
        }

        second.Apply();
        return solution.SolveFixed(work.Part(0.8, 1));
    }

    /// <summary>Gives arcs a float ambiguity again, and solves anew.</summary>
    private void Release(HashSet<Arc> arcs, Work work)
    {
        if (arcs.Count == 0)
        {
            return;
        }

        Unknowns unknowns = solution.Unknowns;
        solution.ReplaceBiases(arc => arcs.Contains(arc)
            ? new ArcBias(unknowns.AddAmbiguity(), arc.OffsetM + unknowns[arc.Unknown].ValueM)
            : new ArcBias(arc.Unknown, arc.OffsetM));
        unknowns.Move(solution.NewSolver().SolveWithCovariance(work));
    }

    private HashSet<Arc> FindWronglyFixedArcs()
    {
        double[] weights = new double[solution.Arcs.Count];
        double[] weightedResiduals = new double[solution.Arcs.Count];
        foreach (Block block in solution.Blocks)
        {
            foreach (ref readonly BlockArc part in block.Arcs)
            {
                weights[part.Arc.Index] += part.Sums.Weight;
                weightedResiduals[part.Arc.Index] += part.Sums.WeightedResidual;
            }
        }

        var wrong = new HashSet<Arc>();
        foreach (Arc arc in solution.Arcs)
        {
            double worstMeanM = FixingLimits.WorstMeanResidualCycles * solution.Catalog.Pairs[arc.Pair].WavelengthM;
            if (arc.IsCarrier && Math.Abs(weightedResiduals[arc.Index]) > weights[arc.Index] * worstMeanM)
            {
                wrong.Add(arc);
            }
        }

        return wrong;
    }

    private void JudgeEpochs(Block block, EpochFitter fitter, FixJudge judge)
    {
        for (int i = 0; i < block.Epochs.Count; i++)
        {
            RoverEpoch epoch = block.Epochs[i];
            if (epoch.Solution.Quality != SolutionQuality.Smoothed)
            {
                continue;
            }

            var verdict = new Verdict(block.CarrierSegment, EpochReason.FixRejected, default, default);
            if (fitter.TryFit(block, epoch, out Fit fit))
            {
                EnuCovariance covariance = FloatSolution.CovarianceOf(fit, block, fitter.ResidualFactor);
                verdict = new Verdict(block.CarrierSegment, judge.Judge(fitter.Carriers, covariance), fit.Offset, covariance);
                fitter.Carriers.RecordIn(epoch);
            }

            verdicts[block.Epochs.Offset + i] = verdict;
        }
    }

    private SegmentJumps.Fix? BelievedFix(int index) =>
        verdicts[index] is { Reason: EpochReason.None } verdict && !rejectedSegments.Contains(verdict.Segment)
            ? new SegmentJumps.Fix(verdict.Segment, verdict.Offset)
            : null;

    private void FindRejectedSegments()
    {
        int segmentCount = solution.Blocks[^1].CarrierSegment + 1;
        int[] accepted = new int[segmentCount];
        int[] rejected = new int[segmentCount];
        foreach (Verdict? each in verdicts)
        {
            if (each is { } verdict)
            {
                accepted[verdict.Segment] += verdict.Reason == EpochReason.None ? 1 : 0;
                rejected[verdict.Segment] += verdict.Reason == EpochReason.FixRejected ? 1 : 0;
            }
        }

        for (int segment = 0; segment < segmentCount; segment++)
        {
            if (rejected[segment] > FixingLimits.MostRejectedShare * (accepted[segment] + rejected[segment]))
            {
                rejectedSegments.Add(segment);
            }
        }
    }

    /// <summary>
    /// A rejected epoch keeps its float position. Any other gains from what was fixed, even if that is too little to call it so.
    /// </summary>
    private void AdoptVerdicts()
    {
        for (int i = 0; i < track.Length; i++)
        {
            if (verdicts[i] is not { } verdict)
            {
                continue;
            }

            EpochReason reason = rejectedSegments.Contains(verdict.Segment) ? EpochReason.FixRejected : verdict.Reason;
            if (reason != EpochReason.FixRejected)
            {
                SolutionQuality quality = reason == EpochReason.None ? SolutionQuality.Fixed : SolutionQuality.Smoothed;
                track[i].Accept(quality, verdict.Offset, verdict.Covariance);
            }

            track[i].Solution.Reason = reason;
        }
    }

    /// <summary>An epoch's solution with the integers held, and why it may not be called fixed, if it may not.</summary>
    private readonly record struct Verdict(int Segment, EpochReason Reason, Enu Offset, EnuCovariance Covariance);
}
