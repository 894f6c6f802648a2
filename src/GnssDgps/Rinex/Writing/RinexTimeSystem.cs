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
        "GLO" or "UTC" when recording.Epochs is [var first, ..] && recording.LeapSeconds.At(first.Time) is int leap && leap == recording.LeapSeconds.At(recording.Epochs[^1].Time) => new("GLO", leap),
        _ => new("GPS", 0),
    };

    public DateTime Tag(GpsTime time) => time.AddSeconds(-BehindGpsS).ToCalendar();
}
