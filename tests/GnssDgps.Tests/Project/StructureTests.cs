using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using GnssDgps.Cli;
using GnssDgps.Reports;

namespace GnssDgps.Tests.Project;

public class StructureTests
{
    /// <summary>The library's folders in the order of docs/architecture.md. A folder may use its own stage and earlier ones; "" is the root.</summary>
    private static readonly string[][] Stages =
    [
        ["Timing", "Geodesy", "Diagnostics", "Computing", "Observations", "Navigation", "Input", "Rinex", "Receivers", "Products", "Rtcm"], ["Orbits", "Atmosphere", "Antennas"], ["Ranging"],
        ["Corrections"], ["Rtcm/Version2"], ["Positioning"], ["Processing", ""], ["Analysis", "Photos"], ["Export"],
    ];

    private static readonly string Library = Path.Combine(Repository.Root, "src", "GnssDgps");

    [Fact]
    public void No_stage_refers_to_a_later_one()
    {
        string[] files = [.. Directory.GetFiles(Library, "*.cs", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Library, path).Replace('\\', '/')).Where(path => !Regex.IsMatch(path, "^(bin|obj)/"))];

        files.Should().HaveCountGreaterThan(100);
        files.SelectMany(file => Backwards(file, File.ReadAllText(Path.Combine(Library, file))).Select(used => $"{file} uses {used}")).Should().BeEmpty();
    }

    [Theory]
    [InlineData("Orbits/A.cs", "using GnssDgps.Positioning.Smoothing;", "Positioning")]
    [InlineData("Corrections/A.cs", "using static GnssDgps.Export.TrackWriter;", "Export")]
    [InlineData("Corrections/A.cs", "var mode = Processing.ProcessingMode.Code;", "Processing")]
    [InlineData("Positioning/A.cs", "void Use(DgpsResult result);", "")]
    [InlineData("Input/A.cs", "var decoder = new Rtcm2Decoder();", "Rtcm/Version2")]
    public void A_backward_reference_is_found(string file, string code, string used) => Backwards(file, code).Should().Equal(used);

    [Fact]
    public void No_static_field_can_be_assigned() =>
        new[] { typeof(DgpsResult), typeof(HtmlReport), typeof(CommandLineApp) }.SelectMany(type => type.Assembly.GetTypes())
            .Where(type => !type.FullName!.Contains('<', StringComparison.Ordinal) && !type.IsDefined(typeof(CompilerGeneratedAttribute)))
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(field => !field.IsInitOnly && !field.IsLiteral).Should().BeEmpty();

    private static IEnumerable<string> Backwards(string file, string code)
    {
        code = Regex.Replace(code, @"^\s*//.*", "", RegexOptions.Multiline);

        // RTCM 2's framing knows nothing of corrections, and so belongs with the other formats.
        string folder = Regex.IsMatch(file, "^Rtcm/(?!Rtcm2(Framer|Message|Word))") ? "Rtcm/Version2" : file[..Math.Max(file.IndexOf('/', StringComparison.Ordinal), 0)];
        int stage = Array.FindIndex(Stages, each => each.Contains(folder));
        stage.Should().BeGreaterThanOrEqualTo(0, $"{file} must be in a folder that has a stage");
        return Stages.Skip(stage + 1).SelectMany(each => each).Where(later => Regex.IsMatch(code, later switch
        {
            // These two can be reached without a using line of their own.
            "" => @"\bDgps(Options|Processor|Result)\b",
            "Rtcm/Version2" => @"\bRtcm2(?!Framer|Message|Word)[A-Z]\w+[.( ]",
            _ => $@"\bGnssDgps\.{later}\b|(?<![\w.]){later}\.[A-Z]\w+\.",
        }));
    }
}
