using System.Diagnostics;
using GnssDgps.Positioning;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary>The latest epoch on one line of a terminal, in under 80 columns.</summary>
internal sealed class StatusLine
{
    /// <summary>No eye follows more, and a replay would spend its time here.</summary>
    private static readonly TimeSpan LeastStep = TimeSpan.FromSeconds(0.1);

    private readonly Terminal? terminal;
    private long shownAt;

    /// <param name="terminal">Where it is shown.</param>
    /// <param name="sharesScreen">Whether the track itself scrolls there, so that there is no place for the line.</param>
    public StatusLine(Terminal terminal, bool sharesScreen)
    {
        this.terminal = terminal.IsInteractive && !sharesScreen ? terminal : null;
        this.terminal?.ShowStatus("Waiting for the rover's first epoch. Ctrl-C ends.");
    }

    public void Show(EpochSolution epoch)
    {
        if (terminal is null || (shownAt != 0 && Stopwatch.GetElapsedTime(shownAt) < LeastStep))
        {
            return;
        }

        shownAt = Stopwatch.GetTimestamp();
        string start = Invariant($"{epoch.Time.AddSeconds(0.05).ToCalendar():HH:mm:ss} {epoch.Quality.Key(),-10}");
        string age = epoch.CorrectionAgeS is { } ageS ? Invariant($" age {ageS:F0} s") : "";
        terminal.ShowStatus(epoch.Position?.ToGeodetic() is { } place && epoch.Covariance?.StandardDeviation is { } sigma
            ? Invariant($"{start} {place.LatitudeDeg:F7} {place.LongitudeDeg:F7} {place.HeightM:F2} ±{sigma.Length:F2} m ")
                + Invariant($"{epoch.SatellitesUsed} sats{age}")
            : $"{start} {epoch.Reason.Key()}");
    }
}
