using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Network;

/// <summary>The parts of <c>SCHEME://USER:PASSWORD@HOST:PORT/MOUNT</c>, percent-decoded. A record would print the password.</summary>
internal sealed class NetworkAddress
{
    /// <summary>Registered with IANA for RTCM SC-104.</summary>
    private const int NtripPort = 2101;

    private const int TlsPort = 443;

    /// <summary>Far above real addresses, and within what <see cref="Uri"/> takes once escaped.</summary>
    private const int LongestText = 4096;

    private NetworkAddress()
    {
    }

    public required string Scheme { get; init; }

    public required string User { get; init; }

    public required string Password { get; init; }

    /// <summary>In ASCII; an IPv6 address has no brackets.</summary>
    public required string Host { get; init; }

    public required int Port { get; init; }

    /// <summary>Empty where there is none.</summary>
    public required string MountPoint { get; init; }

    public bool UsesTls => Scheme == "ntrips";

    public string Authority => string.Create(CultureInfo.InvariantCulture, $"{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}");

    public static NetworkAddress OfCaster(Uri address)
    {
        ArgumentNullException.ThrowIfNull(address);
        var parsed = Parse(address.OriginalString);
        return parsed.Scheme == "tcp" ? throw Invalid("a caster's begins with ntrip:// or ntrips://") : parsed;
    }

    public static NetworkAddress OfServer(Uri address)
    {
        ArgumentNullException.ThrowIfNull(address);
        var parsed = Parse(address.OriginalString);
        return parsed.Scheme == "tcp" ? parsed : throw Invalid("a TCP server's begins with tcp://");
    }

    /// <summary>The credentials end at the last @, so that a password may hold any character unescaped.</summary>
    public static NetworkAddress Parse(string text)
    {
        if (text.Length > LongestText)
        {
            throw Invalid("it is too long");
        }

        string[] schemeAndRest = text.Trim().Split("://", 2);
        string scheme = schemeAndRest[0].ToLowerInvariant();
        if (schemeAndRest is not [_, string rest] || scheme is not ("ntrip" or "ntrips" or "tcp"))
        {
            throw Invalid("it does not begin with ntrip://, ntrips:// or tcp://");
        }

        int at = rest.LastIndexOf('@');
        string[] credentials = rest[..Math.Max(at, 0)].Split(':', 2);
        string[] authorityAndPath = rest[(at + 1)..].Split('/', 2);
        string mountPoint = authorityAndPath is [_, string path] ? Uri.UnescapeDataString(path.TrimEnd('/')) : "";
        if (mountPoint.Any(char.IsControl))
        {
            throw Invalid("its mount point holds a control character");
        }

        if (scheme == "tcp" && (at >= 0 || mountPoint.Length > 0))
        {
            throw Invalid("tcp:// takes no user, password or mount point");
        }

        string authority = authorityAndPath[0];
        int colon = authority.EndsWith(']') ? -1 : authority.LastIndexOf(':');
        return new NetworkAddress
        {
            Scheme = scheme,
            User = Uri.UnescapeDataString(credentials[0]),
            Password = credentials is [_, string password] ? Uri.UnescapeDataString(password) : "",
            Host = ParseHost(colon < 0 ? authority : authority[..colon]),
            Port = colon < 0 ? DefaultPort(scheme) : ParsePort(authority[(colon + 1)..]),
            MountPoint = mountPoint,
        };
    }

    /// <summary>A mount point as a request's path. Escaping leaves nothing that could end the line.</summary>
    public static string PathOf(string mountPoint) => "/" + string.Join('/', mountPoint.Split('/').Select(Uri.EscapeDataString));

    /// <summary>The address without credentials.</summary>
    public string NameWith(string mountPoint) => $"{Scheme}://{Authority}{(mountPoint.Length == 0 ? "" : PathOf(mountPoint))}";

    public override string ToString() => NameWith(MountPoint);

    public Uri ToUri()
    {
        string credentials = User.Length + Password.Length == 0 ? "" : $"{Uri.EscapeDataString(User)}:{Uri.EscapeDataString(Password)}@";
        return new DiscreetUri($"{Scheme}://{credentials}{Authority}{PathOf(MountPoint)}", ToString());
    }

    private static string ParseHost(string text)
    {
        bool plain = text is ['[', .., ']']
            ? text[1..^1].All(character => char.IsAsciiHexDigit(character) || character is ':' or '.')
            : text.All(character => char.IsAsciiLetterOrDigit(character) || character is '.' or '-' or '_');
        const int longestHostName = 253;
        return plain && text.Length is > 0 and <= longestHostName && Uri.TryCreate($"http://{text}/", UriKind.Absolute, out _)
            ? text.Trim('[', ']')
            : throw Invalid("its host is missing, or is neither a name in ASCII nor an IP address");
    }

    private static int ParsePort(string text) =>
        ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) && port > 0
            ? port
            : throw Invalid("its port is not a number from 1 to 65535");

    private static int DefaultPort(string scheme) => scheme switch
    {
        "ntrip" => NtripPort,
        "ntrips" => TlsPort,
        _ => throw Invalid("it has no port"),
    };

    private static DgpsException Invalid(string why) => new(
        ErrorCode.InvalidAddress, $"The address cannot be used: {why}. Write ntrip://USER:PASSWORD@HOST:PORT/MOUNT or tcp://HOST:PORT.");

    /// <summary>Prints without its credentials. Interpolated strings go through the interface, not through ToString.</summary>
    private sealed class DiscreetUri(string address, string name) : Uri(address), ISpanFormattable
    {
        public override string ToString() => name;

        string IFormattable.ToString(string? format, IFormatProvider? formatProvider) => name;

        bool ISpanFormattable.TryFormat(Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider)
        {
            bool fits = name.TryCopyTo(destination);
            charsWritten = fits ? name.Length : 0;
            return fits;
        }
    }
}
