namespace GnssDgps.Receivers.Rtcm2;

/// <summary>Finds RTCM 2 messages in a stream of bytes. A message may start at any bit, and at most one message's bits are held.</summary>
internal sealed class Rtcm2Framer
{
    private const int Capacity = 2048;
    private const uint StartAndStation = 0xFF_03FF;

    /// <summary>A station's next message comes within this many Z-counts, two minutes.</summary>
    private const int NearZCounts = 200;

    /// <summary>At each bit's place, the 30 bits that end with it.</summary>
    private readonly uint[] endingAt = new uint[Capacity];
    private readonly uint[] words = new uint[3 + Rtcm2Message.MostDataWords];
    private uint recent;
    private long received;
    private long start;
    private int checkedWords;
    private Rtcm2Message? last;
    private long lostEarlier;
    private long brokenSinceLast;

    /// <summary>The messages that failed their parity, or that the sequence numbers show to be missing.</summary>
    public long Lost => lostEarlier + brokenSinceLast;

    /// <summary>Whether the bytes so far end after a message's header and before its end.</summary>
    public bool IsInsideMessage => checkedWords >= 2;

    /// <summary>The words of the message in hand, once its header is known.</summary>
    private int Length => 2 + Rtcm2Message.DataWords(words[1]);

    /// <summary>Whether the start of a file holds RTCM 2. Chance gives a header now and then, but not several words more.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        List<Rtcm2Message> messages = [];
        new Rtcm2Framer().Add(head, messages);
        return messages.Exists(message => message.Data.Length >= 4 * Rtcm2Word.DataBytes);
    }

    /// <summary>Adds the messages that these bytes complete to a list.</summary>
    public void Add(ReadOnlySpan<byte> bytes, List<Rtcm2Message> messages)
    {
        foreach (byte next in bytes)
        {
            if ((next & 0xC0) != Rtcm2Word.ByteMark)
            {
                continue;
            }

            for (int bit = 0; bit < Rtcm2Word.BitsPerByte; bit++)
            {
                recent = ((recent << 1) | (uint)((next >> bit) & 1)) & ((1u << Rtcm2Word.Bits) - 1);
                endingAt[received++ % Capacity] = recent;
            }

            while (start + ((checkedWords + 1) * Rtcm2Word.Bits) <= received)
            {
                if (!CheckNextWord())
                {
                    brokenSinceLast += IsInsideMessage ? 1 : 0;
                    start++;
                    checkedWords = 0;
                }
                else if (++checkedWords > Length || (checkedWords == Length && !IsLikeHeader(Length - 1)))
                {
                    messages.Add(Finish());
                }
            }
        }
    }

    private uint Word(int index) => endingAt[(start + ((index + 1) * Rtcm2Word.Bits) - 1) % Capacity];

    private bool CheckNextWord()
    {
        uint word = Word(checkedWords);
        if (checkedWords == 0)
        {
            // The two bits before a message may be lost or belong to other text. The preamble gives one, and the other is tried both ways.
            uint inverted = word >> 29;
            return (byte)((word >> 22) ^ (0 - inverted)) == Rtcm2Message.Preamble
                && (Rtcm2Word.TryOpen(word, inverted, out words[0]) || Rtcm2Word.TryOpen(word, inverted | 2, out words[0]));
        }

        if (!Rtcm2Word.TryOpen(word, Word(checkedWords - 1), out words[checkedWords]))
        {
            return checkedWords == Length;
        }

        // Parity often misses the loss of whole words, but then the next message's two header words turn up as data.
        // So a message whose last word is like a first one waits for one word more.
        return checkedWords == 1
            ? words[1] >> 11 < Rtcm2Message.ZCountsPerHour
            : !(IsLikeHeader(checkedWords - 1) && FollowsOn(words[checkedWords]));
    }

    private bool IsLikeHeader(int index) => index >= 2 && ((words[index] ^ words[0]) & StartAndStation) == 0;

    private bool FollowsOn(uint second)
    {
        var own = Rtcm2Message.From(words[0], words[1], []);
        var next = Rtcm2Message.From(words[0], second, []);
        return next.Sequence == ((own.Sequence + 1) & 7)
            && Math.Abs(Math.IEEERemainder(next.ZCount - own.ZCount, Rtcm2Message.ZCountsPerHour)) <= NearZCounts;
    }

    private Rtcm2Message Finish()
    {
        byte[] data = new byte[(Length - 2) * Rtcm2Word.DataBytes];
        for (int i = 0; i < data.Length; i++)
        {
            data[i] = (byte)(words[2 + (i / 3)] >> (16 - (8 * (i % 3))));
        }

        var message = Rtcm2Message.From(words[0], words[1], data);

        // Some stations never advance the sequence number, so an unchanged one is no sign of loss.
        int missing = last is { } before && before.Station == message.Station && before.Sequence != message.Sequence
            ? (message.Sequence - before.Sequence - 1) & 7
            : 0;
        lostEarlier += Math.Max(missing, brokenSinceLast);
        brokenSinceLast = 0;
        last = message;
        start += Length * Rtcm2Word.Bits;
        checkedWords = 0;
        return message;
    }
}
