// What a new user writes against the packed libraries. It runs in a folder that make-inputs has filled.
using System.Text.Json;
using System.Text.Json.Serialization;
using GnssDgps;
using GnssDgps.Analysis;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Flights;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Input;
using GnssDgps.Live;
using GnssDgps.Navigation;
using GnssDgps.Network;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Photos;
using GnssDgps.Planning;
using GnssDgps.Processing;
using GnssDgps.Reports;
using GnssDgps.Timing;

// Processing and options, from arrays and lists of paths.
string[] bases = Directory.GetFiles(".", "base.obs"), rovers = ["rover.obs"];
List<string> navigationFiles = ["brdc.nav"];
DgpsResult result = DgpsProcessor.Process(bases, rovers, navigationFiles);
Check(result.Epochs.Count > 100 && result.DifferentialCount == result.Epochs.Count, "Every epoch is corrected");
DgpsOptions options = DgpsProcessor.Configure().WithMode(ProcessingMode.Code).WithSystems(GnssSystem.Gps).WithElevationMask(15);
Check(options.WithMaxEpochs(10).Process(["base.obs"], ["rover.obs"], ["brdc.nav"]).Epochs.Count == 10, "Options apply");

// Errors.
ErrorCode? code = null;
try
{
    DgpsProcessor.Process("missing.obs", "rover.obs", "brdc.nav");
}
catch (InputFileException error) when (error.File == "missing.obs")
{
    code = error.Code;
}

Check(code == ErrorCode.FileNotFound, "A missing file is a typed error");

// Stages, with LINQ.
Recording baseLog = GnssReader.ReadObservations(bases), roverLog = GnssReader.ReadObservations("rover.obs");
var navigation = GnssReader.ReadNavigation(navigationFiles);
var corrections = options.ComputeCorrections(bases, navigationFiles);
var tracked = baseLog.Epochs.SelectMany(epoch => epoch.Observations).Select(each => each.Satellite).ToHashSet();
Check(corrections.Epochs.SelectMany(epoch => epoch.Factors).Select(factor => factor.Satellite).ToHashSet().IsProperSubsetOf(tracked), "Only GPS is corrected");
Check(options.Process(corrections, roverLog, navigation).DifferentialCount == result.Epochs.Count, "The rover works from corrections");

// Live, with an epoch of the user's own making.
var orbits = new BroadcastOrbits(navigation);
var rover = options.CreateRover(orbits);
rover.Receive(options.CreateBaseStation(orbits, baseLog.Station).Correct(baseLog.Epochs[0])!);
ObservationEpoch first = roverLog.Epochs[0];
Check(rover.Solve(new ObservationEpoch(first.Time, first.Observations.Where(each => each.Satellite.System == GnssSystem.Gps))).IsDifferential, "The live rover solves");

// Photos, formats and the report.
PhotoSurvey survey = PhotoSurvey.Locate(result);
PhotoWriter.Write(survey, "cameras.csv");
Check(survey.Cameras.Count > 0 && File.ReadAllLines("cameras.csv").Length == survey.Cameras.Count + 1, "Every shot has a row");
TrackWriter.Write(result, "track.geojson");
Check(File.ReadAllText("track.geojson").Contains("FeatureCollection"), "GeoJSON is written");
RinexWriter.Write(roverLog, "copy.rnx");
Check(RecordingSummary.Of(GnssReader.ReadObservations("copy.rnx")).EpochCount == result.Epochs.Count, "RINEX is read back");
CorrectionWriter.Write(options.WithAtmosphereModels(false).ComputeCorrections(baseLog, navigation), "base.rtcm2");
Check(options.ProcessWithCorrections("base.rtcm2", rovers, navigationFiles).DifferentialCount == result.Epochs.Count, "RTCM 2 is read back");
HtmlReport.Write(result, "report.html", new ReportOptions { Constellations = ConstellationComparison.Of(DgpsProcessor.Configure(), bases, rovers, navigationFiles) });
Check(File.ReadAllText("report.html").Contains("id=\"constellations\""), "The report compares the systems");

// Streams, asynchronously.
await using FileStream baseStream = File.OpenRead("base.obs"), roverStream = File.OpenRead("rover.obs");
await using FileStream navigationStream = File.OpenRead("brdc.nav");
DgpsResult awaited = await DgpsProcessor.ProcessAsync(baseStream, roverStream, navigationStream);
using var body = new MemoryStream();
await TrackWriter.WriteAsync(awaited, body, TrackFormat.GeoJson);
Check(body.ToArray().SequenceEqual(File.ReadAllBytes("track.geojson")), "The asynchronous calls give the same track");

// JSON, with no reflection.
Check(!JsonSerializer.IsReflectionEnabledByDefault, "The serializer cannot fall back on reflection");
using var json = JsonDocument.Parse(JsonSerializer.Serialize(result, AppJson.Default.DgpsResult));
JsonElement epochJson = json.RootElement.GetProperty("Epochs")[0];
Check(epochJson.GetProperty("Time").Deserialize(AppJson.Default.GpsTime) == result.Epochs[0].Time, "A time comes back from JSON");
Check(epochJson.GetProperty("Position").Deserialize(AppJson.Default.Ecef) == result.Epochs[0].Position, "A position comes back from JSON");
Ephemeris[] stored = JsonSerializer.Deserialize(
    JsonSerializer.Serialize([.. navigation.Ephemerides], AppJson.Default.EphemerisArray), AppJson.Default.EphemerisArray)!;
