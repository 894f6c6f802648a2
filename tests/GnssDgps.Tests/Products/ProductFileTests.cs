using System.Text;
using System.Text.Json;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Products;
using GnssDgps.Tests.Input.Unpacking;
using static GnssDgps.Tests.Products.ProductText;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Products;

/// <summary>How products are recognised, unpacked, described and refused.</summary>
public class ProductFileTests
{
    /// <summary>A message of type 63, which is all zeros, in RTKLIB's layout.</summary>
    public static readonly string SbasText = $"2147 345601 123 63 : 53FC{new string('0', 54)}\n";

    public static readonly Dictionary<ProductKind, string> Texts = new()
    {
        [ProductKind.Orbits] = Sp3(1, 0, 15),
        [ProductKind.Clocks] = Clocks(1e-4, 0, 15),
        [ProductKind.Biases] = Biases(Bias("C1C", 1) + Bias("C1W  C2W", 2)),
        [ProductKind.OceanLoading] = Site("ROOF", "lon/lat:   10.0000   50.0000  100.0") + Site("HILL"),
        [ProductKind.Weather] = WeatherHeader() + Reading(0, 50, 1000, 10) + Reading(15, 51, 1001, 11),
        [ProductKind.EarthRotation] = Poles(),
    };

    public static TheoryData<ProductKind> Kinds => [.. Texts.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_product_is_known_however_it_was_saved(ProductKind kind)
    {
        string text = Texts[kind];
        byte[] plain = Encoding.ASCII.GetBytes(text);
        byte[][] forms =
        [
            Packing.Gzip(plain), Packing.Bzip2(plain), Packing.Zip(("x", plain)), [.. Encoding.UTF8.Preamble, .. plain],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
            Encoding.ASCII.GetBytes("\n" + text.ReplaceLineEndings("\r\n")), Encoding.ASCII.GetBytes(text.ReplaceLineEndings("\r")),
        ];
        foreach (byte[] form in forms)
        {
            PreciseProducts products = await PreciseProducts.LoadAsync([Source(form)]);

            (products.Files.Single().Kind, products.Files.Single().RecordCount, products.Diagnostics.Count).Should().Be((kind, 2, 0));
            GnssReader.Read(Source(form)).Products.Single().RecordCount.Should().Be(2);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_product_in_another_role_names_its_option(ProductKind kind)
    {
        Action<InputSource>[] readers =
        [
            source => GnssReader.ReadObservations(source), source => GnssReader.ReadNavigation(source), source => SbasMessages.Load(source),
        ];
        foreach (Action<InputSource> read in readers)
        {
            read.Invoking(each => each(Source(Texts[kind]))).Should().Throw<InputFileException>().WithMessage("*Give it with --products.")
                .Which.Code.Should().Be(ErrorCode.WrongKindOfFile);
        }
    }

    [Fact]
    public void What_is_no_product_is_refused_with_the_cause()
    {
        (string Text, ErrorCode Code, string Says)[] cases =
        [
            (NavigationHeader() + Kepler(), ErrorCode.WrongKindOfFile, "--nav"),
            (Header3() + Epochs3(0), ErrorCode.WrongKindOfFile, "RINEX file of observations"),
            (Line("     1.4            M", "ANTEX VERSION / SYST"), ErrorCode.WrongKindOfFile, "--antex"),
            (SbasText, ErrorCode.WrongKindOfFile, "--sbas"),
            ("<html>Log in</html>", ErrorCode.HtmlPage, "Download the file again"),
            ("version 2 of my notes\n", ErrorCode.UnknownFormat, "not a precise product"),
            (Sp3Header() + "EOF\n", ErrorCode.EmptyFile, "no record of use"),
            (Sp3Header("XYZ") + Epoch(0) + Position(), ErrorCode.InvalidHeader, "line 5: The time system 'XYZ'"),
            (ClockHeader()[..200], ErrorCode.InvalidHeader, "no END OF HEADER"),
            (ClockHeader() + "AS G01 junk\n", ErrorCode.FileUnreadable, "line 7: No record can be read"),
        ];
        foreach ((string text, ErrorCode code, string says) in cases)
        {
            FluentActions.Invoking(() => Load(text)).Should().Throw<InputFileException>().WithMessage($"a*{says}*")
                .Which.Code.Should().Be(code);
        }

        FluentActions.Invoking(() => Navigate(SbasText)).Should().Throw<InputFileException>().WithMessage("*Give it with --sbas.");
    }

    [Fact]
    public void An_archive_serves_in_each_role()
    {
        byte[] zip = Packing.Zip(
            ("a.sp3", Encoding.ASCII.GetBytes(Sp3(1, 0))),
            ("a.obs", Encoding.ASCII.GetBytes(Header3() + Epochs3(0))),
            ("a.clk", Encoding.ASCII.GetBytes(Clocks(1e-4, 0))));

        PreciseProducts products = PreciseProducts.Load([Source(zip, "day.zip")]);
        products.Files.Select(file => file.Name).Should().Equal("day.zip/a.sp3", "day.zip/a.clk");
        products.Diagnostics.Single().Message.Should().Be("Skipped what holds no precise products: a.obs.");
        GnssReader.ReadObservations(Source(zip)).Diagnostics.Single().Message.Should().EndWith("a.sp3, a.clk.");
        GnssFile all = GnssReader.Read(Source(zip));
        (all.Format, all.Observations!.Epochs.Count, all.Products.Count).Should().Be(("RINEX", 1, 2));
    }

    [Fact]
    public void Observations_joined_to_the_end_of_weather_are_kept()
    {
        string text = Texts[ProductKind.Weather] + Header3() + Epochs3(0, 1);

        Observe(text).Epochs.Should().HaveCount(2);
        GnssFile file = GnssReader.Read(Source(text));
        (file.Observations!.Epochs.Count, file.Products.Single().RecordCount).Should().Be((2, 2));
        Load(text).Diagnostics.Outline().Should().Be("UnusedRecords line 8 x9");
    }

    [Fact]
    public void Packing_that_is_cut_off_keeps_the_records_before()
    {
        string text = Clocks(1e-4, [.. Enumerable.Range(0, 2000).Select(minute => (double)minute)]);
        byte[] packed = Packing.Gzip(Encoding.ASCII.GetBytes(text));
        PreciseProducts products = PreciseProducts.Load([Source(packed[..(packed.Length / 2)])]);

        products.ClocksOf(G01)!.Values.Should().HaveCountGreaterThan(500).And.OnlyContain(offsetS => offsetS == 1e-4);
        products.Diagnostics.Single().Code.Should().Be(DiagnosticCode.TruncatedFile);
    }

    [Theory]
    [InlineData("2.11", 'H', "", "23 21  3  4  0  1  4.0")]
    [InlineData("3.04", 'N', "", "S23 2021 03 04 00 01 04")]
    [InlineData("4.00", 'N', "> EPH S23 SBAS\n", "S23 2021 03 04 00 01 04")]
    public void Geo_navigation_is_described(string version, char type, string announcement, string start)
    {
        string record = announcement + Geo(start);
        GnssFile file = GnssReader.Read(Source(NavigationHeader(version: version, type: type) + record + record + record[..^100]));

        ProductFile geo = file.Products.Single();
        (geo.Kind, geo.RecordCount, geo.First).Should().Be((ProductKind.GeoNavigation, 2, At(0).AddSeconds(64)));
        geo.Satellites.Should().Equal(SatelliteId.Parse("S23"));
        file.Navigation!.Diagnostics.Select(each => each.Code).Should().Equal(DiagnosticCode.UnusedRecords, DiagnosticCode.TruncatedFile);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_packed_log_keeps_its_sbas_messages()
    {
        byte[] log = File.ReadAllBytes(Path.Combine(Repository.SharedData, "sbas/egnos-immenstaad-2012-299/receiver.ubx"));
        GnssFile rtklib = GnssReader.Read(Path.Combine(Repository.SharedData, "sbas/egnos-immenstaad-2012-299/receiver.sbs"));

        GnssReader.Read(Source(Packing.Gzip(log))).Products.Single().RecordCount.Should().Be(rtklib.Products.Single().RecordCount);
    }

    [Fact]
    public void Inspect_describes_products_in_text_and_json()
    {
        using var folder = new TempFolder();
        string orbits = folder.Write("orbits", Sp3(1, 0, 15) + "junk\n");

        CommandRun text = CommandRun.Of("inspect", orbits);
        text.Output.Should().ContainAll("Format    SP3 d", "2 precise positions, every 900 s", "  frame   IGb14", "1 satellite: G01");
        text.Error.Should().Contain("line 13");
        JsonElement json = JsonSerializer.Deserialize<JsonElement>(CommandRun.Of("inspect", "--json", orbits).Output);
        json.GetProperty("observations").ValueKind.Should().Be(JsonValueKind.Null);
        JsonElement product = json.GetProperty("products")[0];
        product.GetProperty("kind").GetString().Should().Be("orbits");
        product.GetProperty("span").GetProperty("duration_s").GetDouble().Should().Be(900);
        CommandRun.Of("inspect", folder.Write("sbas", SbasText)).Output.Should().ContainAll("RTKLIB SBAS", "1 SBAS L1 message", "S23");
    }

    /// <summary>The counts in the manifest were made by another program.</summary>
    [FactNeeding(Needs.SharedData)]
    public void Real_files_give_all_their_records()
    {
        string folder = Path.Combine(Repository.SharedData, "files");
        int compared = 0;
        JsonElement manifest = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(folder, "manifest.json")));
        foreach (JsonElement entry in manifest.EnumerateArray())
        {
            string? key = $"{entry.GetProperty("kind")}" switch { "sp3" => "positions", "clk" => "AS", "met" => "records", _ => null };
            if (key is not null && entry.TryGetProperty("counted", out JsonElement counted))
            {
                ProductFile file = PreciseProducts.Load([Path.Combine(folder, $"{entry.GetProperty("file")}")]).Files.Single();
                file.RecordCount.Should().Be(counted.GetProperty(key).GetInt32(), file.Name);
                file.Diagnostics.Should().NotContain(each => each.Code != DiagnosticCode.UnusableMeasurements);
                compared++;
            }
        }

        compared.Should().BeGreaterThan(20);
    }

    [FactNeeding(Needs.SharedData)]
    public void A_centres_clock_file_agrees_with_its_sp3()
    {
        PreciseProducts coarse = PreciseProducts.Load([Path.Combine(Repository.SharedData, "files/sp3/esa15253.sp3.gz")]);
        PreciseProducts fine = PreciseProducts.Load([Path.Combine(Repository.SharedData, "files/clock/esa15253.clk.gz")]);

        coarse.Satellites.Should().HaveCount(48);
        foreach (SatelliteId satellite in coarse.Satellites)
        {
            SatelliteSeries<double> every5Minutes = fine.ClocksOf(satellite)!;
            SatelliteSeries<double> every15Minutes = coarse.ClocksOf(satellite)!;
            every15Minutes.Times.Select(time => every5Minutes.Values[Array.IndexOf(every5Minutes.Times, time)])
                .Should().Equal(every15Minutes.Values, (left, right) => Math.Abs(left - right) < 1e-12);
        }
    }

    /// <summary>CODE's absolute biases have the datum that is given to differences, so they must come back from their own.</summary>
    [FactNeeding(Needs.SharedData)]
    public void Real_absolute_biases_come_back_from_their_differences()
    {
        string path = Path.Combine(Repository.SharedData, "stations/kiru-2024-090/COD0MGXFIN_20240900000_01D_01D_OSB.BIA.gz");
        PreciseProducts real = PreciseProducts.Load([path]);
        var noon = real.Files.Single().First!.Value.AddSeconds(43_200);
        foreach ((string name, string first, string second) in new[] { ("G02", "1W", "2W"), ("E02", "1C", "5Q"), ("G03", "1W", "2W") })
        {
            var satellite = SatelliteId.Parse(name);
            static SignalId Signal(string code) => new(code[0] - '0', code[1]);
            double firstM = real.CodeBiasM(satellite, Signal(first), noon);
            double differenceNs = (firstM - real.CodeBiasM(satellite, Signal(second), noon)) / 0.299792458;

            Math.Abs(firstM).Should().BeGreaterThan(0.1);
            Load(Biases(Bias($"C{first}  C{second}", differenceNs, name))).CodeBiasM(satellite, Signal(first), At(1))
                .Should().BeApproximately(firstM, 0.001);
        }
    }
}
