using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;

namespace GnssDgps.Network;

/// <summary>Makes requests of one caster, in the version of NTRIP that it understands.</summary>
internal sealed class Caster(NetworkAddress address, NtripOptions options)
{
    private readonly string password = address.Password.Length > 0 ? address.Password : options.Password ?? "";
    private bool usesVersion1;

    /// <summary>The stream of a mount point, or null if the caster has none of that name.</summary>
    public async ValueTask<CasterReply?> OpenAsync(string mountPoint, Geodetic? rover, CancellationToken cancellation)
    {
        var reply = await RequestAsync(mountPoint, rover, cancellation).ConfigureAwait(false);
        if (reply is { Status: 200, IsSourceTable: false, IsWebPage: false })
        {
            return reply;
        }

        await reply.DisposeAsync().ConfigureAwait(false);
        return reply.Status == 404 || reply.IsSourceTable ? null : throw Refusal(reply, mountPoint);
    }

    public async ValueTask<SourceTable> FetchTableAsync(CancellationToken cancellation)
    {
        using var reply = await RequestAsync("", null, cancellation).ConfigureAwait(false);
        if (reply.Status != 200 || reply.IsWebPage)
        {
            throw Refusal(reply, "");
        }

        string text = await LinkFailureException.GuardAsync(
            token => ReadTableAsync(reply, token), options.Limits.SourceTable, "The source table did not end", cancellation)
            .ConfigureAwait(false);
        return text.AsSpan().Count("STR;") <= NetworkLimits.MountPoints
            ? SourceTable.Parse(text)
            : throw LinkFailureException.Invalid($"The source table lists more than {NetworkLimits.MountPoints} streams.");
    }

    /// <summary>Stops at the table's last line, because not every caster closes the connection there.</summary>
    private static async ValueTask<string> ReadTableAsync(CasterReply reply, CancellationToken cancellation)
    {
        var lastLine = "ENDSOURCETABLE"u8.ToArray();
        using var table = new MemoryStream();
        byte[] buffer = new byte[NetworkLimits.HeaderBytes];
        while (await reply.ReadAsync(buffer, cancellation).ConfigureAwait(false) is > 0 and int count)
        {
            if (table.Length + count > NetworkLimits.SourceTableBytes)
            {
                throw LinkFailureException.Invalid($"The source table is longer than {NetworkLimits.SourceTableBytes / (1024 * 1024)} MB.");
            }

            int searched = (int)Math.Max(0, table.Length - lastLine.Length);
            table.Write(buffer, 0, count);
            var received = table.GetBuffer().AsSpan(0, (int)table.Length);
            if (received[searched..].IndexOf(lastLine) >= 0 || (reply.IsSourceTable && received.Length == reply.ContentLength))
            {
                return (System.Text.Unicode.Utf8.IsValid(received) ? Encoding.UTF8 : Encoding.Latin1).GetString(received);
            }
        }

        throw LinkFailureException.Invalid("The reply is no source table, or is cut short.");
    }

    /// <summary>Most casters of version 1 answer a request of version 2. The others hang up or call it bad, and are asked again.</summary>
    private async ValueTask<CasterReply> RequestAsync(string mountPoint, Geodetic? rover, CancellationToken cancellation)
    {
        var reply = await AskAsync(Request(mountPoint, rover, usesVersion1), cancellation).ConfigureAwait(false);
        if (reply is { Status: not (400 or 501 or 505) })
        {
            return reply;
        }

        reply?.Dispose();
        reply = await AskAsync(Request(mountPoint, rover, !usesVersion1), cancellation).ConfigureAwait(false);
        if (reply is { Status: 200 })
        {
            usesVersion1 = !usesVersion1;
        }

        return reply ?? throw new LinkFailureException(DiagnosticCode.ConnectionLost, "The caster closed the connection without a reply.");
    }

    private ValueTask<CasterReply?> AskAsync(byte[] request, CancellationToken cancellation) =>
        LinkFailureException.GuardAsync(token => ExchangeAsync(request, token), options.Limits.Reply, "No reply came", cancellation);

    private async ValueTask<CasterReply?> ExchangeAsync(byte[] request, CancellationToken cancellation)
    {
        var connection = await Connection.OpenAsync(address, cancellation).ConfigureAwait(false);
        if (address.UsesTls)
        {
            connection = await Connection.SecureAsync(connection, address, options.Trust, cancellation).ConfigureAwait(false);
        }

        var reply = new CasterReply(connection);
        bool answered = false;
        try
        {
            await reply.SendAsync(request, cancellation).ConfigureAwait(false);
            answered = await reply.ReadHeaderAsync(cancellation).ConfigureAwait(false);
            return answered ? reply : null;
        }
        catch (IOException error) when (error is not LinkFailureException)
        {
            // A caster that hangs up with part of the request unread resets the connection.
            return null;
        }
        finally
        {
            if (!answered)
            {
                await reply.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    /// <summary>The path is escaped, the host is checked and the credentials are in base 64, so none can add a line.</summary>
    private byte[] Request(string mountPoint, Geodetic? rover, bool version1)
    {
        List<string> lines =
        [
            $"GET {NetworkAddress.PathOf(mountPoint)} HTTP/{(version1 ? "1.0" : "1.1")}",
            $"Host: {address.Authority}",
            $"User-Agent: NTRIP GnssDgps/{typeof(Caster).Assembly.GetName().Version?.ToString(3)}",
        ];
        if (!version1)
        {
            lines.Add("Ntrip-Version: Ntrip/2.0");
            lines.Add("Connection: close");
            if (rover is { } position)
            {
                lines.Add($"Ntrip-GGA: {GgaSentence.Of(position, DateTime.UtcNow)}");
            }
        }

        if (address.User.Length + password.Length > 0)
        {
            lines.Add($"Authorization: Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{address.User}:{password}"))}");
        }

        return Encoding.ASCII.GetBytes(string.Join("\r\n", lines) + "\r\n\r\n");
    }

    private Exception Refusal(CasterReply reply, string mountPoint)
    {
        string name = address.NameWith(mountPoint);
        return reply.Status switch
        {
            401 or 403 when password.Length == 0 => new DgpsException(
                ErrorCode.PasswordRefused, $"{name}: The caster wants a user name and password, and no password was given."),
            401 or 403 => new DgpsException(
                ErrorCode.PasswordRefused,
                $"{name}: The caster refused the user name or password. Check both, and that the account covers this mount point."),
            200 => LinkFailureException.Invalid("The reply is a web page, not NTRIP."),
            >= 300 and < 400 => LinkFailureException.Invalid($"The reply is a redirection (status {reply.Status}), which is not followed."),
            _ => new LinkFailureException(DiagnosticCode.ConnectionLost, $"The caster answered with status {reply.Status}."),
        };
    }
}
