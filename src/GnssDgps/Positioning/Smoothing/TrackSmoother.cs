using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Positioning.Code;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Solves a whole track from code and carrier. It alternates between fitting each epoch with the slow unknowns held, and solving for
/// those unknowns with each epoch's position eliminated; between the two it learns the noise levels. It needs no model of the motion.
/// </summary>
internal sealed class TrackSmoother
{
    /// <summary>The learnt levels are those of Student's distribution, and a robust estimate's variance is about this much larger.</summary>
    public const double VariancePerScale = 1.5;

    private const int Rounds = 3;

    private readonly RoverEpoch[] track;
    private readonly CodeErrors codeErrors;
    private readonly Slab<double> storage = new(isReusable: true);

    /// <summary>Finds the arcs of a track that has its code solutions.</summary>
    public TrackSmoother(RoverEpoch[] track, SignalCatalog catalog, CodeErrors codeErrors, Work work)
    {
        (this.track, Catalog, this.codeErrors) = (track, catalog, codeErrors);
        var builder = new BlockBuilder(track, catalog);
        builder.Build(work);
        (Blocks, Arcs) = (builder.Blocks, builder.Arcs);
        ArcErrors.Start(Arcs, catalog, codeErrors, Unknowns);
        var knots = new DelayKnots(Unknowns, catalog, IonosphereLevel.PerMetre(track, Blocks, catalog));
        Blocks.ForEach(block => knots.Attach(block, track));
    }

    public SignalCatalog Catalog { get; }

    public List<Block> Blocks { get; }

    public List<Arc> Arcs { get; }

    public Unknowns Unknowns { get; } = new();

    public bool HasCarriers => Blocks.Exists(block => block.HasEnoughCarriers);

    /// <summary>Finds the slow unknowns, their covariance and the noise levels.</summary>
    public void Estimate(Work work)
    {
        SlowSolver solver = Solver();
        for (int round = 0; round < Rounds; round++)
        {
            Work part = work.Part((double)round / Rounds, (round + 1.0) / Rounds);
            Sum(isRough: round == 0, part.Part(0, 0.6));
            if (round > 0)
            {
                ArcErrors.Learn(Arcs, Blocks, Catalog);
            }

            solver.Step(withCovariance: round == Rounds - 1, part.Part(0.6, 1));
        }
    }

    /// <summary>Makes every epoch that has enough carriers a <see cref="SolutionQuality.Smoothed"/> one.</summary>
    public void Adopt(Work work) => ForEachBlock(work, Adopt);

    /// <summary>The one position that best explains all epochs, once the slow unknowns are estimated.</summary>
    public (Ecef Marker, EnuCovariance Covariance) SolveAtRest(Work work)
    {
        Sum(isRough: false, work);
        var frame = new LocalFrame(track[Blocks[0].First].Solution.Position!.Value);
        (Enu offset, EnuCovariance covariance) = Solver().SolveAtRest(frame, work with { Progress = null });
        return (frame.Origin + frame.ToEcef(offset), covariance.Times(VariancePerScale));
    }

    /// <summary>A solver for the unknowns that the arcs have now.</summary>
    public SlowSolver Solver() => new(Blocks, Unknowns, Catalog, storage);

    /// <summary>Gives each arc another unknown and offset, and moves the blocks' sums by the change in its bias.</summary>
    public void Rebias(Func<Arc, (int Unknown, double OffsetM)> choose)
    {
        double[] changesM = new double[Arcs.Count];
        foreach (Arc arc in Arcs)
        {
            (int unknown, double offsetM) = choose(arc);
            changesM[arc.Index] = offsetM - arc.OffsetM + Unknowns[unknown].Value - Unknowns[arc.Unknown].Value;
            (arc.Unknown, arc.OffsetM) = (unknown, offsetM);
        }

        foreach (Block block in Blocks)
        {
            foreach (ref Member member in block.Members.AsSpan())
            {
                member.Residual -= member.Weight * changesM[member.Arc.Index];
            }
        }
    }

    /// <summary>Fits every epoch and renews the blocks' sums.</summary>
    public void Sum(bool isRough, Work work)
    {
        Arcs.ForEach(arc => arc.SummedScale = arc.Scale);
        ForEachBlock(work, (fitter, block) => fitter.Sum(block, isRough));
    }

    public void ForEachBlock(Work work, Action<EpochFitter, Block> action) =>
        work.ForEach(Blocks.Count, () => new EpochFitter(track, Catalog, codeErrors, Unknowns), (fitter, i) => action(fitter, Blocks[i]), blockSize: 4);

    private void Adopt(EpochFitter fitter, Block block)
    {
        fitter.Load(block);
        foreach (RoverEpoch epoch in track.AsSpan(block.First, block.HasEnoughCarriers ? block.Count : 0))
        {
            if (fitter.TryFit(epoch, isRough: false, out Fit fit))
            {
                epoch.Accept(SolutionQuality.Smoothed, fit.Offset, fit.Covariance.Plus(block.SlowCovariance).Times(VariancePerScale));
                (epoch.CarrierVariance, epoch.Link) = (fit.Covariance.Trace, block.Link);
                NoteCarriers(epoch, fitter.Rows.All);
            }
        }
    }

    /// <summary>Gives each satellite its first carrier's residual. One whose code was faulty is used after all if its carrier is.</summary>
    public static void NoteCarriers(RoverEpoch epoch, ReadOnlySpan<FitRow> rows)
    {
        Span<SatelliteResult> satellites = epoch.Satellites;
        bool changed = false;
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            if ((rows[i].Source & 1) != 0)
            {
                ref SatelliteResult satellite = ref satellites[epoch.Signals.AsSpan()[rows[i].Source >> 1].View];
                changed |= rows[i].Weight > 0 && satellite.Status != SatelliteStatus.Used;
                satellite = satellite with { CarrierResidualM = rows[i].Residual, Status = rows[i].Weight > 0 ? SatelliteStatus.Used : satellite.Status };
            }
        }

        if (changed)
        {
            epoch.CountUsed();
        }
    }
}
