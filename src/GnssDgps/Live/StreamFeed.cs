using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Rtcm;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Live;

/// <summary>A receiver's stream, decoded as far as it has arrived.</summary>
internal sealed class StreamFeed(string role, LinkContext context, BytePump pump, StreamCalendar calendar, EphemerisStore ephemerides)
    : Feed(role)
{
    /// <summary>
    /// So many epochs in a row that lie before the latest, and follow each other, show that the latest tag was the wrong one.
    /// </summary>
    private const int EpochsToTurnBack = 3;

    private readonly GnssDecoder decoder = new(role);
    private readonly Rtcm2Decoder rtcm2 = new();
    private readonly Pace pace = new(context);

    /// <summary>Null once the stream's date is settled.</summary>
    private StreamCalendar.Undated? undated = new(context);
    private GpsTime? lastRefused;
    private int refusedInRow;
    private bool hasReportedOrder;
    private double lastEpochS = context.NowS;
    private long bytesSinceEpoch;
    private bool isReportedSilent;

    public override LeapSeconds LeapSeconds => decoder.LeapSeconds;

    public override double AheadS => pace.AheadS;

    /// <summary>The step between the last two epochs, in seconds; zero until there are two.</summary>
    public double IntervalS { get; private set; }

    /// <summary>Where the receiver last found itself, if it says so.</summary>
    public Ecef? OwnFix => decoder.OwnFix;

    /// <summary>Takes the corrections of a base that sends RTCM 2; null for a rover.</summary>
    public Action<EpochCorrections>? OnCorrections { get; set; }

    /// <summary>The rover's time, which gives RTCM 2 its hour.</summary>
    public GpsTime? RoverTime { get; set; }

    public override bool TryRead()
    {
        if (HasEnded)
        {
            return false;
        }

        byte[]? bytes = pump.Take();
        if (bytes is { Length: > 0 })
        {
            // Before the decoder can guess the date from an ephemeris's short week number.
            TrySetDate(calendar.Known);
            bytesSinceEpoch += bytes.Length;
            DecodeCorrections(bytes);
            Accept(decoder.Decode(bytes));
        }

        HasEnded = bytes is [];
        bool isNewlyDated = TryDate(bytes);
        if (HasEnded)
        {
            Accept(decoder.Flush());
        }

        return bytes is not null || isNewlyDated;
    }

    /// <summary>Warns once for each time that the stream falls silent. Call it when all that has arrived has been read.</summary>
    public void ReportSilence()
    {
        double silentS = context.NowS - lastEpochS;
        double allowedS = Math.Max(LinkTuning.SilenceS, LinkTuning.SilenceIntervals * Math.Min(IntervalS, LinkTuning.ReminderS));
        if (isReportedSilent || HasEnded || silentS < allowedS)
        {
            return;
        }

        isReportedSilent = true;
        string cause = undated?.TagNearToday is not null
            ? "observations that state no week and are not of the present time. Give the date (--date) or a navigation file (--nav)"
            : bytesSinceEpoch == 0 ? "nothing. Check the connection"
            : Invariant($"{bytesSinceEpoch} bytes, but no observations in UBX, SBF, NovAtel, SkyTraq or RTCM 3. ")
                + "Check the baud rate, and that raw measurements are on";
        context.Warn(DiagnosticCode.SourceSilent, Invariant($"For {silentS:F0} s the {Name} has sent {cause}."));
    }

    /// <summary>Reports the faults of the stream that have recurred since they were first reported, with their counts.</summary>
    public void ReportCounts()
    {
        if (rtcm2.StationId is null)
        {
            context.Warn(decoder.GetDiagnostics().Where(each => each.Count > 1 && each.Code != DiagnosticCode.UnusedRecords));
        }
    }

    private bool TryDate(byte[]? bytes)
    {
        if (undated is null)
        {
            return false;
        }

        if (bytes is not null)
        {
            undated.Take(bytes);
        }

        return TrySetDate(calendar.DateOf(undated, isLastChance: HasEnded));
    }

    private bool TrySetDate(GpsTime? near)
    {
        if (undated is null || near is not { } date)
        {
            return false;
        }

        undated = null;
        Accept(decoder.SetDate(date));
        return true;
    }

    /// <summary>RTCM 2 is looked for only in a stream that has had no observations.</summary>
    private void DecodeCorrections(byte[] bytes)
    {
        if (OnCorrections is null || Latest is not null || RoverTime is not { } time)
        {
            return;
        }

        foreach (EpochCorrections corrections in rtcm2.Decode(bytes, time))
        {
            NoteLife();
            OnCorrections(corrections);
        }
    }

    private void Accept(DecodedData data)
    {
        if (rtcm2.StationId is null)
        {
            context.Warn(data.Diagnostics);
        }

        ephemerides.Add(data.Ephemerides);
        foreach (ObservationEpoch epoch in data.Epochs)
        {
            undated = null;
            NoteLife();
            if (IsInOrder(epoch.Time))
            {
                IntervalS = Math.Max(0, (epoch.Time - Latest) ?? 0);
                Latest = epoch.Time;
                calendar.Note(epoch.Time);
                pace.Note(epoch.Time);
                Epochs.Enqueue(epoch);
            }
        }
    }

    private void NoteLife()
    {
        lastEpochS = context.NowS;
        bytesSinceEpoch = 0;
        isReportedSilent = false;
    }

    private bool IsInOrder(GpsTime tag)
    {
        bool isLater = Latest is null || tag > Latest;
        refusedInRow = isLater ? 0 : tag > lastRefused ? refusedInRow + 1 : 1;
        lastRefused = isLater ? null : tag;
        if (!isLater && !hasReportedOrder)
        {
            hasReportedOrder = true;
            context.Warn(
                DiagnosticCode.EpochsOutOfOrder,
                $"The {Name}'s epoch at {tag} came after that at {Latest}, and was left out. "
                + "So are any more of the kind, unless the stream goes on from the earlier time.");
        }

        return isLater || (refusedInRow >= EpochsToTurnBack && tag < Latest);
    }
}
