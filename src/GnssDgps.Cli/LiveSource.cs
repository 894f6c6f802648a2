using GnssDgps.Input;
using GnssDgps.Network;

namespace GnssDgps.Cli;

/// <summary>What <c>--base</c> or <c>--rover</c> names: files to replay, or one stream.</summary>
internal sealed class LiveSource : IDisposable
{
    /// <summary>On Unix it is a link to the file that standard input was redirected from, if there is one.</summary>
    private const string StandardInputPath = "/dev/stdin";

    private Func<Stream>? open;
    private Stream? stream;

    private LiveSource(string name) => Name = name;

    /// <summary>What messages call it. It has no credentials.</summary>
    public string Name { get; }

    /// <summary>The files that no output may replace.</summary>
    public string[] Paths { get; private init; } = [];

    /// <summary>The port or pipe, which only one role can read; null for files and addresses.</summary>
    public string? Device { get; private init; }

    public bool IsStream => open is not null;

    public IEnumerable<InputSource> Files => Paths.Select(InputSource.FromFile);

    /// <summary>Opens nothing but an empty file, to see whether it is a pipe.</summary>
    public static LiveSource Parse(string option, string[] values, Terminal terminal)
    {
        // An option with several values takes an unknown option for one of them.
        if (Array.Find(values, value => value.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(value)) is { } unknown)
        {
            throw new UsageException($"'{unknown.Split('=')[0]}' is no option of this command. See 'gnss-dgps live --help'.");
        }

        LiveSource[] streams = [.. values.Select(value => ParseStream(option, value, terminal)).OfType<LiveSource>()];
        if (streams.Length == 0)
        {
            string[] paths = new InputPaths(terminal).Files(values, option);
            return new LiveSource(string.Join(", ", paths)) { Paths = paths };
        }

        // The other values are not shown, since they may be the rest of a password with a space in it.
        return values.Length == 1 ? streams[0] : throw new UsageException($"{option} takes either files or one stream.");
    }

    /// <summary>Null for files.</summary>
    public Stream? Open() => stream ??= open?.Invoke();

    public void Dispose() => stream?.Dispose();

    private static LiveSource? ParseStream(string option, string value, Terminal terminal)
    {
        if (value == "-")
        {
            return new LiveSource("standard input") { open = terminal.OpenInput, Paths = [StandardInputPath], Device = value };
        }

        if (value.Contains("://", StringComparison.Ordinal))
        {
            return FromAddress(value, terminal);
        }

        if (SerialAddress.Parse(option, value) is { } serial)
        {
            return new LiveSource(serial.Port) { open = serial.Open, Paths = [serial.Port], Device = serial.Port };
        }

        return OpenIfPipe(value) is { } pipe ? new LiveSource(value) { open = () => pipe, stream = pipe, Paths = [value] } : null;
    }

    private static LiveSource FromAddress(string value, Terminal terminal)
    {
        Uri address = NtripStream.ParseAddress(value);
        var options = new NtripOptions { Password = Environment.GetEnvironmentVariable(Passwords.Variable), OnWarning = terminal.Warn };
        ReconnectingStream remote =
            address.Scheme == "tcp" ? new ReconnectingTcpStream(address, options) : new NtripStream(address, options);
        return new LiveSource(remote.Name) { open = () => remote, stream = remote };
    }

    /// <summary>A named pipe looks like an empty file, and must be opened only once.</summary>
    private static FileStream? OpenIfPipe(string path)
    {
        FileInfo Target() => File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
        if (!File.Exists(path) || Target() is { Exists: true, Length: > 0 })
        {
            return null;
        }

        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            if (!file.CanSeek)
            {
                return file;
            }

            file.Dispose();
            return null;
        }
        catch (UnauthorizedAccessException)
        {
            // The reader of files explains it.
            return null;
        }
    }
}
