using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;

namespace GnssDgps.Network;

/// <summary>The streams that an NTRIP caster offers.</summary>
public sealed class SourceTable
{
    private SourceTable(List<MountPoint> mountPoints) => MountPoints = mountPoints;

    /// <summary>The streams, in the table's order.</summary>
    public IReadOnlyList<MountPoint> MountPoints { get; }

    /// <summary>Reads the <c>STR</c> records of a table, with or without the reply's header. Fields that are missing are empty.</summary>
    public static SourceTable Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        List<MountPoint> mountPoints = [];
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.StartsWith("STR;") && new MountPoint(line.ToString()) is { Name.Length: > 0 } mountPoint)
            {
                mountPoints.Add(mountPoint);
            }
        }

        return new SourceTable(mountPoints);
    }

    /// <summary>Asks a caster for its table, in one attempt. A mount point in the address is ignored.</summary>
    /// <exception cref="DgpsException">The caster cannot be reached, refuses, or gives no whole table within the limits.</exception>
    public static Task<SourceTable> FetchAsync(Uri address, NtripOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(address);
        return FetchFromAsync(address, options, cancellationToken);
    }

    private static async Task<SourceTable> FetchFromAsync(Uri address, NtripOptions? options, CancellationToken cancellationToken)
    {
        var parts = NetworkAddress.OfCaster(address);
        try
        {
            return await new Caster(parts, options ?? new NtripOptions()).FetchTableAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (LinkFailureException failure)
        {
            throw failure.AsError(parts.NameWith(""));
        }
    }

    /// <summary>The nearest stream that has RTCM 3 observations and a position, or null. Of equals it is the first.</summary>
    public MountPoint? Nearest(Geodetic rover) =>
        MountPoints.Where(each => each is { HasRtcm3Observations: true, Position: not null }).MinBy(each => each.DistanceM(rover));
}
