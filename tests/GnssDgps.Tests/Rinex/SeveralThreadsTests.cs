using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Rinex;
using static GnssDgps.Tests.Rinex.RinexText;

namespace GnssDgps.Tests.Rinex;

/// <summary>One file read on several threads gives what one thread gives, messages and their lines included.</summary>
public class SeveralThreadsTests
{
    private const int EpochCount = 12_000;

    [Theory]
    [InlineData(2, "\n")]
    [InlineData(2, "\r\n")]
    [InlineData(3, "\n")]
    [InlineData(3, "\r\n")]
    [InlineData(3, "\r")]
    public void A_sound_file_gives_every_epoch_and_event(int version, string lineEnd)
    {
        Recording recording = Read(string.Join(lineEnd, Lines(version)) + lineEnd, threads: 4);

        recording.Diagnostics.Should().BeEmpty();
        double[] seconds = [.. Enumerable.Range(0, EpochCount).Select(second => (double)second)];
        recording.Epochs.Select(epoch => epoch.Time - Start).Should().Equal(seconds);
        recording.Epochs.Select(epoch => epoch.Observations[1].PseudorangeM - 22e6).Should().Equal(seconds);
        recording.Events.Select(each => each.Time - Start).Should()
            .Equal(Enumerable.Range(0, EpochCount / 10).Select(tens => (double?)((10 * tens) + 0.5)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_late_epoch_deep_in_the_file_is_reported_with_its_own_line(int version)
    {
        List<string> lines = Lines(version);
        int at = lines.IndexOf(Tag(version, 9001, flag: 0));
        lines[at] = Tag(version, 17.25, flag: 0);

        Diagnostic late = Read(string.Join('\n', lines) + "\n", threads: 4).Diagnostics.Should().ContainSingle().Subject;

        late.Code.Should().Be(DiagnosticCode.EpochsOutOfOrder);
        late.Line.Should().Be(at + 1);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Damage_and_changes_of_header_give_the_same_as_on_one_thread(int version)
    {
        List<string> sound = Lines(version);
        for (int seed = 1; seed <= 8; seed++)
        {
            var random = new Random(seed);
            List<string> lines = [.. sound];
            for (int fault = 0; fault < seed; fault++)
            {
                Spoil(lines, version, random);
            }

            string text = string.Join('\n', lines);
            Recording alone = Read(text, threads: 1);

            alone.Diagnostics.Should().NotBeEmpty("the file is cut off");
            Describe(Read(text, threads: 4)).Should().Equal(Describe(alone), "of seed {0}", seed);
        }
    }

    [Fact]
    public void Zeros_longer_than_any_line_before_the_epoch_lines_cost_no_epoch()
    {
        const int Count = 100;
        List<string> lines = [Header3().TrimEnd('\n')];
        for (int second = 0; second < Count; second++)
        {
            // A run is longer than a piece, so pieces begin at the second of two runs and at the plain epoch after it.
            int zeros = second % 3 == 2 ? 0 : 40_000;
            lines.Add(new string('\0', zeros) + Tag(3, second, flag: 0));
            lines.Add("G01" + Values(21e6 + second, 110e6).TrimEnd('\n'));
            lines.Add("G02" + Values(22e6 + second, 115e6).TrimEnd('\n'));
        }

        Recording recording = Read(string.Join('\n', lines) + "\n", threads: 4);

        recording.Diagnostics.Should().BeEmpty();
        recording.Epochs.Select(epoch => epoch.Time - Start).Should().Equal(Enumerable.Range(0, Count).Select(second => (double)second));
    }

    [TheoryNeeding(Needs.SharedData)]
    [InlineData("herstmonceux-24h")]
    [InlineData("m8p-galway-moving-pair")]
    public void A_real_file_gives_the_same_as_on_one_thread(string name)
    {
        string text = File.ReadAllText(new RealCase(name).RoverPath, Encoding.Latin1);

        Describe(Read(text, threads: 4)).Should().Equal(Describe(Read(text, threads: 1)));
    }

    private static void Spoil(List<string> lines, int version, Random random)
    {
        int at = random.Next(20, lines.Count - 200);
        switch (random.Next(6))
        {
            case 0:
                lines.RemoveRange(at, random.Next(1, 100));
                break;
            case 1:
                lines.Insert(at, lines[at]);
                break;
            case 2:
                lines[at] = lines[at].Remove(random.Next(lines[at].Length), 1);
                break;
            case 3:
                lines.Insert(at, "");
                break;
            case 4:
                lines[at] = new string('\0', 40_000) + lines[at];
                break;
            default:
                string opening = (version == 2 ? new string(' ', 28) : ">" + new string(' ', 30)) + "4  1";
                at = lines.IndexOf(Tag(version, random.Next(EpochCount), flag: 0));
                lines.InsertRange(Math.Max(at, 20), [opening, Line($"MOVED {at}", "MARKER NAME").TrimEnd('\n')]);
                break;
        }
    }

    /// <summary>About 1.3 MB, with an event after every tenth epoch.</summary>
    private static List<string> Lines(int version)
    {
        List<string> lines = [.. (version == 2 ? Header2() : Header3()).TrimEnd('\n').Split('\n')];
        for (int second = 0; second < EpochCount; second++)
        {
            lines.Add(Tag(version, second, flag: 0));
            lines.Add((version == 2 ? "" : "G01") + Values(21e6 + second, 110e6).TrimEnd('\n'));
            lines.Add((version == 2 ? "" : "G02") + Values(22e6 + second, 115e6).TrimEnd('\n'));
            if (second % 10 == 0)
            {
                lines.Add(Tag(version, second + 0.5, flag: 5));
            }
        }

        return lines;
    }

    private static string Tag(int version, double seconds, int flag)
    {
        DateTime time = Start.AddSeconds(seconds).ToCalendar();
        string rest = FormattableString.Invariant($"{time:MM dd HH mm ss.fffffff}  {flag}{(flag == 0 ? 2 : 0),3}");
        return version == 2 ? $" 21 {rest}{(flag == 0 ? "G01G02" : "")}" : $"> 2021 {rest}";
    }

    private static Recording Read(string text, int threads)
    {
        using var input = new InputBuffer(new MemoryStream(Encoding.Latin1.GetBytes(text)), default);
        return RinexReader.Read(new LineReader(input, "test.rnx"), "test.rnx", new Work(threads, null, default)).Observations!;
    }

    private static List<object> Describe(Recording recording) =>
    [
        .. recording.Diagnostics.Select(each => (each.Code, each.Line, each.Count, each.Message)),
        .. recording.Events.Select(each => (each.Kind, each.Time, each.AfterEpoch, each.Lines.Count)),
        .. recording.Epochs.Select(epoch => (epoch.Time, epoch.FollowsDamage, epoch.Station?.MarkerName, epoch.Observations.Length)),
        .. recording.Epochs.SelectMany(epoch => epoch.Observations.ToArray()),
    ];
}
