using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Processing.Checks;
using GnssDgps.Timing;

namespace GnssDgps.Flights;

/// <summary>
/// Decides which GNSS files of a folder are the drone's logs. A drone often writes one flight twice, raw and as RINEX, and the base's
/// own log may lie in the folder in another format. Recordings are therefore compared by their measurements.
/// </summary>
internal sealed class LogChoice
{
    /// <summary>Logs that share less time than this follow each other.</summary>
    private const double LeastOverlapS = 5;

    private const int ComparedEpochs = 20;

    /// <summary>Two formats may put one measurement this far apart in time, by how they treat the receiver's clock.</summary>
    private const double SameEpochS = 0.02;

    /// <summary>The fastest that the difference of two satellites' ranges changes.</summary>
    private const double FastestRangeRateMps = 1600;

    /// <summary>Formats round a pseudorange by centimetres, while two receivers' noise differs by more even side by side.</summary>
    private const double SameRangeM = 0.1;

    private readonly List<string> logs = [];
    private readonly List<string> navigation = [];
    private readonly List<Diagnostic> diagnostics = [];

    /// <summary>The drone's logs, each stretch of time once.</summary>
    public IReadOnlyList<string> Logs => logs;

    /// <summary>The other files that hold ephemerides.</summary>
    public IReadOnlyList<string> Navigation => navigation;

    /// <summary>The files that were left out, and why.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => diagnostics;

    /// <summary>Reads the folder's GNSS files beside the others, from which a log may need its date.</summary>
    /// <exception cref="DgpsException">There is no log of the drone, or there are logs of two receivers at one time.</exception>
    public static LogChoice Of(
        FlightFolder folder, InputSource[] baseFiles, InputSource[] navigationFiles, GpsTime? date, CancellationToken cancellation)
    {
        var choice = new LogChoice();

        // A stream can be read only once, and is kept for the solve.
        ScannedFile[] Scan(InputSource[] sources) =>
            [
                .. sources.Where(source => source.CallersStream is null)
                    .Select(source => GnssReader.Scan(source, mayBePiece: true, cancellation)),
            ];
        ScannedFile[] bases = Scan(baseFiles);
        var found = new List<(string Path, ScannedFile Scanned)>();
        foreach (string path in folder.GnssFiles)
        {
            choice.Attempt(path, () => found.Add((path, GnssReader.Scan(InputSource.FromFile(path), mayBePiece: true, cancellation))));
        }

        SharedFacts facts = SharedFacts.Pool([.. bases, .. Scan(navigationFiles), .. found.Select(each => each.Scanned)]) with
        {
            Stated = date,
        };
        var files = new List<(string Path, GnssFile Content)>();
        foreach ((string path, ScannedFile scanned) in found)
        {
            choice.Attempt(path, () => files.Add((path, new FinishedFile(scanned, facts).Require())));
        }

        choice.Choose(files, [.. bases.Select(each => new FinishedFile(each, facts).Content?.Observations).OfType<Recording>()]);
        return choice.logs.Count > 0 ? choice : throw NoLog(folder, choice.diagnostics);
    }

    private static InputFileException NoLog(FlightFolder folder, List<Diagnostic> leftOut) => new(
        ErrorCode.NoFlightLog,
        folder.Path,
        null,
        "The folder has no log of the drone's raw measurements. A DJI drone writes it beside the images, with a name that ends in "
        + $"PPKRAW.bin, PPKOBS.obs or Rinex.obs, if RTK was switched on.{(leftOut is [var first, ..] ? $" Left out: {first}" : "")}");

    private static double OverlapS(Recording one, Recording other) =>
        Math.Min(one.Epochs[^1].Time - other.Epochs[0].Time, other.Epochs[^1].Time - one.Epochs[0].Time) is var acrossS and > 0
            ? Math.Min(acrossS, Math.Min(SpanS(one), SpanS(other)))
            : 0;

    private static double SpanS(Recording recording) => recording.Epochs[^1].Time - recording.Epochs[0].Time;

