namespace GnssDgps.Photos;

/// <summary>Gives every image a label of its own.</summary>
internal static class PhotoLabels
{
    /// <summary>The file's name; where that repeats, its path from the folder that they share, joined by underscores.</summary>
    public static Dictionary<Photo, string> Of(Photo[] photos)
    {
        // Mapping programs run on Windows too, where case does not tell names apart.
        ILookup<string, Photo> byName = photos.ToLookup(photo => photo.Name, StringComparer.OrdinalIgnoreCase);
        Photo[] repeated = Array.FindAll(photos, photo => byName[photo.Name].Count() > 1);
        Dictionary<Photo, string> labels = photos.Except(repeated).ToDictionary(photo => photo, photo => photo.Name);
        var used = new HashSet<string>(labels.Values, StringComparer.OrdinalIgnoreCase);
        string common = CommonFolder(repeated.Select(photo => photo.Path));
        foreach (Photo photo in repeated)
        {
            string folder = FolderOf(photo.Path)[common.Length..];
            string prefix = string.Concat(folder.Select(each => char.IsLetterOrDigit(each) || each == '-' ? each : '_')).Trim('_', '-');
            string plain = prefix.Length == 0 ? photo.Name : $"{prefix}_{photo.Name}";
            string label = plain;
            for (int copy = 2; !used.Add(label); copy++)
            {
                label = $"{Listing.Number(copy)}_{plain}";
            }

            labels[photo] = label;
        }

        return labels;
    }

    /// <summary>Whether a user's text is the image's label, name or path.</summary>
    public static bool Names(string text, Photo photo, string label) =>
        text.Equals(label, StringComparison.OrdinalIgnoreCase)
        || text.Equals(photo.Name, StringComparison.OrdinalIgnoreCase)
        || FullPath(text) == FullPath(photo.Path);

    /// <summary>The full path of a file's folder.</summary>
    public static string FolderOf(string path) => Path.GetDirectoryName(FullPath(path)) ?? "";

    /// <summary>The full path of the deepest folder that holds all the paths; empty if there is none.</summary>
    public static string CommonFolder(IEnumerable<string> paths)
    {
        string? common = null;
        foreach (string path in paths.Select(FullPath))
        {
            common ??= Path.GetDirectoryName(path) ?? "";
            while (common.Length > 0 && !path.StartsWith(WithSeparator(common), StringComparison.Ordinal))
            {
                common = Path.GetDirectoryName(common) ?? "";
            }
        }

        return common ?? "";
    }

    /// <summary>A caller's own images and streams may have names that are no paths.</summary>
    private static string FullPath(string path) =>
        string.IsNullOrWhiteSpace(path) || path.Contains('\0') ? path : Path.GetFullPath(path);

    private static string WithSeparator(string folder) =>
        Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;
}
