using System.Numerics;
using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>
/// Decodes strings 1 to 4 of the GLONASS FDMA message (GLONASS ICD 5.1). They share no issue number, so they must
/// come in order, within one frame's time, and with the same frame and superframe numbers from the receiver.
/// </summary>
internal sealed class GlonassStrings(EphemerisCollector ephemerides, LogClock clock)
{
    private const int StringBits = 85, BodyStart = 5;

    /// <summary>A string's own successor from the next frame comes 32 s after it.</summary>
    private const double LongestGapS = 20;

    private readonly Dictionary<Source, MessageParts> signals = [];

    /// <summary>The last ephemeris of each signal whose strings had no frame number.</summary>
    private readonly Dictionary<Source, GlonassFrame> unconfirmed = [];

    /// <summary>False if the string fails its check. <paramref name="satellite"/> is null until the receiver knows the slot.</summary>
    public bool TryTake(SatelliteId? satellite, int channel, int signal, ReadOnlySpan<byte> text, uint frameTag) =>
        PassesHammingCheck(text) && TryTakeChecked(satellite, channel, signal, text, frameTag);

    /// <summary>Takes a string whose check bits the receiver has used and removed. False if it has no number.</summary>
    public bool TryTakeChecked(SatelliteId? satellite, int channel, int signal, ReadOnlySpan<byte> text, uint frameTag)
    {
        int number = (text[0] >> 3) & 15;
        if (number == 0)
        {
            return false;
        }

        var key = new Source(channel, satellite, signal);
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

        GlonassFrame frame = ReadEphemeris(parts, channel, out int slot);
        satellite ??= slot > 0 ? new SatelliteId(GnssSystem.Glonass, slot) : null;
        if (satellite is SatelliteId known && (frameTag != 0 || IsConfirmed(key, frame)))
        {
            ephemerides.Add(known, frame);
        }

        return true;
    }

    /// <summary>
    /// ICD 4.7. Bits 1 to 7 are the checks of a Hamming code whose other places, those that are no power of two, hold bits 9 to 85; bit 8
    /// makes the parity even. A single wrong check bit does no harm.
    /// </summary>
    private static bool PassesHammingCheck(ReadOnlySpan<byte> text)
    {
        int syndrome = 0;
        int parity = 0;
        for (int bit = 1, dataPlace = 2; bit <= StringBits; bit++)
        {
            dataPlace += bit <= 8 ? 0 : BitOperations.IsPow2(dataPlace + 1) ? 2 : 1;
            int index = StringBits - bit;
            int value = (text[index >> 3] >> (7 - (index & 7))) & 1;
            syndrome ^= value * (bit < 8 ? 1 << (bit - 1) : bit == 8 ? 0 : dataPlace);
            parity ^= value;
        }

        return parity == 0 ? syndrome == 0 : BitOperations.IsPow2(syndrome);
    }

    private static GlonassFrame ReadEphemeris(MessageParts parts, int channel, out int slot)
    {
        BitReader bits = parts.Reader(1, BodyStart + 4);
        long sentS = (bits.Unsigned(5) * 3600) + (bits.Unsigned(6) * 60) + (bits.Unsigned(1) * 30);
        long referenceS = parts.Reader(2, BodyStart + 4).Unsigned(7) * GlonassFields.QuarterHourS;

        bits = parts.Reader(4, BodyStart);
        double clockBiasS = Math.ScaleB(-bits.SignAndMagnitude(22), -30);
        double groupDelayS = Math.ScaleB(bits.SignAndMagnitude(5), -30);
        int ageDays = (int)bits.Unsigned(5);
        bits.Skip(22);
        long day = bits.Unsigned(11);
        slot = (int)bits.Unsigned(5);

        var fields = new GlonassFields(ReadAxis(parts, 1), ReadAxis(parts, 2), ReadAxis(parts, 3))
        {
            ClockBiasS = clockBiasS,
            GroupDelayS = groupDelayS,
            ClockDrift = Math.ScaleB(parts.Reader(3, BodyStart + 1).SignAndMagnitude(11), -40),

            // The top bit of Bn.
            Health = (int)parts.Reader(2, BodyStart).Unsigned(1),
            Channel = channel,
            AgeDays = ageDays,
        };
        return new GlonassFrame(fields, referenceS, sentS, day);
    }

    /// <summary>Each of strings 1 to 3 ends in one axis.</summary>
    private static GlonassAxis ReadAxis(MessageParts parts, int number)
    {
        BitReader bits = parts.Reader(number, BodyStart + 16);
        return new GlonassAxis(
            VelocityKmS: Math.ScaleB(bits.SignAndMagnitude(24), -20),
            AccelerationKmS2: Math.ScaleB(bits.SignAndMagnitude(5), -30),
            PositionKm: Math.ScaleB(bits.SignAndMagnitude(27), -11));
    }

    /// <summary>Without frame numbers a long loss could join two frames unseen, but not the same way twice.</summary>
    private bool IsConfirmed(Source key, GlonassFrame frame)
    {
        bool isSame = unconfirmed.TryGetValue(key, out GlonassFrame? before) && frame.Repeats(before);
        unconfirmed[key] = frame;
        return isSame;
    }

    /// <summary>One signal of one satellite; <paramref name="Signal"/> is any number by which the receiver tells its bands apart.</summary>
    private readonly record struct Source(int Channel, SatelliteId? Satellite, int Signal);
}
