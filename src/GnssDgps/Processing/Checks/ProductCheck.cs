using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Jobs;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Processing.Checks;

/// <summary>Checks that precise products reach the times and satellites of a recording, and says what each lack costs.</summary>
internal sealed class ProductCheck(Job job, PreciseOrbits precise, BroadcastOrbits broadcast, bool hasBase)
{
    /// <summary>Over a day, about one epoch in a minute.</summary>
    private const int SampledEpochs = 1500;

    /// <summary>Three coordinates and a clock.</summary>
    private const int FewestSatellites = 4;

    /// <summary>A satellite is named where the products lack it at more than this share of its epochs.</summary>
    private const double LackingShare = 0.1;

    private const int MostNamed = 3;

    /// <summary>An interval of an SP3 file: a gap that starts this near to midnight wants the next day's file.</summary>
    private const double LastIntervalS = 900;

    private readonly int[] trackedBySatellite = new int[SatelliteId.IndexCount];
    private readonly int[] lackingBySatellite = new int[SatelliteId.IndexCount];
    private readonly SortedDictionary<int, SatelliteId> tracked = [];
    private readonly List<Period> gaps = [];

    private bool HasBroadcast => broadcast.Navigation.Ephemerides.Count > 0;

    /// <summary>What becomes of epochs that the products do not reach.</summary>
    private string Cost => (HasBroadcast, hasBase) switch
    {
        (false, _) => "have no position",
        (true, true) => "use the broadcast orbits, which cost about 1 cm per 100 km of baseline",
        (true, false) => "rest on the broadcast orbits, and are good to metres and not centimetres",
    };

    public static void WarnOfNoLoading(Job job, Recording recording) => job.Warn(
        DiagnosticCode.ProductMissing,
        $"The ocean-loading file has no site at the place or with the marker name of '{recording.Name}', so no loading is applied. "
        + "Near a coast that moves the height of a short session by up to some centimetres.");

    /// <summary>Stations are known by the first four letters of their names.</summary>
    public static void WarnOfOthersWeather(Job job, PreciseProducts products, Station station)
    {
        static string Code(string name) => name[..Math.Min(4, name.Length)].ToUpperInvariant();
        IEnumerable<string> names = products.Files.Where(file => file.Kind == ProductKind.Weather).SelectMany(file => file.Stations);
        if (station.MarkerName.Length > 0 && names.FirstOrDefault(name => Code(name) != Code(station.MarkerName)) is { } other)
        {
            job.Warn(
                DiagnosticCode.DifferentStations,
                $"The weather is that of '{other}', and the receiver's marker is '{station.MarkerName}'. Its pressure is used where it "
                + "is plausible for the receiver's height. Leave the file out unless the two stand within some kilometres.");
        }
    }

    /// <summary>False where the products reach none of the epochs and the broadcast orbits must do.</summary>
    /// <exception cref="DgpsException">They reach none, and there are no broadcast orbits either.</exception>
    public bool Covers(IReadOnlyList<ObservationEpoch> epochs)
    {
        bool coversAny = false;
        bool isInGap = false;
        foreach (ObservationEpoch epoch in Sampling.Evenly(epochs, SampledEpochs))
        {
            SatelliteId[] satellites = SatellitesOf(epoch);
            SatelliteId[] lacking = Array.FindAll(satellites, satellite => precise.Select(satellite, epoch.Time) is null);
            if (satellites.Length - lacking.Length >= Math.Clamp(satellites.Length, 1, FewestSatellites))
            {
                Count(satellites, lacking);
                coversAny = true;
                isInGap = false;
            }
            else if (satellites.Length > 0)
            {
                ExtendGap(epoch.Time, isInGap);
                isInGap = true;
            }
        }

        if (!coversAny)
        {
            Refuse(Period.Of(epochs));
            return false;
        }

        WarnOfGaps();
        WarnOfSatellites();
        return true;
    }

    private static string Some(List<string> names, int most, string separator) =>
        string.Join(separator, names.Take(most)) + (names.Count > most ? " and more" : "");

    private static string FilesFor(GpsTime time) =>
        $"{IgsNames.Orbits(time)} with {IgsNames.Clocks(time)}, or until those appear {IgsNames.RapidOrbits(time)}";

