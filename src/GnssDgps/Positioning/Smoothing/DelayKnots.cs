using GnssDgps.Atmosphere;
using GnssDgps.Observations;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Gives blocks unknowns for the delays that the corrections miss: each satellite's slant ionosphere, the zenith troposphere, the
/// receivers' delays between groups of signals, and each band's phase centres. This is the ionosphere-weighted model (Odijk 2000):
/// two bands measure the ionosphere, and on one band the prior keeps its drift from being taken for geometry.
/// </summary>
/// <param name="unknowns">Receives the new unknowns.</param>
/// <param name="catalog">The signals.</param>
/// <param name="ionospherePerM">The sigma of the zenith ionosphere that differs between the ends, per metre of baseline.</param>
internal sealed class DelayKnots(Unknowns unknowns, SignalCatalog catalog, double ionospherePerM)
{
    /// <summary>Tags that are rounded to a millisecond are off by up to half of one, and the prior must be well above that.</summary>
    private const double LeastTagErrorM = 1;

    private const double LeastTagSpanS = 3600;

    private readonly LatestKnots?[] ionosphereBySatellite = new LatestKnots?[SatelliteId.IndexCount];
    private readonly LatestKnots?[] slantErrorBySatellite = new LatestKnots?[SatelliteId.IndexCount];
    private readonly LatestKnots?[] receiverDelayByGroup = new LatestKnots?[catalog.GroupCount];
    private readonly UnknownId?[] phaseCentreByBand = new UnknownId?[SignalCatalog.Bands];
    private readonly bool hasSeveralBands = catalog.Pairs.ToArray().Any(pair => pair.CarrierClock != catalog.Pairs[0].CarrierClock);
    private LatestKnots? troposphere;
    private LatestKnots? eastGradient;
    private LatestKnots? northGradient;

    /// <summary>Call for each block in turn.</summary>
    public void Attach(Block block)
    {
        if (catalog.IsPrecise)
        {
            AttachWholeDelays(block);
            return;
        }

        RoverEpoch epoch = block.Epochs[0];
        double wetDelayM = DelayPriors.WetDelayM(epoch.BaselineM, epoch.AboveBaseM);
        if (wetDelayM > DelayPriors.NegligibleM || troposphere is not null)
        {
            block.Troposphere = Follow(ref troposphere, block, DelayPriors.Gradual, wetDelayM);
        }

        foreach (ref BlockArc part in block.Arcs)
        {
            ref readonly SignalPair pair = ref catalog.Pairs[part.Arc.Pair];
            if (part.Arc.IsCarrier && catalog.GroupCount > 1)
            {
                part.ReceiverDelay = Follow(ref receiverDelayByGroup[pair.Group], block, DelayPriors.Gradual, DelayPriors.ReceiverDelayM);
            }

            if (hasSeveralBands)
            {
                phaseCentreByBand[pair.CarrierClock] ??= unknowns.AddCentred(DelayPriors.PhaseCentreM * DelayPriors.PhaseCentreM);
                part.PhaseCentre = phaseCentreByBand[pair.CarrierClock];
            }

            part.Ionosphere = FollowIonosphere(block, pair.Satellite);
            if (epoch.BaselineM > DelayPriors.SlantErrorFromM)
            {
                double sigmaM = DelayPriors.SlantErrorM(epoch.BaselineM, SinElevation(epoch, pair.Satellite));
                part.SlantError = Follow(ref slantErrorBySatellite[pair.Satellite.Index], block, DelayPriors.Gradual, sigmaM);
            }
        }
    }

    /// <summary>
    /// Gives all blocks unknowns for an error in the time tags. It starts afresh in each segment, since a step in it breaks one.
    /// </summary>
    /// <param name="blocks">The blocks.</param>
    /// <param name="foundM">The offset or drift that <see cref="TagErrorTest"/> found.</param>
    public void AttachTagError(List<Block> blocks, double foundM)
    {
        // The error may go on growing at that rate for as long as the recording lasts.
        double spanS = Math.Max(blocks[^1].MiddleS, LeastTagSpanS);
        double sigmaM = Math.Max(foundM * spanS / TagErrorTest.DriftTimeS, LeastTagErrorM);
        DelayProcess process = DelayPriors.Ionosphere with { CorrelationS = spanS };
        LatestKnots? latest = null;
        foreach (Block block in blocks)
        {
            latest = block.IntoSegmentS == 0 ? null : latest;
            block.TagError = Follow(ref latest, block, process, sigmaM);
        }
    }

    private static int IntervalOf(Block block, DelayProcess process) => (int)(block.MiddleS / process.KnotSpacingS);

