using System.Buffers.Binary;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Ubx;

/// <summary>
/// Finds the date in the frames that a receiver sends beside its measurements. UTC is taken for GPS time: only the week is wanted.
/// </summary>
internal static class UbxDates
{
    /// <summary>From NAV-SOL, NAV-TIMEGPS, NAV-PVT or NAV-TIMEUTC, if the receiver marks it valid.</summary>
    public static GpsTime? Find(byte messageClass, byte id, ReadOnlySpan<byte> payload) => (messageClass, id, payload.Length) switch
    {
        (1, 0x06, >= 52) when (payload[11] & 0x0C) == 0x0C => FromWeek(payload),
        (1, 0x20, >= 16) when (payload[11] & 3) == 3 => FromWeek(payload),
        (1, 0x07, >= 84) when (payload[11] & 3) == 3 => FromCalendar(payload[4..]),
        (1, 0x21, >= 20) when (payload[19] & 3) == 3 => FromCalendar(payload[12..]),
        _ => null,
    };

    private static GpsTime? FromWeek(ReadOnlySpan<byte> payload)
    {
        int week = BinaryPrimitives.ReadInt16LittleEndian(payload[8..]);
        double seconds = BinaryPrimitives.ReadUInt32LittleEndian(payload) / 1000.0;
        return week is > 0 and < 8192 && seconds < GpsTime.SecondsPerWeek ? GpsTime.FromWeek(week, seconds) : null;
    }

    private static GpsTime? FromCalendar(ReadOnlySpan<byte> fields) =>
        GpsTime.TryFromCalendar(
            BinaryPrimitives.ReadUInt16LittleEndian(fields), fields[2], fields[3], fields[4], fields[5], fields[6], out GpsTime time)
            ? time
            : null;
}
