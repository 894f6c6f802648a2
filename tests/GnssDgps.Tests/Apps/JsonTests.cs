using System.Text.Json;
using System.Text.Json.Serialization;
using GnssDgps.Analysis;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Timing;
using static GnssDgps.Tests.Apps.Samples;

namespace GnssDgps.Tests.Apps;

public partial class JsonTests
{
    /// <summary>The first has no reflection behind it: a type or converter that the generator cannot reach fails.</summary>
    private static readonly JsonSerializerOptions[] Serializers =
        [Generated.Default.Options, JsonSerializerOptions.Default, JsonSerializerOptions.Web];

    [Fact]
    public void Values_have_their_documented_form()
    {
        // GPS week 2176 began on Sunday 2021-09-19.
        GpsTime time = GpsTime.FromWeek(2176, (3 * 86_400) + (6.5 * 3600));

        Json(time).Should().Be("\"2021-09-22T06:30:00.000 GPST\"");
        Json(time.AddSeconds(-1e-9)).Should().Be("\"2021-09-22T06:29:59.999999999 GPST\"");
        Json(SatelliteId.Parse("E12")).Should().Be("\"E12\"");
        Json(new SignalId(5, 'Q')).Should().Be("\"5Q\"");
        Json(new Ecef(1, 2.5, double.NaN)).Should().Be("""{"X":1,"Y":2.5,"Z":null}""");
        JsonSerializer.Serialize(new Enu(1, 2, 3), JsonSerializerOptions.Web).Should().Be("""{"east":1,"north":2,"up":3}""");
    }

