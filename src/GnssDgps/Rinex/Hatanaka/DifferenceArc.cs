using System.Runtime.CompilerServices;
using GnssDgps.Computing;

namespace GnssDgps.Rinex.Hatanaka;

/// <summary>
/// One number of compact RINEX, followed through time. An arc starts with "order&amp;value"; each later field is the difference of
/// the highest order that the values so far allow, up to that order (Hatanaka 2008, A Compression Format and Tools for GNSS
/// Observation Data).
/// The default value has not started.
/// </summary>
internal struct DifferenceArc
{
    private const int MaxOrder = 5;
    private const int MaxDigits = 17;

    private Differences differences;
    private int maxOrder;
    private int length;

    public readonly bool IsStarted => length > 0;

    /// <summary>
    /// Takes the next field. A blank one ends the arc, and a difference leaves an ended arc as it is. False if the field is malformed.
    /// </summary>
    public bool TryAdvance(ReadOnlySpan<byte> field)
    {
        if (field is [>= (byte)'0' and <= (byte)('0' + MaxOrder), (byte)'&', ..])
        {
            maxOrder = field[0] - '0';
            length = TryParse(field[2..], out differences[0]) ? 1 : 0;
            return IsStarted;
        }

        if (!TryParse(field, out long difference))
        {
            length = 0;
            return field.IsEmpty;
        }

        if (IsStarted)
        {
            int order = Math.Min(length, maxOrder);
            length = order + 1;
            differences[order] = difference;
            for (; order > 0; order--)
            {
                differences[order - 1] += differences[order];
            }
        }

        return true;
    }

    /// <summary>Writes the value as Fortran's F format does, into blanks. If it does not fit, the arc ends and the blanks stay.</summary>
    public bool TryWrite(Span<byte> target, int decimals)
    {
        length = FixedColumns.TryWrite(differences[0], decimals, target) ? length : 0;
        return IsStarted;
    }

    private static bool TryParse(ReadOnlySpan<byte> field, out long value)
    {
        bool negative = field is [(byte)'-', ..];
        ReadOnlySpan<byte> digits = negative ? field[1..] : field;
        bool valid = digits.Length is > 0 and <= MaxDigits;
        long sum = 0;
        foreach (byte digit in digits)
        {
            valid &= (uint)(digit - '0') <= 9;
            sum = (sum * 10) + (digit - '0');
        }

        value = negative ? -sum : sum;
        return valid;
    }

    [InlineArray(MaxOrder + 1)]
    private struct Differences
    {
        private long first;
    }
}
