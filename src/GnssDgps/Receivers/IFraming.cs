namespace GnssDgps.Receivers;

/// <summary>Tells one protocol's frames from other bytes.</summary>
internal interface IFraming
{
    /// <summary>The bytes with which a frame can begin. Protocols may share them.</summary>
    ReadOnlySpan<byte> FirstBytes { get; }

    /// <summary>False for a format that has a log to itself. The search for it ends at the first frame of a receiver's protocol.</summary>
    bool CanMix => true;

    /// <summary>Says what begins here. Any answer but <see cref="FrameMatch.Incomplete"/> must hold whatever bytes follow.</summary>
    /// <param name="bytes">What has come so far, from one of the <see cref="FirstBytes"/> on.</param>
    /// <param name="offset">Where they begin in the log. It never decreases from call to call.</param>
    /// <param name="atEnd">Whether no more will come, so that the answer cannot be <see cref="FrameMatch.Incomplete"/>.</param>
    FrameMatch Match(ReadOnlySpan<byte> bytes, long offset, bool atEnd);
}

/// <summary>What a place in a log turns out to be. Where protocols differ on it, the last in this list counts.</summary>
internal enum FrameKind
{
    /// <summary>No frame of this protocol.</summary>
    None,

    /// <summary>Not a frame for certain, but not harmless text either.</summary>
    Garbled,

    /// <summary>A header whose frame fails its check.</summary>
    Damaged,

    /// <summary>A header whose frame runs past the end of the log.</summary>
    CutOff,

    /// <summary>It takes more bytes to tell.</summary>
    Incomplete,

    Sound,
}

/// <summary>The answer of <see cref="IFraming.Match"/>; only a sound frame has a length.</summary>
internal readonly record struct FrameMatch(FrameKind Kind, int Length = 0)
{
    /// <summary>No protocol may wait for more bytes than this.</summary>
    public const int LongestFrame = 1 << 16;

    public static FrameMatch None => new(FrameKind.None);

    public static FrameMatch Garbled => new(FrameKind.Garbled);

    public static FrameMatch Damaged => new(FrameKind.Damaged);

    public static FrameMatch CutOff => new(FrameKind.CutOff);

    public static FrameMatch Incomplete => new(FrameKind.Incomplete);

    public static FrameMatch Sound(int length) => new(FrameKind.Sound, length);
}
