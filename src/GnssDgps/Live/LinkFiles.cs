using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Processing.Mending;

namespace GnssDgps.Live;

/// <summary>What a link's files hold. They are decoded as for processing, and nothing in them is mended or averaged.</summary>
/// <param name="Base">The base's recording; null if it is a stream.</param>
/// <param name="Rover">The rover's recording; null if it is a stream.</param>
/// <param name="Navigation">What the navigation files hold, which may be nothing.</param>
/// <param name="Logged">The ephemerides in the two recordings.</param>
internal sealed record LinkFiles(Recording? Base, Recording? Rover, NavigationData Navigation, Ephemeris[] Logged)
{
    public static LinkFiles Read(LinkContext context, InputSource[] bases, InputSource[] rovers)
    {
        CancellationToken cancellation = context.Cancellation;
        ScannedFile[] Scan(IReadOnlyList<InputSource> role) =>
            [.. role.Select(source => GnssReader.Scan(source, mayBePiece: role.Count > 1, cancellation))];

        ScannedFile[] baseScans = Scan(bases);
        ScannedFile[] roverScans = Scan(rovers);
        ScannedFile[] navigationScans = Scan(context.Link.NavigationFiles);
        SharedFacts facts = SharedFacts.Pool([.. baseScans, .. roverScans, .. navigationScans]) with { Stated = context.Settings.Date };
        GnssFile[] Finish(ScannedFile[] role, bool areObservations) =>
            GnssReader.Joined([.. role.Select(file => new FinishedFile(file, facts))], facts, areObservations, cancellation);

        GnssFile[] baseFiles = Finish(baseScans, areObservations: true);
        GnssFile[] roverFiles = Finish(roverScans, areObservations: true);
        NavigationData[] given = [.. Finish(navigationScans, areObservations: false).Select(GnssReader.NavigationOf)];
        NavigationData[] logged = [.. baseFiles.Concat(roverFiles).Select(file => file.Navigation).OfType<NavigationData>()];
        NavigationData pooled = NavigationData.Merge([.. given, .. logged]);
        Recording? baseRecording = Merge(baseFiles);
        Recording? rover = Merge(roverFiles);
        if (baseRecording is not null && rover is not null && pooled.Ephemerides.Count == 0)
        {
            throw new DgpsException(
                ErrorCode.NoEphemerides, "The observation files hold no ephemerides. Give a navigation file of the same day (--nav).");
        }

        if (rover is not null)
        {
            // A span with no epoch is refused.
            TimeCheck.SelectSpan(rover, context.Settings);
            rover = RoverSetUp.Own(new Job(context.Settings, cancellation), rover, baseRecording, pooled);
        }

        Diagnostic[] faults = [.. baseRecording?.Diagnostics ?? [], .. rover?.Diagnostics ?? [], .. pooled.Diagnostics];
        context.Warn(faults.Distinct());
        return new LinkFiles(baseRecording, rover, NavigationData.Merge(given), [.. logged.SelectMany(part => part.Ephemerides)]);
    }

    private static Recording? Merge(GnssFile[] files) =>
        files.Length == 0 ? null : RecordingMerger.Merge(Array.ConvertAll(files, GnssReader.ObservationsOf));
}
