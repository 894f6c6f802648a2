using System.Globalization;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Tests.Rinex;

namespace GnssDgps.Tests.Computing;

/// <summary>Our own conversions between numbers and text, against the runtime's.</summary>
public class NumberTextTests
{
    [Theory]
    [InlineData("0")]
    [InlineData("  07")]
    [InlineData("-04")]
    [InlineData("+12")]
    [InlineData("12 ")]
    [InlineData("\t3")]
    [InlineData("999999999")]
    [InlineData("2147483647")]
    [InlineData("-2147483648")]
    [InlineData("2147483648")]
    [InlineData("")]
    [InlineData("  ")]
    [InlineData("-")]
    [InlineData("- 1")]
    [InlineData("1 2")]
    [InlineData("1.0")]
    public void Whole_numbers_are_read_as_the_runtime_reads_them(string text)
    {
        bool isWhole = int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int expected);

        TextFields.TryInteger(Encoding.ASCII.GetBytes(text), out int value).Should().Be(isWhole);
        value.Should().Be(expected);
    }

    [Fact]
    public void Numbers_of_every_length_are_written_as_the_runtime_writes_them()
    {
        using var stream = new MemoryStream();
        var writer = new Utf8Writer(stream);
        var expected = new StringBuilder();
        foreach (long power in Enumerable.Range(0, 15).Select(digits => (long)Math.Pow(10, digits)))
        {
            foreach (long units in new[] { power - 1, power, (7 * power) + 3, -power })
            {
                for (int decimals = 0; decimals <= 10; decimals++)
                {
                    decimal value = units / (decimal)Math.Pow(10, decimals);
                    writer.Fixed((double)value, decimals).Put(' ').Whole(Math.Abs(units), width: decimals + 1).Put('\n');
                    expected.Append(value.ToString($"F{decimals}", CultureInfo.InvariantCulture)).Append(' ')
                        .Append(Math.Abs(units).ToString($"D{decimals + 1}", CultureInfo.InvariantCulture)).Append('\n');
                }
            }
        }

        writer.Whole(long.MaxValue).Flush();
        Encoding.ASCII.GetString(stream.ToArray()).Should().Be(expected + "9223372036854775807");
    }

    [Fact]
    public void Observation_fields_of_every_length_are_read_exactly_in_mid_line_and_at_its_end()
    {
        var random = new Random(18);
        for (int digits = 1; digits <= 13; digits++)
        {
            long thousandths = random.NextInt64((long)Math.Pow(10, digits - 1), (long)Math.Pow(10, digits));
            decimal code = thousandths / 1000m;
            decimal phase = digits < 13 ? -code : code;
            string text = RinexText.Header3() + RinexText.Tag3(0, 3)
                + FormattableString.Invariant($"G01{code,14:F3}  {phase,14:F3}\nG02{code,14:F3} 5{phase,14:F3}1\nG03{code,14:F3}\n");

            var read = RinexText.Observe(text).Epochs[0].Observations.ToArray();

            read.Select(each => each.PseudorangeM).Should().Equal((double)code, (double)code, (double)code);
            read.Select(each => each.CarrierPhaseCycles).Should().Equal((double)phase, (double)phase, double.NaN);
            read.Select(each => (int)each.LockIndicators).Should().Equal(0, 1, 0);
        }
    }
}
