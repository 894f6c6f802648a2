using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Ubx;
using GnssDgps.Rinex;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>Keeps each decoded ephemeris once, and dates them all at the end, since a cold start sends some before the first epoch.</summary>
internal sealed class EphemerisCollector(ReadingLog log, LogClock clock)
{
    private const int GpsWeekCycle = 1024;

    private readonly List<(SatelliteId Satellite, double[] Fields)> records = [];

    /// <summary>By satellite and, for Galileo, signal.</summary>
    private readonly Dictionary<int, double[]> latest = [];

    public static bool DifferOnlyIn(int field, ReadOnlySpan<double> one, ReadOnlySpan<double> other) =>
        one[..field].SequenceEqual(other[..field]) && one[(field + 1)..].SequenceEqual(other[(field + 1)..]);

    /// <summary>Takes the fields of a <see cref="KeplerRecord"/> or from <see cref="GlonassStrings"/>.</summary>
    public void Add(SatelliteId satellite, double[] fields)
    {
        bool isGlonass = satellite.System == GnssSystem.Glonass;
        int key = (satellite.Index << 10) | (isGlonass ? 0 : (int)fields[(int)Kepler.Sources]);
        if (latest.TryGetValue(key, out double[]? before) && DifferOnlyIn(isGlonass ? GlonassStrings.SentField : (int)Kepler.Sent, before, fields))
        {
            return;
        }

        latest[key] = fields;
        if ((isGlonass ? AbsurdGlonassField(fields) : AbsurdKeplerField(satellite.System, fields)) is string absurd)
        {
            log.Add(DiagnosticCode.DamagedRecord, null, $"The ephemeris of {satellite} has an impossible {absurd} and was left out.");
            return;
        }

        InputLimits.Ephemerides.Check(records.Count + 1, log.File);
        records.Add((satellite, fields));
    }

    public List<Ephemeris> Finish(GpsTime? approximateTime)
    {
        GpsTime? near = clock.First ?? records.Select(record => OwnTime(record.Satellite.System, record.Fields)).FirstOrDefault(time => time is not null) ?? approximateTime;
        if (near is not GpsTime reference)
        {
            return records.Count == 0 ? [] : throw new InputFileException(
                ErrorCode.DateNeeded, log.File, null, "The log has ephemerides but no epoch or solution that says which year they are from. Give the date of the recording (--date).");
        }

        // Galileo sends the same I/NAV on two signals.
        return [.. records.Select(record => Date(record.Satellite, record.Fields, reference)).DistinctBy(ephemeris => ephemeris is KeplerEphemeris kepler
            ? kepler with { TransmissionTime = null, DataSources = kepler.DataSources >> 8 }
            : ephemeris with { TransmissionTime = null })];
    }

    private static string? AbsurdKeplerField(GnssSystem system, double[] fields) =>
        Math.Max(fields[(int)Kepler.Toc], fields[(int)Kepler.Sent]) >= GpsTime.SecondsPerWeek ? "time" : EphemerisFields.AbsurdKeplerField(system, fields);

    private static string? AbsurdGlonassField(double[] fields) =>
        fields[GlonassStrings.ReferenceField] > GpsTime.SecondsPerDay || fields[GlonassStrings.SentField] >= GpsTime.SecondsPerDay || fields[GlonassStrings.DayField] > GlonassTime.CycleDays
            ? "time"
            : EphemerisFields.AbsurdGlonassField(fields);

    /// <summary>When a Galileo or BeiDou message was sent, as its own system's clock read. Their week numbers will not roll over before 2078.</summary>
    private static GpsTime? OwnTime(GnssSystem system, double[] fields) => system is GnssSystem.Galileo or GnssSystem.BeiDou
        ? GpsTime.FromWeek((int)fields[(int)Kepler.Week] + (system == GnssSystem.Galileo ? LeapSeconds.GalileoFirstWeek : LeapSeconds.BeiDouFirstWeek), fields[(int)Kepler.Sent])
        : null;

    private Ephemeris Date(SatelliteId satellite, double[] fields, GpsTime reference)
    {
        if (satellite.System == GnssSystem.Glonass)
        {
            return DateGlonass(satellite, fields, reference);
        }

        GpsTime sent = OwnTime(satellite.System, fields)
            ?? reference.NearestWith((fields[(int)Kepler.Week] * GpsTime.SecondsPerWeek) + fields[(int)Kepler.Sent], GpsWeekCycle * GpsTime.SecondsPerWeek);
        return EphemerisFields.ToKepler(satellite, sent.NearestWith(fields[(int)Kepler.Toc]), fields);
    }

    private GlonassEphemeris DateGlonass(SatelliteId satellite, double[] fields, GpsTime reference)
    {
        // Satellites older than GLONASS-M send no day.
        double day = fields[GlonassStrings.DayField], sentS = fields[GlonassStrings.SentField] -= GlonassTime.MoscowOffsetS;
        GpsTime sentUtc = day == 0
            ? reference.NearestWith(sentS, GpsTime.SecondsPerDay)
            : reference.NearestWith(((GlonassTime.FirstCycleDay + day - 1) * GpsTime.SecondsPerDay) + sentS, GlonassTime.CycleDays * GpsTime.SecondsPerDay);
        return EphemerisFields.ToGlonass(satellite, sentUtc.NearestWith(fields[GlonassStrings.ReferenceField] - GlonassTime.MoscowOffsetS, GpsTime.SecondsPerDay), clock.LeapSeconds, fields);
    }
}
