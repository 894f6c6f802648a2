using GnssDgps.Antennas;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Products;
using GnssDgps.Rtcm;
using GnssDgps.Tests.Input.Unpacking;
using GnssDgps.Tests.Photos;
using GnssDgps.Tests.Products;
using GnssDgps.Tests.Receivers;
using GnssDgps.Tests.Receivers.Android;
using GnssDgps.Tests.Receivers.NovAtel;
using GnssDgps.Tests.Receivers.Rtcm3;
using GnssDgps.Tests.Receivers.SkyTraq;
using GnssDgps.Timing;
using static GnssDgps.Tests.Hardening.Originals;
using static GnssDgps.Tests.Hardening.Outcomes;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Hardening;

/// <summary>Damaged files of every format go through the readers, the solvers and the writers.</summary>
public sealed class FuzzTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("RINEX 2", false)]
    [InlineData("RINEX 3", false)]
    [InlineData("RINEX 4", true)]
    [InlineData("Hatanaka", true)]
    [InlineData("navigation 2", false)]
    [InlineData("navigation 3", false)]
    [InlineData("navigation 4", false)]
    public void Text_files(string format, bool isBase)
    {
        string text = format switch
        {
            "RINEX 2" => Rinex2(Rover),
            "RINEX 3" => RoverText,
            "RINEX 4" => "     4.01" + BaseText[9..],
            "Hatanaka" => Hatanaka(),
            "navigation 2" => Navigation2(),
            "navigation 3" => NavigationText,
            _ => Navigation4(),
        };
        Fuzz(15, mutator => Use(mutator, mutator.Text(text), isBase));
    }

    /// <summary>This seed freezes second-band codes thousands of kilometres off, which makes the smoother's equations singular if they get there.</summary>
    [Fact]
    public void Frozen_codes_leave_the_track_where_it_is()
    {
        DgpsResult result = DgpsProcessor.Configure().WithStaticRover().Process(Base, GnssReader.ReadObservations(Source(new Mutator(253).Text(RoverText))), Ephemerides);

        RequireFinite(result);
        var sound = Sound(DgpsProcessor.Configure()).Epochs.ToDictionary(epoch => epoch.TimeTag, epoch => epoch.Position!.Value);
        result.Epochs.Should().HaveCount(9).And.OnlyContain(epoch => epoch.Quality == SolutionQuality.Smoothed && (epoch.Position!.Value - sound[epoch.TimeTag]).Length < 10);
    }

    /// <summary>In files of a few lines, each edit is likely to hit the structure.</summary>
    [Fact]
    public void Tiny_files()
    {
        string[] files = [Header2() + Epochs2(0, 1, 2), Header3() + Epochs3(0, 1, 2), NavigationHeader() + Kepler() + Glonass(), NavigationHeader(version: "4.00") + "> EPH G07 LNAV\n" + Kepler(), HatanakaTests.Compact];
        byte[][] frames = BinaryOriginals.Ubx()[^14..];
        Fuzz(3000, mutator =>
        {
            byte[] bytes = mutator.Below(4) switch { 0 => mutator.Frames(frames, ResealUbx), 1 => mutator.Text(mutator.Pick(files)), _ => mutator.Bytes(Bytes(mutator.Pick(files))) };
            return GnssReader.Read(Source(bytes)).Format.Length > 0;
        });
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("compress")]
    [InlineData("bzip2")]
    [InlineData("zip")]
    [InlineData("tar")]
    public void Packed_files(string format)
    {
        byte[] plain = Bytes(Rinex2(Rover)), packed = format switch
        {
            "gzip" => Packing.Gzip(plain),
            "compress" => BinaryOriginals.Compress(plain),
            "bzip2" => Packing.Bzip2(plain),
            "zip" => Packing.Zip(("a.obs", plain), ("b.txt", [65])),
            _ => Packing.Tar(("a.obs.gz", Packing.Gzip(plain)), ("b.txt", [65])),
        };
        Fuzz(10, mutator => Use(mutator, mutator.Below(2) == 0 ? mutator.Bytes(packed) : mutator.Fields(packed), isBase: false));
    }

    [Fact]
    public void Ubx_logs()
    {
        byte[][] frames = BinaryOriginals.Ubx();
        Fuzz(25, mutator => Use(mutator, mutator.Frames(frames, ResealUbx), isBase: false));
    }

    [Fact]
    public void NovAtel_logs()
    {
        GpsTime start = Rover.Epochs[0].Time;
        HeardSubframe[] heard = [.. HeardSubframe.In([.. BinaryOriginals.Ubx().SelectMany(frame => frame)]).DistinctBy(Kind)];
        int[] otherIds = [42, 140, 287, 723, 792, 1122, 1124, 1126, 1309, 1331, 1336];
        byte[][] frames =
        [
            .. Rover.Epochs.Select(NovAtelFrames.Range),
            .. Ephemerides.Ephemerides.OfType<KeplerEphemeris>().DistinctBy(each => each.Satellite.System)
                .Select(each => NovAtelFrames.Decoded(each with { AccuracyM = 2 }, start)),
            .. heard.Where(each => each.System != GnssSystem.Glonass).Select(each => NovAtelFrames.Raw(each, start)),
            NovAtelFrames.IonUtc(start),
            NovAtelFrames.Mark(231, start.AddSeconds(2), 1e-7),
            .. otherIds.Select(id => NovAtelFrames.Frame(id, start, NovAtelBody(id, start.Week))),
        ];
        FuzzLog(frames, NovAtelFrames.Reseal);
    }

    [Fact]
    public void SkyTraq_logs()
    {
        byte[][] frames =
        [
            SkyTraqFrames.Time(1, Rover.Epochs[0].Time.AddSeconds(-1)),
            SkyTraqFrames.Venus(1, SkyTraqFrames.VenusSignal(5), SkyTraqFrames.VenusSignal(65)),
            SkyTraqFrames.Frame([0x90, 1, 1, 1, .. new byte[39]]),
            SkyTraqFrames.Frame([0xDF, 1, 3, 8, .. new byte[77]]),
            .. Rover.Epochs.Select(SkyTraqFrames.Extended),
            .. HeardSubframe.In([.. BinaryOriginals.Ubx().SelectMany(frame => frame)]).DistinctBy(Kind).Select(SkyTraqFrames.Subframe),
        ];
        FuzzLog(frames, SkyTraqFrames.Reseal);
    }

    [Fact]
    public void Rtcm3_logs()
    {
        byte[][] frames = BinaryOriginals.Rtcm3();
        Fuzz(25, mutator => Use(mutator, mutator.Frames(frames, (frame, change) => Frames.RtcmFrame([.. change(frame[3..^3]).Select(each => (8, (long)each))])), isBase: true));
    }

    [Fact]
    public void Android_logs()
    {
        string log = RawLine.LogOf(Rover);
        Fuzz(25, mutator => Use(mutator, mutator.Text(log), isBase: false));
    }

    /// <summary>A stream must not throw at all.</summary>
    [Fact]
    public void Tiny_android_logs()
    {
        var line = new RawLine();
        string log = $"{RawLine.Header}{line}{line with { Constellation = 3, Svid = 98 }}Fix,gps,1\n{line.After(1)}";
        Fuzz(1500, mutator =>
        {
            byte[] bytes = mutator.Below(3) == 0 ? mutator.Bytes(Bytes(log)) : mutator.Text(log);
            var decoder = new GnssDecoder("phone");
            decoder.Invoking(each => each.Decode(bytes).Epochs.Concat(each.Flush().Epochs)).Should().NotThrow();
            return GnssReader.Read(Source(bytes)).Format.Length > 0;
        });
    }

    [Fact]
    public void Rtcm2_logs()
    {
        byte[] data = BinaryOriginals.Rtcm2Data();
        Fuzz(15, mutator =>
        {
            byte[] log = mutator.Below(4) == 0 ? mutator.Bytes(BinaryOriginals.SealRtcm2(data)) : BinaryOriginals.SealRtcm2(mutator.Fields(mutator.Fields(data)));
            var corrections = Rtcm2Reader.Read(Source(log), Rover, Ephemerides);
            return InAllModes(mutator, options => options.Process(corrections, Rover, Ephemerides));
        });
    }

    [Fact]
    public void Mark_files() => Fuzz(10, mutator => InAllModes(mutator, Sound, marks: MarkFile.Read(Save("a.MRK", mutator.Text(Marks)))));

    [Fact]
    public void Photo_folders() => Fuzz(8, mutator =>
    {
        foreach ((int index, DateTime time) in Rover.Events.Select(shot => shot.Time!.Value.ToCalendar()).Index())
        {
            byte[] image = index == 0 ? Fixtures.Tiff(time, "5") : Fixtures.Jpeg(time, "25");
            Save($"{index}.jpg", mutator.Below(3) switch { 0 => mutator.Bytes(image), 1 => mutator.Fields(image), _ => Fixtures.Jpeg(mutator.Pick([DateTime.MinValue, DateTime.MaxValue, time]), "999") });
        }

        return InAllModes(mutator, Sound, photos: PhotoFolder.Read(folder.Path));
    });

    [Fact]
    public void Geoid_grids() => Fuzz(15, mutator =>
    {
        byte[] grid = Gtx.Bytes(34, 134, 1, 2, 2, 36, 37, 38, 39);
        return InAllModes(mutator, Sound, GeoidGrid.Load(Save("a.gtx", mutator.Below(4) == 0 ? mutator.Bytes(grid) : mutator.Fields(grid, bigEndian: true))));
    });

    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(5, 2, true)]
    [InlineData(8, 3, false)]
    public void GeoTiff_grids(int compression, int predictor, bool isBig)
    {
        var image = new GeoTiff { Rows = 5, Columns = 4, Step = 1, Tile = isBig ? 16 : 0, StripRows = 2, NoData = "-32768" };
        image = image with { Compression = compression, Predictor = predictor, IsBig = isBig, IsBigEndian = isBig };
        byte[] file = image.Bytes(image with { Step = 0.5, Items = "" });
        Fuzz(1500, mutator =>
        {
            byte[] bytes = mutator.Below(3) == 0 ? mutator.Bytes(file) : mutator.Fields(file, bigEndian: isBig);
            var grid = GeoidGrid.Load(new MemoryStream(bytes), "a.tif");
            double?[] values = [.. Enumerable.Range(0, 8).Select(step => grid.UndulationM(36.9 - (step * 0.5), 132.1 + (step * 0.4)))];
            Assert.True(Array.TrueForAll(values, value => value is null or (> -201 and < 201)));
            return Array.TrueForAll(values, value => value is not null);
        });
    }

    [Fact]
    public void Typed_positions() => Fuzz(1000, mutator =>
    {
        string text = mutator.Pick(["N53 16 57.7, W8 58 55.7, 88.2 m", "53d16'57.7\"N 8d58'55.7\"W 88", "(53,28; -8,98; 88,2)"]);
        string typed = System.Text.Encoding.Latin1.GetString(mutator.Below(2) == 0 ? mutator.Text(text) : mutator.Bytes(Bytes(text)));
        Exception? fault = Record.Exception(
            () => Assert.InRange(GnssDgps.Cli.TypedValues.LatitudeLongitudeHeight("--base-llh", typed).Length, 6.3e6, 6.4e6));
        Assert.True(fault is null or GnssDgps.Cli.UsageException, $"Wrongly handled text: {typed}: {fault}");
        return fault is null;
    });

    [Fact]
    public void Antenna_calibrations() => Fuzz(10, mutator =>
    {
        var calibrations = AntennaCalibrations.Load(Save("a.atx", mutator.Text(Calibrations)));
        return InAllModes(mutator, options => Sound(options.WithAntennaCalibrations(calibrations)));
    });

    [Theory]
    [MemberData(nameof(ProductFileTests.Kinds), MemberType = typeof(ProductFileTests))]
    public void Precise_products(ProductKind kind) => Fuzz(400, mutator =>
    {
        string text = ProductFileTests.Texts[kind];
        byte[] bytes = mutator.Below(3) == 0 ? mutator.Bytes(Bytes(text)) : mutator.Text(text);
        if (mutator.Below(10) == 0)
        {
            Command(["inspect", Save("product", bytes), .. mutator.Below(2) == 0 ? ["--json"] : Array.Empty<string>()]);
        }

        string others = ProductText.Sp3(2, -15, 0) + ProductText.Clocks(1e-4, 10, 20);
        PreciseProducts products = PreciseProducts.Load([Source(bytes), Source(others)]);
        foreach (SatelliteId satellite in products.Satellites)
        {
            RequireSound(products.PositionsOf(satellite), position => position.Length is > 1e7 and < 1e8);
            RequireSound(products.ClocksOf(satellite), offsetS => Math.Abs(offsetS) < 1);
        }

        var time = ProductText.At(5);
        Assert.False(Math.Abs(products.CodeBiasM(ProductText.G01, new SignalId(2, 'W'), time)) > 1e5);
        Assert.False(products.WeatherAt(time)?.PressureHpa is < 300 or > 1100);
        Assert.True(products.PoleAt(time) is not { } pole || Math.Abs(pole.XArcsec) <= 1);
        OceanLoadingSite? site = products.OceanLoadingOf("HILL", new Geodetic(50, 10, 0).ToEcef());
        Assert.True(site is null || site.AmplitudesM.Cast<double>().All(amplitudeM => amplitudeM is >= 0 and < 1));
        return products.Diagnostics.Count == 0;
    });

    [Fact]
    public void Sbas_text_and_geo_navigation()
    {
        string geo = NavigationHeader(version: "2.11", type: 'H') + ProductText.Geo("23 21  3  4  0  1  4.0");
        string bare = "53FC" + new string('0', 54);
        byte[] frame = Convert.FromHexString(bare + "000000");
        string[] texts =
            [geo, ProductFileTests.SbasText + $"2147 345602 123 63 : 9A{bare[2..]}\n", $"123 21 03 04 00 00 01 63 {Sealed(frame)}\n"];
        foreach (string text in texts)
        {
            Fuzz(300, mutator =>
            {
                byte[] bytes = mutator.Below(3) == 0 ? mutator.Bytes(Bytes(text)) : mutator.Text(text);
                bool isDescribed = GnssReader.Read(Source(bytes)).Products.Count == 1;
                return isDescribed && (text == geo || SbasMessages.Load(Source(bytes)).Count > 0);
            });
        }
    }

    [Fact]
    public void Typed_values()
    {
        string[] files = ["--base", folder.Write("base", BaseText), "--rover", folder.Write("rover", RoverText), "--nav", folder.Write("nav", NavigationText), "--antex", folder.Write("atx", Calibrations)];
        string[] options =
        [
            "--base-llh=34.9,134.6,120", "--base-ecef=-3677100,3728700,3628900", "--truth-llh=34.9,134.6,120", "--truth-ecef=-3677100,3728700,3628900", "--base-antenna-height=1.5",
            "--rover-antenna-height=2", "--elevation-mask=15", "--snr-mask=30", "--max-age=30", "--max-epochs=5", "--threads=1", "--camera-delay=0.1", "--date=2024-03-13", "--systems=GRE",
            "--start=2024-03-13T02:10:01", "--end=2024-03-13T11:10:00.5+09:00", "--weighting=equal", "--base-antenna=SIMULATED NONE,1", "--preset=classic",
        ];
        Fuzz(60, mutator =>
        {
            string[] option = mutator.Pick(options).Split('=');
            string value = mutator.Below(2) == 0 ? System.Text.Encoding.Latin1.GetString(mutator.Text(option[1])) : mutator.OneNumber(option[1]);
            return Command(["process", .. files, option[0], value, "--static", "--mode", mutator.Pick(["code", "smoothed", "fixed"]), "-o", folder.File("a.html")]);
        });
    }

    private static byte[] ResealUbx(byte[] frame, Func<byte[], byte[]> change) => Frames.UbxFrame(frame[2], frame[3], change(frame[6..^2]));

    /// <summary>The system, and the bits that number a subframe, page or string in it.</summary>
    private static (GnssSystem System, int Part) Kind(HeardSubframe heard) => (heard.System, heard.System switch
    {
        GnssSystem.Galileo or GnssSystem.Glonass => heard.Field(0, 6),
        GnssSystem.BeiDou => heard.Field(15, 3),
        _ => heard.Field(43, 3),
    });

    /// <summary>A body of the right length, with just enough in it to get past the first checks.</summary>
    private static byte[] NovAtelBody(int id, int week) => id switch
    {
        140 => NovAtelFrames.Fields(1, NovAtelFrames.Tracking, 0, 0x0A00_0000, 1000, 0x0500, 0),
        723 => NovAtelFrames.Fields((ushort)40, (ushort)7, (ushort)0, (ushort)week, new byte[20], 25e6, new byte[108]),
        792 => NovAtelFrames.Fields((ushort)40, (ushort)7, 0, 0, 0, 1, new byte[12]),
        1122 => NovAtelFrames.Fields(1, 1, 1, new byte[16], 5440.0, new byte[184]),
        1124 or 1126 => NovAtelFrames.Fields(1, 0, 0, 1, 4, new byte[id == 1124 ? 24 : 12]),
        287 => NovAtelFrames.Fields(0, 123, 0, 0x53, new byte[32]),
        _ => NovAtelFrames.Fields(id is 1331 or 1336 ? 193 : 1, new byte[224]),
    };

    /// <summary>An SBAS frame in hexadecimal, with the CRC-24Q of its first 226 bits put after them.</summary>
    private static string Sealed(byte[] frame)
    {
        const int DataBits = 226;
        const int CrcBits = 24;
        int crc = 0;
        for (int bit = 0; bit < DataBits; bit++)
        {
            crc = (crc << 1) ^ (((frame[bit / 8] >> (7 - (bit % 8))) & 1) << CrcBits);
            crc ^= (crc >> CrcBits) * 0x1864CFB;
        }

        for (int bit = DataBits; bit < DataBits + CrcBits; bit++)
        {
            frame[bit / 8] |= (byte)(((crc >> (DataBits + CrcBits - 1 - bit)) & 1) << (7 - (bit % 8)));
        }

        return Convert.ToHexString(frame);
    }

    private static void RequireSound<T>(SatelliteSeries<T>? series, Predicate<T> isPossible)
    {
        if (series is not null)
        {
            Assert.True(series.Times.Zip(series.Times.Skip(1)).All(pair => pair.First < pair.Second));
            Assert.True(Array.TrueForAll(series.Values, isPossible));
        }
    }

    private static DgpsResult Sound(DgpsOptions options) => options.Process(Base, Rover, Ephemerides);

    /// <summary>A few damaged logs go through all modes, and many through the readers. A stream must not throw at all.</summary>
    private void FuzzLog(byte[][] frames, Func<byte[], Func<byte[], byte[]>, byte[]> reseal)
    {
        Fuzz(10, mutator => Use(mutator, mutator.Frames(frames, reseal), isBase: false));
        Fuzz(1500, mutator =>
        {
            byte[] bytes = mutator.Frames(frames, reseal);
            new GnssDecoder("port").Invoking(each => each.Decode(bytes).Epochs.Concat(each.Flush().Epochs)).Should().NotThrow();
            return GnssReader.Read(Source(bytes)).Format.Length > 0;
        });
    }

    private string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(folder.File(name), bytes);
        return folder.File(name);
    }

    /// <summary>Inspects and converts a file, and processes it in place of its original.</summary>
    private bool Use(Mutator mutator, byte[] bytes, bool isBase)
    {
        string path = Save("input", bytes);
        GnssFile file = GnssReader.Read(path);
        Command(["inspect", path, .. mutator.Below(2) == 0 ? ["--json"] : Array.Empty<string>()]);
        if (file.Observations is { } recording)
        {
            Written(stream => RinexWriter.Write(recording, stream));
        }

        if (file.Navigation is { } ephemerides)
        {
            Written(stream => RinexWriter.Write(ephemerides, stream));
        }

        // A navigation file replaces the sound ephemerides of its systems; those of a log come before them.
        var navigation = new NavigationData("sound", Ephemerides.Ephemerides.Where(each => file.Observations is not null || !(file.Navigation?.Count(each.Satellite.System) > 0)));
        navigation = NavigationData.Merge(file.Navigation ?? navigation, navigation);
        return InAllModes(mutator, options => options.Process((isBase ? file.Observations : null) ?? Base, (isBase ? null : file.Observations) ?? Rover, navigation));
    }
}
