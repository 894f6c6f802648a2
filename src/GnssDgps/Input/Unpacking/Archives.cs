using System.Formats.Tar;
using System.IO.Compression;
using GnssDgps.Computing;
using ICSharpCode.SharpZipLib.Zip;

namespace GnssDgps.Input.Unpacking;

/// <summary>The members of zip and tar archives, in order. Damage between members comes as a last member that throws when read.</summary>
internal static class Archives
{
    public static IEnumerable<(string Name, Stream Content)> Zip(Stream source, UnpackingBudget budget)
    {
        using MemoryStream? held = source.CanSeek && source.Position == 0 ? null : Hold(source, budget);
        Stream whole = held ?? source;
        using ZipArchive? archive = OpenDirectory(whole);
        foreach ((string, Stream) member in archive is null ? WithoutDirectory(whole, budget) : WithDirectory(archive, budget))
        {
            yield return member;
        }
    }

    public static IEnumerable<(string Name, Stream Content)> Tar(Stream source, UnpackingBudget budget)
    {
        using var reader = new TarReader(source, leaveOpen: true);
        bool whole;
        while ((whole = TryNext(() => reader.GetNextEntry(), out TarEntry? entry)) && entry is not null)
        {
            budget.AddMember();
            if (entry.DataStream is { } data)
            {
                var content = new LibraryDecoder("tar", () => data, budget) { ExpectedLength = entry.Length, LeaveOpen = true };
                yield return (entry.Name, content);
            }
        }

        // A layer around the archive checks its sum only at its own end.
        if (!whole || !TryNext(() => { source.CopyTo(Stream.Null); return source; }, out _))
        {
            yield return ("", Failing("The tar archive is damaged or cut off, so files may be missing or wrong.", budget));
        }
    }

    private static IEnumerable<(string, Stream)> WithDirectory(ZipArchive archive, UnpackingBudget budget)
    {
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            budget.AddMember();
            yield return (entry.FullName, entry.IsEncrypted
                ? Failing("The zip is protected by a password. Unpack it first.", budget)
                : new LibraryDecoder("zip", entry.Open, budget) { ExpectedChecksum = entry.Crc32, ExpectedLength = entry.Length });
        }
    }

    /// <summary>A cut-off zip has lost its directory, but each member still has a header of its own (APPNOTE 4.3.7).</summary>
    private static IEnumerable<(string, Stream)> WithoutDirectory(Stream whole, UnpackingBudget budget)
    {
        whole.Position = 0;
        using var zip = new ZipInputStream(whole) { IsStreamOwner = false };
        while (TryNext(zip.GetNextEntry, out ZipEntry? entry) && entry is not null)
        {
            budget.AddMember();
            yield return (entry.Name, new LibraryDecoder("zip", () => zip, budget) { LeaveOpen = true });
        }

        yield return ("", Failing("The zip is cut off or its directory is damaged, so files may be missing.", budget));
    }

    private static ZipArchive? OpenDirectory(Stream whole) => TryNext(
        () =>
        {
            var archive = new ZipArchive(whole, ZipArchiveMode.Read, leaveOpen: true);
            _ = archive.Entries;
            return archive;
        },
        out ZipArchive? opened) ? opened : null;

    private static MemoryStream Hold(Stream source, UnpackingBudget budget)
    {
        var held = new MemoryStream();
        byte[] piece = new byte[InputBuffer.Capacity];

        // Damage in an outer layer shows again as damage to the zip.
        while (TryNext(() => source.Read(piece), out int read) && read > 0)
        {
            budget.CheckHeld(held.Length + read);
            held.Write(piece, 0, read);
        }

        return held;
    }

    private static bool TryNext<T>(Func<T> next, out T? value)
    {
        try
        {
            value = next();
            return true;
        }
        catch (Exception exception) when (DecodingStream.IsDamage(exception))
        {
            value = default;
            return false;
        }
    }

    private static LibraryDecoder Failing(string message, UnpackingBudget budget) =>
        new("archive", () => throw UnpackingFault.Of(message), budget);
}
