using System.Text.Json;
using GnssDgps.Antennas;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;

namespace GnssDgps.Tests.Support;

/// <summary>A permanent station's recording, with precise products and its published position.</summary>
internal sealed class RealStation(string name)
{
    private readonly JsonElement facts = JsonDocument.Parse(File.ReadAllText(Repository.Shared($"stations/{name}/case.json"))).RootElement;

    public Ecef Truth => facts.GetProperty("truth_ecef").Deserialize<double[]>() is [double x, double y, double z]
        ? new Ecef(x, y, z)
        : throw new FormatException(name);

    public Recording Recording => field ??= GnssReader.ReadObservations(Paths("obs"));

    public NavigationData Navigation => Paths("nav") is [_, ..] paths ? GnssReader.ReadNavigation(paths) : NoNavigation;

    public static NavigationData NoNavigation => NavigationData.FromEphemerides("none", []);

    public AntennaCalibrations Antennas => AntennaCalibrations.Load(Paths("antex")[0]);

    public PreciseProducts Products(params string[] kinds) => PreciseProducts.Load(kinds.SelectMany(Paths));

    /// <summary>With the orbits, the clocks if there are any, and the antennas.</summary>
    public DgpsOptions Options => DgpsProcessor.Configure().WithProducts(Products("sp3", "clk")).WithAntennaCalibrations(Antennas);

    public string[] Paths(string kind)
    {
        JsonElement value = facts.GetProperty(kind);
        string[] files = value.ValueKind == JsonValueKind.Array ? value.Deserialize<string[]>()! : [value.GetString()!];
        return Array.ConvertAll(files, file => Repository.Shared($"stations/{name}/{file}"));
    }

    /// <summary>Some hours of the recording, which is at 30 s, with each observation changed or left out.</summary>
    public Recording Hours(double from, double count, Func<ObservationEpoch, Observation, Observation?>? change = null) => new(
        Recording.Name,
        Recording.Station,
        Recording.Epochs.Skip((int)(120 * from)).Take((int)(120 * count) + 1).Select(epoch => change is null
            ? epoch
            : new ObservationEpoch(epoch.Time, epoch.Observations.Select(each => change(epoch, each)).OfType<Observation>())));
}
