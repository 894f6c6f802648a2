using GnssDgps.Geodesy;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Ubx;

/// <summary>Finds where the receiver says that it is.</summary>
internal static class UbxFixes
{
    private const byte ThreeDimensional = 3;
    private const byte FixIsOk = 1;
    private const double AngleUnitDeg = 1e-7;

    /// <summary>From NAV-PVT or NAV-SOL, if the receiver has a valid fix in three dimensions.</summary>
    public static Ecef? Find(byte messageClass, byte id, ReadOnlySpan<byte> payload) => (messageClass, id, payload.Length) switch
    {
        (1, 0x07, >= 84) when payload[20] == ThreeDimensional && (payload[21] & FixIsOk) != 0 => FromGeodetic(payload[24..]),
        (1, 0x06, >= 52) when payload[10] == ThreeDimensional && (payload[11] & FixIsOk) != 0 => FromCentimetres(payload[12..]),
        _ => null,
    };

    private static Ecef? FromGeodetic(ReadOnlySpan<byte> fields)
    {
        double longitudeDeg = ReadInt32LittleEndian(fields) * AngleUnitDeg;
        double latitudeDeg = ReadInt32LittleEndian(fields[4..]) * AngleUnitDeg;
        double heightM = ReadInt32LittleEndian(fields[8..]) / 1000.0;
        return Math.Abs(latitudeDeg) <= 90 ? new Geodetic(latitudeDeg, longitudeDeg, heightM).ToEcef() : null;
    }

    private static Ecef FromCentimetres(ReadOnlySpan<byte> fields) =>
        new Ecef(ReadInt32LittleEndian(fields), ReadInt32LittleEndian(fields[4..]), ReadInt32LittleEndian(fields[8..])) * 0.01;
}
