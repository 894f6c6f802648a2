using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Products;
using static GnssDgps.Tests.Products.ProductText;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Products;

/// <summary>Biases, ocean loading, weather and the pole.</summary>
public class AuxiliaryProductTests
{
    private const double NanosecondM = 0.299792458;

    private static readonly SignalId L1C = new(1, 'C');

    [Fact]
    public void A_bias_holds_for_its_satellite_signal_and_span()
    {
        PreciseProducts products = Load(Biases(
            Bias("C1C", 99, who: "G01 ROOF00XYZ") + Bias("C1C", 10) + Bias("L1C", 0.5, unit: "cyc")
            + Bias("C1C", 12, span: "2021:064:00000 2021:065:00000") + Bias("C1C", -3, "G02", span: "2020:001:00000 0000:000:00000")));

        products.HasBiases.Should().BeTrue();
        products.CodeBiasM(G01, L1C, At(-0.002)).Should().BeApproximately(10 * NanosecondM, 1e-9, "a signal is sent before midnight");
        products.CodeBiasM(G01, L1C, At(1440)).Should().BeApproximately(12 * NanosecondM, 1e-9);
        products.CodeBiasM(G02, L1C, At(1e6)).Should().BeApproximately(-3 * NanosecondM, 1e-9);
        products.PhaseBiasM(G01, L1C, At(1)).Should().BeApproximately(0.190293673 / 2, 1e-9);
        products.CodeBiasM(G01, L1C, At(-10)).Should().Be(double.NaN);
        products.CodeBiasM(G01, L1C, At(2890)).Should().Be(double.NaN);
        products.CodeBiasM(G01, new SignalId(2, 'W'), At(1)).Should().Be(double.NaN);
        products.Diagnostics.Should().BeEmpty();
        Load(Sp3(1, 0)).HasBiases.Should().BeFalse();
    }

    /// <summary>With L1 and L2 as 77 to 60, the codes' biases are -3600/2329 and -5929/2329 of their difference.</summary>
    [Theory]
    [InlineData(1, 'W', -4 * 3600 / 2329.0)]
    [InlineData(2, 'W', -4 * 5929 / 2329.0)]
    [InlineData(1, 'C', (-4 * 3600 / 2329.0) + 1)]
    [InlineData(2, 'L', (-4 * 5929 / 2329.0) - 0.5)]
    public void Differences_are_referred_to_the_clocks_pair(int band, char attribute, double expectedNs)
    {
        string shared = Bias("C2W  C2L", 0.5) + Bias("C1C  C1W", 1);
        foreach (string link in new[] { Bias("C1W  C2W", 4), Bias("C1C  C2W", 5) })
        {
            Load(Biases(shared + link)).CodeBiasM(G01, new SignalId(band, attribute), At(1))
                .Should().BeApproximately(expectedNs * NanosecondM, 1e-9);
        }
    }

    [Fact]
    public void A_file_may_name_another_pair()
    {
        string difference = Bias("C1C  C2L", 4);

        Load(Biases(difference)).CodeBiasM(G01, L1C, At(1)).Should().Be(double.NaN);
        Load(Biases(difference, " SATELLITE_CLOCK_REFERENCE_OBSERVABLES   G  C1C  C2L")).CodeBiasM(G01, L1C, At(1))
            .Should().BeApproximately(-4 * 3600 / 2329.0 * NanosecondM, 1e-9);
    }

    [Fact]
    public void Damaged_and_cut_biases_are_left_out()
    {
        string text = Biases(Bias("C1W", 1) + Bias("C1C", 1, unit: "m") + Bias("C1C", 1e5) + Bias("C1C", 12.5));
        PreciseProducts products = Load(text[..text.IndexOf("2.5000", StringComparison.Ordinal)]);

        products.CodeBiasM(G01, L1C, At(1)).Should().Be(double.NaN);
        products.Diagnostics.Outline().Should().Be("DamagedRecord line 7 x2; TruncatedFile line 9 x1");
    }

