using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;

namespace GnssDgps.Rinex;

/// <summary>
/// The values of one satellite at one epoch, each F14.3 followed by a lock and a strength digit. Reused for every record.
/// </summary>
internal sealed class SatelliteRecord
{
    public const int FieldWidth = 16;
    private const int ValueWidth = 14;
    private const int PointColumn = 10;

    /// <summary>The bits of an ASCII digit that are its value. Those of a blank are 0.</summary>
    private const int DigitMask = 0x0F;

    private readonly double[] values = new double[InputLimits.ObservationTypes + 1];
    private readonly byte[] locks = new byte[InputLimits.ObservationTypes + 1];
    private readonly byte[] strengths = new byte[InputLimits.ObservationTypes + 1];

    /// <summary>
    /// Whether a value may stand anywhere in its field, as cycle slips do in the specification's example. Otherwise a point off its
    /// column shows that characters were lost or added.
    /// </summary>
    public bool AllowsAnyDecimals { get; set; }

    /// <summary>
    /// Reads <paramref name="count"/> fields into the columns from <paramref name="first"/>. Those that the line stops short of are
    /// missing.
    /// </summary>
    public bool TryParse(ReadOnlySpan<byte> text, int first, int count)
    {
        int whole = Math.Min(count, text.Length / FieldWidth);
        for (int i = 0; i < whole; i++)
        {
            ReadOnlySpan<byte> field = text.Slice(i * FieldWidth, FieldWidth);
            if (!TryStandardField(Vector128.Create(field), first + i) && !TryOddField(field, first + i))
            {
                return false;
            }
        }

        ReadOnlySpan<byte> rest = text[(whole * FieldWidth)..];
        if (whole == count)
        {
            return rest.IsBlank();
        }

        for (int column = first + whole; column < first + count; column++)
        {
            values[column] = double.NaN;
        }

        return rest.IsEmpty
            || (rest.Length >= ValueWidth && TryStandardField(Padded(rest), first + whole))
            || TryOddField(rest, first + whole);
    }

    /// <summary>Writes an observation for each signal that has a value, and returns how many.</summary>
    /// <param name="satellite">Whose record it is.</param>
    /// <param name="layout">What the columns mean.</param>
    /// <param name="lockMask">The lock bits that mean what they do in RINEX 3.</param>
    /// <param name="halfCycleBands">A bit for each band whose phase is ambiguous by half a cycle unless flagged otherwise.</param>
    /// <param name="target">Room for every signal of the layout.</param>
    public int Emit(SatelliteId satellite, RecordLayout layout, int lockMask, int halfCycleBands, Span<Observation> target)
    {
        double[] all = values;
        all[layout.Count] = double.NaN;
        for (int column = 0; layout.Scales is { } scales && column < scales.Length; column++)
        {
            all[column] /= scales[column];
        }

        int count = 0;
        foreach (ref readonly SignalColumns signal in layout.Signals.AsSpan())
        {
            double code = all[signal.Code];
            bool hasCode = !double.IsNaN(code);
            bool lacksRival = double.IsNaN(all[signal.RivalCode]);
            bool ownsCarrier = signal.IsUsual ? hasCode || lacksRival : hasCode && lacksRival;
            double phase = double.NaN;
            double doppler = double.NaN;
            double strength = double.NaN;
            if (ownsCarrier)
            {
                phase = all[signal.Phase];
                doppler = all[signal.Doppler];
                strength = all[signal.Strength];
            }

            bool hasPhase = !double.IsNaN(phase);
            if (!hasCode && !hasPhase && double.IsNaN(doppler) && double.IsNaN(strength))
            {
                continue;
            }

            LockIndicators indicators = LockIndicators.None;
            int strengthDigit = 0;
            if (hasPhase)
            {
                indicators = (LockIndicators)(locks[signal.Phase] & lockMask);
                strengthDigit = strengths[signal.Phase];

                // In RINEX 2 the bit says that the wavelength factor is the opposite of the header's.
                if (halfCycleBands != 0 && ((halfCycleBands >> signal.Signal.Band) & 1) != 0)
                {
                    indicators ^= LockIndicators.HalfCycle;
                }
            }

            if (strengthDigit == 0 && hasCode)
            {
                strengthDigit = strengths[signal.Code];
            }

            target[count++] = new Observation(satellite, signal.Signal, code, phase, doppler, (float)strength, indicators, strengthDigit);
        }

        return count;
    }

