namespace GnssDgps.Cli;

/// <summary>
/// Most runs end within a second and keep nearly all that they allocate, so a garbage collection would only stop every thread.
/// </summary>
internal static class ShortRun
{
    /// <summary>About what a day at 30 s allocates, among small objects and again among large ones.</summary>
    private const long AllowanceBytes = 96L << 20;

    /// <summary>The allowance is taken only where it is a small share of the memory, which a container may limit.</summary>
    private const long LeastMemoryBytes = 2L << 30;

    /// <summary>Collections begin as usual once the allowance is used up. <c>live</c> runs for days, and gains nothing.</summary>
    public static void PutOffCollections(string[] arguments)
    {
        if (arguments is ["process" or "locate" or "survey", ..] && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= LeastMemoryBytes)
        {
            GC.TryStartNoGCRegion(AllowanceBytes);
        }
    }
}
