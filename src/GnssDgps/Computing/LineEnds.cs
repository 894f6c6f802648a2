namespace GnssDgps.Computing;

/// <summary>A line ends in LF, CR LF, CR, or the CR CR LF that a transfer in text mode makes of CR LF.</summary>
internal static class LineEnds
{
    public const int LongestBytes = 3;

    /// <summary>Where the first line end starts; negative if there is none.</summary>
    public static int Find(ReadOnlySpan<byte> text) => text.IndexOfAny((byte)'\n', (byte)'\r');

    /// <summary>The length of the line end that the text starts with; 0 if it starts with none.</summary>
    public static int Length(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'\n', ..] => 1,
        [(byte)'\r', (byte)'\n', ..] => 2,
        [(byte)'\r', (byte)'\r', (byte)'\n', ..] => 3,
        [(byte)'\r', ..] => 1,
        _ => 0,
    };
}
