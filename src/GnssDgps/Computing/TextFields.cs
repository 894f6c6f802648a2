using System.Globalization;
using System.Runtime.CompilerServices;

namespace GnssDgps.Computing;

/// <summary>Reads Fortran-style fields from the bytes of a line. Columns count from 0.</summary>
internal static class TextFields
{
    private const int LongestNumber = 40;

    /// <summary>The powers of ten that a double holds exactly.</summary>
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>As much of a field as the line has.</summary>
    public static ReadOnlySpan<byte> Field(this ReadOnlySpan<byte> line, int start, int width = int.MaxValue) =>
        start >= line.Length ? default : line.Slice(start, Math.Min(width, line.Length - start));

    public static char At(this ReadOnlySpan<byte> line, int column) => (uint)column < (uint)line.Length ? (char)line[column] : ' ';

    /// <summary>Whether there are only spaces, tabs and DOS's end-of-file mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBlank(this ReadOnlySpan<byte> text) => text.IsEmpty || !text.ContainsAnyExcept((byte)' ', (byte)'\t', (byte)0x1A);

    /// <summary>Takes the next run of characters between blanks off the front.</summary>
    public static ReadOnlySpan<byte> TakeWord(ref ReadOnlySpan<byte> text)
    {
        // Words are a few characters long, too short for a vector search to pay.
        ReadOnlySpan<byte> all = text;
        int start = 0;
        while (start < all.Length && all[start] is (byte)' ' or (byte)'\t')
        {
            start++;
        }

        int end = start;
        while (end < all.Length && all[end] is not ((byte)' ' or (byte)'\t'))
        {
            end++;
        }

        text = all[end..];
        return all[start..end];
    }

    public static bool TryInteger(this ReadOnlySpan<byte> field, out int value) =>
        TryPlainInteger(field, out value)
        || (int.TryParse(field, NumberStyles.Integer, CultureInfo.InvariantCulture, out value) && !field.Contains((byte)0));

    /// <summary>
    /// Reads a finite number whose exponent letter, if any, is E or D. A decimal comma is a point: RINEX has no other use for one.
    /// </summary>
    public static bool TryNumber(this ReadOnlySpan<byte> field, out double value)
    {
        field = field.Trim((byte)' ');
        value = 0;
        int at = field is [(byte)'-' or (byte)'+', ..] ? 1 : 0;
        int digits = 0;
        int point = -1;
        long mantissa = 0;
        for (; at < field.Length; at++)
        {
            if (char.IsAsciiDigit((char)field[at]))
            {
                mantissa = unchecked((mantissa * 10) + (field[at] - '0'));
                digits++;
            }
            else if (field[at] is (byte)'.' or (byte)',' && point < 0)
            {
                point = digits;
            }
            else
            {
                break;
            }
        }

        int exponent = 0;
        if (digits == 0 || field.Length > LongestNumber
            || (at < field.Length
            && !((field[at] | 0x20) is 'e' or 'd' && field[(at + 1)..].TryInteger(out exponent) && exponent is > -1000 and < 1000)))
        {
            return false;
        }

        exponent -= point < 0 ? 0 : digits - point;
        if (digits > 15 || Math.Abs(exponent) >= PowersOfTen.Length)
        {
            return TryRoundedNumber(field, out value);
        }

        // Both operands are exact, so the one operation rounds correctly.
        value = exponent < 0 ? mantissa / PowersOfTen[-exponent] : mantissa * PowersOfTen[exponent];
        value = field[0] == '-' ? -value : value;
        return true;
    }

    /// <summary>The usual case, several times as fast as the general one: spaces, perhaps a sign, and too few digits to overflow.</summary>
    private static bool TryPlainInteger(ReadOnlySpan<byte> field, out int value)
    {
        const int MostDigits = 9;
        field = field.TrimStart((byte)' ');
        ReadOnlySpan<byte> digits = field is [(byte)'-' or (byte)'+', ..] ? field[1..] : field;
        value = 0;
        if (digits.Length is 0 or > MostDigits)
        {
            return false;
        }

        int magnitude = 0;
        foreach (byte digit in digits)
        {
            if (!char.IsAsciiDigit((char)digit))
            {
                return false;
            }

            magnitude = (10 * magnitude) + (digit - '0');
        }

        value = field[0] == '-' ? -magnitude : magnitude;
        return true;
    }

    private static bool TryRoundedNumber(ReadOnlySpan<byte> field, out double value)
    {
        Span<byte> plain = stackalloc byte[field.Length];
        for (int i = 0; i < field.Length; i++)
        {
            plain[i] = (field[i] | 0x20) == 'd' ? (byte)'e' : field[i] == ',' ? (byte)'.' : field[i];
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }
}