    private SatelliteId[] SatellitesOf(ObservationEpoch epoch)
    {
        var satellites = new List<SatelliteId>();
        foreach (ref readonly Observation observation in epoch.Observations)
        {
            bool isNew = satellites.Count == 0 || satellites[^1] != observation.Satellite;
            if (isNew && job.Settings.Ranging.Uses(observation.Satellite.System))
            {
                satellites.Add(observation.Satellite);
            }
        }

        return [.. satellites];
    }

    private void Count(SatelliteId[] satellites, SatelliteId[] lacking)
    {
        foreach (SatelliteId satellite in satellites)
        {
            tracked[satellite.Index] = satellite;
            trackedBySatellite[satellite.Index]++;
        }

        Array.ForEach(lacking, satellite => lackingBySatellite[satellite.Index]++);
    }

    private void ExtendGap(GpsTime time, bool isInGap)
    {
        if (isInGap)
        {
            gaps[^1] = gaps[^1] with { Last = time };
        }
        else
        {
            gaps.Add(new Period(time, time));
        }
    }

    private void Refuse(Period wanted)
    {
        bool hasClocks = precise.Products.Files.Any(file => file.Kind == ProductKind.Clocks);
        string cause = $"The precise products do not serve the recording, from {wanted}: they have {Contents(ProductKind.Orbits, "orbits")}"
            + (hasClocks ? $" and {Contents(ProductKind.Clocks, "clocks")}." : ".");
        string advice = $"The IGS's files for that day are {FilesFor(wanted.First)}.";
        if (!HasBroadcast)
        {
            throw new DgpsException(ErrorCode.NoProducts, $"{cause} {advice}");
        }

        job.Warn(DiagnosticCode.ProductGap, $"{cause} All epochs therefore {Cost}. {advice}");
    }

    private string Contents(ProductKind kind, string name)
    {
        ProductFile[] files = [.. precise.Products.Files.Where(file => file.Kind == kind)];
        if (files.Min(file => file.First) is not { } first || files.Max(file => file.Last) is not { } last)
        {
            return $"no {name}";
        }

        GnssSystem[] systems = SystemList.All(system => files.Any(file => file.Satellites.Any(satellite => satellite.System == system)));
        return $"{SystemList.Names(systems)} {name} from {new Period(first, last)}";
    }

    private void WarnOfGaps()
    {
        if (gaps.Count == 0)
        {
            return;
        }

        string periods = Some(gaps.ConvertAll(gap => gap.ToString()), MostNamed, " and from ");
        bool isAtStart = precise.Products.Files.All(file => !(file.First <= gaps[0].First));
        GpsTime wanted = isAtStart ? gaps[0].First : gaps[0].First.AddSeconds(LastIntervalS);
        job.Warn(
            DiagnosticCode.ProductGap,
            $"The precise products have no orbits or no clocks from {periods}, so those epochs {Cost}. "
            + $"Add the products of that time, or the first after it: the IGS's are {FilesFor(wanted)}.");
    }

    private void WarnOfSatellites()
    {
        bool IsLacking(SatelliteId satellite) => lackingBySatellite[satellite.Index] > LackingShare * trackedBySatellite[satellite.Index];
        bool IsAbsent(SatelliteId satellite) => lackingBySatellite[satellite.Index] == trackedBySatellite[satellite.Index];

        var names = new List<string>();
        bool lacksChannels = false;
        foreach (IGrouping<GnssSystem, SatelliteId> system in tracked.Values.GroupBy(satellite => satellite.System))
        {
            bool isListed = precise.Products.Satellites.Any(satellite => satellite.System == system.Key);
            lacksChannels |= system.Key == GnssSystem.Glonass && isListed && system.All(IsAbsent);
            names.AddRange(system.All(IsAbsent) ? [system.Key.Name()] : system.Where(IsLacking).Select(satellite => satellite.ToString()));
        }

        if (names.Count > 0)
        {
            string cost = hasBase && HasBroadcast
                ? "They keep their broadcast orbits."
                : "They are left out, and with fewer satellites a short session is less accurate.";
            string hint = lacksChannels ? " GLONASS also needs its frequency channels: add a navigation file that has them." : "";
            job.Warn(
                DiagnosticCode.ProductGap,
                $"The precise products have no orbits or no clocks for {Some(names, InputLimits.NamedKinds, ", ")}, "
                + $"for all or part of the time. {cost}{hint}");
        }
    }
}