    [Fact]
    public void Values_come_back_exactly()
    {
        var random = new Random(11);
        double Number() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 9));
        for (int i = 0; i < 100; i++)
        {
            GpsTime time = GpsTime.FromWeek(random.Next(11_400), random.NextDouble() * 604_800);
            var satellite = new SatelliteId((GnssSystem)random.Next(GnssSystems.Count), random.Next(1, 100));
            var signal = new SignalId(random.Next(1, 10), (char)random.Next('A', 'Z' + 1));
            RoundTrip(time);
            RoundTrip(satellite);
            RoundTrip(signal);
            RoundTrip(new Ecef(Number(), Number(), Number()));
            RoundTrip(new Enu(Number(), Number(), Number()));
            RoundTrip(new Geodetic(Number(), Number(), Number()));
            RoundTrip(new EnuCovariance(Number(), Number(), Number(), Number(), Number(), Number()));
            RoundTrip(new DilutionOfPrecision(Number(), Number(), Number()));
            RoundTrip(new TimeRange(time, time.AddSeconds(1)));
            RoundTrip(new CameraMark(time, new Enu(Number(), Number(), Number())));
            RoundTrip(new Observation(satellite, signal, Number(), double.NaN, Number(), (float)Number(), LockIndicators.None, i % 10));
            RoundTrip(new Dictionary<GpsTime, SatelliteId> { [time] = satellite });
            RoundTrip(new Dictionary<SatelliteId, SignalId> { [satellite] = signal });
            RoundTrip(new Dictionary<SignalId, GpsTime> { [signal] = time });
        }

        RoundTrip(default(GpsTime).AddSeconds(-0.25));
        RoundTrip(new LeapSeconds(18));
        RoundTrip(default(LeapSeconds));
        RoundTrip(new ReasonCount((EpochReason)1, 7));
        RoundTrip(new ErrorRange(1, 3, 2));
        RoundTrip(new ErrorPercentile(3, 4, 5));
        RoundTrip(Samples.Navigation.Klobuchar);
        RoundTrip<Ephemeris[]>([.. Samples.Navigation.Ephemerides, Glonass]);
    }

    [Theory]
    [InlineData(typeof(GpsTime), "{}")]
    [InlineData(typeof(GpsTime), "null")]
    [InlineData(typeof(GpsTime), "\"2021-09-22T06:30:00Z\"")]
    [InlineData(typeof(GpsTime), "\"2021-02-30T06:30:00.000 GPST\"")]
    [InlineData(typeof(GpsTime), "\"9999-09-22T06:30:00.000 GPST\"")]
    [InlineData(typeof(GpsTime), "\"2021-09-22T06:30:00.1234567891 GPST\"")]
    [InlineData(typeof(GpsTime), "\"2021-09-22T06:30:00.-1 GPST\"")]
    [InlineData(typeof(SatelliteId), "\"G00\"")]
    [InlineData(typeof(SatelliteId), "12")]
    [InlineData(typeof(SignalId), "\"0C\"")]
    [InlineData(typeof(Dictionary<SatelliteId, SignalId>), """{"X12":"1C"}""")]
    [InlineData(typeof(Ecef), """{"X":1,"Y":2}""")]
    [InlineData(typeof(Ecef), """{"X":1,"Y":2,"Z":null}""")]
    [InlineData(typeof(Ecef), """{"X":1,"Y":2,"Z":1e999}""")]
    [InlineData(typeof(Ecef), """{"X":1,"Y":2,"Z":"NaN"}""")]
    [InlineData(typeof(Enu), "{}")]
    [InlineData(typeof(Geodetic), """{"lat":1,"lon":2}""")]
    [InlineData(typeof(EnuCovariance), "{}")]
    [InlineData(typeof(DilutionOfPrecision), "{}")]
    [InlineData(typeof(LeapSeconds), "{}")]
    [InlineData(typeof(TimeRange), "{}")]
    [InlineData(typeof(ReasonCount), "{}")]
    [InlineData(typeof(Observation), """{"Satellite":"G01","Signal":"1C"}""")]
    [InlineData(typeof(Observation), "[]")]
    [InlineData(typeof(GlonassEphemeris), """{"Satellite":"R07","ReferenceTime":"2024-02-04T00:15:18 GPST","IssueOfData":13}""")]
    [InlineData(typeof(SatelliteResult), """{"Satellite":"G01"}""")]
    [InlineData(typeof(CorrectionFactor), """{"Satellite":"G01"}""")]
    public void What_cannot_be_read_is_refused(Type type, string json) =>
        Assert.All(Serializers, options => Assert.Throws<JsonException>(() => JsonSerializer.Deserialize(json, type, options)));

    [Fact]
    public void Results_of_every_kind_are_written()
    {
        DgpsResult result = Options.WithElevationMask(30).WithStaticRover().Process(Base, Rover, Samples.Navigation);

        CheckResult(result);
        Json(PhotoSurvey.Locate(result)).Should().Contain("\"Label\":\"event_0001\"");
        Json(ErrorStatistics.Of([new Ecef(6378140, 0, 0)], new Ecef(6378137, 0, 0))).Should().Contain("\"MeanM\":3");
        Json(RecordingSummary.Of(Rover)).Should().Contain($"\"EpochCount\":{Rover.Epochs.Count}");
        Json(Rover.Epochs[0]).Should().Contain("\"Signal\":\"1C\"");
        Json(Options).Should().Contain("\"MaxEpochs\":40");
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("gsi-0759-3040")]
    [InlineData("m8p-galway-moving-pair")]
    public void A_real_result_is_written(string name) =>
        CheckResult(new RealCase(name).Process(options => options.WithMaxEpochs(120).WithStaticRover()));

    private static void CheckResult(DgpsResult result)
    {
        using var json = JsonDocument.Parse(Json(result));
        JsonElement[] epochs = [.. json.RootElement.GetProperty("Epochs").EnumerateArray()];
        epochs.Select(epoch => epoch.GetProperty("Time").Deserialize<GpsTime>()).Should().Equal(result.Epochs.Select(epoch => epoch.Time));
        epochs.Select(epoch => epoch.GetProperty("Position").Deserialize<Ecef?>())
            .Should().Equal(result.Epochs.Select(epoch => epoch.Position));

        double?[] residualsM = [.. epochs.SelectMany(epoch => epoch.GetProperty("Satellites").EnumerateArray())
            .Select(satellite => satellite.GetProperty("CarrierResidualM").Deserialize<double?>())];
        residualsM.Should().Contain((double?)null);
        residualsM.Select(each => each ?? double.NaN).Should()
            .Equal(result.Epochs.SelectMany(epoch => epoch.Satellites).Select(satellite => satellite.CarrierResidualM));
    }

    /// <summary>The JSON, which must be the same with and without reflection.</summary>
    private static string Json<T>(T value)
    {
        string generated = JsonSerializer.Serialize(value, Generated.Default.Options);
        Assert.Equal(JsonSerializer.Serialize(value), generated);
        return generated;
    }

    private static void RoundTrip<T>(T value) =>
        Assert.All(Serializers, each => Assert.Equal(value, JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value, each), each)));

    [JsonSerializable(typeof(DgpsResult))]
    [JsonSerializable(typeof(DgpsOptions))]
    [JsonSerializable(typeof(PhotoSurvey))]
    [JsonSerializable(typeof(Recording))]
    [JsonSerializable(typeof(RecordingSummary))]
    [JsonSerializable(typeof(NavigationData))]
    [JsonSerializable(typeof(ErrorStatistics))]
    [JsonSerializable(typeof(ErrorPercentile))]
    [JsonSerializable(typeof(ReasonCount))]
    [JsonSerializable(typeof(Geodetic))]
    [JsonSerializable(typeof(CameraMark))]
    [JsonSerializable(typeof(Ephemeris[]))]
    [JsonSerializable(typeof(Dictionary<GpsTime, SatelliteId>))]
    [JsonSerializable(typeof(Dictionary<SatelliteId, SignalId>))]
    [JsonSerializable(typeof(Dictionary<SignalId, GpsTime>))]
    private sealed partial class Generated : JsonSerializerContext;
}
