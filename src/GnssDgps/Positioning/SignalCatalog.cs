using System.Runtime.InteropServices;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Positioning;

/// <summary>One satellite's signal as the two receivers track it.</summary>
/// <param name="Satellite">The satellite.</param>
/// <param name="Signal">The rover's signal.</param>
/// <param name="BaseSignal">The base's, in the same band; or the rover's second, where the pair is an ionosphere-free combination.</param>
/// <param name="Group">Pairs of one system and the same two signals share the receivers' delays, and so a clock.</param>
/// <param name="WavelengthM">The carrier's wavelength; for a combination, what a cycle in both bands adds to it.</param>
internal readonly record struct SignalPair(SatelliteId Satellite, SignalId Signal, SignalId BaseSignal, int Group, double WavelengthM)
{
    /// <summary>L1, E1, B1 and G1 lie from 1561 to 1606 MHz, and so below this; all other bands are above it.</summary>
    private const double LongestUpperBandWavelengthM = 0.2;

    /// <summary>The ionospheric delay in this band per metre of it at L1.</summary>
    public double IonosphereRatio { get; } =
        Signal.Band == BaseSignal.Band ? Math.Pow(WavelengthM * Carriers.L1Hz / Wgs84.SpeedOfLightMps, 2) : 0;

    public bool IsIonosphereFree => Signal.Band != BaseSignal.Band;

    /// <summary>Null unless its corrections come from precise products.</summary>
    public ProductErrors? Products { get; init; }

    /// <summary>
    /// Carriers of nearly one frequency share a clock, numbered below <see cref="SignalCatalog.Bands"/>. Others cannot: a turning antenna
    /// adds the same cycles to every band (phase wind-up), and so a different distance.
    /// </summary>
    public int CarrierClock { get; } = WavelengthM < LongestUpperBandWavelengthM ? 1 : Signal.Band;

    public bool IsBeiDouGeostationary { get; init; }
}

/// <summary>Numbers the signal pairs and their groups in the order that they appear. Once filled, threads may read it together.</summary>
/// <param name="productErrors">What precise products leave in each satellite's ranges, where they are the corrections.</param>
internal sealed class SignalCatalog(Func<SatelliteId, ProductErrors?>? productErrors = null)
{
    /// <summary>RINEX numbers the bands with one digit.</summary>
    public const int Bands = 10;

    /// <summary>No receiver has so many. Past this, the codes of one band share a number, which keeps the numbers within 16 bits.</summary>
    private const int MostPairs = 10_000;

    private readonly List<SignalPair> pairs = [];
    private readonly List<GroupKey> groups = [];

    /// <summary>Per satellite and band: the numbers of its pairs, of which there is nearly always one.</summary>
    private readonly ushort[]?[,] numbersInBand = new ushort[]?[SatelliteId.IndexCount, Bands];

    public ReadOnlySpan<SignalPair> Pairs => CollectionsMarshal.AsSpan(pairs);

    public int GroupCount => groups.Count;

    /// <summary>Whether pairs are still added while others read it, as they are for a live rover.</summary>
    public bool IsGrowing { get; init; }

    /// <summary>The length of an array that has a place for each pair, now and later.</summary>
    public int Capacity => IsGrowing ? MostPairs + 1 + (SatelliteId.IndexCount * Bands) : pairs.Count;

    /// <summary>Whether the corrections come from precise products, and so leave the whole atmosphere to be estimated.</summary>
    public bool IsPrecise => productErrors is not null;

    /// <summary>Sets <see cref="SignalRow.Pair"/> in the epoch's rows.</summary>
    public void Register(RoverEpoch epoch)
    {
        Span<SatelliteResult> satellites = epoch.Satellites;
        foreach (ref SignalRow row in epoch.Signals.AsSpan())
        {
            row.Pair = NumberOf(satellites[row.SatelliteIndex], row);
        }
    }

    private ushort NumberOf(in SatelliteResult satellite, in SignalRow row)
    {
        ref ushort[]? numbers = ref numbersInBand[satellite.Satellite.Index, row.Signal.Band];
        numbers ??= [];
        foreach (ushort number in numbers)
        {
            if (Pairs[number].Signal == row.Signal && Pairs[number].BaseSignal == row.BaseSignal)
            {
                return number;
            }
        }

        if (numbers.Length == 0 || pairs.Count <= MostPairs)
        {
            numbers = [.. numbers, (ushort)pairs.Count];
            double frequencyHz = Carriers.FrequencyHz(satellite.Satellite.System, row.Signal.Band, satellite.Channel);
            if (row.BaseSignal.Band != row.Signal.Band)
            {
                frequencyHz += Carriers.FrequencyHz(satellite.Satellite.System, row.BaseSignal.Band, satellite.Channel);
            }

            int group = GroupOf(satellite, row);
            pairs.Add(new SignalPair(satellite.Satellite, row.Signal, row.BaseSignal, group, Wgs84.SpeedOfLightMps / frequencyHz)
            {
                IsBeiDouGeostationary = satellite.IsBeiDouGeostationary,
                Products = productErrors?.Invoke(satellite.Satellite),
            });
        }

        return numbers[^1];
    }

    private int GroupOf(in SatelliteResult satellite, in SignalRow row)
    {
        var key = new GroupKey(satellite.Satellite.System, satellite.IsBeiDou2, row.Signal, row.BaseSignal);
        if (!groups.Contains(key))
        {
            groups.Add(key);
        }

        return groups.IndexOf(key);
    }

    /// <summary>
    /// Receivers of different makes delay the codes of BeiDou-2 and BeiDou-3 differently, as they do those of GPS and QZSS.
    /// </summary>
    private readonly record struct GroupKey(GnssSystem System, bool IsBeiDou2, SignalId Signal, SignalId BaseSignal);
}
