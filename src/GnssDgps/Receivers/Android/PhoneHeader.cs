using GnssDgps.Computing;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Android;

/// <summary>Reads a line such as "# Version: v3.0.0.10 Platform: 11 Manufacturer: Xiaomi Model: MI 8".</summary>
internal static class PhoneHeader
{
    public static ReadOnlySpan<byte> VersionStart => "# Version:"u8;

    public static bool IsVersionLine(ReadOnlySpan<byte> line) => line.StartsWith(VersionStart) && line.IndexOf("Platform:"u8) >= 0;

    public static Station Read(ReadOnlySpan<byte> line)
    {
        string text = TextEncodings.Narrow(line).GetString(line);
        string maker = Between(text, "Manufacturer:", "Model:");
        string model = Between(text, "Model:", "GNSS Hardware");
        return new Station { ReceiverType = $"{maker} {model}".Trim(), ReceiverVersion = Between(text, "Version:", "Platform:") };
    }

    private static string Between(string text, string label, string nextLabel) =>
        text.Split(label, 2) is [_, string rest] ? string.Concat(rest.Split(nextLabel, 2)[0].Where(IsPrintable)).Trim(' ', ',') : "";

    private static bool IsPrintable(char character) => !char.IsControl(character);
}
