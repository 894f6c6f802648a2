using System.Globalization;
using GnssDgps.Computing;

namespace GnssDgps.Network;

/// <summary>A caster's answer of either version: what its header says, and its body without chunk framing (RFC 9112, 7.1).</summary>
internal sealed class CasterReply(Stream connection) : ForwardStream
{
    private const string EndlessHeader = "The reply's header does not end.";
    private const string BadChunk = "The reply's chunk framing is damaged.";

    /// <summary>Above the length of any header field's name that casters use.</summary>
    private const int LongestFieldName = 40;

    private readonly ReplyReader reader = new(connection);
    private readonly CancellationTokenSource closing = new();
    private bool fieldsMayFollow;
    private bool chunked;
    private bool chunkEndIsDue;
    private long leftInChunk;
    private bool ended;
    private string contentType = "";

    /// <summary>As in HTTP. The replies of version 1 are given their equivalents.</summary>
    public int Status { get; private set; }

    public bool IsSourceTable { get; private set; }

    public bool IsWebPage => contentType.StartsWith("text/html", StringComparison.OrdinalIgnoreCase);

    public long? ContentLength { get; private set; }

    /// <summary>Cancelled when this is disposed.</summary>
    public CancellationToken Closed => closing.Token;

    /// <summary>False if the caster closed the connection without a word.</summary>
    public async ValueTask<bool> ReadHeaderAsync(CancellationToken cancellation)
    {
        if (await ReadHeaderLineAsync(cancellation).ConfigureAwait(false) is not { } first)
        {
            return false;
        }

        string[] words = first.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Status = StatusOf(words);
        IsSourceTable = words[0] == "SOURCETABLE";

        // Version 1 may go straight on to the data or the table, so no empty line can be waited for.
        fieldsMayFollow = !words[0].StartsWith("HTTP/", StringComparison.Ordinal);
        if (fieldsMayFollow || Status != 200)
        {
            return true;
        }

        while (await ReadHeaderLineAsync(cancellation).ConfigureAwait(false) is var line and not "")
        {
            TakeField(line ?? throw LinkFailureException.Closed());
        }

        // Some casters label their table as plain text. A stream has no length.
        IsSourceTable = contentType.StartsWith("gnss/sourcetable", StringComparison.OrdinalIgnoreCase)
            || (contentType.StartsWith("text/plain", StringComparison.OrdinalIgnoreCase) && ContentLength > 0);
        return true;
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        while (fieldsMayFollow)
        {
            await SkipOptionalFieldAsync(cancellationToken).ConfigureAwait(false);
        }

        if (!chunked)
        {
            return await reader.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        }

        while (leftInChunk == 0 && !ended)
        {
            TakeChunkLine(await reader.ReadLineAsync(NetworkLimits.ChunkLineBytes, BadChunk, cancellationToken).ConfigureAwait(false));
        }

        if (ended)
        {
            return 0;
        }

        int count = await reader.ReadAsync(buffer[..(int)Math.Min(buffer.Length, leftInChunk)], cancellationToken).ConfigureAwait(false);
        leftInChunk -= count;
        return count;
    }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    /// <summary>Sends to the caster, which may be done during a read.</summary>
    public ValueTask SendAsync(byte[] bytes, CancellationToken cancellation) => connection.WriteAsync(bytes, cancellation);

    protected override void Dispose(bool disposing)
    {
        if (disposing && !closing.IsCancellationRequested)
        {
            closing.Cancel();
            closing.Dispose();
            connection.Dispose();
        }

        base.Dispose(disposing);
    }

    private static int StatusOf(string[] words) => words switch
    {
        ["ICY" or "SOURCETABLE" or "HTTP/1.0" or "HTTP/1.1", { Length: 3 } code, ..] when code.All(char.IsAsciiDigit) =>
            int.Parse(code, CultureInfo.InvariantCulture),
        ["ERROR", .., "PASSWORD"] => 401,
        ["ERROR", .., "MOUNTPOINT"] => 404,
        _ => throw LinkFailureException.Invalid("The reply is not NTRIP."),
    };

    private ValueTask<string?> ReadHeaderLineAsync(CancellationToken cancellation) =>
        reader.ReadLineAsync(NetworkLimits.HeaderBytes - reader.LineBytes, EndlessHeader, cancellation);

    private void TakeField(string line)
    {
        switch (line.ToUpperInvariant().Split(':', 2, StringSplitOptions.TrimEntries))
        {
            case ["TRANSFER-ENCODING", string coding]:
                chunked = coding.Contains("CHUNKED", StringComparison.Ordinal);
                break;
            case ["CONTENT-TYPE", string type]:
                contentType = type;
                break;
            case ["CONTENT-LENGTH", string text] when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long length):
                ContentLength = length;
                break;
        }
    }

    /// <summary>A field is a name and a colon, with which no receiver's format begins. An empty line ends the fields.</summary>
    private async ValueTask SkipOptionalFieldAsync(CancellationToken cancellation)
    {
        var waiting = reader.Waiting;
        int name = 0;
        while (name < waiting.Length && (char.IsAsciiLetter((char)waiting[name]) || waiting[name] == '-'))
        {
            name++;
        }

        bool undecided = (name == waiting.Length && name <= LongestFieldName) || waiting is [(byte)'\r'];
        if (undecided)
        {
            fieldsMayFollow = await reader.FillAsync(cancellation).ConfigureAwait(false);
        }
        else if (waiting.StartsWith("\r\n"u8) || (name > 0 && waiting[name..].StartsWith(":"u8)))
        {
            string line = await ReadHeaderLineAsync(cancellation).ConfigureAwait(false) ?? "";
            TakeField(line);
            fieldsMayFollow = line.Length > 0;
        }
        else
        {
            fieldsMayFollow = false;
        }
    }

    private void TakeChunkLine(string? line)
    {
        if (line is null)
        {
            ended = true;
        }
        else if (chunkEndIsDue && line.Length == 0)
        {
            chunkEndIsDue = false;
        }
        else if (!chunkEndIsDue && uint.TryParse(line.Split(';')[0], NumberStyles.HexNumber, CultureInfo.InvariantCulture, out uint size))
        {
            leftInChunk = size;
            chunkEndIsDue = true;
            ended = size == 0;
        }
        else
        {
            throw LinkFailureException.Invalid(BadChunk);
        }
    }
}