    /// <summary>Checks and converts all sixteen characters at once. False for anything but blanks or a well-formed F14.3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryStandardField(Vector128<byte> field, int column)
    {
        // Masks with one bit for each column of the field, the first column lowest.
        const uint Whole = (1 << PointColumn) - 1;
        const uint Decimals = 0b111 << (PointColumn + 1);
        const uint Value = (1 << ValueWidth) - 1;
        const uint Flags = 0b11 << ValueWidth;
        uint spaces = Vector128.Equals(field, Vector128.Create((byte)' ')).ExtractMostSignificantBits();
        Vector128<byte> numerals = field - Vector128.Create((byte)'0');
        Vector128<byte> isDigit = Vector128.LessThan(numerals, Vector128.Create((byte)10));
        uint digits = isDigit.ExtractMostSignificantBits();
        if (!BitConverter.IsLittleEndian || ((digits | spaces) & Flags) != Flags)
        {
            return false;
        }

        if ((spaces & Value) == Value)
        {
            values[column] = double.NaN;
            return true;
        }

        // What precedes the digits must be one run of spaces, of which the last may be a minus sign.
        uint lead = ~digits & Whole;
        uint minus = Vector128.Equals(field, Vector128.Create((byte)'-')).ExtractMostSignificantBits() & lead & ~(lead >> 1);
        if (field.GetElement(PointColumn) != '.'
            || (digits & Decimals) != Decimals
            || (lead & (lead + 1)) != 0
            || (lead & ~spaces) != minus)
        {
            return false;
        }

        Vector128<byte> digitValues = numerals & isDigit;
        long thousandths = Thousandths(digitValues);
        long signed = minus == 0 ? thousandths : -thousandths;

        // RINEX writes a missing value as blanks or as zero.
        values[column] = thousandths == 0 ? double.NaN : signed / 1000.0;
        locks[column] = digitValues.GetElement(ValueWidth);
        strengths[column] = digitValues.GetElement(ValueWidth + 1);
        return true;
    }

    /// <summary>
    /// The number that a field's thirteen digits make, where all else is 0. Multiplying two neighbours, read as one number, by
    /// <c>(m &lt;&lt; width) + 1</c> leaves <c>m x first + second</c> in the upper half. That joins digits to pairs, and pairs to groups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Thousandths(Vector128<byte> digits)
    {
        Vector128<ushort> pairs = (digits.AsUInt16() * ((10 << 8) + 1)) >>> 8;

        // The third group holds the point, and so three digits. The fourth holds two, and the flags, which are dropped.
        Vector128<uint> factors = Vector128.Create((100u << 16) + 1, (100u << 16) + 1, (10u << 16) + 1, 1u << 16);
        Vector128<ulong> groups = ((pairs.AsUInt32() * factors) >>> 16).AsUInt64();
        ulong firstEight = (groups.GetElement(0) * ((10_000UL << 32) + 1)) >> 32;
        ulong lastFive = (groups.GetElement(1) * ((100UL << 32) + 1)) >> 32;
        return (long)((firstEight * 100_000) + lastFive);
    }

    /// <summary>A line's last field, with the one or two blank flags that its writer trimmed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Padded(ReadOnlySpan<byte> field)
    {
        const ulong Spaces = 0x2020_2020_2020_2020;
        int missingBits = 8 * (FieldWidth - field.Length);
        ulong front = BinaryPrimitives.ReadUInt64LittleEndian(field);
        ulong back = BinaryPrimitives.ReadUInt64LittleEndian(field[^sizeof(ulong)..]) >> missingBits;
        return Vector128.Create(front, back | (Spaces << (64 - missingBits))).AsByte();
    }

    private bool TryOddField(ReadOnlySpan<byte> field, int column)
    {
        ReadOnlySpan<byte> text = field.Field(0, ValueWidth).Trim((byte)' ');
        char lockDigit = field.At(ValueWidth);
        char strengthDigit = field.At(ValueWidth + 1);
        values[column] = double.NaN;
        if (field.IsBlank())
        {
            return true;
        }

        bool isCutShort = field.Length < ValueWidth && !AllowsAnyDecimals;
        if (isCutShort || lockDigit is not (' ' or (>= '0' and <= '9')) || strengthDigit is not (' ' or (>= '0' and <= '9')))
        {
            return false;
        }

        // Fortran fills a field that overflows with asterisks, and phone loggers print NaN.
        if (!text.ContainsAnyExcept((byte)'*') || Ascii.EqualsIgnoreCase(text.TrimStart((byte)'-'), "nan"u8))
        {
            return true;
        }

        bool valid = text.TryNumber(out double value)
            && (value == 0 || AllowsAnyDecimals || field[PointColumn] is (byte)'.' or (byte)',')
            && !text.ContainsAny("eEdD"u8);
        values[column] = value == 0 ? double.NaN : value;
        locks[column] = (byte)(lockDigit & DigitMask);
        strengths[column] = (byte)(strengthDigit & DigitMask);
        return valid;
    }
}
