using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Rinex.Writing;

/// <summary>The time system of a written file's tags.</summary>
/// <param name="Name">RINEX's name for it.</param>
/// <param name="BehindGpsS">GPS time less this system's.</param>
internal readonly record struct RinexTimeSystem(string Name, int BehindGpsS)
{
    /// <summary>The system that the recording was read in; GPS time where that is UTC and has a leap second within the recording.</summary>
    public static RinexTimeSystem Of(Recording recording) => recording.TimeSystem switch
    {
        "BDT" or "BDS" => new("BDT", LeapSeconds.GpsMinusBeiDouSeconds),
        "GAL" or "QZS" or "IRN" => new(recording.TimeSystem, 0),
        "GLO" or "UTC" when SteadyLeapSeconds(recording) is int leapSeconds => new("GLO", leapSeconds),
        _ => new("GPS", 0),
    };

    public DateTime Tag(GpsTime time) => time.AddSeconds(-BehindGpsS).ToCalendar();

    /// <summary>Null if the count changes within the recording, or there is no epoch.</summary>
    private static int? SteadyLeapSeconds(Recording recording)
    {
        if (recording.Epochs.Count == 0)
        {
            return null;
        }

        int atStart = recording.LeapSeconds.At(recording.Epochs[0].Time);
        int atEnd = recording.LeapSeconds.At(recording.Epochs[^1].Time);
        return atStart == atEnd ? atStart : null;
    }
}
