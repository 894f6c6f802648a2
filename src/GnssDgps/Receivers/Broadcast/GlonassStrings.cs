using System.Numerics;
using GnssDgps.Computing;
using GnssDgps.Observations;
using GnssDgps.Receivers.Ubx;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>
/// Decodes strings 1 to 4 of the GLONASS FDMA message (GLONASS ICD 5.1). They share no issue number, so they must
/// come in order, within one frame's time, and with the same frame and superframe numbers from the receiver.
/// </summary>
internal sealed class GlonassStrings(EphemerisCollector ephemerides, LogClock clock)
{
    /// <summary>The fields are those of a RINEX record, with tb in the place of its date and tk as sent, both in Moscow time; then the day, NT.</summary>
    public const int ReferenceField = 0, SentField = 3, DayField = 16;

    private const int StringBits = 85, BodyStart = 5;

    /// <summary>A string's own successor from the next frame comes 32 s after it.</summary>
    private const double LongestGapS = 20;

    private readonly Dictionary<int, MessageParts> signals = [];

    /// <summary>The last ephemeris of each signal whose strings had no frame number.</summary>
    private readonly Dictionary<int, double[]> unconfirmed = [];

    /// <summary>False if the string fails its check. <paramref name="satellite"/> is null until the receiver knows the slot.</summary>
    public bool TryTake(SatelliteId? satellite, int channel, int sigId, ReadOnlySpan<byte> text, uint frameTag)
    {
        int number = (text[0] >> 3) & 15;
        if (!PassesHammingCheck(text) || number == 0)
        {
            return false;
        }

        int key = (channel << 16) + ((satellite?.Number ?? 0) << 8) + sigId;
        MessageParts parts = MessageParts.Of(signals, key, clock);
        bool continues = number is > 1 and <= 4 && parts.Mark(number - 1, LongestGapS) == frameTag;
        if (continues && parts.Mark(number) is not null && parts[number].StartsWith(text))
        {
            // Early firmware leaves sigId zero, so the second band's copy looks like a repeat.
            return true;
        }

        if (!continues || parts.Mark(number) is not null)
        {
            parts.Clear();
        }

        if (number == 1 || continues)
        {
            parts.Put(number, text, frameTag);
        }

        if (number != 4 || !parts.Agree(1, 2, 3, 4))
        {
            return true;
        }

        double[] fields = ReadEphemeris(parts, channel, out int slot);
        if ((satellite ?? UbxSignals.Satellite(GnssSystem.Glonass, slot)) is SatelliteId known && (frameTag != 0 || IsConfirmed(key, fields)))
        {
            ephemerides.Add(known, fields);
        }

        return true;
    }

    /// <summary>
    /// ICD 4.7. Bits 1 to 7 are the checks of a Hamming code whose other places, those that are no power of two, hold bits 9 to 85; bit 8 makes
    /// the parity even. A single wrong check bit does no harm.
    /// </summary>
    private static bool PassesHammingCheck(ReadOnlySpan<byte> text)
    {
        int syndrome = 0, parity = 0;
        for (int bit = 1, dataPlace = 2; bit <= StringBits; bit++)
        {
            dataPlace += bit <= 8 ? 0 : BitOperations.IsPow2(dataPlace + 1) ? 2 : 1;
            int index = StringBits - bit, value = (text[index >> 3] >> (7 - (index & 7))) & 1;
            syndrome ^= value * (bit < 8 ? 1 << (bit - 1) : bit == 8 ? 0 : dataPlace);
            parity ^= value;
        }

        return parity == 0 ? syndrome == 0 : BitOperations.IsPow2(syndrome);
    }

    private static double[] ReadEphemeris(MessageParts parts, int channel, out int slot)
    {
        double[] fields = new double[DayField + 1];
        for (int number = 1; number <= 3; number++)
        {
            // Each of the three ends in one axis's velocity, acceleration and position, in kilometres.
            BitReader axis = parts.Reader(number, BodyStart + 16);
            fields[(4 * number) + 1] = Math.ScaleB(axis.SignAndMagnitude(24), -20);
            fields[(4 * number) + 2] = Math.ScaleB(axis.SignAndMagnitude(5), -30);
            fields[4 * number] = Math.ScaleB(axis.SignAndMagnitude(27), -11);
        }

        BitReader bits = parts.Reader(1, BodyStart + 4);
        fields[SentField] = (bits.Unsigned(5) * 3600) + (bits.Unsigned(6) * 60) + (bits.Unsigned(1) * 30);

        // The health is the top bit of Bn.
        fields[7] = parts.Reader(2, BodyStart).Unsigned(1);
        fields[ReferenceField] = parts.Reader(2, BodyStart + 4).Unsigned(7) * 900;
        fields[2] = Math.ScaleB(parts.Reader(3, BodyStart + 1).SignAndMagnitude(11), -40);
        fields[11] = channel;

        bits = parts.Reader(4, BodyStart);
        fields[1] = Math.ScaleB(-bits.SignAndMagnitude(22), -30);
        bits.Skip(5);
        fields[15] = bits.Unsigned(5);
        bits.Skip(22);
        fields[DayField] = bits.Unsigned(11);
        slot = (int)bits.Unsigned(5);
        return fields;
    }

    /// <summary>Without frame numbers a long loss could join two frames unseen, but not the same way twice.</summary>
    private bool IsConfirmed(int key, double[] fields)
    {
        bool isSame = unconfirmed.TryGetValue(key, out double[]? before) && EphemerisCollector.DifferOnlyIn(SentField, before, fields);
        unconfirmed[key] = fields;
        return isSame;
    }
}
