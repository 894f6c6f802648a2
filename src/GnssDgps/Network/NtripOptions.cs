using System.Security.Cryptography.X509Certificates;
using GnssDgps.Diagnostics;

namespace GnssDgps.Network;

/// <summary>Settings of the connection to an NTRIP caster or a TCP server.</summary>
public sealed class NtripOptions
{
    /// <summary>The password, for an address that has none.</summary>
    public string? Password { get; init; }

    /// <summary>Told of drops, silence and garbage, on any thread, one at a time.</summary>
    public Action<Diagnostic>? OnWarning { get; init; }

    /// <summary>
    /// For how long a first connection is tried again before that is an error: 5 s by default. Give
    /// <see cref="Timeout.InfiniteTimeSpan"/> for a rover that may start out of coverage.
    /// </summary>
    public TimeSpan FirstConnectionTimeout { get; init; } = TimeSpan.FromSeconds(5);

    internal NetworkLimits Limits { get; init; } = new();

    /// <summary>Takes the place of the system's trusted roots.</summary>
    internal X509ChainPolicy? Trust { get; init; }
}
