using System.Reflection;
using System.Runtime.CompilerServices;
using GnssDgps.Cli;
using GnssDgps.Reports;

namespace GnssDgps.Tests.Project;

public class StructureTests
{
    /// <summary>The library's folders in the order of docs/architecture.md. Each may use only those before it.</summary>
    private static readonly string[] Order =
    [
        "Timing", "Geodesy", "Diagnostics", "Observations", "Navigation", "Computing", "Network", "TextFormats", "Rinex", "Receivers",
        "Products", "Input", "Earth", "Orbits", "Atmosphere", "Antennas", "Ranging", "Corrections", "Rtcm", "Positioning",
        "Processing", FolderGraph.Root, "Live", "Grids", "Planning", "Analysis", "Photos", "Flights", "Export",
    ];

    private static readonly Lazy<FolderGraph> Library = new(ReadLibrary);

    [Fact]
    public void No_folders_use_each_other_in_a_circle()
    {
        Library.Value.Uses.Should().Contain(use => use.From == "Input" && use.To == "Receivers/Ubx");
        string.Join('\n', Library.Value.InCircles()).Should().BeEmpty();
    }

    [Fact]
    public void No_folder_uses_a_later_one() => string.Join('\n', Backwards(Library.Value)).Should().BeEmpty();

    [Fact]
    public void No_format_knows_another() => string.Join('\n', BetweenFormats(Library.Value)).Should().BeEmpty();

    [Fact]
    public void Computing_knows_nothing_of_satellites() =>
        Library.Value.Uses.Where(use => use.From.Split('/')[0] == "Computing" && use.To is "Observations" or "Navigation").Should()
            .BeEmpty();

    [Fact]
    public void A_circle_is_found_whatever_the_namespaces()
    {
        var graph = new FolderGraph(new Dictionary<string, string>
        {
            ["Input/A.cs"] = "namespace One; class A { int Count => 1.Twice(); }",
            ["Input/Unpacking/B.cs"] = "namespace One; static class B { public static int Twice(this int n) => n * Two.C.Factor; }",
            ["Rinex/C.cs"] = "namespace Two; class C { public const int Factor = 2; One.A a; }",
            ["Export/D.cs"] = "namespace One; class D { A a; }",
        });

        graph.InCircles().Select(use => use.File).Should().BeEquivalentTo("Input/A.cs", "Input/Unpacking/B.cs", "Rinex/C.cs");
    }

    [Theory]
    [InlineData("Orbits/A.cs", "Positioning/Smoothing/B.cs", 1)]
    [InlineData("Positioning/A.cs", "B.cs", 1)]
    [InlineData("Input/A.cs", "Rtcm/B.cs", 1)]
    [InlineData("Rtcm/A.cs", "Input/B.cs", 0)]
    public void A_backward_use_is_found(string user, string used, int count) => Backwards(Pair(user, used)).Should().HaveCount(count);

    [Theory]
    [InlineData("Receivers/Rtcm3/A.cs", "Receivers/Ubx/B.cs", 1)]
    [InlineData("Receivers/Broadcast/A.cs", "Receivers/Ubx/B.cs", 1)]
    [InlineData("Receivers/Ubx/A.cs", "Rinex/B.cs", 1)]
    [InlineData("Antennas/A.cs", "Rinex/B.cs", 1)]
    [InlineData("Receivers/Ubx/A.cs", "Receivers/Broadcast/B.cs", 0)]
    public void A_format_that_knows_another_is_found(string user, string used, int count) =>
        BetweenFormats(Pair(user, used)).Should().HaveCount(count);

    [Fact]
    public void No_static_field_can_be_assigned() =>
        new[] { typeof(DgpsResult), typeof(HtmlReport), typeof(CommandLineApp) }.SelectMany(type => type.Assembly.GetTypes())
            .Where(type => !type.FullName!.Contains('<', StringComparison.Ordinal) && !type.IsDefined(typeof(CompilerGeneratedAttribute)))
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(field => !field.IsInitOnly && !field.IsLiteral).Should().BeEmpty();

    private static FolderGraph ReadLibrary()
    {
        string root = Path.Combine(Repository.Root, "src", "GnssDgps");
        return new FolderGraph(Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(root, path))));
    }

    private static FolderGraph Pair(string user, string used) =>
        new(new Dictionary<string, string> { [user] = "class A { B b; }", [used] = "class B { }" });

    private static IEnumerable<FolderUse> Backwards(FolderGraph graph) => graph.Uses.Where(use => Place(use.To) > Place(use.From));

    private static int Place(string folder)
    {
        int place = Array.IndexOf(Order, folder.Split('/')[0]);
        place.Should().BeGreaterThanOrEqualTo(0, $"{folder} must have a place in the order");
        return place;
    }

    private static bool IsFormat(string folder) =>
        folder.StartsWith("Receivers/", StringComparison.Ordinal) ? folder != "Receivers/Broadcast" : folder.Split('/')[0] == "Rinex";

    /// <summary>A format's own code is for that format and for the stages that list or write it.</summary>
    private static IEnumerable<FolderUse> BetweenFormats(FolderGraph graph) => graph.Uses.Where(use =>
        IsFormat(use.To)
        && use.From.Split('/')[0] is "Receivers" or "Products" or "Antennas"
        && !use.From.StartsWith(use.To + "/", StringComparison.Ordinal));
}
