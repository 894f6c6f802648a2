using System.Buffers;
using System.Globalization;
using System.Text;

namespace GnssDgps.Computing;

/// <summary>Formats text and numbers straight to UTF-8, in the invariant culture. Call <see cref="Flush"/> at the end.</summary>
internal sealed class Utf8Writer(Stream stream)
{
    private const int LongestNumber = 340;
    private static readonly SearchValues<char> CsvSpecial = SearchValues.Create(",\"\r\n;\t");

    private readonly byte[] buffer = new byte[1 << 16];
    private int used;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];

    /// <summary>How many characters <see cref="Fixed"/> writes.</summary>
    public static int FixedLength(double? value, int decimals)
    {
        double scaled = Math.Round(Math.Abs(value ?? double.NaN) * PowersOfTen[decimals]);
        int length = (value < 0 && scaled > 0 ? 2 : 1) + (decimals > 0 ? decimals + 1 : 0);
        for (double limit = 10 * PowersOfTen[decimals]; double.IsFinite(scaled) && scaled >= limit; limit *= 10)
        {
            length++;
        }

        return double.IsFinite(scaled) ? length : 0;
    }

    /// <summary>
    /// Makes sure that the next bytes, up to a length, stay in the buffer, and returns their start for <see cref="Since"/>.
    /// </summary>
    public int Mark(int length)
    {
        Room(length);
        return used;
    }

    /// <summary>What has been written since a <see cref="Mark"/>.</summary>
    public ReadOnlySpan<byte> Since(int mark) => buffer.AsSpan(mark..used);

    /// <summary>Writes an ASCII character.</summary>
    public Utf8Writer Put(char character)
    {
        Room(1)[0] = (byte)character;
        used++;
        return this;
    }

    public Utf8Writer Put(string text)
    {
        if (Encoding.UTF8.GetMaxByteCount(text.Length) > buffer.Length)
        {
            Flush();
            stream.Write(Encoding.UTF8.GetBytes(text));
            return this;
        }

        int written = Encoding.UTF8.GetBytes(text, Room(Encoding.UTF8.GetMaxByteCount(text.Length)));
        used += written;
        return this;
    }

    /// <summary>Writes bytes as they are; at most 64 KiB.</summary>
    public Utf8Writer Put(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        used += bytes.Length;
        return this;
    }

    /// <summary>Writes a whole number that is not negative, with leading zeros up to a width.</summary>
    public Utf8Writer Whole(long value, int width = 1)
    {
        int digits = 1;
        for (long limit = 10; digits < 19 && value >= limit; limit *= 10)
        {
            digits++;
        }

        Span<byte> target = Room(digits = Math.Max(digits, width));
        for (ulong rest = (ulong)value, at = (ulong)digits; at > 0; rest /= 10)
        {
            target[(int)--at] = (byte)('0' + (rest % 10));
        }

        used += digits;
        return this;
    }

    /// <summary>Writes a number with 0 to 10 decimals; nothing for null, NaN or infinity.</summary>
    public Utf8Writer Fixed(double? value, int decimals)
    {
        double scaled = Math.Round(Math.Abs(value ?? double.NaN) * PowersOfTen[decimals]);
        if (scaled < 9e15)
        {
            (long whole, long fraction) = Math.DivRem((long)scaled, (long)PowersOfTen[decimals]);
            (value < 0 && scaled > 0 ? Put('-') : this).Whole(whole);
            return decimals > 0 ? Put('.').Whole(fraction, decimals) : this;
        }

        if (value is double number && double.IsFinite(number)
            && number.TryFormat(Room(LongestNumber), out int written, $"F{decimals}", CultureInfo.InvariantCulture))
        {
            used += written;
        }

        return this;
    }

    /// <summary>Writes a UTC time in ISO 8601, rounded to the millisecond.</summary>
    public Utf8Writer Utc(DateTime time)
    {
        time = time.AddTicks(TimeSpan.TicksPerMillisecond / 2);
        (int year, int month, int day) = time;
        return Whole(year, 4).Put('-').Whole(month, 2).Put('-').Whole(day, 2).Put('T')
            .Whole(time.Hour, 2).Put(':').Whole(time.Minute, 2).Put(':').Whole(time.Second, 2).Put('.').Whole(time.Millisecond, 3).Put('Z');
    }

    /// <summary>
    /// Writes a user's text as one CSV field (RFC 4180). An apostrophe goes before what a spreadsheet would run as a formula.
    /// </summary>
    public Utf8Writer CsvText(string text)
    {
        text = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return Put(text.AsSpan().ContainsAny(CsvSpecial) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    public void Flush()
    {
        stream.Write(buffer, 0, used);
        used = 0;
    }

    private Span<byte> Room(int length)
    {
        if (used + length > buffer.Length)
        {
            Flush();
        }

        return buffer.AsSpan(used, length);
    }
}
