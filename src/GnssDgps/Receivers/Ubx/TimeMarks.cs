using System.Globalization;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GnssDgps.Receivers.Ubx;

/// <summary>
/// Makes one event of each pulse in UBX-TIM-TM2. Every message repeats an input's last rising and last falling edge, so an edge whose
/// own message was lost is found in the next. The event is the falling edge, at which a hot shoe's contact closes.
/// </summary>
internal sealed class TimeMarks(ReceiverLog log, LogClock clock)
{
    private const int PayloadBytes = 28, NewFallingEdge = 0x04, TimeIsValid = 0x40, NewRisingEdge = 0x80;
    private const int ReceiverBase = 0, GnssBase = 1, UtcBase = 2;

    /// <summary>How many marks of a stream wait for the first epoch, which shows whose weeks they count.</summary>
    private const int MostWaiting = 16;

    private readonly List<Edge> falling = [];
    private readonly List<Edge> rising = [];

    /// <summary>The last edge of each input and direction.</summary>
    private readonly Dictionary<(int Input, bool IsFalling), Edge> latest = [];

    /// <summary>The count of each input's last event.</summary>
    private readonly Dictionary<int, int> pulses = [];
    private bool hasFallingEdges;
    private bool givesRisingEdges;
    private bool hasStoppedWaiting;

    public void Decode(ReadOnlySpan<byte> payload)
    {
        if (payload.Length != PayloadBytes
            || TimeBase(payload[1]) > UtcBase
            || !TryReading(payload[4..], payload[8..], out GpsTime rise)
            || !TryReading(payload[6..], payload[16..], out GpsTime fall))
        {
            log.Notes.Add(
                DiagnosticCode.DamagedRecord, null, "A TIM-TM2 message has a wrong length or an impossible time; its event was left out.");
            return;
        }

        // The counter is of rising edges, so a falling edge belongs to the count before a later rise.
        int flags = payload[1];
        int count = ReadUInt16LittleEndian(payload[2..]);
        int fallPulse = count - (rise > fall ? 1 : 0);
        Note(falling, new Edge(payload[0], fall, flags, (flags & NewFallingEdge) != 0, fallPulse, clock.Epoch, clock.ReceiverLeapSeconds));
        Note(rising, new Edge(payload[0], rise, flags, (flags & NewRisingEdge) != 0, count, clock.Epoch, clock.ReceiverLeapSeconds));
    }

    /// <summary>Gives out the events, once the log's date is known. A log without any falling edge gives its rising ones.</summary>
    public void Release(bool atEnd)
    {
        hasStoppedWaiting |= atEnd || clock.First is not null || Math.Max(falling.Count, rising.Count) > MostWaiting;
        if (!hasStoppedWaiting)
        {
            return;
        }

        // A falling edge lies between two rising ones, so only a second rising edge shows that none is reported.
        hasFallingEdges |= falling.Count > 0;
        givesRisingEdges |= atEnd || rising.Count > 1;
        if (hasFallingEdges || givesRisingEdges)
        {
            GiveOut(hasFallingEdges ? falling : rising);
            falling.Clear();
            rising.Clear();
        }
    }

    private void GiveOut(List<Edge> edges)
    {
        foreach (Edge edge in edges)
        {
            GpsTime? time = ToGpsTime(edge);
            if (!edge.IsNew && !(time >= clock.First))
            {
                // Left over from before the log began.
                continue;
            }

            // A step backwards is a restart of the receiver.
            if (pulses.TryGetValue(edge.Input, out int before) && (short)(edge.Pulse - before) is > 1 and var step)
            {
                string when = time?.ToString() ?? "an unknown time";
                string cause = string.Create(CultureInfo.InvariantCulture, $"The receiver counted {step - 1} more pulses before the event");
                const string Reasons = "frames were lost, or pulses came faster than epochs";
                log.Notes.Add(DiagnosticCode.DamagedRecord, null, $"{cause} at {when} than the log has times for: {Reasons}.");
            }

            pulses[edge.Input] = edge.Pulse;
            bool isReceiverTime = TimeBase(edge.Flags) == ReceiverBase;
            log.Events.Add(new RecordingEvent(RecordingEventKind.External, time)
            {
                IsClockCorrected = !isReceiverTime,
                Lines = isReceiverTime ? [EventComments.ReceiverTime] : [],
                AfterEpoch = edge.AfterEpoch,
            });
        }
    }

    private static int TimeBase(int flags) => (flags >> 3) & 3;

    /// <summary>A week, and milliseconds and nanoseconds into it. All are zero until the input has had such an edge.</summary>
    private static bool TryReading(ReadOnlySpan<byte> weekField, ReadOnlySpan<byte> timeFields, out GpsTime reading)
    {
        int week = ReadUInt16LittleEndian(weekField);
        uint milliseconds = ReadUInt32LittleEndian(timeFields);
        uint nanoseconds = ReadUInt32LittleEndian(timeFields[4..]);
        bool isPossible = nanoseconds <= 1_000_000 && LogClock.At(Math.Max(week, 1), milliseconds / 1e3) is not null;
        reading = isPossible ? new GpsTime(GpsTime.FromWeek(week, 0).Nanoseconds + (milliseconds * 1_000_000L) + nanoseconds) : default;
        return isPossible;
    }

    private void Note(List<Edge> edges, Edge edge)
    {
        (int, bool) key = (edge.Input, edges == falling);
        bool isKnown = latest.TryGetValue(key, out Edge last);

        // An old edge reads differently once the time base has changed, but keeps its count.
        bool isRepeat = isKnown && (edge.Reading == last.Reading || (!edge.IsNew && edge.Pulse == last.Pulse));
        if (!isRepeat && (edge.IsNew || edge.Reading != default))
        {
            InputLimits.Events.Check(edges.Count + 1, log.Notes.File);
            edges.Add(latest[key] = edge);
        }
    }

    private GpsTime? ToGpsTime(Edge edge)
    {
        if ((edge.Flags & TimeIsValid) == 0 || edge.Reading.Week == 0)
        {
            return null;
        }

        // The message does not name the system whose time it keeps, but each counts its weeks from another start.
        int weeksBehind = ((edge.AfterEpoch ?? clock.First)?.Week - edge.Reading.Week) ?? 0;
        return TimeBase(edge.Flags) switch
        {
            UtcBase => edge.LeapSeconds is int used ? edge.Reading.AddSeconds(used) : clock.LeapSeconds.FromUtcReading(edge.Reading),
            GnssBase when Math.Abs(weeksBehind - LeapSeconds.GalileoFirstWeek) <= 1 =>
                edge.Reading.AddSeconds((double)LeapSeconds.GalileoFirstWeek * GpsTime.SecondsPerWeek),
            GnssBase when Math.Abs(weeksBehind - LeapSeconds.BeiDouFirstWeek) <= 1 =>
                edge.Reading.AddSeconds((double)LeapSeconds.BeiDouFirstWeek * GpsTime.SecondsPerWeek)
                    .AddSeconds(LeapSeconds.GpsMinusBeiDouSeconds),
            _ => edge.Reading,
        };
    }

    private readonly record struct Edge(
        int Input, GpsTime Reading, int Flags, bool IsNew, int Pulse, GpsTime? AfterEpoch, int? LeapSeconds);
}
