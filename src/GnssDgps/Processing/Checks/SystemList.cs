using GnssDgps.Observations;

namespace GnssDgps.Processing.Checks;

/// <summary>Lists of satellite systems, in the order of <see cref="GnssSystem"/>.</summary>
internal static class SystemList
{
    /// <summary>Of all systems, those that pass a test.</summary>
    public static GnssSystem[] All(Predicate<GnssSystem> passes) => Among(GnssSystems.Count, passes);

    /// <summary>Of the systems used for positions, those that pass a test.</summary>
    public static GnssSystem[] Solved(Predicate<GnssSystem> passes) => Among(GnssSystems.SolvedCount, passes);

    public static string Names(GnssSystem[] systems) => string.Join(", ", systems.Select(system => system.Name()));

    private static GnssSystem[] Among(int count, Predicate<GnssSystem> passes)
    {
        var systems = new GnssSystem[count];
        int found = 0;
        for (GnssSystem system = 0; (int)system < count; system++)
        {
            if (passes(system))
            {
                systems[found++] = system;
            }
        }

        return systems[..found];
    }
}
