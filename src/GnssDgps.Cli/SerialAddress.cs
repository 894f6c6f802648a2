using System.Globalization;
using System.IO.Ports;

namespace GnssDgps.Cli;

/// <summary>A serial port as <c>PORT</c> or <c>PORT:BAUD</c>, with eight data bits, no parity and one stop bit.</summary>
internal sealed record SerialAddress(string Port, int BaudRate)
{
    private const int UsualBaudRate = 115_200;
    private const int LeastBaudRate = 300;
    private const int MostBaudRate = 12_000_000;

    private static readonly string[] DevicePrefixes = ["/dev/tty", "/dev/cu.", "/dev/serial", "/dev/pts/", "/dev/rfcomm", @"\\.\COM"];

    /// <summary>Null if the text names no port. With a baud rate any name will do, such as that of a link made by udev.</summary>
    public static SerialAddress? Parse(string option, string text)
    {
        int colon = text.LastIndexOf(':');
        string suffix = text[(colon + 1)..];
        bool hasRate = colon > 0 && suffix.Length > 0 && suffix.All(char.IsAsciiDigit) && !File.Exists(text);
        string port = hasRate ? text[..colon] : text;
        if (!IsDevice(port) && !(hasRate && File.Exists(port)))
        {
            return null;
        }

        int rate = UsualBaudRate;
        if (hasRate && !(int.TryParse(suffix, CultureInfo.InvariantCulture, out rate) && rate is >= LeastBaudRate and <= MostBaudRate))
        {
            throw new UsageException($"{option}: '{suffix}' is no baud rate. Give the receiver's, as in {port}:{UsualBaudRate}.");
        }

        return new SerialAddress(port, rate);
    }

    /// <summary>Disposing of the stream closes the port.</summary>
    public Stream Open()
    {
        var port = new SerialPort(Port, BaudRate);
        try
        {
            port.Open();
            SignalReady(port);
            return port.BaseStream;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            port.Dispose();
            string cause = OperatingSystem.IsWindows() || File.Exists(Port)
                ? $"{(error.InnerException ?? error).Message.TrimEnd('.')}. Check that no other program has it open, "
                    + "and that you may use it (on Linux, as a member of the group dialout)."
                : "There is no such device. Check its name and the cable.";
            throw new IOException($"{Port}: The serial port cannot be opened: {cause}", error);
        }
        catch (DllNotFoundException error)
        {
            port.Dispose();
            throw new IOException(
                $"{Port}: Serial ports need the library libSystem.IO.Ports.Native beside gnss-dgps, in {AppContext.BaseDirectory}. "
                    + "Copy it there from the archive.",
                error);
        }
    }

    /// <summary>Some receivers on USB send nothing until the computer says that it is ready.</summary>
    private static void SignalReady(SerialPort port)
    {
        try
        {
            port.DtrEnable = true;
            port.RtsEnable = true;
        }
        catch (IOException)
        {
            // A pseudo-terminal has no such lines, and needs none.
        }
    }

    private static bool IsDevice(string name)
    {
        bool isComPort = name.Length > "COM".Length && name.StartsWith("COM", StringComparison.OrdinalIgnoreCase)
            && !name.AsSpan("COM".Length).ContainsAnyExceptInRange('0', '9');
        return (isComPort && (OperatingSystem.IsWindows() || !File.Exists(name)))
            || Array.Exists(DevicePrefixes, prefix => name.StartsWith(prefix, StringComparison.Ordinal));
    }
}