    [Fact]
    public void A_loading_site_is_found_by_place_or_else_by_name()
    {
        PreciseProducts products = Load("$$ Ocean loading displacement\n$$ END HEADER\n"
            + Site("PEAK", "lon/lat:  290.0000  -20.0000 5000.0") + Site("roof") + "$$ END TABLE\nErrors:\nWarnings:\n");
        Ecef near = new Geodetic(-20.085, -70, 5000).ToEcef();
        Ecef far = new Geodetic(-20.1, -70, 0).ToEcef();

        OceanLoadingSite site = products.OceanLoadingOf("ROOF", near)!;
        site.Name.Should().Be("PEAK");
        (site.AmplitudesM[0, 0], site.AmplitudesM[2, 10]).Should().Be((0.01001, 0.03011));
        (site.PhasesDeg[0, 1], site.PhasesDeg[2, 10]).Should().Be((-40.2, -61.1));
        products.OceanLoadingOf("ROOF00XYZ", far)!.Name.Should().Be("roof");
        products.OceanLoadingOf("PEAK", far).Should().BeNull("the same name 11 km away is another site");
        products.Diagnostics.Should().BeEmpty();
    }

    [Fact]
    public void A_damaged_site_costs_only_itself()
    {
        string shortOfARow = Site("LESS")[..^79];
        string text = Site("GOOD") + Site("JUNK").Replace(".02003", ".0x003", StringComparison.Ordinal) + shortOfARow + Site("LAST");
        PreciseProducts products = Load(text);

        products.Files.Single().Stations.Should().Equal("GOOD", "LAST");
        products.Diagnostics.Outline().Should().Be("DamagedRecord line 12 x2");
    }

    [Fact]
    public void Weather_is_interpolated_over_what_is_absent_or_impossible()
    {
        PreciseProducts products = Load(
            WeatherHeader() + Reading(0, 50, 1000, 10) + Reading(10, -999.9, 1004, 200) + Reading(20, 104, 1002, 14));

        products.WeatherAt(At(5)).Should().Be(new Weather(1002, 11, 62.5, 123.5));
        products.WeatherAt(At(79)).Should().Be(new Weather(1002, 14, 100, 123.5));
        products.WeatherAt(At(81)).Should().BeNull();
        products.Diagnostics.Single().ToString().Should().Be("a, line 7: Left out what is not usable: impossible temperature (1).");
    }

    [Fact]
    public void Weather_of_version_2_may_go_on_to_a_second_line()
    {
        string header = WeatherHeader("2.11", "     9    ZW    ZD    ZT    WD    WS    RI    HI    TD    PR");
        string record = " 21  3  4  0  0  0" + string.Concat(Enumerable.Repeat("    1.0", 7)) + "   -5.5\n      987.6\n";

        Load(header + record).WeatherAt(At(0)).Should().Be(new Weather(987.6, -5.5, double.NaN, 123.5));
    }

    [Fact]
    public void A_marker_keeps_its_accents_and_a_label_may_have_text_after_it()
    {
        string header = WeatherHeader(marker: "Zürich").Replace("OF OBSERV", "OF OBSERV  checked", StringComparison.Ordinal);

        Load(header + Reading(0, 50, 1000, 10)).Files.Single().Stations.Should().Equal("Zürich");
    }

    [Fact]
    public void Weather_of_two_stations_is_pointed_out() =>
        Load(WeatherHeader() + Reading(0, 50, 1000, 10), WeatherHeader(marker: "HILL") + Reading(0, 50, 900, 10))
            .Diagnostics.Single().Code.Should().Be(DiagnosticCode.DifferentStations);

    [Fact]
    public void The_pole_is_interpolated_and_held_for_a_week()
    {
        PreciseProducts products = Load(Poles() + "59278.50  5x000  382000 -1700200   100\n");

        products.PoleAt(At(0))!.Value.XArcsec.Should().BeApproximately(0.051, 1e-12);
        products.PoleAt(At(7 * 1440))!.Value.YArcsec.Should().BeApproximately(0.381, 1e-12);
        products.PoleAt(At(8 * 1440)).Should().BeNull();
        products.Diagnostics.Outline().Should().Be("DamagedRecord line 7 x1");
    }
}
