namespace GnssDgps.Network;

/// <summary>What bounds the time and memory that the other end can cost. All are our own choices.</summary>
internal sealed record NetworkLimits
{
    /// <summary>Real replies have a header of under 1 kB.</summary>
    public const int HeaderBytes = 16 * 1024;

    /// <summary>A chunk's size takes a few digits; the rest is room for extensions.</summary>
    public const int ChunkLineBytes = 1024;

    /// <summary>Room for 50,000 mount points of 160 bytes each.</summary>
    public const int SourceTableBytes = 8 * 1024 * 1024;

    /// <summary>Bounds the memory that a table of very short records would take.</summary>
    public const int MountPoints = 100_000;

    /// <summary>To connect, shake hands and read the reply's header, on a poor mobile link.</summary>
    public TimeSpan Reply { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>To read a source table, once its header has come.</summary>
    public TimeSpan SourceTable { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Bases send every second or so; this also outlasts those that send every 15 s.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>Short enough that one dropped connection costs no epoch at 1 Hz. Each further failure doubles it.</summary>
    public TimeSpan FirstRetry { get; init; } = TimeSpan.FromSeconds(0.1);

    /// <summary>Spares the caster in a long outage, and still finds the link soon after it.</summary>
    public TimeSpan LongestRetry { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>A connection that gave data and lasted this long starts the back-off afresh.</summary>
    public TimeSpan Steady { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The usual interval at which network services are told the rover's position.</summary>
    public TimeSpan GgaInterval { get; init; } = TimeSpan.FromSeconds(10);
}
