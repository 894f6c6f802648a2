using GnssDgps.Cli;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Cli;

public class TypedValueTests
{
    [Theory]
    [InlineData("53.2825,-8.9825,88.2")]
    [InlineData("53.2825, −8.9825, 88.2 m")]
    [InlineData("(53.2825,\u00A0–8.9825,\u00A088.2m)")]
    [InlineData("53.2825° N, 8.9825° W, 88.2 m")]
    [InlineData("53.2825n 8.9825w 88.2")]
    [InlineData("53.2825, 8.9825 W, 88.2")]
    [InlineData("8.9825W 53.2825N 88.2")]
    [InlineData("53°16'57\"N 8°58'57\"W 88.2")]
    [InlineData("53°16'57N 8°58'57W 88.2")]
    [InlineData("N 53° 16′ 57″ W 8° 58′ 57″ 88.2")]
    [InlineData("53º16’57” -8º58´57´´ 88.2")]
    [InlineData("53 deg 16' 57.00\" N, 8 deg 58' 57.00\" W, 88.2 m")]
    [InlineData("53d16'57\"N\t8d58'57\"W\t88.2")]
    [InlineData("N53 16 57, W8 58 57, 88.2")]
    [InlineData("53 16 57 N 8 58 57 W 88.2")]
    [InlineData("53 16 57, -8 58 57, 88.2")]
    [InlineData("53:16:57 -8:58:57 88.2")]
    [InlineData("N53°16.95' E351°1.05' 88.2")]
    [InlineData("53,2825; -8,9825; 88,2")]
    [InlineData("53.2825, -8.9825, 289.37008 ft")]
    [InlineData("Static position 53.28250000, -8.98250000, 88.200 m above the ellipsoid (fixed, 120 epochs)")]
    public void One_place_in_many_spellings(string text) =>
        (TypedValues.LatitudeLongitudeHeight("--base-llh", text) - new Geodetic(53.2825, -8.9825, 88.2).ToEcef()).Length
            .Should().BeLessThan(1e-5);

    [Fact]
    public void A_minus_before_zero_degrees_counts() =>
        TypedPosition.Geographic("--base-llh", "-0 30 0, W0 15 0, 1", isAboveSeaLevel: false).Should().Be((-0.5, -0.25, 1.0));

    [Theory]
    [InlineData("53.2N, -8.9W, 88", "both a sign and the letter W")]
    [InlineData("+53.2S, 8.9W, 88", "both a sign and the letter S")]
    [InlineData("53°61'0\"N 8°58'57\"W 88", "60 or more")]
    [InlineData("53.5°16'N 8°58'W 88", "decimals before")]
    [InlineData("53.2N, 8.9S, 88", "E or W")]
    [InlineData("53.2W, 8.9, 88", "N or S")]
    [InlineData("53.2 N 8.9 88", "more than one way")]
    [InlineData("53,28 8,98", "decimal commas")]
    [InlineData("53,28 8,98 88", "decimal commas")]
    [InlineData("53,28N 8,98W 88,2", "decimal commas")]
    [InlineData("N53 16 57 W8 58 57", "not three")]
    [InlineData("53° 16' 57 8° 58' 57", "not three")]
    [InlineData("53°15.2N 8°55.7W 88", "not three")]
    [InlineData("53.2, -8.9, 30 m above sea level", "above the ellipsoid is needed")]
    [InlineData("53.2, -8.9, 30 (NAP)", "not three")]
    [InlineData("53.2, -8.9, 30 s", "not three")]
    public void Doubtful_text_is_refused(string text, string cause) =>
        FluentActions.Invoking(() => TypedValues.LatitudeLongitudeHeight("--base-llh", text))
            .Should().Throw<UsageException>().WithMessage($"--base-llh*{cause}*");

    [Fact]
    public void The_words_for_a_height_must_agree_with_the_flag()
    {
        TypedPosition.Geographic("--base-llh", "53, -8, 30 m above sea level", isAboveSeaLevel: true).Should().Be((53.0, -8.0, 30.0));
        FluentActions.Invoking(() => TypedPosition.Geographic("--base-llh", "53, -8, 88 m above the ellipsoid", isAboveSeaLevel: true))
            .Should().Throw<UsageException>().WithMessage("*leave out --base-height-msl*");
    }

    [Theory]
    [InlineData("-3.6771e6 3728700 3628900")]
    [InlineData("  ECEF          -3677100.0000, 3728700.0000, 3628900.0000 m")]
    [InlineData("Position  -3677100.0000, 3728700.0000, 3628900.0000 m ECEF, as the file states it")]
    [InlineData("X = −3677100 m, Y = 3728700 m, Z = 3628900 m")]
    public void Earth_centred_spellings(string text) =>
        TypedValues.EarthFixed("--base-ecef", text).Should().Be(new Ecef(-3677100, 3728700, 3628900));

    [Theory]
    [InlineData("--base-antenna-height", "1.800 m", 1.8)]
    [InlineData("--rover-antenna-height", "180cm", 1.8)]
    [InlineData("--rover-antenna-height", "5 ft", 1.524)]
    [InlineData("--camera-delay", "−30 ms", -0.03)]
    [InlineData("--elevation-mask", "15°", 15)]
    [InlineData("--snr-mask", "35 dB-Hz", 35)]
    public void A_number_may_have_its_unit(string option, string text, double expected) =>
        TypedValues.Number(option, text, -100, 100).Should().BeApproximately(expected, 1e-12);

    [Fact]
    public void A_unit_of_another_kind_is_refused() =>
        FluentActions.Invoking(() => TypedValues.Number("--max-age", "5 m", 0, 3600)).Should().Throw<UsageException>();

    [Theory]
    [InlineData("2024-03-13 02:10:20.000 GPST")]
    [InlineData("2024/03/13  02:10:02 UTC")]
    [InlineData("2024-03-13 11:10:02 +09:00")]
    public void A_time_may_name_its_scale(string text) =>
        TypedValues.Time("--start", text).Should().Be(GpsTime.FromCalendar(new DateTime(2024, 3, 13, 2, 10, 20)));

    [Fact]
    public void A_time_on_two_scales_is_refused() =>
        FluentActions.Invoking(() => TypedValues.Time("--start", "2024-03-13T02:10:20Z GPST")).Should().Throw<UsageException>();
}
