namespace GnssDgps.Computing;

/// <summary>Follows symbolic links, so that two names of one file can be known as such.</summary>
internal static class Links
{
    /// <summary>The full path with links followed, in its folders too.</summary>
    /// <exception cref="IOException">The links run in a circle.</exception>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        FileSystemInfo? target = file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true);
        string full = target?.FullName ?? file.FullName;
        return Path.GetDirectoryName(full) is { } folder ? Path.Join(Resolve(folder), Path.GetFileName(full)) : full;
    }

    /// <summary>The same, except that a link that cannot be followed stays as it is.</summary>
    public static string ResolveOrKeep(string path)
    {
        try
        {
            return Resolve(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Path.GetFullPath(path);
        }
    }
}
