using System.IO.Compression;
using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Planning;
using GnssDgps.Tests.Hardening;

namespace GnssDgps.Tests.Planning;

public class AlmanacReadingTests
{
    [Fact]
    public void Every_form_of_one_almanac_gives_one_plan()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Almanacs.Sem()));
        }

        SkyPlan[] plans =
        [
            Almanacs.Plan(packed.ToArray()),
            Almanacs.Plan(Almanacs.Sem().Replace("\n\n", "\n", StringComparison.Ordinal)),
            Almanacs.Plan(Almanacs.Sem() + Almanacs.Sem()),
            Almanacs.Plan(Almanacs.Yuma(week: 2148).ReplaceLineEndings("\r\n")),
            Almanacs.Plan([.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Almanacs.Yuma())]),
        ];

        string expected = Csv(Almanacs.Plan(Almanacs.Yuma()));
        plans.Should().AllSatisfy(plan => (Csv(plan), plan.Warnings.Count).Should().Be((expected, 0)));
    }

    [Theory]
    [InlineData(true, "ID:                         01\n", "", 2)]
    [InlineData(true, "5153.6", "515.36", 2)]
    [InlineData(false, "5153.6", "5153.x", 4)]
    [InlineData(false, "0.0 0.01 0.0\n", "", 4)]
    public void A_damaged_record_is_left_out_and_named(bool isYuma, string sound, string damaged, int line)
    {
        string text = isYuma ? Almanacs.Yuma() : Almanacs.Sem();
        int at = text.IndexOf(sound, StringComparison.Ordinal);

        SkyPlan plan = Almanacs.Plan(text.Remove(at, sound.Length).Insert(at, damaged));

        plan.Warnings.Select(each => (each.Code, each.Line)).Should().Equal((DiagnosticCode.DamagedRecord, line));
        plan.Epochs[0].Satellites.Should().HaveCount(Almanacs.Plan(text).Epochs[0].Satellites.Count - 1);
    }

    [Fact]
    public void An_endless_almanac_is_refused() =>
        FluentActions.Invoking(() => Almanacs.Plan(Almanacs.Yuma() + new string('\n', 1_000_000)))
            .Should().Throw<InputFileException>().Which.Code.Should().Be(ErrorCode.LimitExceeded);

    [Fact]
    public void Mutated_almanacs_give_a_finite_plan_or_a_clear_error()
    {
        int planned = 0;
        for (int seed = 1; seed <= 400; seed++)
        {
            var mutator = new Mutator(seed);
            string text = seed % 2 == 0 ? Almanacs.Yuma() : Almanacs.Sem();
            byte[] bytes = seed % 4 < 2 ? mutator.Text(text) : mutator.Bytes(Encoding.UTF8.GetBytes(text));
            try
            {
                Csv(Almanacs.Plan(bytes)).Should().NotContainAny(["NaN", "Infinity"], $"seed {seed} must give numbers");
                planned++;
            }
            catch (InputFileException refusal)
            {
                refusal.File.Should().StartWith("test.alm");
            }
        }

        planned.Should().BeGreaterThan(200);
    }

    private static string Csv(SkyPlan plan)
    {
        using var stream = new MemoryStream();
        plan.WriteCsv(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
