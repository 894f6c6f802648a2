using System.Text;
using GnssDgps.Timing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Sbf;

/// <summary>The numbers of the blocks that are looked at, under the names of Septentrio's reference guides.</summary>
internal enum BlockNumber
{
    MeasExtra = 4000,
    GalNav = 4002,
    GloNav = 4004,
    PvtCartesian = 4006,
    PvtGeodetic = 4007,
    GpsRawCA = 4017,
    GeoRawL1 = 4020,
    GalRawFNav = 4022,
    GalRawINav = 4023,
    GloRawCA = 4026,
    MeasEpoch = 4027,
    BdsRaw = 4047,
    QzsRawL1CA = 4066,
    BdsNav = 4081,
    QzsNav = 4095,
    Meas3Ranges = 4109,
    GpsNav = 5891,
    GpsIon = 5893,
    GpsUtc = 5894,
    ReceiverSetup = 5902,
    ReceiverTime = 5914,
    EndOfMeas = 5922,
    ExtEvent = 5924,
}

/// <summary>Reads a block's little-endian fields in order, from the first after its time stamp. The caller checks the length.</summary>
internal ref struct SbfBlock(ReadOnlySpan<byte> bytes)
{
    /// <summary>What a floating-point field holds when the receiver has no value for it.</summary>
    public const double DoNotUse = -2e10;

    public const int BodyStart = 14;

    private readonly ReadOnlySpan<byte> bytes = bytes;
    private int position = BodyStart;

    /// <summary>The ID without its top three bits. Those are the revision, and a revision only appends fields.</summary>
    public readonly BlockNumber Number => (BlockNumber)(ReadUInt16LittleEndian(bytes[4..]) & 0x1FFF);

    public readonly int Revision => bytes[5] >> 5;

    public readonly int Length => bytes.Length;

    /// <summary>False until the receiver knows the date.</summary>
    public readonly bool IsStamped => Week != ushort.MaxValue && Milliseconds != uint.MaxValue;

    /// <summary>The time stamp, which counts as GPS does for every system; null if it is missing or impossible.</summary>
    public readonly GpsTime? Time => LogClock.At(Week, Milliseconds / 1e3);

    /// <summary>The bytes that have not been read.</summary>
    public readonly ReadOnlySpan<byte> Rest => bytes[position..];

    /// <summary>Whether a floating-point field that was read was infinite or not a number.</summary>
    public bool HasNonFinite { get; private set; }

    private readonly int Week => ReadUInt16LittleEndian(bytes[12..]);

    private readonly uint Milliseconds => ReadUInt32LittleEndian(bytes[8..]);

    public void Skip(int count) => position += count;

    public byte U1() => Take(1)[0];

    public ushort U2() => ReadUInt16LittleEndian(Take(2));

    public uint U4() => ReadUInt32LittleEndian(Take(4));

    public double F4() => Noted(ReadSingleLittleEndian(Take(4)));

    public double F8() => Noted(ReadDoubleLittleEndian(Take(8)));

    /// <summary>Text that zeros fill up. What is not printable ASCII becomes a question mark.</summary>
    public string Text(int width)
    {
        string text = Encoding.Latin1.GetString(Take(width)).Split('\0')[0];
        return string.Concat(text.Select(each => each is >= ' ' and <= '~' ? each : '?')).Trim();
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        position += count;
        return bytes.Slice(position - count, count);
    }

    private double Noted(double value)
    {
        HasNonFinite |= !double.IsFinite(value);
        return value;
    }
}
