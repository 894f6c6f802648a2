using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input.Unpacking;
using ICSharpCode.SharpZipLib.BZip2;

namespace GnssDgps.Tests.Input.Unpacking;

/// <summary>Packs test data, and reads all that comes out again.</summary>
internal static class Packing
{
    public static byte[] Gzip(byte[] data) => Through(data, target => new GZipStream(target, CompressionLevel.Optimal));

    public static byte[] Bzip2(byte[] data) => Through(data, target => new BZip2OutputStream(target, 1));

    public static byte[] Zip(params (string Name, byte[] Data)[] members)
    {
        using var target = new MemoryStream();
        using (var archive = new ZipArchive(target, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] data) in members)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(data);
            }
        }

        return target.ToArray();
    }

    public static byte[] Tar(params (string Name, byte[] Data)[] members)
    {
        using var target = new MemoryStream();
        using (var writer = new TarWriter(target, TarEntryFormat.Ustar))
        {
            foreach ((string name, byte[] data) in members)
            {
                writer.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(data), ModificationTime = DateTimeOffset.UnixEpoch });
            }
        }

        return target.ToArray();
    }

    /// <summary>With <paramref name="piece"/> above 0, the stream cannot seek and gives at most so many bytes at a time.</summary>
    public static List<Result> Unpack(byte[] packed, int piece = 0)
    {
        var results = new List<Result>();
        foreach (UnpackedFile file in Unpacker.Open(piece > 0 ? new Trickle(packed, piece) : new MemoryStream(packed), "test"))
        {
            using var content = new MemoryStream();
            string? damage = null;
            try
            {
                file.Content.CopyTo(content);
            }
            catch (InvalidDataException exception)
            {
                damage = exception.Message;
            }

            results.Add(new Result(file.Name, Encoding.Latin1.GetString(content.ToArray()), string.Join(' ', file.Layers), damage, [.. file.Diagnostics]));
        }

        return results;
    }

    private static byte[] Through(byte[] data, Func<Stream, Stream> pack)
    {
        using var target = new MemoryStream();
        using (Stream packer = pack(target))
        {
            packer.Write(data);
        }

        return target.ToArray();
    }

    internal sealed record Result(string Name, string Text, string Layers, string? Damage, Diagnostic[] Diagnostics);

    private sealed class Trickle(byte[] data, int piece) : ForwardStream
    {
        private int position;

        public override int Read(Span<byte> buffer)
        {
            int count = Math.Min(Math.Min(piece, buffer.Length), data.Length - position);
            data.AsSpan(position, count).CopyTo(buffer);
            position += count;
            return count;
        }
    }
}
