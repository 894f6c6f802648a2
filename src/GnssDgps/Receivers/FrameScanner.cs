using System.Buffers;
using GnssDgps.Diagnostics;

namespace GnssDgps.Receivers;

/// <summary>Takes a sound frame, which is valid only during the call, and its place in the log.</summary>
internal delegate void FrameHandler(IProtocolDecoder decoder, ReadOnlySpan<byte> frame, long offset);

/// <summary>
/// Finds the sound frames of several protocols in bytes that come in any portions; the portions change nothing.
/// After a bad frame it moves on by one byte, so no sound frame is lost with it.
/// </summary>
internal sealed class FrameScanner(IProtocolDecoder[] decoders, ReadingLog log, FrameHandler take)
{
    /// <summary>How much is added at a time to the start of a frame that is held, before it is tried again.</summary>
    private const int StepBytes = 4096;

    private readonly FrameGap gap = new(log);

    /// <summary>The start of what may be a frame.</summary>
    private readonly byte[] held = new byte[FrameMatch.LongestFrame + StepBytes];
    private int heldLength;

    /// <summary>The protocols that are still looked for.</summary>
    private IProtocolDecoder[] candidates = decoders;
    private SearchValues<byte> firstBytes = FirstBytesOf(decoders);
    private bool isKindKnown;

    /// <summary>How many bytes have been dealt with.</summary>
    public long Offset { get; private set; }

    public bool HasFoundFrame => gap.FollowsFrame;

    public long BytesSinceFrame => Offset - gap.Start;

    public void Push(ReadOnlySpan<byte> bytes)
    {
        while (heldLength > 0 && !bytes.IsEmpty)
        {
            int added = Math.Min(bytes.Length, StepBytes);
            bytes[..added].CopyTo(held.AsSpan(heldLength));
            ReadOnlySpan<byte> rest = Scan(held.AsSpan(0, heldLength + added), atEnd: false);

            // Once the earlier bytes are used up, the others can be read where they lie.
            bool isPastHeld = rest.Length <= added;
            bytes = bytes[(isPastHeld ? added - rest.Length : added)..];
            Hold(isPastHeld ? [] : rest);
        }

        if (!bytes.IsEmpty)
        {
            Hold(Scan(bytes, atEnd: false));
        }
    }

    /// <summary>Deals with what is held, now that no more will come.</summary>
    public void End()
    {
        Hold(Scan(held.AsSpan(0, heldLength), atEnd: true));
        gap.CloseAtEnd(Offset);
    }

    private static SearchValues<byte> FirstBytesOf(IProtocolDecoder[] protocols) =>
        SearchValues.Create([.. protocols.SelectMany(each => each.Framing.FirstBytes.ToArray())]);

    private void Hold(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(held);
        heldLength = bytes.Length;
    }

    /// <summary>Gives back the bytes at the end on which no decision can be made yet.</summary>
    private ReadOnlySpan<byte> Scan(ReadOnlySpan<byte> bytes, bool atEnd)
    {
        while (!bytes.IsEmpty)
        {
            int length = bytes.IndexOfAny(firstBytes);
            if (length != 0)
            {
                length = length < 0 ? bytes.Length : length;
                gap.Add(bytes[..length]);
            }
            else if (!TryTakeCandidate(bytes, atEnd, out length))
            {
                break;
            }

            bytes = bytes[length..];
            Offset += length;
        }

        return bytes;
    }

    /// <summary>Takes a frame, or one byte that begins none; false if it takes more bytes to tell.</summary>
    private bool TryTakeCandidate(ReadOnlySpan<byte> bytes, bool atEnd, out int length)
    {
        FrameKind fault = FrameKind.None;
        foreach (IProtocolDecoder decoder in candidates)
        {
            IFraming framing = decoder.Framing;
            FrameMatch match = framing.FirstBytes.Contains(bytes[0]) ? framing.Match(bytes, Offset, atEnd) : FrameMatch.None;
            length = match.Length;
            if (match.Kind == FrameKind.Incomplete)
            {
                return false;
            }

            if (match.Kind == FrameKind.Sound)
            {
                gap.CloseAtFrame(Offset, length);
                Narrow(decoder);
                take(decoder, bytes[..length], Offset);
                return true;
            }

            fault = match.Kind > fault ? match.Kind : fault;
        }

        length = 1;
        gap.Add(bytes[..1]);
        gap.Add(fault);
        return true;
    }

    /// <summary>Spares a receiver's log the search for formats that cannot be in it, which would stop at every NMEA line's end.</summary>
    private void Narrow(IProtocolDecoder found)
    {
        if (isKindKnown || found.MeasurementMessages is null)
        {
            return;
        }

        isKindKnown = true;
        candidates = found.Framing.CanMix ? Array.FindAll(candidates, each => each.Framing.CanMix) : [found];
        firstBytes = FirstBytesOf(candidates);
    }
}
