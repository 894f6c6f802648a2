namespace GnssDgps.Photos.Geotagging;

/// <summary>Reads pieces of an image, and copies it with splices. Faults in it are an <see cref="InvalidDataException"/>.</summary>
/// <param name="stream">The image; it must be seekable.</param>
internal sealed class ImageBytes(Stream stream)
{
    /// <summary>The most that is read as one piece of metadata. A camera's XMP is some 10 KB.</summary>
    private const int MostPieceBytes = 16 << 20;

    public ImageBytes(byte[] bytes)
        : this(new MemoryStream(bytes, writable: false))
    {
    }

    public long Length { get; } = stream.Length;

    public byte[] Read(long offset, long count)
    {
        if (offset < 0 || count < 0 || offset + count > Length)
        {
            throw new InvalidDataException("its metadata is cut short or points outside it");
        }

        byte[] bytes = count <= MostPieceBytes ? new byte[count] : throw new InvalidDataException("a piece of its metadata is over 16 MB");
        Fill(offset, bytes);
        return bytes;
    }

    /// <summary>Writes the image with splices to an empty stream, or over a plain copy, of which what does not move is left.</summary>
    public void CopyTo(Stream copy, IEnumerable<Splice> splices, byte[] buffer, CancellationToken cancellationToken)
    {
        bool isPlainCopy = copy.Length == Length;
        long position = 0;
        foreach (Splice splice in splices.OrderBy(each => each.Offset).ThenBy(each => each.Removed).Append(new Splice(Length, 0, [])))
        {
            if (splice.Offset < position)
            {
                throw new InvalidDataException("parts of its metadata overlap");
            }

            if (isPlainCopy && copy.Position == position)
            {
                position = copy.Seek(splice.Offset, SeekOrigin.Begin);
            }

            while (position < splice.Offset)
            {
                cancellationToken.ThrowIfCancellationRequested();

                // Writes that end on the file system's blocks are faster.
                long toBoundary = buffer.Length - (copy.Position % buffer.Length);
                Span<byte> block = buffer.AsSpan(0, (int)Math.Min(toBoundary, splice.Offset - position));
                Fill(position, block);
                copy.Write(block);
                position += block.Length;
            }

            copy.Write(splice.Bytes);
            position += splice.Removed;
        }
    }

    /// <summary>A failure to read is one image's fault, and must not pass for a failure to write, which stops the work.</summary>
    private void Fill(long offset, Span<byte> bytes)
    {
        try
        {
            stream.Position = offset;
            stream.ReadExactly(bytes);
        }
        catch (IOException error)
        {
            throw new InvalidDataException($"it cannot be read: {error.Message}", error);
        }
    }
}