    /// <summary>A satellite that is not in the epoch is taken to be rising.</summary>
    private static float SinElevation(RoverEpoch epoch, SatelliteId satellite)
    {
        foreach (ref readonly SatelliteResult each in epoch.Satellites)
        {
            if (each.Satellite == satellite && each.SinElevation >= 0)
            {
                return each.SinElevation;
            }
        }

        return 0;
    }

    /// <summary>With precise products no base takes any delay away, and only the models do.</summary>
    private void AttachWholeDelays(Block block)
    {
        block.Troposphere = Follow(ref troposphere, block, PrecisePriors.Troposphere, PrecisePriors.ZenithDelayM);
        block.Gradient = new GradientKnots(
            Follow(ref eastGradient, block, PrecisePriors.Gradient, PrecisePriors.GradientM),
            Follow(ref northGradient, block, PrecisePriors.Gradient, PrecisePriors.GradientM));
        foreach (ref BlockArc part in block.Arcs)
        {
            ref readonly SignalPair pair = ref catalog.Pairs[part.Arc.Pair];
            int satellite = pair.Satellite.Index;
            float sinElevation = SinElevation(block.Epochs[0], pair.Satellite);
            double slantErrorM = PrecisePriors.SlantErrorM(pair.Products?.OrbitErrorM ?? 0, sinElevation);
            part.SlantError = Follow(ref slantErrorBySatellite[satellite], block, PrecisePriors.SlantError, slantErrorM);
            if (part.Arc.IsCarrier && catalog.GroupCount > 1)
            {
                part.ReceiverDelay = Follow(ref receiverDelayByGroup[pair.Group], block, DelayPriors.Gradual, PrecisePriors.SystemDelayM);
            }

            if (pair is { IsIonosphereFree: false, Products: { } errors })
            {
                double ionosphereM = errors.ZenithIonosphereM * Ionosphere.Obliquity(sinElevation);
                part.Ionosphere = Follow(ref ionosphereBySatellite[satellite], block, PrecisePriors.Ionosphere, ionosphereM);
            }
        }
    }

    private KnotPair? FollowIonosphere(Block block, SatelliteId satellite)
    {
        ref LatestKnots? latest = ref ionosphereBySatellite[satellite.Index];
        if (latest is { } current && current.Interval == IntervalOf(block, DelayPriors.Ionosphere))
        {
            return current.Knots;
        }

        RoverEpoch epoch = block.Epochs[0];
        double zenithM = ionospherePerM * epoch.BaselineM;
        bool matters = zenithM > DelayPriors.NegligibleM || latest is not null;
        return matters
            ? Follow(ref latest, block, DelayPriors.Ionosphere, zenithM * Ionosphere.Obliquity(SinElevation(epoch, satellite)))
            : null;
    }

    /// <summary>The knots on either side of a block, which are added if the block is the first between them.</summary>
    private KnotPair Follow(ref LatestKnots? latest, Block block, DelayProcess process, double sigmaM)
    {
        int interval = IntervalOf(block, process);
        if (latest is { } current && current.Interval == interval)
        {
            return current.Knots;
        }

        double varianceM2 = Math.Max(sigmaM * sigmaM, DelayPriors.NegligibleM * DelayPriors.NegligibleM);
        UnknownId before = OpeningKnot(latest, interval, process, varianceM2);
        UnknownId after = unknowns.AddCentred(varianceM2, new MarkovStep(before, Math.Exp(-process.KnotSpacingS / process.CorrelationS)));
        var knots = new KnotPair(before, after);
        latest = new LatestKnots(interval, knots);
        return knots;
    }

    /// <summary>The last interval's closing knot, or a new one that is tied to it unless the gap has made that useless.</summary>
    private UnknownId OpeningKnot(LatestKnots? latest, int interval, DelayProcess process, double varianceM2)
    {
        if (latest is not { } earlier)
        {
            return unknowns.AddCentred(varianceM2);
        }

        double gapS = (interval - earlier.Interval - 1) * process.KnotSpacingS;
        if (gapS > process.CorrelationS / 2)
        {
            return unknowns.AddCentred(varianceM2);
        }

        return gapS == 0
            ? earlier.Knots.After
            : unknowns.AddCentred(varianceM2, new MarkovStep(earlier.Knots.After, Math.Exp(-gapS / process.CorrelationS)));
    }

    /// <summary>The knots of one delay that were added last, and the number of the interval between them.</summary>
    private readonly record struct LatestKnots(int Interval, KnotPair Knots);
}