    /// <summary>
    /// Whether two recordings hold the same pseudoranges, apart from the receiver's clock, at most of their common epochs.
    /// </summary>
    private static bool AreOfOneReceiver(Recording one, Recording other)
    {
        ObservationEpoch[] shared = TimeCheck.Between(one, other.Epochs[0].Time, other.Epochs[^1].Time, marginS: 0);
        bool[] verdicts =
        [
            .. shared.Select(epoch => (Own: epoch, Twins: TimeCheck.Between(other, epoch.Time, epoch.Time, SameEpochS)))
                .Where(pair => pair.Twins.Length > 0)
                .Where((_, index) => index % (1 + (shared.Length / (10 * ComparedEpochs))) == 0)
                .Select(pair => HaveSameRanges(pair.Own, pair.Twins[0])),
        ];
        return 2 * verdicts.Count(same => same) > verdicts.Length;
    }

    private static bool HaveSameRanges(ObservationEpoch one, ObservationEpoch other)
    {
        double[] differencesM =
        [
            .. from own in one.Observations
               join twin in other.Observations on (own.Satellite, own.Signal.Band) equals (twin.Satellite, twin.Signal.Band)
               where double.IsFinite(own.PseudorangeM - twin.PseudorangeM)
               select own.PseudorangeM - twin.PseudorangeM,
        ];
        if (differencesM.Length < 2)
        {
            return false;
        }

        double clockM = Quantiles.Median([.. differencesM]);
        double scatterM = Quantiles.Median(Array.ConvertAll(differencesM, differenceM => Math.Abs(differenceM - clockM)));
        return scatterM <= SameRangeM + (FastestRangeRateMps * Math.Abs(one.Time - other.Time));
    }

    /// <summary>
    /// A file that turns out to hold nothing of use is left out. One that passes a limit or lacks its date stops the work.
    /// </summary>
    private void Attempt(string path, Action read)
    {
        try
        {
            read();
        }
        catch (InputFileException error) when (error.Code is not (ErrorCode.DateNeeded or ErrorCode.LimitExceeded))
        {
            diagnostics.Add(new Diagnostic(DiagnosticCode.FileLeftOut, $"Left out of the survey. {error.Message}"));
        }
    }

    /// <summary>Of two files of one flight, the one with more measurements is taken.</summary>
    private void Choose(List<(string Path, GnssFile Content)> files, Recording[] bases)
    {
        var taken = new List<Recording>();
        foreach ((string path, GnssFile content) in files.OrderByDescending(file => MeasurementsIn(file.Content)))
        {
            if (content.Observations is { Epochs.Count: > 0 } recording && !IsRepeat(path, recording, bases, taken))
            {
                taken.Add(recording);
                logs.Add(path);
            }
            else if (content.Navigation is { Ephemerides.Count: > 0 })
            {
                navigation.Add(path);
            }
        }

        logs.Sort(StringComparer.Ordinal);
    }

    private static long MeasurementsIn(GnssFile file) => file.Observations?.Epochs.Sum(epoch => (long)epoch.Observations.Count) ?? 0;

    private bool IsRepeat(string path, Recording recording, Recording[] bases, List<Recording> taken)
    {
        Recording? original = Array.Find(bases, each => OverlapS(recording, each) > 0 && AreOfOneReceiver(recording, each));
        foreach (Recording rival in original is null ? taken.Where(each => OverlapS(recording, each) >= LeastOverlapS) : [])
        {
            if (!AreOfOneReceiver(recording, rival))
            {
                throw new DgpsException(
                    ErrorCode.NoFlightLog,
                    $"'{path}' and '{rival.Name}' are logs of two receivers at the same time, so the images could be of either. "
                    + "If one is the base's, give it as the base; if they are of two drones, give each its own folder.");
            }

            original = OverlapS(recording, rival) >= SpanS(recording) - LeastOverlapS ? rival : original;
        }

        if (original is not null)
        {
            string message = $"This holds the same measurements as '{original.Name}', so only its ephemerides are used.";
            diagnostics.Add(new Diagnostic(DiagnosticCode.UnusedRecords, message) { File = path });
        }

        return original is not null;
    }
}
