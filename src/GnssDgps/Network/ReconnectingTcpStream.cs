using GnssDgps.Diagnostics;

namespace GnssDgps.Network;

/// <summary>The bytes that a TCP server sends, such as a receiver's network port or a <see cref="StreamServer"/>.</summary>
public sealed class ReconnectingTcpStream : ReconnectingStream
{
    private readonly NetworkAddress address;
    private readonly NetworkLimits limits;

    /// <summary>Connects on the first read.</summary>
    /// <param name="address"><c>tcp://HOST:PORT</c>.</param>
    /// <param name="options">As for a caster; the password is not used.</param>
    /// <exception cref="DgpsException">The address is not of that form.</exception>
    public ReconnectingTcpStream(Uri address, NtripOptions? options = null)
        : base(options ??= new NtripOptions())
    {
        this.address = NetworkAddress.OfServer(address);
        limits = options.Limits;
    }

    /// <inheritdoc/>
    public override string Name => address.ToString();

    private protected override ValueTask<Stream> ConnectAsync(CancellationToken cancellation) =>
        LinkFailureException.GuardAsync(token => Connection.OpenAsync(address, token), limits.Reply, "No answer came", cancellation);
}
