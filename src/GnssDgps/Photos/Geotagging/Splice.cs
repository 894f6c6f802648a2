namespace GnssDgps.Photos.Geotagging;

/// <summary>One difference between an image and its copy.</summary>
/// <param name="Offset">Where it begins in the original.</param>
/// <param name="Removed">How many bytes of the original it replaces.</param>
/// <param name="Bytes">What the copy has in their place.</param>
internal sealed record Splice(long Offset, int Removed, byte[] Bytes)
{
    public int Growth => Bytes.Length - Removed;

    public static Splice Overwrite(long offset, byte[] bytes) => new(offset, bytes.Length, bytes);
}
