using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>
/// Keeps each decoded ephemeris once, and holds it until it can be dated: a cold start sends some before the first epoch.
/// </summary>
internal sealed class EphemerisCollector(ReceiverLog log, LogClock clock)
{
    private const int GpsWeekCycle = 1024;

    /// <summary>How many a stream holds while it has no date: several issues of every satellite.</summary>
    private const int MostWaiting = 1024;

    private readonly List<Undated> waiting = [];
    private readonly SeenEphemerides seen = new();

    /// <summary>By satellite and, for Galileo, signal.</summary>
    private readonly Dictionary<(SatelliteId Satellite, int Sources), KeplerFields> latestKepler = [];
    private readonly Dictionary<SatelliteId, GlonassFrame> latestGlonass = [];

    /// <summary>The time of the latest message that states its week in full.</summary>
    private GpsTime? ownTime;

    public void Add(SatelliteId satellite, KeplerFields fields)
    {
        (SatelliteId, int) source = (satellite, (int)fields[Kepler.Sources]);
        if (latestKepler.TryGetValue(source, out KeplerFields? before) && fields.Repeats(before))
        {
            return;
        }

        latestKepler[source] = fields;
        bool hasTimes = fields[Kepler.Toc] < GpsTime.SecondsPerWeek && fields[Kepler.Sent] < GpsTime.SecondsPerWeek;
        if (Admit(satellite, hasTimes ? fields.FindImpossible() : "time"))
        {
            GpsTime? sent = OwnTime(satellite.System, fields);
            ownTime = sent ?? ownTime;
            waiting.Add(new Undated(sent, near => Date(satellite, fields, near)));
        }
    }

    public void Add(SatelliteId satellite, GlonassFrame frame)
    {
        if (latestGlonass.TryGetValue(satellite, out GlonassFrame? before) && frame.Repeats(before))
        {
            return;
        }

        latestGlonass[satellite] = frame;
        if (Admit(satellite, frame.FindImpossible()))
        {
            waiting.Add(new Undated(null, near => frame.ToEphemeris(satellite, near, clock.LeapSeconds)));
        }
    }

    /// <inheritdoc cref="IProtocolDecoder.Release"/>
    public void Release(bool atEnd)
    {
        if ((clock.Epoch ?? ownTime ?? log.StatedDate ?? log.FirstDate) is GpsTime near)
        {
            GiveOut(near);
            seen.ForgetOldest();
        }

        while (waiting.Count > (atEnd ? 0 : MostWaiting))
        {
            waiting.RemoveAt(0);
            log.NoteUndated("An ephemeris");

            // Its next broadcast must not be taken for a repeat.
            latestKepler.Clear();
            latestGlonass.Clear();
        }
    }

    /// <summary>Dates all the ephemerides of a file.</summary>
    /// <param name="approximateTime">Within two years of the log; needed only if the log itself names no week.</param>
    public void Finish(GpsTime? approximateTime)
    {
        if ((clock.First ?? waiting.Find(each => each.OwnTime is not null)?.OwnTime ?? approximateTime) is GpsTime near)
        {
            GiveOut(near);
        }
        else if (waiting.Count > 0)
        {
            const string Cause = "The log has ephemerides but no epoch or solution that says which year they are from.";
            throw new InputFileException(ErrorCode.DateNeeded, log.Notes.File, null, $"{Cause} Give the date of the recording (--date).");
        }
    }

    /// <summary>When a Galileo or BeiDou message was sent, by its own system's clock. Their weeks will not roll over before 2078.</summary>
    private static GpsTime? OwnTime(GnssSystem system, KeplerFields fields) => system switch
    {
        GnssSystem.Galileo => GpsTime.FromWeek((int)fields[Kepler.Week] + LeapSeconds.GalileoFirstWeek, fields[Kepler.Sent]),
        GnssSystem.BeiDou => GpsTime.FromWeek((int)fields[Kepler.Week] + LeapSeconds.BeiDouFirstWeek, fields[Kepler.Sent]),
        _ => null,
    };

    private static KeplerEphemeris Date(SatelliteId satellite, KeplerFields fields, GpsTime near)
    {
        double secondsInCycle = (fields[Kepler.Week] * GpsTime.SecondsPerWeek) + fields[Kepler.Sent];
        GpsTime sent = OwnTime(satellite.System, fields) ?? near.NearestWith(secondsInCycle, GpsWeekCycle * GpsTime.SecondsPerWeek);
        return fields.ToEphemeris(satellite, sent.NearestWith(fields[Kepler.Toc]));
    }

    private bool Admit(SatelliteId satellite, string? impossibleField)
    {
        if (impossibleField is not null)
        {
            log.Notes.Add(
                DiagnosticCode.DamagedRecord, null, $"The ephemeris of {satellite} has an impossible {impossibleField} and was left out.");
            return false;
        }

        InputLimits.Ephemerides.Check(waiting.Count + 1, log.Notes.File);
        return true;
    }

    private void GiveOut(GpsTime near)
    {
        foreach (Undated undated in waiting)
        {
            // Galileo sends the same I/NAV on two signals, which the low byte of the data sources names.
            Ephemeris ephemeris = undated.DateNear(near);
            if (seen.Add(ephemeris is KeplerEphemeris kepler ? kepler with { DataSources = kepler.DataSources & ~0xFF } : ephemeris))
            {
                log.Ephemerides.Add(ephemeris);
            }
        }

        waiting.Clear();
    }

    private sealed record Undated(GpsTime? OwnTime, Func<GpsTime, Ephemeris> DateNear);
}
