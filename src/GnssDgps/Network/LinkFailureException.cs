using System.Globalization;
using System.Net.Sockets;
using GnssDgps.Diagnostics;

namespace GnssDgps.Network;

/// <summary>A failure that another attempt may cure. Its message never quotes the other end, which could echo the password.</summary>
internal sealed class LinkFailureException(DiagnosticCode code, string message) : IOException(message)
{
    public DiagnosticCode Code { get; } = code;

    public static LinkFailureException Invalid(string message) => new(DiagnosticCode.CasterReplyInvalid, message);

    public static LinkFailureException Closed() => new(DiagnosticCode.ConnectionLost, "The other end closed the connection.");

    public static LinkFailureException Late(string what, TimeSpan limit) =>
        new(DiagnosticCode.ConnectionSilent, string.Create(CultureInfo.InvariantCulture, $"{what} within {limit.TotalSeconds:0.##} s."));

    /// <summary>Runs one step within a time limit, and turns whatever the network throws into this exception.</summary>
    public static async ValueTask<T> GuardAsync<T>(
        Func<CancellationToken, ValueTask<T>> step, TimeSpan limit, string whenLate, CancellationToken cancellation)
    {
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timer.CancelAfter(limit);
        try
        {
            return await step(timer.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException or SocketException or ObjectDisposedException)
        {
            cancellation.ThrowIfCancellationRequested();
            if (timer.IsCancellationRequested)
            {
                throw Late(whenLate, limit);
            }

            throw error as LinkFailureException ?? new LinkFailureException(DiagnosticCode.ConnectionLost, Describe(error));
        }
    }

    /// <summary>The error to give when there will be no further attempt.</summary>
    public DgpsException AsError(string name) =>
        new(ErrorCode.ConnectionFailed, $"{name}: {Message} Check the host, the port and the network.");

    private static string Describe(Exception error) => (error as SocketException ?? error.InnerException as SocketException) switch
    {
        null => "The connection broke.",
        { SocketErrorCode: SocketError.ConnectionRefused } => "The connection was refused.",
        { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain } => "The host name was not found.",
        var other => $"The connection failed ({other.SocketErrorCode}).",
    };
}
