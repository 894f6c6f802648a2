using GnssDgps.Computing;
using ICSharpCode.SharpZipLib.Checksum;

namespace GnssDgps.Input.Unpacking;

/// <summary>A layer that a library's stream decodes: Unix compress, or a member of an archive.</summary>
/// <param name="format">The layer's name.</param>
/// <param name="open">Opens the library's stream; a failure counts as damage.</param>
/// <param name="budget">The file's limits.</param>
internal sealed class LibraryDecoder(string format, Func<Stream> open, UnpackingBudget budget) : DecodingStream(format, budget)
{
    private readonly byte[] step = new byte[StepBytes];
    private readonly Crc32 checksum = new();
    private Stream? decoded;
    private long length;

    /// <summary>The CRC-32 to expect, where the library does not check it.</summary>
    public uint? ExpectedChecksum { get; init; }

    /// <summary>The length to expect, where the library does not check it.</summary>
    public long? ExpectedLength { get; init; }

    /// <summary>Whether the library's stream belongs to its archive and goes on to the next member.</summary>
    public bool LeaveOpen { get; init; }

    protected override int Decode(Span<byte> buffer)
    {
        decoded ??= open();
        int read = decoded.Read(step, 0, buffer.Length);
        step.AsSpan(0, read).CopyTo(buffer);
        length += read;
        if (ExpectedChecksum is not null)
        {
            checksum.Update(new ArraySegment<byte>(step, 0, read));
        }

        if (read > 0)
        {
            return read;
        }

        if (length < ExpectedLength)
        {
            throw UnpackingFault.Of("The archive is cut off or damaged inside this file.");
        }

        if (ExpectedChecksum is uint expected && expected != checksum.Value)
        {
            throw UnpackingFault.Of("The archive's checksum of this file is wrong.");
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        if (!LeaveOpen)
        {
            decoded?.Dispose();
        }

        base.Dispose(disposing);
    }
}
