using System.Globalization;
using System.Text;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Nmea;

/// <summary>Makes an event of SkyTraq's time stamp of a trigger pulse: <c>$PSTI,005,hhmmss.sssssss,dd,mm,yyyy</c>, in UTC.</summary>
internal static class TimeStamps
{
    private const int FirstYear = 1981;
    private const int LastYear = 2199;

    /// <summary>False for any other sentence. A pulse with no readable time is still an event, so that later ones keep count.</summary>
    public static bool TryDecode(ReadOnlySpan<byte> sentence, ReceiverLog log)
    {
        if (!sentence.StartsWith("PSTI,005,"u8))
        {
            return false;
        }

        GpsTime? time = FindUtc(Encoding.ASCII.GetString(sentence).Split(',')) is DateTime utc ? log.LeapSeconds.FromUtc(utc) : null;
        if (time is null)
        {
            log.Notes.Add(DiagnosticCode.DamagedRecord, null, "A PSTI,005 sentence has no possible time and date, so its event has none.");
        }

        InputLimits.Events.Check(log.Events.Count + 1, log.Notes.File);
        GpsTime? lastEpoch = log.Epochs.Count > 0 ? log.Epochs[^1].Time : null;
        log.Events.Add(new RecordingEvent(RecordingEventKind.External, time) { IsClockCorrected = true, AfterEpoch = lastEpoch });
        return true;
    }

    private static DateTime? FindUtc(string[] fields)
    {
        if (fields is not [_, _, string clock, string day, string month, string year, ..])
        {
            return null;
        }

        string text = $"{year} {month} {day} {clock}";
        bool isRead = DateTime.TryParseExact(
            text, "yyyy M d HHmmss.FFFFFFF", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime utc);
        return isRead && utc.Year is >= FirstYear and <= LastYear ? utc : null;
    }
}
