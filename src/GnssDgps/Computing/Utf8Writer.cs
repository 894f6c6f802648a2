using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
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

    private static ReadOnlySpan<ulong> WholePowersOfTen =>
    [
        1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
        100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
    ];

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Utf8Writer Put(char character)
    {
        if (used == buffer.Length)
        {
            Flush();
        }

        buffer[used++] = (byte)character;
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
        Span<byte> target = Room(Math.Max(CountDigits((ulong)value), width));
        TakeDigits((ulong)value, target);
        used += target.Length;
        return this;
    }

    /// <summary>Writes a number with 0 to 10 decimals; nothing for null, NaN or infinity.</summary>
    public Utf8Writer Fixed(double? value, int decimals)
    {
        double scaled = Math.Round(Math.Abs(value ?? double.NaN) * PowersOfTen[decimals]);
        if (scaled < 9e15)
        {
            return (value < 0 && scaled > 0 ? Put('-') : this).InUnitsOfLastPlace((ulong)(long)scaled, decimals);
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

    /// <summary>By the length in bits, where 1233 / 4096 is the logarithm of 2, and then one comparison. It is 0 for 0.</summary>
    private static int CountDigits(ulong value)
    {
        int atLeast = (BitOperations.Log2(value) + 1) * 1233 / 4096;
        return value >= WholePowersOfTen[atLeast] ? atLeast + 1 : atLeast;
    }

    /// <summary>Fills the target with a number's last digits, and gives what is left of the number.</summary>
    private static ulong TakeDigits(ulong value, Span<byte> target)
    {
        for (int at = target.Length - 1; at >= 0; at--)
        {
            ulong rest = value / 10;
            target[at] = (byte)('0' + (value - (10 * rest)));
            value = rest;
        }

        return value;
    }

    private Utf8Writer InUnitsOfLastPlace(ulong units, int decimals)
    {
        if (decimals == 0)
        {
            return Whole((long)units);
        }

        int wholeDigits = Math.Max(CountDigits(units) - decimals, 1);
        Span<byte> target = Room(wholeDigits + 1 + decimals);
        ulong whole = TakeDigits(units, target[(wholeDigits + 1)..]);
        target[wholeDigits] = (byte)'.';
        TakeDigits(whole, target[..wholeDigits]);
        used += target.Length;
        return this;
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
