using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Code;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>An arc's bias: an unknown's value plus a constant.</summary>
internal readonly record struct ArcBias(UnknownId Unknown, double OffsetM);

/// <summary>A solve with integers held: each unknown's step, and the error in the time tags if it found one.</summary>
internal sealed record FixedSolve(double[] StepsM, double? TagErrorM);

/// <summary>
/// The float solution of a whole track from code and carrier. It alternates between fitting each epoch with the
/// <see cref="Smoothing.Unknowns"/> held, and solving for those with each epoch's position eliminated. Between the two it learns the
/// noise levels. It needs no model of the motion.
/// </summary>
internal sealed class FloatSolution
{
    /// <summary>How many blocks a thread takes at a time.</summary>
    public const int BlocksPerTask = 4;

    /// <summary>One round from first guesses, and two with robust weights and learnt noise.</summary>
    private const int Rounds = 3;

    /// <summary>How many runs of blocks may be summed ahead of the elimination.</summary>
    private const int RunsAhead = 6;

    private readonly SolverTray[] trays;
    private readonly CodeErrors codeErrors;
    private readonly DelayKnots knots;
    private readonly Slab<double> storage = new(isReusable: true);

    /// <summary>Null where the arcs have been given other unknowns since it was made.</summary>
    private EliminationSchedule? schedule;

    /// <summary>Finds the arcs and unknowns of a track that has its code solutions.</summary>
    public FloatSolution(RoverEpoch[] track, SignalCatalog catalog, CodeErrors codeErrors, Work work)
    {
        Catalog = catalog;
        this.codeErrors = codeErrors;
        trays = [.. Enumerable.Range(0, RunsAhead).Select(_ => new SolverTray(catalog))];
        Unknowns = new Unknowns(codeErrors.LargestNoiseM);
        (Blocks, Arcs) = BlockBuilder.Build(track, catalog, work);
        ArcNoise.Start(Arcs, catalog, codeErrors, Unknowns);
        IonospherePerM = catalog.IsPrecise ? 0 : IonosphereLevel.Of(Blocks, catalog);
        knots = new DelayKnots(Unknowns, catalog, IonospherePerM);
        Blocks.ForEach(knots.Attach);
    }

    public SignalCatalog Catalog { get; }

    public List<Block> Blocks { get; }

    public List<Arc> Arcs { get; }

    public Unknowns Unknowns { get; }

    /// <inheritdoc cref="IonosphereLevel.PerMetre"/>
    public double IonospherePerM { get; }

    /// <summary>Whether an error in the time tags was found, and is among the unknowns.</summary>
    public bool HasTagError => Blocks is [{ TagError: not null }, ..];

    public bool HasCarriers => Blocks.Exists(block => block.HasEnoughCarriers);

    /// <summary>The covariance of an epoch's position: its own noise, and what the unknowns' uncertainty means for it.</summary>
    public static EnuCovariance CovarianceOf(in Fit fit, Block block, double residualFactor) =>
        fit.Covariance.Times(residualFactor).Plus(block.ParameterCovariance).Times(CarrierNoise.VariancePerScale);

    /// <summary>Finds the unknowns, their covariance and the noise levels.</summary>
    /// <param name="tagsAreInexact">Whether the time tags were mended by the codes, which leaves some of their error.</param>
    /// <param name="work">Progress and cancellation.</param>
    public void Estimate(bool tagsAreInexact, Work work)
    {
        if (tagsAreInexact)
        {
            knots.AttachTagError(Blocks, foundM: 1);
            Iterate(work);
            return;
        }

        // On one band and with no base, a code that the receiver smoothed lags the ionosphere, which looks the same.
        bool canTell = !Catalog.IsPrecise || Catalog.Pairs[0].IsIonosphereFree;
        SetTagTest(canTell ? new TagErrorTest(Unknowns, TagErrorTest.LeastFloatM) : null);
        Iterate(work);
        double? tagErrorM = Blocks[0].TagTest?.FoundM;
        SetTagTest(null);
        if (tagErrorM is double foundM)
        {
            knots.AttachTagError(Blocks, foundM);
            Iterate(work with { Progress = null });
        }
    }

    /// <summary>
    /// Solves again once integers are held, and changes no unknown yet. That shows far smaller errors in the time tags.
    /// </summary>
    /// <param name="work">Progress and cancellation.</param>
    /// <param name="visit">Is shown each block, from the last to the first, with its unknowns' steps and covariance.</param>
    public FixedSolve SolveFixed(Work work, Action<Block, FrontalSystem>? visit = null)
    {
        TagErrorTest? test = HasTagError ? null : new TagErrorTest(Unknowns, TagErrorTest.LeastFixedM);
        SetTagTest(test);
        double[] stepsM = NewSolver().SolveWithCovariance(work, visit);
        SetTagTest(null);
        return new FixedSolve(stepsM, test?.FoundM);
    }

