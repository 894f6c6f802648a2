using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>One signal in a RANGE or RANGECMP log, as the receiver states it.</summary>
internal readonly record struct RangeRecord
{
    public const int FullBytes = 44, CompressedBytes = 24;

    /// <summary>The compressed accumulated Doppler range rolls over at this many cycles.</summary>
    public const double RollOverCycles = 8_388_608;

    /// <summary>The unit of the compressed lock time.</summary>
    public const double LockTimeStepS = 1.0 / 32;

    public int Prn { get; private init; }

    /// <summary>The GLONASS frequency channel plus 7.</summary>
    public int ChannelField { get; private init; }

    public double PseudorangeM { get; private init; }

    /// <summary>The accumulated Doppler range, whose sign is opposite to that of RINEX's phase.</summary>
    public double AdrCycles { get; private init; }

    public double DopplerHz { get; private init; }

    public float StrengthDbHz { get; private init; }

    public double LockTimeS { get; private init; }

    public bool IsPhaseLocked => Bits(Status, 10, 1) != 0;

    /// <summary>Until the data's parity is known, the phase may be half a cycle off.</summary>
    public bool IsParityKnown => Bits(Status, 11, 1) != 0;

    public bool IsCodeLocked => Bits(Status, 12, 1) != 0;

    public int System => (int)Bits(Status, 16, 3);

    public int SignalType => (int)Bits(Status, 21, 5);

    public bool IsHalfCycleAdded => Bits(Status, 28, 1) != 0;

    /// <summary>The channel tracking status.</summary>
    private uint Status { get; init; }

    public static RangeRecord Full(ReadOnlySpan<byte> bytes) => new()
    {
        Prn = ReadUInt16LittleEndian(bytes),
        ChannelField = ReadUInt16LittleEndian(bytes[2..]),
        PseudorangeM = ReadDoubleLittleEndian(bytes[4..]),
        AdrCycles = ReadDoubleLittleEndian(bytes[16..]),
        DopplerHz = ReadSingleLittleEndian(bytes[28..]),
        StrengthDbHz = ReadSingleLittleEndian(bytes[32..]),
        LockTimeS = ReadSingleLittleEndian(bytes[36..]),
        Status = ReadUInt32LittleEndian(bytes[40..]),
    };

    public static RangeRecord Compressed(ReadOnlySpan<byte> bytes)
    {
        ulong dopplerAndRange = ReadUInt64LittleEndian(bytes[4..]);
        ulong rest = ReadUInt64LittleEndian(bytes[16..]);
        int signedDoppler = (int)Bits(dopplerAndRange, 0, 28) << 4 >> 4;
        return new RangeRecord
        {
            Status = ReadUInt32LittleEndian(bytes),
            DopplerHz = signedDoppler / 256.0,
            PseudorangeM = Bits(dopplerAndRange, 28, 36) / 128.0,
            AdrCycles = ReadInt32LittleEndian(bytes[12..]) / 256.0,
            Prn = (int)Bits(rest, 8, 8),
            LockTimeS = Bits(rest, 16, 21) * LockTimeStepS,
            StrengthDbHz = 20 + Bits(rest, 37, 5),
            ChannelField = (int)Bits(rest, 42, 6),
        };
    }

    private static ulong Bits(ulong word, int lowest, int count) => (word >> lowest) & ((1UL << count) - 1);
}
