using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Sbf;

/// <summary>
/// One signal of a MeasEpoch block; NaN where it was not measured. A satellite's first, of type 1, has the whole range and Doppler
/// shift. Its others, of type 2, have offsets from those.
/// </summary>
internal readonly record struct SubBlock
{
    public const int Type1Bytes = 20;
    public const int Type2Bytes = 12;

    private const double MillimetreM = 1e-3;
    private const double DopplerUnitHz = 1e-4;
    private const double CarrierUnitCycles = 1e-3;
    private const int HalfCycleBit = 4;

    public byte Type { get; private init; }

    public byte ObsInfo { get; private init; }

    public double CodeM { get; private init; }

    public double DopplerHz { get; private init; }

    /// <summary>The phase less the signal's own range.</summary>
    public double CarrierCycles { get; private init; }

    /// <summary>Whole seconds of unbroken phase; null if there is no phase.</summary>
    public int? LockTimeS { get; private init; }

    /// <summary>Where the count of the lock time stops.</summary>
    public int LongestLockTimeS { get; private init; }

    public int SignalNumber => SbfSignals.Number(Type, ObsInfo);

    public bool HasHalfCycle => (ObsInfo & HalfCycleBit) != 0;

    /// <summary>In quarters of a dB-Hz, from 10 dB-Hz up; from 0 for signals 1 and 2, the P(Y) codes of GPS.</summary>
    public float StrengthDbHz => Cn0 == byte.MaxValue ? float.NaN : (Cn0 / 4f) + (SignalNumber is 1 or 2 ? 0 : 10);

    private byte Cn0 { get; init; }

    public static SubBlock OfType1(ReadOnlySpan<byte> bytes)
    {
        long code = ((long)(bytes[3] & 15) << 32) + ReadUInt32LittleEndian(bytes[4..]);
        int doppler = ReadInt32LittleEndian(bytes[8..]);
        int lockTime = ReadUInt16LittleEndian(bytes[16..]);
        return new SubBlock
        {
            Type = bytes[1],
            CodeM = code == 0 ? double.NaN : code * MillimetreM,
            DopplerHz = doppler == int.MinValue ? double.NaN : doppler * DopplerUnitHz,
            CarrierCycles = Joined(bytes[14], 8, bytes[12..]) * CarrierUnitCycles,
            Cn0 = bytes[15],
            LockTimeS = lockTime == ushort.MaxValue ? null : lockTime,
            LongestLockTimeS = ushort.MaxValue - 1,
            ObsInfo = bytes[18],
        };
    }

    public static SubBlock OfType2(ReadOnlySpan<byte> bytes) => new()
    {
        Type = bytes[0],
        LockTimeS = bytes[1] == byte.MaxValue ? null : bytes[1],
        LongestLockTimeS = byte.MaxValue - 1,
        Cn0 = bytes[2],
        ObsInfo = bytes[5],
        CodeM = Joined(bytes[3] & 7, 3, bytes[6..]) * MillimetreM,
        CarrierCycles = Joined(bytes[4], 8, bytes[8..]) * CarrierUnitCycles,
        DopplerHz = Joined(bytes[3] >> 3, 5, bytes[10..]) * DopplerUnitHz,
    };

    /// <summary>A two's complement number of some top bits and 16 low ones. The most negative says that there is none.</summary>
    private static double Joined(int top, int topBits, ReadOnlySpan<byte> low)
    {
        int signBit = 1 << (topBits + 15);
        int value = (top << 16) | ReadUInt16LittleEndian(low);
        return value == signBit ? double.NaN : (value ^ signBit) - signBit;
    }
}
