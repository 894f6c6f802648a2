using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Products;
using static GnssDgps.Tests.Products.ProductText;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Products;

public class OrbitAndClockTests
{
    [Fact]
    public void Sp3_gives_metres_seconds_and_its_header()
    {
        string velocity = "EP    55   55   55     222\nVG01  20298.880364 -18462.044804   1381.387685     -4.534317\nEV    22   22   22\n";
        PreciseProducts products = Load(Sp3Header() + Epoch(0) + Position() + velocity + Position("  2") + Epoch(15) + Position() + "EOF");

        products.PositionsOf(G01)!.Values.Should().Equal(new Ecef(15e6, -12_000_250, 18_000_125), new Ecef(15e6, -12_000_250, 18_000_125));
        products.ClocksOf(G02)!.Values.Single().Should().BeApproximately(1e-4, 1e-18);
        products.PositionsOf(G01)!.StepsS.Should().Equal(900, 900);
        products.Satellites.Should().Equal(G01, G02);
        (products.OrbitAccuracyM(G01), products.OrbitAccuracyM(G02)).Should().Be((0.032, double.NaN));
        ProductFile file = products.Files.Single();
        (file.Version, file.Agency, file.Frame, file.AntennaModel).Should().Be(("d", "TEST", "IGb14", "IGS14_2148"));
        (file.First, file.Last, file.IsPredicted, file.IsAntennaPhaseCentre).Should().Be((At(0), At(15), false, false));
        products.Diagnostics.Should().BeEmpty("a wrong count of epochs is common in files that were cut on purpose");
    }

    [Theory]
    [InlineData("GAL", 0)]
    [InlineData("ccc", 0)]
    [InlineData("BDT", 14)]
    [InlineData("UTC", 18)]
    [InlineData("GLO", 18)]
    [InlineData("TAI", -19)]
    public void Epochs_become_gps_time(string system, int addedS)
    {
        Load(Sp3Header(system) + Epoch(0) + Position() + "EOF\n").PositionsOf(G01)!.Times.Should().Equal(At(0).AddSeconds(addedS));
        Load(ClockHeader(timeSystem: system) + Clock(0, 1e-4)).ClocksOf(G01)!.Times.Should().Equal(At(0).AddSeconds(addedS));
    }

    [Fact]
    public void Absent_values_are_left_out_and_flags_part_the_pieces()
    {
        string absent = $"PG01{"0.000000",14}{"0.000000",14}{"0.000000",14}{"999999.999999",14}{"",14}    M\n";
        PreciseProducts products = Load(Sp3Header() + Epoch(0) + Position() + Epoch(15) + absent + Epoch(30) + Position(clockUs: 0)
            + Epoch(45) + Position() + Epoch(60) + Position(flags: "E") + "EOF\n");

        Minutes(products.PositionsOf(G01)!.Times).Should().Equal(0, 30, 45, 60);
        products.PositionsOf(G01)!.Pieces.Should().Equal(0, 1, 1, 1);
        Minutes(products.ClocksOf(G01)!.Times).Should().Equal(0, 45, 60);
        products.ClocksOf(G01)!.Pieces.Should().Equal(0, 0, 1);
        products.Diagnostics.Should().BeEmpty();
    }

    [Theory]
    [InlineData("15000.000000", "15000.0x0000")]
    [InlineData("15000.000000", "15000.00000")]
    [InlineData("15000.000000", "15000.0000000")]
    [InlineData("15000.000000", "95000.000000")]
    [InlineData("PG01", "PX01")]
    [InlineData("PG01", "?G01")]
    public void A_damaged_position_is_left_out_with_its_line(string sound, string damaged)
    {
        string record = Position().Replace(sound, damaged, StringComparison.Ordinal);
        PreciseProducts products = Load(Sp3Header() + Epoch(0) + Position() + Epoch(15) + record + Epoch(30) + Position() + "EOF\n");

        Minutes(products.PositionsOf(G01)!.Times).Should().Equal(0, 30);
        products.Diagnostics.Outline().Should().Be("DamagedRecord line 11 x1");
    }

    [Theory]
    [InlineData("*  2021 13 04 00 15 00.00000000\n", "0 30", "DamagedRecord line 10 x1")]
    [InlineData("", "30", "RepeatedEpochs line 10 x2")]
    public void Records_never_take_the_time_of_another_epoch(string epochLine, string kept, string diagnostics)
    {
        PreciseProducts products = Load(
            Sp3Header() + Epoch(0) + Position() + epochLine + Position(xKm: 16_000, clockUs: 101) + Epoch(30) + Position() + "EOF\n");

        string.Join(' ', Minutes(products.PositionsOf(G01)!.Times)).Should().Be(kept);
        products.Diagnostics.Outline().Should().Be(diagnostics);
    }

    [Fact]
    public void A_file_cut_anywhere_gives_no_wrong_value()
    {
        foreach (string text in new[] { Sp3(123.456789, 0, 15)[..^"EOF\n".Length], Clocks(1.23456789e-4, 0, 15) })
        {
            for (int cut = 2; cut < 55; cut++)
            {
                PreciseProducts products = Load(text[..^cut]);

                products.ClocksOf(G01)!.Values.Should().ContainSingle().Which.Should().BeApproximately(1.23456789e-4, 1e-18);
                products.Diagnostics.Select(each => each.Code).Should().Equal(DiagnosticCode.TruncatedFile);
            }
        }
    }

