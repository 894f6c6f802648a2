using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;

namespace GnssDgps.Input;

/// <summary>
/// Reads observation and navigation files, recognised by content. A damaged record is left out and noted in the result's
/// diagnostics; a file that gives nothing throws <see cref="InputFileException"/>. Safe to call from several threads.
/// </summary>
public static partial class GnssReader
{
    /// <summary>Reads a file of any kind. Precise products and SBAS data are only described, in <see cref="GnssFile.Products"/>.</summary>
    /// <exception cref="InputFileException">The file is missing, empty, unreadable or in no known format.</exception>
    public static GnssFile Read(InputSource source, CancellationToken cancellationToken = default)
    {
        GnssFile file = ReadAlone(source, describesProducts: true, cancellationToken);
        return SbasDescriptions.OfMessages(file.Name, file.Format, file.Navigation?.SbasMessages ?? []) is { } messages
            ? file with { Products = [.. file.Products, messages] }
            : file;
    }

    /// <summary>Reads a receiver's observations.</summary>
    /// <exception cref="InputFileException">The file is missing, empty or unreadable, or holds no observations.</exception>
    public static Recording ReadObservations(InputSource source, CancellationToken cancellationToken = default) =>
        ObservationsOf(ReadAlone(source, describesProducts: false, cancellationToken));

    /// <summary>Reads several files of one receiver, in any order, as one recording. The pieces of a log are joined.</summary>
    /// <exception cref="ArgumentException">No file is given.</exception>
    /// <exception cref="InputFileException">A file is missing, empty or unreadable, or holds no observations.</exception>
    public static Recording ReadObservations(IEnumerable<InputSource> sources, CancellationToken cancellationToken = default) =>
        Merge(Array.ConvertAll(ReadTogether(AtLeastOne(sources), areObservations: true, cancellationToken), ObservationsOf));

    /// <inheritdoc cref="ReadObservations(IEnumerable{InputSource}, CancellationToken)"/>
    public static Recording ReadObservations(IEnumerable<string> paths, CancellationToken cancellationToken = default) =>
        ReadObservations(paths.Select(InputSource.FromFile), cancellationToken);

    /// <summary>Reads broadcast ephemerides and model coefficients.</summary>
    /// <exception cref="InputFileException">The file is missing, empty or unreadable, or holds no navigation data.</exception>
    public static NavigationData ReadNavigation(InputSource source, CancellationToken cancellationToken = default) =>
        NavigationOf(ReadAlone(source, describesProducts: false, cancellationToken));

    /// <summary>Reads several navigation files and pools them.</summary>
    /// <exception cref="ArgumentException">No file is given.</exception>
    /// <exception cref="InputFileException">A file is missing, empty or unreadable, or holds no navigation data.</exception>
    public static NavigationData ReadNavigation(IEnumerable<InputSource> sources, CancellationToken cancellationToken = default) =>
        NavigationData.Merge(Array.ConvertAll(ReadTogether(AtLeastOne(sources), areObservations: false, cancellationToken), NavigationOf));

    /// <inheritdoc cref="ReadNavigation(IEnumerable{InputSource}, CancellationToken)"/>
    public static NavigationData ReadNavigation(IEnumerable<string> paths, CancellationToken cancellationToken = default) =>
        ReadNavigation(paths.Select(InputSource.FromFile), cancellationToken);

    /// <summary>Reads a source to its end. A date given with it becomes what it tells the other files.</summary>
    internal static ScannedFile Scan(InputSource source, bool mayBePiece, CancellationToken cancellationToken) =>
        Scan(source, new ReadingPurpose(mayBePiece, DescribesProducts: false, Work.OnAllCores(cancellationToken)));

    /// <inheritdoc cref="Scan(InputSource, bool, CancellationToken)"/>
    internal static ScannedFile Scan(InputSource source, ReadingPurpose purpose)
    {
        ArgumentNullException.ThrowIfNull(source);
        CancellationToken cancellationToken = purpose.Work.Cancellation;
        cancellationToken.ThrowIfCancellationRequested();
        ScannedFile scanned = source.Until(cancellationToken)
            .Read(stream => UnpackedReading.Scan(stream, source.Name, purpose, cancellationToken));
        string? path = source.FullPath;
        return new ScannedFile(
            scanned.Facts with { Observed = scanned.Facts.Observed ?? source.Noon },
            facts => scanned.Finish(facts with { Stated = source.Noon ?? facts.Stated }).WithPaths(path is null ? [] : [path]))
        {
            Piece = scanned.Piece is { } piece ? piece with { Stated = source.Noon, Path = path } : null,
        };
    }

    /// <summary>Joins the recordings of one receiver, and keeps the paths of all.</summary>
    internal static Recording Merge(Recording[] parts) => RecordingMerger.Merge(parts).WithPaths(parts.SelectMany(part => part.Paths));

    internal static Recording ObservationsOf(GnssFile file) => file.Observations
        ?? throw new InputFileException(ErrorCode.WrongKindOfFile, file.Name, null,
            "This is a navigation file, where a receiver's observations are needed. Check the order of the files.");

    internal static NavigationData NavigationOf(GnssFile file) => file.Navigation
        ?? throw new InputFileException(ErrorCode.WrongKindOfFile, file.Name, null,
            "This is an observation file, where navigation data (ephemerides) is needed. Check the order of the files.");

    /// <inheritdoc cref="LogJoiner.Join"/>
    internal static GnssFile[] Joined(FinishedFile[] files, SharedFacts facts, bool areObservations, CancellationToken cancellationToken) =>
        [.. LogJoiner.Join(files, facts, areObservations, cancellationToken).Select(file => file.Require())];

    private static GnssFile[] ReadTogether(InputSource[] sources, bool areObservations, CancellationToken cancellationToken)
    {
        ScannedFile[] scanned = Array.ConvertAll(sources, source => Scan(source, mayBePiece: sources.Length > 1, cancellationToken));
        return Finish(scanned, areObservations, cancellationToken);
    }

    private static GnssFile ReadAlone(InputSource source, bool describesProducts, CancellationToken cancellationToken)
    {
        ScannedFile scanned = Scan(source, new ReadingPurpose(MayBePiece: false, describesProducts, Work.OnAllCores(cancellationToken)));
        return Finish([scanned], areObservations: false, cancellationToken)[0];
    }

    private static GnssFile[] Finish(ScannedFile[] scanned, bool areObservations, CancellationToken cancellationToken)
    {
        SharedFacts facts = SharedFacts.Pool(scanned);
        return Joined(Array.ConvertAll(scanned, file => new FinishedFile(file, facts)), facts, areObservations, cancellationToken);
    }

    internal static InputSource[] AtLeastOne(IEnumerable<InputSource> sources)
    {
        ArgumentNullException.ThrowIfNull(sources);
        InputSource[] all = [.. sources];
        return all.Length > 0 ? all : throw new ArgumentException("At least one file is needed.", nameof(sources));
    }
}
