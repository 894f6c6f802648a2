namespace GnssDgps.Live;

/// <summary>The link's limits. All are this project's own working values.</summary>
internal static class LinkTuning
{
    /// <summary>Time tags hold the receivers' clock errors, so epochs this near are of the same instant.</summary>
    public const double TagSlackS = 0.025;

    /// <summary>How long a rover epoch waits for a base epoch that is due: the jitter of a local link and of the scheduler.</summary>
    public const double GraceS = 0.15;

    /// <summary>After a wait in vain there is none for this long, and for twice as long each time, up to the longest.</summary>
    public const double FirstPauseS = 1;

    /// <inheritdoc cref="FirstPauseS"/>
    public const double LongestPauseS = 60;

    /// <summary>A stream is silent when it has given no epoch for this long, and for so many of its own intervals.</summary>
    public const double SilenceS = 10;

    /// <inheritdoc cref="SilenceS"/>
    public const double SilenceIntervals = 3;

    /// <summary>How often the link looks at the clock while no bytes come.</summary>
    public const double TickS = 0.5;

    /// <summary>How many solutions wait for the consumer, and how many base epochs for the rover: 25 s at 10 Hz.</summary>
    public const int MostWaitingEpochs = 256;

    /// <summary>A lasting trouble is reported again after this long.</summary>
    public const double ReminderS = 60;
}
