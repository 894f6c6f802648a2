using System.CommandLine;
using System.Globalization;
using System.Net;
using GnssDgps.Export;

namespace GnssDgps.Cli;

/// <summary>The options of <c>live</c> that say what is written and served.</summary>
internal sealed class LiveOutputOptions(OptionSet set)
{
    private const string Tcp = "tcp://";

    private readonly Option<string[]> tracks = set.Values(
        "--output",
        "TARGET",
        "Write each epoch to FILE.csv, FILE.nmea, - for standard output, or tcp://[ADDRESS]:PORT as NMEA; may be repeated.",
        "-o");

    private readonly Option<string> format = set.Text("--format", "csv|nmea", "The format on standard output (default: csv).");
    private readonly Option<string> baseRecord = set.Text("--base-output", "FILE", "Record the base's stream as it comes, for process.");
    private readonly Option<string> roverRecord = set.Text("--rover-output", "FILE", "Record the rover's stream as it comes.");
    private readonly Option<string> serve = set.Text(
        "--serve", "[ADDRESS:]PORT", "Pass the base's stream on to rovers over TCP, on the loopback address by default. Needs no --rover.");

    /// <summary>Whether there are outputs, and none of them needs a rover.</summary>
    public bool IsOfBaseAlone(ParseResult parsed) =>
        (parsed.GetValue(serve) ?? parsed.GetValue(baseRecord)) is not null
        && parsed.GetValue(tracks) is null or [] && parsed.GetValue(roverRecord) is null;

    /// <summary>Checks every output and adds it. Ports are opened now, and files when there is something to write.</summary>
    public void Open(ParseResult parsed, LiveOutputs outputs, string[] inputs, LiveSource fromBase, LiveSource fromRover)
    {
        string[] targets = parsed.GetValue(tracks) ?? [];
        string? basePath = OfStream(parsed, baseRecord, fromBase);
        string? roverPath = OfStream(parsed, roverRecord, fromRover);
        string? served = OfStream(parsed, serve, fromBase);
        string[] paths = [.. targets.Where(target => target != "-" && !IsPort(target)), .. new[] { basePath, roverPath }.OfType<string>()];
        Array.ForEach(paths, path => OutputFile.Check(path, inputs));
        OutputOptions.RequireDistinct([.. paths, .. targets.Where(target => target == "-")]);
        if (parsed.GetValue(format) is not null && !targets.Contains("-"))
        {
            throw new UsageException($"{format.Name} is the format on standard output, so it needs -o -. A file's is that of its name.");
        }

        foreach (string target in targets)
        {
            AddTrack(parsed, outputs, target);
        }

        outputs.Record(basePath, roverPath);
        if (served is not null)
        {
            outputs.ServeBase(EndPoint(serve.Name, served));
        }
    }

    private static bool IsPort(string target) => target.StartsWith(Tcp, StringComparison.OrdinalIgnoreCase);

    private static string? OfStream(ParseResult parsed, Option<string> option, LiveSource source) => parsed.GetValue(option) switch
    {
        "-" => throw new UsageException($"{option.Name} takes {option.HelpName}, not standard output."),
        not null when !source.IsStream =>
            throw new UsageException($"{option.Name} passes on a stream, but '{source.Name}' is read as a file."),
        var value => value,
    };

    /// <summary>Reads <c>PORT</c>, <c>:PORT</c> and <c>ADDRESS:PORT</c>, with or without <c>tcp://</c>.</summary>
    private static IPEndPoint EndPoint(string option, string text)
    {
        string bare = IsPort(text) ? text[Tcp.Length..].TrimEnd('/') : text;
        int colon = bare.LastIndexOf(':');
        string host = bare[..Math.Max(colon, 0)];
        IPAddress? address = IPAddress.Loopback;
        bool hasAddress = host is "" or "localhost" || (host.AsSpan().ContainsAny('.', '[') && IPAddress.TryParse(host, out address));
        bool hasPort = ushort.TryParse(bare.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port);
        return hasAddress && hasPort && address is not null ? new IPEndPoint(address, port) : throw new UsageException(
            $"{option}: '{text}' is no port to listen on. Give a number up to 65535, after one of this computer's addresses if other "
            + "computers are to reach it, as in 0.0.0.0:2101.");
    }

    private void AddTrack(ParseResult parsed, LiveOutputs outputs, string target)
    {
        if (target == "-")
        {
            string word = parsed.GetValue(format) ?? "csv";
            outputs.AddStandardOutput(TypedValues.Choice(format.Name, word, ("csv", TrackFormat.Csv), ("nmea", TrackFormat.Nmea)));
        }
        else if (IsPort(target))
        {
            outputs.ServeNmea(EndPoint("-o", target));
        }
        else if (TrackWriter.FormatOf(target) is { } known and (TrackFormat.Csv or TrackFormat.Nmea))
        {
            outputs.AddFile(target, known);
        }
        else
        {
            throw new UsageException(
                $"-o: '{target}' cannot be written epoch by epoch. End the name in .csv or .nmea. "
                + $"For other formats, record the streams with {baseRecord.Name} and {roverRecord.Name}, and process them.");
        }
    }
}