    /// <summary>Takes a solve's steps. If it found an error in the time tags, that is then estimated.</summary>
    public void Take(FixedSolve solve, Work work)
    {
        Unknowns.Move(solve.StepsM);
        if (solve.TagErrorM is double foundM)
        {
            knots.AttachTagError(Blocks, foundM);
            Unknowns.Move(NewSolver().SolveWithCovariance(work));
        }
    }

    /// <summary>Makes every epoch that has enough carriers a <see cref="SolutionQuality.Smoothed"/> one.</summary>
    /// <param name="renewsSums">Whether the same fits are to do the work of a robust <see cref="Sum"/> too.</param>
    /// <param name="work">Progress and cancellation.</param>
    public void Adopt(bool renewsSums, Work work)
    {
        if (renewsSums)
        {
            Arcs.ForEach(arc => arc.SummedNoiseM2 = arc.NoiseM2);
        }

        ForEachBlock(work, (fitter, block) =>
        {
            if (block.HasEnoughCarriers)
            {
                Adopt(fitter, block, renewsSums);
            }
            else if (renewsSums)
            {
                fitter.Sum(block, FitWeights.Robust);
            }
        });
    }

    /// <summary>The one position that best explains all epochs, once the unknowns are estimated.</summary>
    public (Ecef Marker, EnuCovariance Covariance) SolveAtRest(Work work)
    {
        Sum(FitWeights.Robust, work);
        var frame = new LocalFrame(Blocks[0].Epochs[0].Position);
        (Enu offset, EnuCovariance covariance) = NewSolver().SolveAtRest(frame, work with { Progress = null });
        return (frame.Origin + frame.ToEcef(offset), covariance.Times(CarrierNoise.VariancePerScale));
    }

    /// <summary>A solver, good for one call, for the unknowns that the arcs have now.</summary>
    public ParameterSolver NewSolver()
    {
        schedule ??= new EliminationSchedule(Blocks, Unknowns);
        return new ParameterSolver(Blocks, Unknowns, schedule, trays, storage);
    }

    /// <summary>Gives each arc another bias, and moves the blocks' sums by the change.</summary>
    public void ReplaceBiases(Func<Arc, ArcBias> choose)
    {
        schedule = null;
        double[] changesM = new double[Arcs.Count];
        foreach (Arc arc in Arcs)
        {
            ArcBias bias = choose(arc);
            changesM[arc.Index] = bias.OffsetM - arc.OffsetM + Unknowns[bias.Unknown].ValueM - Unknowns[arc.Unknown].ValueM;
            arc.Unknown = bias.Unknown;
            arc.OffsetM = bias.OffsetM;
        }

        foreach (Block block in Blocks)
        {
            foreach (ref BlockArc part in block.Arcs)
            {
                part.Sums.WeightedResidual -= part.Sums.Weight * changesM[part.Arc.Index];
            }
        }
    }

    /// <summary>Fits every epoch and renews the blocks' sums.</summary>
    public void Sum(FitWeights weights, Work work)
    {
        Arcs.ForEach(arc => arc.SummedNoiseM2 = arc.NoiseM2);
        ForEachBlock(work, (fitter, block) => fitter.Sum(block, weights));
    }

    /// <summary>A fitter for one thread.</summary>
    public EpochFitter NewFitter() => new(Catalog, codeErrors, Unknowns);

    private void Iterate(Work work)
    {
        for (int round = 0; round < Rounds; round++)
        {
            Work part = work.Part((double)round / Rounds, (round + 1.0) / Rounds);
            Sum(round == 0 ? FitWeights.Plain : FitWeights.Robust, part.Part(0, 0.6));
            if (round > 0)
            {
                ArcNoise.Learn(Arcs, Blocks, Catalog);
            }

            bool isLast = round == Rounds - 1;
            Unknowns.Move(isLast ? NewSolver().SolveWithCovariance(part.Part(0.6, 1)) : NewSolver().Solve(part.Part(0.6, 1)));
        }
    }

    private void SetTagTest(TagErrorTest? test)
    {
        Blocks.ForEach(block => block.TagTest = test);
        schedule = null;
    }

    private void ForEachBlock(Work work, Action<EpochFitter, Block> visit) =>
        work.ForEach(Blocks.Count, NewFitter, (fitter, i) => visit(fitter, Blocks[i]), BlocksPerTask);

    private static void Adopt(EpochFitter fitter, Block block, bool renewsSums)
    {
        if (renewsSums)
        {
            block.ClearSums();
        }

        foreach (RoverEpoch epoch in block.Epochs.AsSpan())
        {
            if (!fitter.TryFit(block, epoch, out Fit fit))
            {
                continue;
            }

            epoch.Accept(SolutionQuality.Smoothed, fit.Offset, CovarianceOf(fit, block, fitter.ResidualFactor));
            epoch.ResidualFactor = fitter.ResidualFactor;
            epoch.CarrierVariance = fit.Covariance.Trace;
            epoch.CarrierSegment = block.CarrierSegment;
            fitter.Carriers.RecordIn(epoch);
            if (renewsSums)
            {
                fitter.AddToSums(block);
            }
        }
    }
}
