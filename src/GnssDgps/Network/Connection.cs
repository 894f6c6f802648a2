using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using GnssDgps.Diagnostics;

namespace GnssDgps.Network;

/// <summary>Opens a socket, and TLS on it.</summary>
internal static class Connection
{
    public static async ValueTask<Stream> OpenAsync(NetworkAddress address, CancellationToken cancellation)
    {
        if (IPAddress.TryParse(address.Host, out var literal) && (literal.Equals(IPAddress.Any) || literal.Equals(IPAddress.IPv6Any)))
        {
            throw new DgpsException(ErrorCode.InvalidAddress, $"{address}: That is an address to listen on. Give the host's own.");
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(address.Host, address.Port, cancellation).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>The result owns <paramref name="plain"/>.</summary>
    public static async ValueTask<Stream> SecureAsync(
        Stream plain, NetworkAddress address, X509ChainPolicy? trust, CancellationToken cancellation)
    {
        var faults = SslPolicyErrors.None;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = address.Host,
            CertificateChainPolicy = trust,
            RemoteCertificateValidationCallback = (_, _, _, found) =>
            {
                faults = found;
                return found == SslPolicyErrors.None;
            },
        };
        var secure = new SslStream(plain);
        try
        {
            await secure.AuthenticateAsClientAsync(options, cancellation).ConfigureAwait(false);
            return secure;
        }
        catch (Exception error)
        {
            await secure.DisposeAsync().ConfigureAwait(false);
            if (faults != SslPolicyErrors.None)
            {
                bool onlyTheName = faults == SslPolicyErrors.RemoteCertificateNameMismatch;
                string why = onlyTheName ? "is for another host" : "is not trusted or has expired";
                throw new DgpsException(
                    ErrorCode.CertificateRefused,
                    $"{address}: The caster's certificate {why}. Check the host name and this computer's clock.");
            }

            if (error is AuthenticationException)
            {
                throw LinkFailureException.Invalid("The TLS handshake failed; the port may be one for ntrip://.");
            }

            throw;
        }
    }
}
