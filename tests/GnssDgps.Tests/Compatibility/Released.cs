namespace GnssDgps.Tests.Compatibility;

/// <summary>What release 0.1.0 wrote from the simulated flight, and what it promised. <c>Release010/make</c> says how.</summary>
internal static class Released
{
    public static string PathOf(string name) =>
        Path.Combine(Repository.Root, "tests", "GnssDgps.Tests", "Compatibility", "Release010", name);

    public static string[] Lines(string name) => File.ReadAllLines(PathOf(name));
}
