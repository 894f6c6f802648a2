using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>The satellites' biases from all files, looked up by signal and time. Immutable.</summary>
internal sealed class BiasTable
{
    /// <summary>A bias holds this long outside its span, for the signal's travel time and a file that ends at 23:59:30.</summary>
    private const double MarginS = 60;

    /// <summary>Bands 1 to 9, with attributes A to Z.</summary>
    private const int SignalCount = 9 * 26;

    private readonly Dictionary<BiasKey, List<Sample<BiasRecord>>>?[] bySatellite =
        new Dictionary<BiasKey, List<Sample<BiasRecord>>>?[SatelliteId.IndexCount];

    private readonly bool[] hasDifferences = new bool[SatelliteId.IndexCount];
    private readonly ClockSignals[] clockSignals;

    public BiasTable(IReadOnlyList<ProductContent> contents)
    {
        foreach (BiasRecord bias in contents.SelectMany(content => content.Biases).OrderBy(bias => bias.Start.Nanoseconds))
        {
            Dictionary<BiasKey, List<Sample<BiasRecord>>> byKey = bySatellite[bias.Satellite.Index] ??= [];
            if (!byKey.TryGetValue(bias.Key, out List<Sample<BiasRecord>>? spans))
            {
                spans = [];
                byKey[bias.Key] = spans;
            }

            spans.Add(new Sample<BiasRecord>(bias.Start, bias));
            hasDifferences[bias.Satellite.Index] |= bias.Key.Less is not null;
            IsEmpty = false;
        }

        // What the files state, then the IGS's conventions, each with the twin that receivers of pilot and data together have.
        clockSignals =
        [
            .. contents.SelectMany(content => content.ClockSignals).Distinct(),
            new(GnssSystem.Gps, new(1, 'W'), new(2, 'W')),
            new(GnssSystem.Glonass, new(1, 'P'), new(2, 'P')),
            new(GnssSystem.Galileo, new(1, 'C'), new(5, 'Q')),
            new(GnssSystem.Galileo, new(1, 'X'), new(5, 'X')),
            new(GnssSystem.BeiDou, new(2, 'I'), new(6, 'I')),
            new(GnssSystem.Qzss, new(1, 'C'), new(2, 'L')),
            new(GnssSystem.Qzss, new(1, 'X'), new(2, 'X')),
        ];
    }

    public bool IsEmpty { get; } = true;

    public double PhaseM(SatelliteId satellite, SignalId signal, GpsTime time) => Find(satellite, new BiasKey(true, signal), time);

    public double CodeM(SatelliteId satellite, SignalId signal, GpsTime time)
    {
        double statedM = Find(satellite, new BiasKey(false, signal), time);
        return double.IsNaN(statedM) && hasDifferences[satellite.Index] ? FromDifferences(satellite, signal, time) : statedM;
    }

    /// <summary>The bias that began last among those that hold at a time, or NaN.</summary>
    private static double ValueAt(List<Sample<BiasRecord>> spans, GpsTime time)
    {
        int begun = Samples.CountUntil(spans, time);
        if (begun > 0 && time - spans[begun - 1].Value.End <= MarginS)
        {
            return spans[begun - 1].Value.ValueM;
        }

        if (begun < spans.Count && spans[begun].Time - time <= MarginS)
        {
            return spans[begun].Value.ValueM;
        }

        // A month's value may lie under a day's that has ended.
        for (int i = begun - 2; i >= 0; i--)
        {
            if (time <= spans[i].Value.End)
            {
                return spans[i].Value.ValueM;
            }
        }

        return double.NaN;
    }

    /// <summary>Carries known biases along the differences until no more can be found.</summary>
    private static void Spread(Dictionary<BiasKey, List<Sample<BiasRecord>>> byKey, GpsTime time, Span<double> biasesM)
    {
        for (bool hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            foreach ((BiasKey key, List<Sample<BiasRecord>> spans) in byKey)
            {
                if (key.Less is not { } less || double.IsNaN(biasesM[key.Signal.Index]) == double.IsNaN(biasesM[less.Index]))
                {
                    continue;
                }

                double differenceM = ValueAt(spans, time);
                hasGrown |= !double.IsNaN(differenceM);
                if (double.IsNaN(biasesM[less.Index]))
                {
                    biasesM[less.Index] = biasesM[key.Signal.Index] - differenceM;
                }
                else
                {
                    biasesM[key.Signal.Index] = biasesM[less.Index] + differenceM;
                }
            }
        }
    }

    private double Find(SatelliteId satellite, BiasKey key, GpsTime time) =>
        bySatellite[satellite.Index]?.GetValueOrDefault(key) is { } spans ? ValueAt(spans, time) : double.NaN;

    /// <summary>
    /// Differences give the biases but for a constant. That is fixed by the clocks, in which the ionosphere-free combination of two
    /// signals has no bias.
    /// </summary>
    private double FromDifferences(SatelliteId satellite, SignalId signal, GpsTime time)
    {
        Span<double> biasesM = stackalloc double[SignalCount];
        foreach ((GnssSystem system, SignalId first, SignalId second) in clockSignals)
        {
            if (system != satellite.System || bySatellite[satellite.Index] is not { } byKey)
            {
                continue;
            }

            biasesM.Fill(double.NaN);
            biasesM[first.Index] = 0;
            Spread(byKey, time, biasesM);

            // The ratio of GLONASS's two frequencies is the same on every channel.
            double firstSquared = Math.Pow(Carriers.FrequencyHz(system, first.Band, 0), 2);
            double secondSquared = Math.Pow(Carriers.FrequencyHz(system, second.Band, 0), 2);
            double ionosphereFreeM = -secondSquared * biasesM[second.Index] / (firstSquared - secondSquared);
            double biasM = biasesM[signal.Index] - ionosphereFreeM;
            if (double.IsFinite(biasM))
            {
                return biasM;
            }
        }

        return double.NaN;
    }
}
