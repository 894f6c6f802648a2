using GnssDgps.Observations;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Rinex;

/// <summary>
/// Tells whether a file's external events are in true time. RINEX tags them by the receiver's clock, as it does epochs. But a u-blox
/// receiver gives its marks in GNSS time or UTC (interface description, UBX-TIM-TM2, timeBase), and converters copy them, while its
/// epochs are milliseconds off.
/// </summary>
internal static class EventClock
{
    /// <summary>The header comment that keeps the fact in the files that we write.</summary>
    public const string Comment = "EVENT TIMES ARE FREE OF THE RECEIVER CLOCK OFFSET";

    /// <summary>Whether one of an event's lines is <see cref="EventComments.ReceiverTime"/>.</summary>
    public static bool SaysReceiverTime(List<string> lines) =>
        lines.Exists(line => line.StartsWith(EventComments.ReceiverTime, StringComparison.Ordinal));

    /// <summary>Whether a header line is <see cref="Comment"/>, convbin's note of a u-blox log, or names a u-blox receiver.</summary>
    public static bool SaysCorrected(HeaderLine line) => line.Label switch
    {
        "COMMENT" => IsCorrectedComment(line.Text(0, LabelColumn)),
        "REC # / TYPE / VERS" => IsUblox(receiverType: line.Text(20, 20)),
        _ => false,
    };

    private static bool IsCorrectedComment(string text) =>
        text == Comment || text.StartsWith("format: u-blox", StringComparison.OrdinalIgnoreCase);

    private static bool IsUblox(string receiverType) =>
        receiverType.Replace("-", "", StringComparison.Ordinal).Contains("ublox", StringComparison.OrdinalIgnoreCase);
}
