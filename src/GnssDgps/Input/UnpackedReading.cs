using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input.Unpacking;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Products;

namespace GnssDgps.Input;

/// <summary>
/// Reads all that a file unpacks to. An archive's observation files become one recording and its navigation files one pool.
/// </summary>
internal static class UnpackedReading
{
    private const string Wanted = "observations or navigation data";

    public static ScannedFile Scan(Stream raw, string name, ReadingPurpose purpose, CancellationToken cancellationToken)
    {
        List<(ScannedFile File, IReadOnlyList<string> Layers, bool IsMember)> scanned = [];
        List<Diagnostic> notes = [];
        List<InputFileException> refusals = [];
        foreach (UnpackedFile unpacked in Unpacker.Open(raw, name, cancellationToken))
        {
            using var input = new InputBuffer(unpacked.Content, cancellationToken);
            try
            {
                ReadingPurpose own = unpacked.IsMember ? purpose with { MayBePiece = true } : purpose;
                scanned.Add((Formats.Read(input, unpacked.Name, own), unpacked.Layers, unpacked.IsMember));
                notes.AddRange(unpacked.Diagnostics);
            }
            catch (InputFileException refusal)
                when (refusal.Code == ErrorCode.EmptyFile && !unpacked.IsMember && unpacked.Diagnostics.FirstOrDefault() is { } cause)
            {
                throw new InputFileException(ErrorCode.FileUnreadable, name, cause.Line, $"{cause.Message} No epoch remains.", refusal);
            }
            catch (InputFileException refusal) when (unpacked.IsMember && refusal.Code != ErrorCode.LimitExceeded)
            {
                refusals.Add(refusal);
            }
            catch (InvalidDataException damage) when (unpacked.IsMember)
            {
                refusals.Add(new InputFileException(ErrorCode.FileUnreadable, unpacked.Name, null, damage.Message, damage));
            }
        }

        if (scanned.Count == 0)
        {
            throw NothingRead(name, refusals);
        }

        bool isOneFile = scanned.Count == 1 && notes.Count == 0 && refusals.Count == 0;
        return new ScannedFile(SharedFacts.Pool(scanned.ConvertAll(each => each.File)), Finish)
        {
            Piece = isOneFile ? scanned[0].File.Piece : null,
        };

        GnssFile Finish(SharedFacts facts)
        {
            List<FinishedFile> members = [];
            foreach ((ScannedFile file, IReadOnlyList<string> layers, bool isMember) in scanned)
            {
                try
                {
                    members.Add(new FinishedFile(file with { Finish = all => file.Finish(all) with { Layers = layers } }, facts));
                }
                catch (InputFileException refusal) when (isMember && refusal.Code is not (ErrorCode.DateNeeded or ErrorCode.LimitExceeded))
                {
                    refusals.Add(refusal);
                }
            }

            List<GnssFile> files = [];
            foreach (FinishedFile member in LogJoiner.Join(members, facts, areObservations: false, cancellationToken))
            {
                try
                {
                    files.Add(member.Require());
                }
                catch (InputFileException refusal) when (scanned[0].IsMember)
                {
                    refusals.Add(refusal);
                }
            }

            return files switch
            {
                [] => throw NothingRead(name, refusals),
                [{ Layers: [] } plain] => plain,
                _ => Combine(name, files, [.. notes, .. Skipped(name, refusals)]),
            };
        }
    }

    private static bool IsOtherContent(InputFileException refusal) =>
        refusal.Code is ErrorCode.UnknownFormat or ErrorCode.HtmlPage or ErrorCode.WrongKindOfFile or ErrorCode.EmptyFile;

    public static InputFileException NothingRead(string name, List<InputFileException> refusals, string wanted = Wanted) => refusals switch
    {
        [] => new InputFileException(ErrorCode.EmptyFile, name, null, "The archive holds no files."),
        [InputFileException only] => only,
        _ => refusals.Find(refusal => !IsOtherContent(refusal))
            ?? new InputFileException(ErrorCode.UnknownFormat, name, null, $"The archive holds no {wanted}, only {List(name, refusals)}."),
    };

    public static IEnumerable<Diagnostic> Skipped(string name, List<InputFileException> refusals, string wanted = Wanted)
    {
        if (refusals.FindAll(IsOtherContent) is { Count: > 0 } others)
        {
            yield return new Diagnostic(DiagnosticCode.SkippedArchiveMembers, $"Skipped what holds no {wanted}: {List(name, others)}.")
            {
                File = name,
                Count = others.Count,
            };
        }

        foreach (InputFileException refusal in refusals.Where(refusal => !IsOtherContent(refusal)))
        {
            string cause = refusal.Message[Diagnostic.Locate(refusal.File, refusal.Line, "").Length..];
            yield return new Diagnostic(DiagnosticCode.UnreadableArchiveMember, $"{cause} The archive's other files were read.")
            {
                File = refusal.File,
                Line = refusal.Line,
            };
        }
    }

    private static string List(string archive, List<InputFileException> members)
    {
        IEnumerable<string> names = members.Take(InputLimits.NamedKinds).Select(member => member.File[archive.Length..].TrimStart('/'));
        string more = members.Count > InputLimits.NamedKinds ? " and more" : "";
        return string.Join(", ", names) + more;
    }

    /// <summary>The notes go with both kinds of data, since a caller may take either alone; with neither, they go with a product.</summary>
    private static GnssFile Combine(string name, List<GnssFile> files, Diagnostic[] notes)
    {
        Recording[] recordings = [.. files.Select(file => file.Observations).OfType<Recording>()];
        NavigationData[] pools = [.. files.Select(file => file.Navigation).OfType<NavigationData>()];
        GnssFile first = files.Find(file => file.Observations is not null) ?? files.Find(file => file.Navigation is not null) ?? files[0];
        ProductFile[] products = [.. files.SelectMany(file => file.Products)];
        if (recordings.Length == 0 && pools.Length == 0 && products.Length > 0)
        {
            products[0] = products[0] with { Diagnostics = [.. products[0].Diagnostics, .. notes] };
        }

        IEnumerable<int> impossibleBySystem = Enumerable.Range(0, GnssSystems.Count)
            .Select(system => files.Sum(file => file.ImpossibleEphemerides[system]));
        return new GnssFile(name, first.Format, first.Version)
        {
            Layers = first.Layers,
            Products = [.. products],
            LooseSbasMessages = [.. files.SelectMany(file => file.LooseSbasMessages)],
            ImpossibleEphemerides = [.. impossibleBySystem],
            Observations = recordings.Length == 0 ? null : Named(name, RecordingMerger.Merge(recordings), notes),
            Navigation = pools.Length == 0 ? null : Named(name, NavigationData.Merge(pools), notes),
        };
    }

    private static Recording Named(string name, Recording recording, Diagnostic[] notes) => new(name, recording.Station, recording.Epochs)
    {
        Events = recording.Events,
        Diagnostics = [.. recording.Diagnostics, .. notes],
        LeapSeconds = recording.LeapSeconds,
        TimeSystem = recording.TimeSystem,
        GlonassChannels = recording.GlonassChannels,
    };

    private static NavigationData Named(string name, NavigationData navigation, Diagnostic[] notes) => new(name, navigation.Ephemerides)
    {
        Diagnostics = [.. navigation.Diagnostics, .. notes],
        LeapSeconds = navigation.LeapSeconds,
        Klobuchar = navigation.Klobuchar,
        SbasMessages = navigation.SbasMessages,
    };
}
