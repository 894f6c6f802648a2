using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing.Mending;

/// <summary>
/// Keeps a base's RTCM station messages in a rover's log from becoming the rover's antenna. Reading cannot always tell: raw data has no
/// station number, and many receivers leave theirs at 0.
/// </summary>
internal static class RoverSetUp
{
    /// <summary>Two antennas cannot stand nearer than this, horizontally.</summary>
    private const double SameSiteM = 0.1;

    /// <summary>A mean of single point solutions is nearer than this to the truth.</summary>
    private const double OwnSolutionM = 15;

    private const int SampleEpochs = 50;

    /// <summary>The rover's recording, without a set-up that is not its own.</summary>
    public static Recording Own(Job job, Recording rover, Recording? baseRecording, NavigationData navigation)
    {
        Station[] stations = [.. StationsOf(rover)];
        Station? stated = Array.Find(stations, station => IsFromMessages(station) && AffectsPositions(station));
        if (stated is null || Doubt(job, stated, rover, baseRecording, navigation) is not { } doubt)
        {
            return rover;
        }

        string items = Invariant($"height {stated.AntennaOffset.Up:F3} m, type '{stated.AntennaType}'");
        string message = $"The antenna in the log's RTCM station messages ({items}) was not taken for the rover's: {doubt}. "
            + "Give the rover's antenna height and type if you need them.";
        return rover.WithStations(
            station => IsFromMessages(station) ? new Station() : station,
            new Diagnostic(DiagnosticCode.StationMessagesIgnored, message) { File = rover.Name });
    }

    private static IEnumerable<Station> StationsOf(Recording recording) =>
        recording.Epochs.Select(epoch => epoch.Station).OfType<Station>().Prepend(recording.Station).Distinct();

    private static bool IsFromMessages(Station station) => station.StatesAntennaPosition || station.MayBeAnothers;

    private static bool AffectsPositions(Station station) => station.AntennaOffset != default || station.AntennaType.Length > 0;

    /// <summary>Why the set-up is another's, as a clause; null if nothing says so.</summary>
    private static string? Doubt(Job job, Station stated, Recording rover, Recording? baseRecording, NavigationData navigation)
    {
        if (stated.MayBeAnothers || stated.MarkerPosition is not { } marker)
        {
            return "beside a rover's raw data they are those that its base sent";
        }

        IEnumerable<Ecef?> baseMarkers = baseRecording is null ? [] : StationsOf(baseRecording).Select(station => station.MarkerPosition);
        if (baseMarkers.Append(job.Settings.BasePosition).Any(each => each?.RelativeTo(marker).Horizontal < SameSiteM))
        {
            return "they state the base's position";
        }

        var own = OwnSolution.Find(rover, null, new BroadcastOrbits(navigation), SampleEpochs, job.Cancellation);
        bool isElsewhere = own is not null && (own.Moves || own.Position.RelativeTo(marker).Horizontal > OwnSolutionM);
        return isElsewhere ? "the rover does not stand where they say" : null;
    }
}
