using System.Runtime.InteropServices;

namespace GnssDgps.Cli;

/// <summary>
/// Most runs end within a second and keep nearly all that they allocate. A garbage collection would only stop every thread, and
/// getting memory in pages of 4 kB takes a tenth of the run.
/// </summary>
internal static class ShortRun
{
    /// <summary>About what a day at 30 s allocates.</summary>
    private const long AllowanceBytes = 96L << 20;

    /// <summary>The share of large objects. It fits the collector's first region for them, which it then maps in one piece.</summary>
    private const long LargeObjectBytes = 29L << 20;

    /// <summary>The allowance is taken only where it is a small share of the memory, which a container may limit.</summary>
    private const long LeastMemoryBytes = 2L << 30;

    /// <summary>Linux's MADV_HUGEPAGE, and the size of such a page on x64.</summary>
    private const int HugePageAdvice = 14;
    private const long HugePageBytes = 2L << 20;

    /// <summary>The collector lays the allowance out within this much of its first objects.</summary>
    private const long AdvisedBytes = 2 * AllowanceBytes;

    /// <summary>Collections begin as usual once the allowance is used up. <c>live</c> runs for days, and gains nothing.</summary>
    public static void PrepareMemory(string[] arguments)
    {
        bool isShort = arguments is ["process" or "locate" or "survey", ..];
        bool hasMemoryToSpare = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= LeastMemoryBytes;
        if (isShort && hasMemoryToSpare && TryPutOffCollections() && OperatingSystem.IsLinux())
        {
            AskForHugePages();
        }
    }

    private static bool TryPutOffCollections()
    {
        try
        {
            return GC.TryStartNoGCRegion(AllowanceBytes, LargeObjectBytes);
        }
        catch (ArgumentOutOfRangeException)
        {
            // The collector of a 32-bit process has no room for so much.
            return false;
        }
    }

    /// <summary>It is only advice: it changes no content, and a kernel that declines leaves the run as it was.</summary>
    private static void AskForHugePages()
    {
        var first = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
        long start = first.AddrOfPinnedObject() / HugePageBytes * HugePageBytes;
        first.Free();
        _ = Advise((nint)start, (nuint)AdvisedBytes, HugePageAdvice);
    }

    [DllImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint address, nuint length, int advice);
}
