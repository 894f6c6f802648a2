using System.Buffers;

namespace GnssDgps.Rinex.Hatanaka;

/// <summary>The running state of one satellite in compact RINEX: an arc and two flags for each observation type.</summary>
internal sealed class HatanakaSatellite(int typeCount)
{
    private const int FieldWidth = 16;
    private const int ValueWidth = 14;
    private const int ValueDecimals = 3;
    private const int FieldsPerRinex2Line = 5;
    private static readonly SearchValues<byte> FlagCharacters = SearchValues.Create(" &0123456789"u8);

    private readonly DifferenceArc[] arcs = new DifferenceArc[typeCount];
    private readonly byte[] flags = new byte[2 * typeCount];

    public int TypeCount => arcs.Length;

    /// <summary>The serial number of the last epoch that had the satellite.</summary>
    public long LastEpoch { get; set; } = -1;

    /// <summary>Applies a text difference: a blank keeps the character, an ampersand blanks it and anything else replaces it.</summary>
    public static void ApplyText(ReadOnlySpan<byte> difference, Span<byte> text)
    {
        for (int i = 0; i < difference.Length; i++)
        {
            text[i] = difference[i] switch { (byte)' ' => text[i], (byte)'&' => (byte)' ', byte other => other };
        }
    }

    public void Restart()
    {
        Array.Clear(arcs);
        flags.AsSpan().Fill((byte)' ');
    }

    /// <summary>
    /// Takes the satellite's line: its fields, one blank after each, then the flags as a text difference. False if values were lost.
    /// </summary>
    public bool Advance(ReadOnlySpan<byte> line)
    {
        bool whole = true;
        for (int type = 0; type < arcs.Length; type++)
        {
            int length = 0;
            while (length < line.Length && line[length] != ' ')
            {
                length++;
            }

            if (!arcs[type].TryAdvance(line[..length]))
            {
                // The damage may have taken a separator, so the later fields cannot be told apart.
                // The line's flags are lost with it; blank ones are safer than a loss of lock that never clears.
                arcs.AsSpan(type).Clear();
                flags.AsSpan().Fill((byte)' ');
                return false;
            }

            whole &= length == 0 || arcs[type].IsStarted;
            line = line[Math.Min(length + 1, line.Length)..];
        }

        line = line.TrimEnd((byte)' ');
        if (line.Length > flags.Length || line.ContainsAnyExcept(FlagCharacters))
        {
            Restart();
            return false;
        }

        ApplyText(line, flags);
        return whole;
    }

    /// <summary>
    /// Writes the record in RINEX 3 after the satellite's name, or in RINEX 2 if that is empty. False if a value is too large to be real.
    /// </summary>
    public bool Write(ReadOnlySpan<byte> name, ArrayBufferWriter<byte> output)
    {
        bool rinex2 = name.IsEmpty;
        bool fits = true;
        int perLine = rinex2 ? FieldsPerRinex2Line : arcs.Length;
        for (int first = 0; first < arcs.Length; first += perLine)
        {
            int count = Math.Min(perLine, arcs.Length - first);
            int width = name.Length + (count * FieldWidth);
            Span<byte> line = output.GetSpan(width + 1);
            line[..width].Fill((byte)' ');
            name.CopyTo(line);
            for (int type = first; type < first + count; type++)
            {
                Span<byte> field = line.Slice(name.Length + ((type - first) * FieldWidth), FieldWidth);
                if (arcs[type].IsStarted)
                {
                    fits &= arcs[type].TryWrite(field[..ValueWidth], ValueDecimals);
                }
                else if (rinex2)
                {
                    // Version 1 does not record that a missing value's flags went with it.
                    flags[2 * type] = (byte)' ';
                    flags[(2 * type) + 1] = (byte)' ';
                }

                field[ValueWidth] = flags[2 * type];
                field[ValueWidth + 1] = flags[(2 * type) + 1];
            }

            width = line[..width].LastIndexOfAnyExcept((byte)' ') + 1;
            line[width] = (byte)'\n';
            output.Advance(width + 1);
        }

        return fits;
    }
}
