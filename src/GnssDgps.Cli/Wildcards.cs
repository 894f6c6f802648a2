namespace GnssDgps.Cli;

/// <summary>Expands <c>*</c> and <c>?</c>, which Windows shells and files of options pass on.</summary>
internal static class Wildcards
{
    /// <summary>The paths that match, in order; the path itself if it exists or has no wildcard.</summary>
    /// <exception cref="FileNotFoundException">Nothing matches.</exception>
    public static string[] Expand(string path)
    {
        string root = Path.GetPathRoot(path) ?? "";
        if (!IsPattern(path[root.Length..]) || Path.Exists(path))
        {
            return [path];
        }

        IEnumerable<string> found = [root];
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        foreach (string name in path[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries))
        {
            found = found.SelectMany(folder => IsPattern(name) ? Matches(folder, name) : [Path.Join(folder, name)]);
        }

        string[] paths = [.. found.Where(Path.Exists)];
        return paths.Length > 0 ? paths : throw new FileNotFoundException($"{path}: No file matches this pattern.");
    }

    /// <summary>What a folder holds under such names, in order and without what is hidden.</summary>
    public static string[] Matches(string folder, string pattern)
    {
        string listed = folder.Length == 0 ? "." : folder;
        if (!Directory.Exists(listed))
        {
            return [];
        }

        try
        {
            return
            [
                .. Directory.EnumerateFileSystemEntries(listed, pattern, new EnumerationOptions { IgnoreInaccessible = false })
                    .Select(entry => Path.Join(folder, Path.GetFileName(entry)))
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"{listed}: The folder cannot be read: {error.Message}", error);
        }
    }

    private static bool IsPattern(string text) => text.AsSpan().ContainsAny('*', '?');
}
