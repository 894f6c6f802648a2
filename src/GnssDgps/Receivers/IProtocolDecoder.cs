namespace GnssDgps.Receivers;

/// <summary>
/// Decodes one protocol's frames into a <see cref="ReceiverLog"/>, and holds back what depends on later frames, such as the date.
/// A stream calls <see cref="Release"/> after every frame. A file instead calls <see cref="Summarise"/> and <see cref="Finish"/> once,
/// and so decides with hindsight. Bad content is noted in the log; only a file that cannot be used throws.
/// </summary>
internal interface IProtocolDecoder
{
    /// <summary>The format's name for users.</summary>
    string Name { get; }

    /// <summary>The messages that a user must log to get measurements; null for a protocol that has none.</summary>
    string? MeasurementMessages { get; }

    IFraming Framing { get; }

    /// <summary>Takes a sound frame, whole, and its place in the log.</summary>
    void Decode(ReadOnlySpan<byte> frame, long offset);

    /// <summary>Gives out what is complete by now, and keeps what still waits within bounds.</summary>
    void Release(bool atEnd);

    /// <summary>What the frames of a whole file tell the files that are read with it.</summary>
    LogFacts Summarise();

    /// <summary>Gives out all that was held back, with what the user and the other files tell.</summary>
    void Finish(LogFacts facts);
}
