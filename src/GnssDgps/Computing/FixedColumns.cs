namespace GnssDgps.Computing;

/// <summary>Numbers in fields of fixed width, as Fortran's F format writes them.</summary>
internal static class FixedColumns
{
    /// <summary>
    /// Writes a number, given in units of its last decimal place, at the right of a blank field. If it does not fit, the field stays
    /// blank.
    /// </summary>
    public static bool TryWrite(long units, int decimals, Span<byte> field)
    {
        ulong rest = units < 0 ? 0 - (ulong)units : (ulong)units;
        int at = field.Length;
        for (int i = 0; i < decimals; i++, rest /= 10)
        {
            field[--at] = (byte)('0' + (rest % 10));
        }

        field[--at] = (byte)'.';
        int first = units < 0 ? 1 : 0;
        do
        {
            field[--at] = (byte)('0' + (rest % 10));
            rest /= 10;
        }
        while (rest > 0 && at > first);

        if (rest > 0)
        {
            field.Fill((byte)' ');
        }
        else if (units < 0)
        {
            field[at - 1] = (byte)'-';
        }

        return rest == 0;
    }
}
