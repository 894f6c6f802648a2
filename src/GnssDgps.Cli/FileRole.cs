using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Photos;
using GnssDgps.Planning;
using GnssDgps.Products;

namespace GnssDgps.Cli;

/// <summary>What an option wants of a folder's files. They are told by their content.</summary>
/// <param name="Wanted">What such a file holds, in words.</param>
/// <param name="Holds">Reads a file and says whether it does.</param>
internal sealed record FileRole(string Wanted, Func<InputSource, CancellationToken, bool> Holds)
{
    /// <summary>In the first line of a RINEX file, the type is in column 21 and the label starts in column 61.</summary>
    private const int TypeIndex = 20;
    private const int LabelIndex = 60;
    private const int HeadBytes = 80;

    private static readonly FileRole Observations =
        new("observations", (file, cancellation) => IsPlainRinex(file, 'O') || Read(file, cancellation).Observations is not null);

    /// <summary>The role of an option's files, or of a command's own; null where a folder is not taken for its files.</summary>
    public static FileRole? Of(string name) => name switch
    {
        "--base" or "--rover" or "locate" => Observations,
        "--nav" => new("ephemerides", (file, cancellation) => IsPlainRinex(file, 'N') || Read(file, cancellation).Navigation is not null),
        "--products" => new("precise products", (file, cancellation) => Read(file, cancellation).Products.Any(IsPrecise)),
        "--sbas" => new("SBAS messages", HoldsSbasMessages),
        "--marks" => new("camera marks", (file, cancellation) => MarkFile.Read(file, cancellation).Marks.Count > 0),
        "inspect" => new("GNSS data", (file, cancellation) => IsPlainRinex(file, 'O') || Read(file, cancellation).Format.Length > 0),
        "plan" => new("almanacs or ephemerides", HoldsOrbits),
        ['-', ..] => new("data", (_, _) => true),
        _ => null,
    };

    /// <summary>A file that cannot be read for another cause than its kind is taken, so that its reader reports it.</summary>
    public bool Fits(string path, CancellationToken cancellation)
    {
        // Pipes and devices have no length either, and must not be opened.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 } || IsImage(Head(path)))
        {
            return false;
        }

        try
        {
            return Holds(InputSource.FromFile(path), cancellation);
        }
        catch (InputFileException error)
        {
            return error.Code is not (ErrorCode.UnknownFormat or ErrorCode.WrongKindOfFile or ErrorCode.EmptyFile or ErrorCode.HtmlPage);
        }
    }

    private static bool IsPrecise(ProductFile product) =>
        product.Kind is not (ProductKind.GeoNavigation or ProductKind.SbasMessages or ProductKind.Almanac);

    /// <summary>Any place and time will do, since only the kind of content matters.</summary>
    private static bool HoldsOrbits(InputSource file, CancellationToken cancellation)
    {
        var options = new PlanOptions(new Geodetic(0, 0, 0).ToEcef(), default) { Duration = TimeSpan.FromMinutes(1) };
        try
        {
            return !IsPlainRinex(file, 'O') && SkyPlan.Compute([file], options, cancellation).Epochs.Count > 0;
        }
        catch (DgpsException error) when (error.Code == ErrorCode.NoEphemerides)
        {
            return false;
        }
    }

    private static bool HoldsSbasMessages(InputSource file, CancellationToken cancellation)
    {
        try
        {
            return SbasMessages.Load(file, cancellation).Count > 0;
        }
        catch (InputFileException error) when (error.Code != ErrorCode.FileUnreadable)
        {
            return false;
        }
    }

    /// <summary>Any date will do for a log that states none, since only the kind of content matters.</summary>
    private static GnssFile Read(InputSource file, CancellationToken cancellation) =>
        GnssReader.Read(file.WithDate(new DateOnly(2020, 1, 1)), cancellation);

    /// <summary>Spares a large file from being read twice.</summary>
    private static bool IsPlainRinex(InputSource file, char type) =>
        Head(file.Name) is { Length: HeadBytes } head && head[TypeIndex] == type && head.AsSpan(LabelIndex).StartsWith("RINEX VERSION"u8);

    /// <summary>JPEG and TIFF, of which a flight's folder has thousands.</summary>
    private static bool IsImage(ReadOnlySpan<byte> head) =>
        head is [0xFF, 0xD8, 0xFF, ..] || head.StartsWith("II*\0"u8) || head.StartsWith("MM\0*"u8);

    /// <summary>Empty for a file that cannot be opened.</summary>
    private static byte[] Head(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            byte[] head = new byte[HeadBytes];
            return head[..file.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
