using GnssDgps.Timing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>A sound frame with a long header. Fields are read by their offsets in the body, under the manual's names of types.</summary>
internal readonly ref struct NovAtelMessage(ReadOnlySpan<byte> frame)
{
    /// <summary>Values of the header's time status.</summary>
    private const byte UnknownTime = 20, SatelliteTime = 200;

    /// <summary>Bits of the header's message type.</summary>
    private const int SecondAntennaBit = 0x01, FormatAndResponseBits = 0xE0;

    private readonly ReadOnlySpan<byte> header = frame[..frame[3]];

    public ReadOnlySpan<byte> Body { get; } = frame[frame[3]..^NovAtelFraming.CrcBytes];

    public LogId Id => (LogId)ReadUInt16LittleEndian(header[4..]);

    public bool IsFromSecondAntenna => (header[6] & SecondAntennaBit) != 0;

    /// <summary>False for the response to a command, and for a body that is not binary.</summary>
    public bool IsBinaryLog => (header[6] & FormatAndResponseBits) == 0;

    /// <summary>After a cold start the receiver counts from week 0 until a satellite has told it the date.</summary>
    public bool IsUndated => header[13] == UnknownTime || Week == 0;

    /// <summary>Whether <see cref="Time"/> is when a satellite sent the content, which may be long ago.</summary>
    public bool HasSatelliteTime => header[13] == SatelliteTime;

    /// <summary>Null if it is unknown or impossible.</summary>
    public GpsTime? Time => IsUndated ? null : LogClock.At(Week, ReadUInt32LittleEndian(header[16..]) / 1e3);

    private int Week => ReadUInt16LittleEndian(header[14..]);

    public int UShort(int offset) => ReadUInt16LittleEndian(Body[offset..]);

    public int Long(int offset) => ReadInt32LittleEndian(Body[offset..]);

    public uint ULong(int offset) => ReadUInt32LittleEndian(Body[offset..]);

    public float Float(int offset) => ReadSingleLittleEndian(Body[offset..]);

    public double Double(int offset) => ReadDoubleLittleEndian(Body[offset..]);

    /// <summary>Whether the body ends in as many records as the count before them states.</summary>
    public bool HasRecords(int firstOffset, int recordBytes) =>
        Body.Length >= firstOffset && Body.Length == firstOffset + ((long)ULong(firstOffset - sizeof(uint)) * recordBytes);
}
