using System.Text;
using System.Text.Unicode;

namespace GnssDgps.Computing;

/// <summary>Tells how text is encoded. Readers parse bytes, so only encodings wider than a byte need converting first.</summary>
internal static class TextEncodings
{
    private const int SampleBytes = 32;

    public static ReadOnlySpan<byte> Utf8Mark => [0xEF, 0xBB, 0xBF];

    /// <summary>UTF-16 or UTF-32, by byte-order mark or by the zeros between the first letters; otherwise null.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => Alternates(head, zeroAt: 1) ? Encoding.Unicode : Alternates(head, zeroAt: 0) ? Encoding.BigEndianUnicode : null,
    };

    /// <summary>UTF-8 where the bytes are valid as such, otherwise Windows-1252, which includes Latin-1.</summary>
    public static Encoding Narrow(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    private static bool Alternates(ReadOnlySpan<byte> head, int zeroAt)
    {
        int count = 0;
        while (count < Math.Min(head.Length, SampleBytes) && (head[count] == 0) == (count % 2 == zeroAt))
        {
            count++;
        }

        return count == SampleBytes;
    }
}