    [Theory]
    [InlineData("2.00", "AS G01 ", "AR ROOF")]
    [InlineData("3.00", "AS G01 ", "AR ROOF")]
    [InlineData("3.04", "AS G01      ", "AR ROOF00XYZ")]
    public void Clock_files_give_the_satellites_alone(string version, string satellite, string receiver)
    {
        const string Rates = "-1.000000000000E-12  2.000000000000E-14\n";
        PreciseProducts products = Load(ClockHeader(version) + Clock(0, 3e-7, receiver, count: 4) + Rates + Clock(0, -2.5e-4, satellite)
            + Clock(0.5, -2.6e-4, satellite, count: 4) + Rates + Clock(1, 0, satellite) + Clock(1.5, 0.999999999999, satellite));

        products.ClocksOf(G01)!.Values.Should().Equal(-2.5e-4, -2.6e-4);
        products.ClocksOf(G01)!.StepsS.Should().Equal(30, 30);
        ProductFile file = products.Files.Single();
        (file.Version, file.Agency, file.Frame, file.AntennaModel).Should().Be((version, "TST", "IGb14", "IGS14_2148"));
        products.Diagnostics.Should().BeEmpty();
    }

    [Fact]
    public void Damaged_clocks_are_counted_from_their_first_line()
    {
        PreciseProducts products = Load(Clocks(1e-4, 0) + Clock(1, 5) + Clock(2, 1e-4, "AS X01 ") + "lost\n" + Clock(3, 1e-4));

        Minutes(products.ClocksOf(G01)!.Times).Should().Equal(0, 3);
        products.Diagnostics.Outline().Should().Be("DamagedRecord line 8 x3");
    }

    [Fact]
    public void Days_join_in_any_order_and_the_later_has_the_midnight()
    {
        string earlier = Sp3(1, -30, -15, 0);
        string later = Sp3(2, 0, 15);
        foreach (PreciseProducts products in new[] { Load(earlier, later), Load(later, earlier), Load(later + earlier) })
        {
            SatelliteSeries<double> clocks = products.ClocksOf(G01)!;
            Minutes(clocks.Times).Should().Equal(-30, -15, 0, 15);
            clocks.Values.Should().Equal(1e-6, 1e-6, 2e-6, 2e-6);
            clocks.Pieces.Should().Equal(0, 0, 1, 1);
            products.Diagnostics.Should().BeEmpty();
        }
    }

    [Fact]
    public void Sp3_clocks_serve_only_where_no_clock_file_covers_the_time()
    {
        SatelliteSeries<double> clocks = Load(Sp3(1, 0, 15, 30, 45, 60), Clocks(2e-6, 10, 15, 20, 40, 45, 50)).ClocksOf(G01)!;

        Minutes(clocks.Times).Should().Equal(0, 10, 15, 20, 30, 40, 45, 50, 60);
        clocks.Values.Should().Equal(1e-6, 2e-6, 2e-6, 2e-6, 1e-6, 2e-6, 2e-6, 2e-6, 1e-6);
        clocks.Pieces.Should().Equal(0, 1, 1, 1, 2, 3, 3, 3, 4);
        clocks.StepsS.Should().Equal(900, 300, 300, 300, 900, 300, 300, 300, 900);
    }

    [Fact]
    public void A_system_takes_all_its_clocks_from_one_file()
    {
        string orbits = Sp3Header() + Epoch(0) + Position() + Position("G02") + Position("E11") + "EOF\n";
        PreciseProducts products = Load(orbits, Clocks(2e-6, 0, 5));

        products.ClocksOf(G02).Should().BeNull("its clock in the SP3 file may have another reference");
        products.ClocksOf(SatelliteId.Parse("E11")).Should().NotBeNull();
    }

    [Fact]
    public void Two_centres_for_one_day_are_not_interleaved()
    {
        PreciseProducts products = Load(Sp3(1, 0, 15, 30), Sp3(2, 0, 10, 20, 30));

        products.ClocksOf(G01)!.Values.Should().Equal(2e-6, 2e-6, 2e-6, 2e-6);
        products.Diagnostics.Single().ToString().Should().StartWith("a: This file covers some of the same time and systems as b,");
    }

    [Fact]
    public void Predictions_give_way_to_measurements()
    {
        string Predicted(double minutes) => Epoch(minutes) + Position(clockUs: 3, flags: " P   P");
        PreciseProducts products = Load(
            Sp3Header() + Epoch(15) + Position(clockUs: 2) + Predicted(30) + Predicted(45) + "EOF\n", Sp3(1, 0, 15, 30));

        products.ClocksOf(G01)!.Values.Should().Equal(1e-6, 2e-6, 1e-6, 3e-6);
        products.Files.Select(file => file.PredictedFrom).Should().Equal(null, At(30));
    }

    [Theory]
    [InlineData("NGA", "nga21474.apc", true)]
    [InlineData("NGA", "nga21474.eph", false)]
    [InlineData("TEST", "apcor.sp3", false)]
    public void Positions_of_the_phase_centre_are_known_by_the_name(string agency, string name, bool expected) =>
        PreciseProducts.Load([Source(Sp3Header(agency: agency) + Epoch(0) + Position(), name)])
            .Files.Single().IsAntennaPhaseCentre.Should().Be(expected);
}
