using Microsoft.Win32.SafeHandles;

namespace GnssDgps.Cli;

/// <summary>Standard output as bytes.</summary>
internal static class StandardOutput
{
    private const int UnixDescriptor = 1;

    /// <summary>The console's own stream hides that a pipe's reader has gone, and a live run into <c>head</c> would never end.</summary>
    public static Stream Open()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var output = new FileStream(new SafeFileHandle(UnixDescriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!output.CanSeek)
            {
                return output;
            }

            output.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