NavigationData own = NavigationData.FromEphemerides("store", stored, navigation.Klobuchar);
Check(DgpsProcessor.Process(baseLog, roverLog, own).Epochs[0].Position == result.Epochs[0].Position, "Stored ephemerides serve");
Check(options.ElevationMaskDeg == 15 && options.Systems is [GnssSystem.Gps], "Options are read back");

// One receiver alone, and a base on an unknown point.
Ecef marker = baseLog.Station.MarkerPosition!.Value;
DgpsResult alone = DgpsProcessor.Locate("base.obs", "brdc.nav");
Check(alone is { HasBase: false } && (alone.Epochs[0].Position - marker)?.Length < 10, "A receiver is located with no base");
DgpsOptions locating = DgpsProcessor.Configure().WithProducts(await PreciseProducts.LoadAsync(["orbits.sp3"])).WithLocatedBasePosition();
DgpsResult located = locating.WithFrame(RegionalFrame.Gda2020).Process(bases, rovers, navigationFiles);
Check((located.Base?.Marker - marker)?.Length < 10 && located.Frame is not null, "A base is located from precise products");
DgpsResult moving = DgpsProcessor.Configure().WithMovingBase().WithMaxEpochs(20).Process(bases, rovers, navigationFiles);
Check(moving.Epochs.Any(epoch => epoch.Baseline is not null), "A moving base gives a heading");

// A drone's folder, geotagging, grids and ground points. The base's easting is PROJ's.
FlightSurvey flight = FlightSurvey.Run(DgpsProcessor.Configure(), FlightFolder.Find("flight"), ["base.obs"], ["brdc.nav"]);
MapGrid grid = MapGrid.FromEpsg(32653);
Check(Math.Abs(grid.Project(new Geodetic(34.9, 134.6, 120)).Easting - 463454.884) < 0.002, "An EPSG grid is known");
SurveyFiles.Write(flight, "results", new ExportOptions { Grid = grid });
Check(File.ReadAllText("results/geo.txt").StartsWith("EPSG:32653"), "A flight's lists are in the grid");
Check(Geotagger.Write(flight.Photos, "geotagged").Written.Count == survey.Cameras.Count, "Every image is geotagged");
PointSurvey points = PointSurvey.Locate(DgpsProcessor.Process("base.obs", "base.ubx", "brdc.nav"), OccupationFile.Read("stops.csv"));
PointWriter.Write(points, "points.csv");
Check((points.Points[0].Position - marker)?.Length < 2, "A rover on the base's antenna gives its point");

// Planning.
SkyPlan plan = SkyPlan.Compute(["brdc.nav"], new PlanOptions(marker, first.Time) { Duration = TimeSpan.FromHours(1) });
await using (FileStream page = File.Create("plan.html"))
{
    PlanReport.Write(plan, page);
}

Check(plan.Epochs.Count >= 12 && File.ReadAllText("plan.html").Contains("<svg"), "An hour is planned");

// A receiver's bytes: decoded in small portions, solved live, and passed on over TCP.
byte[] bytes = File.ReadAllBytes("rover.ubx");
var decoder = new GnssDecoder("receiver");
int decoded = bytes.Chunk(100).Sum(portion => decoder.Decode(portion).Epochs.Count) + decoder.Flush().Epochs.Count;
Check(decoded == result.Epochs.Count, "The decoder gives every epoch");
var link = new RtkLink(DgpsProcessor.Configure()) { NavigationFiles = ["brdc.nav"] };
var solutions = await link.SolveAsync(["base.obs"], ["rover.ubx"]).ToListAsync();
Check(solutions.Count == decoded && solutions[^1].IsDifferential, "The live link solves");
using var sentences = new MemoryStream();
new EpochWriter(sentences, TrackFormat.Nmea).Write(solutions[^1], link.LeapSeconds);
await using var server = new StreamServer(port: 0);
await using var client = new ReconnectingTcpStream(new Uri($"tcp://{server.EndPoint}"));
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
byte[] received = new byte[1];
Task reading = client.ReadExactlyAsync(received, patience.Token).AsTask();
while (await Task.WhenAny(reading, Task.Delay(50)) != reading)
{
    server.Send(sentences.ToArray());
}

Check(received is [(byte)'$'], "NMEA reaches a TCP client");

static void Check(bool holds, string claim) => Console.WriteLine(holds ? claim : throw new InvalidOperationException($"Not so: {claim}"));

[JsonSerializable(typeof(DgpsResult))]
[JsonSerializable(typeof(GpsTime))]
[JsonSerializable(typeof(Ecef))]
[JsonSerializable(typeof(Ephemeris[]))]
internal sealed partial class AppJson : JsonSerializerContext;
