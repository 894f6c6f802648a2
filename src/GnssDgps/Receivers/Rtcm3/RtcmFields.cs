using GnssDgps.Computing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Kinds of field that several RTCM 3 messages share.</summary>
internal static class RtcmFields
{
    /// <summary>A signed field whose most negative value means that there is none.</summary>
    public static double SignedOrNaN(ref BitReader bits, int count) =>
        bits.Signed(count) is long value && value != -1L << (count - 1) ? value : double.NaN;

    /// <summary>A count and then so many ISO 8859-1 characters. Control characters become spaces.</summary>
    public static string Text(ref BitReader bits)
    {
        Span<char> text = stackalloc char[(int)bits.Unsigned(8)];
        foreach (ref char character in text)
        {
            character = (char)bits.Unsigned(8) is char read && !char.IsControl(read) ? read : ' ';
        }

        return new string(text.Trim());
    }
}
