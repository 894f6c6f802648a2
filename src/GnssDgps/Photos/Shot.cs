namespace GnssDgps.Photos;

/// <summary>The images of one exposure: one, or one per band or lens.</summary>
internal sealed class Shot(Photo first, ImageName name, double timeS)
{
    public List<Photo> Photos { get; } = [first];

    /// <summary>That of its first image.</summary>
    public ImageName Name { get; set; } = name;

    /// <summary>The camera's time since the first shot.</summary>
    public double TimeS { get; } = timeS;

    /// <summary>The full path of its first image's folder.</summary>
    public string Folder { get; } = PhotoLabels.FolderOf(first.Path);
}

/// <summary>A camera event, as matching sees it.</summary>
/// <param name="Index">Its place among all events, from 0.</param>
/// <param name="TimeS">Its time since the first event; NaN if it has none.</param>
/// <param name="Number">Column 1 of its mark, if any.</param>
/// <param name="Flight">Its mark file; empty for the events of a recording.</param>
internal sealed record Trigger(int Index, double TimeS, int? Number, string Flight)
{
    public bool HasTime => !double.IsNaN(TimeS);
}

/// <summary>A shot and its event.</summary>
internal sealed record ShotPair(Shot Shot, Trigger Event, bool IsAmbiguous = false)
{
    /// <summary>From the camera's time to the event's.</summary>
    public double OffsetS => Event.TimeS - Shot.TimeS;
}
