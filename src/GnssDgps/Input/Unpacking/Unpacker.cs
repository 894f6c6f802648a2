using System.Diagnostics;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Rinex.Hatanaka;
using ICSharpCode.SharpZipLib.Lzw;

namespace GnssDgps.Input.Unpacking;

/// <summary>
/// Takes gzip, Unix compress, bzip2, zip, tar and Hatanaka compression off a stream, in any nesting, going by content alone.
/// </summary>
internal static class Unpacker
{
    private const int HeadBytes = 512;
    private const int TarMagicOffset = 257;

    /// <summary>
    /// The files in a stream: one, unless it is an archive. Each must be read before the next is asked for.
    /// A plain stream that can seek is handed back as it is; <paramref name="raw"/> is never closed.
    /// </summary>
    /// <exception cref="Diagnostics.InputFileException">A limit of <see cref="UnpackingBudget"/> is passed, here or in reading.</exception>
    public static IEnumerable<UnpackedFile> Open(Stream raw, string name, CancellationToken cancellationToken = default)
    {
        if (raw.CanSeek)
        {
            long length = raw.Length;
            return Unpack(raw, name, [], new UnpackingBudget(name, () => length, cancellationToken));
        }

        var counted = new InputBuffer(raw, cancellationToken);
        return Unpack(counted, name, [], new UnpackingBudget(name, () => counted.Consumed, cancellationToken));
    }

    public static bool IsPacked(ReadOnlySpan<byte> head) => Recognise(head) is not null;

    private static IEnumerable<UnpackedFile> Unpack(Stream source, string name, string[] layers, UnpackingBudget budget)
    {
        budget.CheckLayers(layers.Length);
        source = source.CanSeek ? source : Buffered(source, budget);
        string? layer = Recognise(source);
        if (layer is null)
        {
            yield return new UnpackedFile(name, source, layers);
        }
        else if (layer == "Hatanaka")
        {
            yield return new UnpackedFile(name, new HatanakaDecoder(Buffered(source, budget), name, budget), [.. layers, layer]);
        }
        else
        {
            foreach ((string member, Stream content) in Contents(layer, source, budget))
            {
                using (content)
                {
                    if (IsClutter(member))
                    {
                        continue;
                    }

                    string innerName = member == "" ? name : $"{name}/{Printable(member)}";
                    foreach (UnpackedFile file in Unpack(content, innerName, [.. layers, layer], budget))
                    {
                        yield return file;
                    }
                }
            }
        }
    }

    private static IEnumerable<(string Name, Stream Content)> Contents(string layer, Stream source, UnpackingBudget budget) => layer switch
    {
        "gzip" => [("", new GzipDecoder(Buffered(source, budget), budget))],
        "bzip2" => [("", new Bzip2Decoder(Buffered(source, budget), budget))],
        "compress" => [("", new LibraryDecoder(layer, () => OpenLzw(Buffered(source, budget)), budget))],
        "Unicode" => [("", Narrowed(Buffered(source, budget)))],
        "zip" => Archives.Zip(source, budget),
        _ => Archives.Tar(Buffered(source, budget), budget),
    };

    private static LzwInputStream OpenLzw(InputBuffer source) => new(new BufferedFeed(source)) { IsStreamOwner = false };

    private static string? Recognise(Stream source)
    {
        if (source is InputBuffer lookahead)
        {
            try
            {
                return Recognise(lookahead.Ahead(HeadBytes));
            }
            catch (InvalidDataException)
            {
                // Whoever reads the stream is told again.
                return null;
            }
        }

        Span<byte> head = stackalloc byte[HeadBytes];
        int length = source.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        source.Seek(-length, SeekOrigin.Current);
        return Recognise(head[..length]);
    }

    private static string? Recognise(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, 8, ..] => "gzip",
        [0x1F, 0x9D, byte flags, ..] when (flags & 0x7F) is >= 9 and <= 16 => "compress",
        [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => "zip",
        _ when Bzip2Decoder.Starts(head) => "bzip2",
        _ when StartsTar(head) => "tar",
        _ when HatanakaDecoder.Starts(head) => "Hatanaka",
        _ when StartsWideHatanakaOrAntex(head) => "Unicode",
        _ => null,
    };

    /// <summary>POSIX and GNU end the magic word differently.</summary>
    private static bool StartsTar(ReadOnlySpan<byte> head) => head.Length >= HeadBytes
        && (head[TarMagicOffset..].StartsWith("ustar\0"u8) || head[TarMagicOffset..].StartsWith("ustar  \0"u8));

    private static bool StartsWideHatanakaOrAntex(ReadOnlySpan<byte> head)
    {
        if (TextEncodings.Wide(head) is not { } wide)
        {
            return false;
        }

        ReadOnlySpan<byte> text = Encoding.Convert(wide, Encoding.UTF8, head.ToArray());
        return HatanakaDecoder.Starts(text) || text.IndexOf("ANTEX VERSION"u8) >= 0;
    }

    /// <summary>Compact RINEX or ANTEX that a shell or an editor has saved as UTF-16.</summary>
    private static Stream Narrowed(InputBuffer source)
    {
        Encoding wide = TextEncodings.Wide(source.Ahead(HeadBytes)) ?? throw new UnreachableException();
        return Encoding.CreateTranscodingStream(source, wide, Encoding.UTF8, leaveOpen: true);
    }

    private static InputBuffer Buffered(Stream source, UnpackingBudget budget) =>
        source as InputBuffer ?? new InputBuffer(source, budget.CancellationToken);

    /// <summary>Folders, and the attribute files that macOS adds.</summary>
    private static bool IsClutter(string member) =>
        member.EndsWith('/') || member.StartsWith("._", StringComparison.Ordinal) || member.Contains("/._", StringComparison.Ordinal);

    private static string Printable(string member) =>
        string.Concat(member.Select(character => char.IsControl(character) ? '?' : character));

    /// <summary>The library's LZW decoder takes a short read for the end of the data.</summary>
    private sealed class BufferedFeed(InputBuffer source) : ForwardStream
    {
        public override int Read(Span<byte> buffer) =>
            source.Ahead(Math.Min(buffer.Length, InputBuffer.Capacity)).IsEmpty ? 0 : source.Read(buffer);
    }
}
