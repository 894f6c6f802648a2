using GnssDgps.Atmosphere;
using GnssDgps.Observations;

namespace GnssDgps.Positioning.Smoothing;

/// <summary>
/// Measures how disturbed the ionosphere is, which varies tenfold between days and latitudes. The geometry-free combination of two
/// carriers holds only the ionosphere and noise. What its change over a long lag has beyond its change over a short one is the
/// ionosphere's.
/// </summary>
/// <param name="catalog">The signals.</param>
/// <param name="memoryS">For a live rover: about how much of the past counts.</param>
internal sealed class IonosphereLevel(SignalCatalog catalog, double memoryS = double.PositiveInfinity)
{
    private const double ShortLagS = 100;
    private const double LongLagS = 600;

    /// <summary>Two bands whose delays differ by less than this share of L1's show the ionosphere too faintly.</summary>
    private const double LeastRatioDifference = 0.3;

    /// <summary>The variance is never taken to be below this share of the usual: a lasting gradient does not show in changes.</summary>
    private const double LeastShareOfUsual = 1.0 / 9;

    /// <summary>The usual level counts as this many changes.</summary>
    private const double PriorChanges = 10;

    /// <summary>A level shows once it adds this many times the sampling error of the mean squared change.</summary>
    private const double ScatterSigmas = 1.5;

    /// <summary>A change of this size can as well be slow multipath.</summary>
    private const double MultipathChangeM = 0.005;

    private readonly Changes shortLag = new(ShortLagS, memoryS);
    private readonly Changes longLag = new(LongLagS, memoryS);

    /// <summary>
    /// The sigma of the zenith delay that differs between the ends, per metre of baseline. With one band, or too little data to
    /// tell, it is the usual value.
    /// </summary>
    public double PerMetre => Measure();

    /// <summary>The level of a whole track.</summary>
    public static double Of(List<Block> blocks, SignalCatalog catalog)
    {
        var level = new IonosphereLevel(catalog);
        blocks.ForEach(level.Add);
        return level.PerMetre;
    }

    private double Measure()
    {
        double squarePerUnitLevel = longLag.SquarePerUnitLevel - shortLag.SquarePerUnitLevel;
        if (longLag.Count == 0 || shortLag.Count == 0 || squarePerUnitLevel <= 0)
        {
            return DelayPriors.UsualIonospherePerM;
        }

        const double Usual = DelayPriors.UsualIonospherePerM * DelayPriors.UsualIonospherePerM;
        double measured = Math.Max((longLag.SquareM2 - shortLag.SquareM2) / squarePerUnitLevel, Usual * LeastShareOfUsual);

        // Slow multipath passes for ionosphere, so the measurement counts only as far as it stands clear of the noise.
        double byCount = longLag.Count / (longLag.Count + PriorChanges);
        double byNoise = Math.Min(1, Math.Max(measured, Usual) * squarePerUnitLevel / (longLag.SquareM2 + shortLag.SquareM2));
        double byBaseline = Math.Min(1, Usual * squarePerUnitLevel / (MultipathChangeM * MultipathChangeM));
        double trust = byCount * byNoise * byBaseline;
        if (measured < Usual)
        {
            // Multipath only adds, so a quiet measurement counts at any baseline on which the usual level would have shown.
            double scatterM2 = ScatterSigmas * longLag.SquareM2 * Math.Sqrt(2.0 / longLag.Count);
            trust = Math.Max(trust, byCount * Math.Min(1, Usual * squarePerUnitLevel / scatterM2));
        }

        return Math.Sqrt(Math.Pow(measured, trust) * Math.Pow(Usual, 1 - trust));
    }

    /// <summary>Takes a sample from the first two carriers of each satellite at a block's first epoch.</summary>
    public void Add(Block block)
    {
        RoverEpoch epoch = block.Epochs[0];
        SignalRow first = default;
        int carriersOfSatellite = 0;
        int arcIndex = -1;
        foreach (ref readonly SignalRow signal in epoch.Signals.AsSpan())
        {
            if (!signal.HasCarrier)
            {
                continue;
            }

            arcIndex++;
            if (carriersOfSatellite == 0 || signal.SatelliteIndex != first.SatelliteIndex)
            {
                first = signal;
                carriersOfSatellite = 0;
            }

            carriersOfSatellite++;
            double ratioDifference = catalog.Pairs[signal.Pair].IonosphereRatio - catalog.Pairs[first.Pair].IonosphereRatio;
            if (carriersOfSatellite == 2 && Math.Abs(ratioDifference) > LeastRatioDifference)
            {
                double delayM = (first.CarrierM - signal.CarrierM) / ratioDifference;
                var sample = new Sample(block.Arcs[arcIndex - 1].Arc, block.Arcs[arcIndex].Arc, epoch.ElapsedS, delayM);
                shortLag.Add(epoch.Satellites[signal.SatelliteIndex], sample, epoch.BaselineM);
                longLag.Add(epoch.Satellites[signal.SatelliteIndex], sample, epoch.BaselineM);
            }
        }
    }

    /// <summary>A satellite's slant delay at L1, up to a constant that holds while both arcs run.</summary>
    private readonly record struct Sample(Arc First, Arc Second, double TimeS, double DelayM);

    /// <summary>Means over the changes of the delay at about one lag, brought to the zenith.</summary>
    private sealed class Changes(double lagS, double memoryS)
    {
        /// <summary>About this many satellites give a change at each lag.</summary>
        private const int UsualSatellites = 12;

        private readonly Sample?[] earlierBySatellite = new Sample?[SatelliteId.IndexCount];

        public int Count { get; private set; }

        /// <summary>The mean squared change.</summary>
        public double SquareM2 { get; private set; }

        /// <summary>The mean squared change that a level of 1 would give.</summary>
        public double SquarePerUnitLevel { get; private set; }

        public void Add(in SatelliteResult satellite, Sample now, double baselineM)
        {
            ref Sample? earlier = ref earlierBySatellite[satellite.Satellite.Index];
            if (earlier is { } then && then.First == now.First && then.Second == now.Second)
            {
                double elapsedS = now.TimeS - then.TimeS;
                if (elapsedS < lagS)
                {
                    return;
                }

                double changeM = (now.DelayM - then.DelayM) / Ionosphere.Obliquity(satellite.SinElevation);
                double expected = 2 * baselineM * baselineM * (1 - Math.Exp(-elapsedS / DelayPriors.Ionosphere.CorrelationS));
                Count += Count < UsualSatellites * memoryS / lagS ? 1 : 0;
                SquareM2 += ((changeM * changeM) - SquareM2) / Count;
                SquarePerUnitLevel += (expected - SquarePerUnitLevel) / Count;
            }

            earlier = now;
        }
    }
}
