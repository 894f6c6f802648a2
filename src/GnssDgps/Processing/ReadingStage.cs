using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;
using GnssDgps.Processing.Mending;

namespace GnssDgps.Processing;

/// <summary>The first stage: from files to recordings and ephemerides.</summary>
internal static class ReadingStage
{
    /// <summary>The share of this stage's progress that going through the bytes takes.</summary>
    private const double ScanningShare = 0.9;

    /// <summary>
    /// Reads the files side by side, each once, and pools the ephemerides of all. Where several fail, the error is that of the
    /// first: base, rover, navigation. A role that the call does not have is null.
    /// </summary>
    public static InputSet Run(
        Job job, IEnumerable<InputSource>? baseFiles, IEnumerable<InputSource>? roverFiles, IEnumerable<InputSource> navigationFiles)
    {
        InputSource[] bases = baseFiles is null ? [] : GnssReader.AtLeastOne(baseFiles);
        InputSource[] rovers = roverFiles is null ? [] : GnssReader.AtLeastOne(roverFiles);
        InputSource[] navigations = [.. navigationFiles];
        InputSource[] all = [.. bases, .. rovers, .. navigations];
        Array.ForEach(all, source => ArgumentNullException.ThrowIfNull(source));

        InputSource[] sources = [.. all.DistinctBy(Identity)];
        GnssFile[][] files = ReadAll(job, sources, [bases, rovers, navigations]);
        GnssFile[] baseContent = files[0];
        GnssFile[] roverContent = files[1];
        GnssFile[] navigationContent = files[2];

        Recording? baseRecording = Merge(baseContent);
        Recording? rover = Merge(roverContent);
        NavigationData navigation = PoolEphemerides(job, navigationContent, [.. baseContent, .. roverContent]);
        rover = rover is null ? null : RoverSetUp.Own(job, rover, baseRecording, navigation);
        return new InputSet(baseRecording, rover, navigation)
        {
            Files = [.. sources.Select(source => source.FullPath).OfType<string>().Distinct()],
        };
    }

    /// <summary>What two sources share if they are the same stream or file.</summary>
    private static object Identity(InputSource source)
    {
        if (source.CallersStream is { } stream)
        {
            return stream;
        }

        return File.Exists(source.Name) && source.FullPath is { } path ? path : source.Name;
    }

    /// <summary>
    /// The content of each role, of which the last is navigation. Every file is read to its end before any is finished, since a log may
    /// need the date from a later one.
    /// </summary>
    private static GnssFile[][] ReadAll(Job job, InputSource[] sources, InputSource[][] roles)
    {
        HashSet<object> inCompany = [.. roles.Where(role => role.Length > 1).SelectMany(role => role).Select(Identity)];
        Work work = job.Begin(ProgressSpan.Reading);
        var purpose = new ReadingPurpose(MayBePiece: false, DescribesProducts: false, work with { Progress = null });
        ScannedFile[] scanned = work.Part(0, ScanningShare)
            .Map(sources, source => GnssReader.Scan(source, purpose with { MayBePiece = inCompany.Contains(Identity(source)) }));
        SharedFacts facts = SharedFacts.Pool(scanned) with { Stated = job.Settings.Date };
        FinishedFile[] finished = work.Part(ScanningShare, 1).Map(scanned, file => new FinishedFile(file, facts));
        var files = sources.Select((source, i) => KeyValuePair.Create(Identity(source), finished[i])).ToDictionary();
        return [.. roles.Select(ContentOf)];

        GnssFile[] ContentOf(InputSource[] role, int index)
        {
            FinishedFile[] own = Array.ConvertAll(role, source => files[Identity(source)]);
            return GnssReader.Joined(own, facts, areObservations: index < roles.Length - 1, job.Cancellation);
        }
    }

    private static Recording? Merge(GnssFile[] files) =>
        files.Length == 0 ? null : RecordingMerger.Merge(Array.ConvertAll(files, GnssReader.ObservationsOf));

    /// <summary>The navigation files must hold ephemerides, and come first; any other file may.</summary>
    private static NavigationData PoolEphemerides(Job job, GnssFile[] navigationFiles, GnssFile[] observationFiles)
    {
        IEnumerable<NavigationData> given = navigationFiles.Select(GnssReader.NavigationOf);
        IEnumerable<NavigationData> found = observationFiles.Select(file => file.Navigation).OfType<NavigationData>();
        NavigationData[] parts = [.. given.Union(found)];
        if (parts.Length == 0 && job.Settings.Products is not null)
        {
            return new NavigationData("the navigation data", []);
        }

        if (parts.Length == 0)
        {
            throw new DgpsException(
                ErrorCode.NoEphemerides, "The observation files hold no ephemerides. Give a navigation file of the same day (--nav).");
        }

        return NavigationData.Merge(parts).WithMore([.. observationFiles.SelectMany(file => file.LooseSbasMessages)]);
    }
}
