namespace GnssDgps.Photos;

/// <summary>Gives every image a label of its own.</summary>
internal static class PhotoLabels
{
    /// <summary>The full path of the deepest folder that holds all the paths; empty if there is none.</summary>
    public static string CommonFolder(IEnumerable<string> paths)
    {
        string? common = null;
        foreach (string path in paths.Select(Path.GetFullPath))
        {
            common ??= Path.GetDirectoryName(path) ?? "";
            while (common.Length > 0 && !path.StartsWith(WithSeparator(common), StringComparison.Ordinal))
            {
                common = Path.GetDirectoryName(common) ?? "";
            }
        }

        return common ?? "";
    }

    private static string WithSeparator(string folder) => Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;
}
