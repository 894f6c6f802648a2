using GnssDgps.Diagnostics;
using static System.FormattableString;

namespace GnssDgps.Receivers;

/// <summary>The stretch since the last sound frame. It held as many frames as it has headers, and at least one unless it is text.</summary>
internal sealed class FrameGap(ReadingLog log)
{
    private long headers;
    private bool isText = true;
    private bool runsPastEnd;

    public long Start { get; private set; }

    public bool FollowsFrame { get; private set; }

    public void Add(ReadOnlySpan<byte> bytes) => isText = isText && IsText(bytes);

    public void Add(FrameKind fault)
    {
        isText = isText && fault == FrameKind.None;
        if (fault is FrameKind.Damaged or FrameKind.CutOff)
        {
            headers++;
            runsPastEnd = fault == FrameKind.CutOff;
        }
    }

    /// <summary>Reports the stretch, and starts the next behind the frame that ends it.</summary>
    public void CloseAtFrame(long offset, int length)
    {
        Report(offset, isCutOff: false);
        Start = offset + length;
        FollowsFrame = true;
        headers = 0;
        isText = true;
        runsPastEnd = false;
    }

    public void CloseAtEnd(long offset) => Report(offset, runsPastEnd);

    private static bool IsText(ReadOnlySpan<byte> bytes)
    {
        foreach (byte each in bytes)
        {
            if (each is not ((>= 32 and < 127) or (byte)'\r' or (byte)'\n' or (byte)'\t'))
            {
                return false;
            }
        }

        return true;
    }

    private void Report(long end, bool isCutOff)
    {
        if (isText)
        {
            return;
        }

        long damaged = FollowsFrame ? Math.Max(headers, 1) : headers;
        if (isCutOff)
        {
            damaged--;
            log.Add(DiagnosticCode.TruncatedFile, null,
                Invariant($"The log ends inside a frame, after byte {Start}; that frame was left out."));
        }
        else if (damaged == 0)
        {
            log.Unused(null, "part of a frame at the start");
        }

        string message = Invariant($"A damaged frame at byte {Start} was left out; the next sound one is {end - Start} bytes on.");
        for (long i = 0; i < damaged; i++)
        {
            log.Add(DiagnosticCode.DamagedFrames, null, message);
        }
    }
}
