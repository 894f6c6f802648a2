using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;

namespace GnssDgps.Network;

/// <summary>The bytes of a mount point on an NTRIP caster of version 1 or 2.</summary>
public sealed class NtripStream : ReconnectingStream
{
    private readonly NetworkAddress address;
    private readonly Caster caster;
    private readonly PositionReporter reporter;
    private string mountPoint;
    private bool mustChoose;

    /// <summary>Connects on the first read.</summary>
    /// <param name="address">
    /// <c>ntrip://USER:PASSWORD@HOST:PORT/MOUNT</c>, or <c>ntrips://</c> for TLS. With no mount point, reading waits for
    /// <see cref="RoverPosition"/> and takes the nearest.
    /// </param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="DgpsException">The address is not of that form.</exception>
    public NtripStream(Uri address, NtripOptions? options = null)
        : base(options ??= new NtripOptions())
    {
        this.address = NetworkAddress.OfCaster(address);
        caster = new Caster(this.address, options);
        reporter = new PositionReporter(options.Limits.GgaInterval);
        mountPoint = this.address.MountPoint;
        mustChoose = mountPoint.Length == 0;
    }

    /// <summary>The address without credentials, and with the mount point once that is chosen.</summary>
    public override string Name => address.NameWith(mountPoint);

    /// <summary>Where the rover is. It is sent up as GGA on connecting and every 10 s. Any thread may set it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not finite, or its latitude is beyond a pole.</exception>
    public Geodetic? RoverPosition
    {
        get => reporter.Position;
        set => reporter.Position = value;
    }

    private protected override string SilenceMessage =>
        RoverPosition is null ? "The caster, which may be waiting for the rover's position, sent no data" : "The caster sent no data";

    /// <summary>
    /// Reads an <c>ntrip://</c>, <c>ntrips://</c> or <c>tcp://</c> address as a user types it: the password may hold an unescaped
    /// <c>@</c>, <c>#</c> or <c>/</c>. Neither an error nor the result's <see cref="Uri.ToString"/> shows the credentials.
    /// </summary>
    /// <exception cref="DgpsException">It is no such address.</exception>
    public static Uri ParseAddress(string address)
    {
        ArgumentNullException.ThrowIfNull(address);
        return NetworkAddress.Parse(address).ToUri();
    }

    private protected override Task PrepareAsync(CancellationToken cancellation) =>
        mustChoose ? reporter.WaitForPositionAsync(cancellation) : Task.CompletedTask;

    private protected override async ValueTask<Stream> ConnectAsync(CancellationToken cancellation)
    {
        if (mustChoose)
        {
            await ChooseNearestAsync(cancellation).ConfigureAwait(false);
        }

        if (await caster.OpenAsync(mountPoint, RoverPosition, cancellation).ConfigureAwait(false) is { } reply)
        {
            _ = reporter.ReportAsync(reply);
            return reply;
        }

        mustChoose = address.MountPoint.Length == 0;
        throw Missing("The caster does not have this mount point.", "Take a name from its source table; case matters.");
    }

    private async Task ChooseNearestAsync(CancellationToken cancellation)
    {
        var rover = await reporter.WaitForPositionAsync(cancellation).ConfigureAwait(false);
        var table = await caster.FetchTableAsync(cancellation).ConfigureAwait(false);
        var nearest = table.Nearest(rover) ?? throw Missing(
            "The caster lists no mount point with RTCM 3 observations and a position.", "Name one in the address.");
        mustChoose = false;
        if (nearest.Name != mountPoint)
        {
            mountPoint = nearest.Name;
            string place = nearest.IsNetwork ? "a network service listed" : "which is";
            Warn(DiagnosticCode.MountPointChosen, string.Create(
                CultureInfo.InvariantCulture, $"Took the nearest mount point, {place} {nearest.DistanceM(rover) / 1000:F0} km away."));
        }
    }

    /// <summary>A mount point that has worked is not wrong: a caster withdraws one while its base is off line.</summary>
    private Exception Missing(string what, string advice) => HasConnected
        ? new LinkFailureException(DiagnosticCode.ConnectionLost, $"{what} The base may be off line.")
        : new DgpsException(ErrorCode.MountPointUnknown, $"{Name}: {what} {advice}");
}
