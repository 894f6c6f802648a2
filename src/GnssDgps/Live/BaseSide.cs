using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Live;

/// <summary>
/// Turns a base's epochs into corrections. It waits until the base's position is known, checks it, and starts again when another station
/// appears. The limits are this project's own working values.
/// </summary>
internal sealed class BaseSide(LinkContext context, Feed feed, EphemerisStore ephemerides)
{
    /// <summary>A station's messages come every 5 to 30 s.</summary>
    private const double PositionWaitS = 30;

    /// <summary>An averaged position is of the epochs in this time. Nothing is corrected until it has passed.</summary>
    private const double AveragingS = 30;

    /// <summary>A position that is given and one that is broadcast are the same up to this, in metres.</summary>
    private const double SameAsBroadcastM = 0.1;

    /// <summary>The position is checked at the first epoch with so many corrections, which give the base a position of its own.</summary>
    private const int FactorsToCheckWith = 6;

    private readonly List<ObservationEpoch> averaged = [];
    private readonly HashSet<DiagnosticCode> antennaWarnings = [];

    /// <summary>The caller's, with the position that holds for the present station.</summary>
    private ProcessingSettings settings = context.Settings;
    private BaseStation? station;

    /// <summary>What the base stated when <see cref="station"/> was made, or has stated since in the way of RTCM.</summary>
    private Station stated = new();
    private GpsTime? lastTag;
    private GpsTime? waitingSince;
    private bool hasReportedWait;
    private bool isChecked;
    private bool hasChangedSite;
    private bool hasReportedAbsurd;

    /// <summary>The corrections of the base's next epoch; null if there are none.</summary>
    public EpochCorrections? Correct(ObservationEpoch epoch)
    {
        Station now = epoch.Station ?? feed.Usual;
        if (settings.BaseMoves)
        {
            return CorrectInMotion(epoch, now);
        }

        if (stated.StatesAntennaPosition && !now.StatesAntennaPosition)
        {
            // Another station has begun, and has yet to say where it is.
            ReportWait(epoch.Time);
            return null;
        }

        if (epoch.Time <= lastTag)
        {
            station = null;
            averaged.Clear();
        }

        lastTag = epoch.Time;
        if (now.StatesAntennaPosition && now != stated)
        {
            Follow(now, epoch.Time);
        }

        station ??= Start(epoch, now);
        if (station is null)
        {
            return null;
        }

        waitingSince = null;
        if (station.Orbits != ephemerides.Orbits)
        {
            station.Orbits = ephemerides.Orbits;
        }

        EpochCorrections? corrections = station.Correct(epoch);
        bool isCheckDue = !isChecked && corrections?.Factors.Count >= FactorsToCheckWith;
        return !isCheckDue || PassesCheck(epoch, now) ? corrections : null;
    }

    /// <summary>A moving base's statements of its position are no better than its own solution, and are not needed.</summary>
    private EpochCorrections? CorrectInMotion(ObservationEpoch epoch, Station now)
    {
        if (station is null || epoch.Time <= lastTag)
        {
            station = new DgpsOptions(settings).CreateBaseStation(ephemerides.Orbits, now);
        }

        lastTag = epoch.Time;
        if (station.Orbits != ephemerides.Orbits)
        {
            station.Orbits = ephemerides.Orbits;
        }

        return station.Correct(epoch);
    }

    private static Ecef? AntennaOf(Station set) => set.MarkerPosition?.Offset(set.AntennaOffset);

    /// <summary>
    /// An absurd position at the start ends the run. One that comes later only holds the corrections back, since a service may state its
    /// new station some epochs before it sends that station's observations.
    /// </summary>
    private bool PassesCheck(ObservationEpoch epoch, Station now)
    {
        try
        {
            isChecked = Settle([epoch], now) is not null;
            hasReportedAbsurd = false;
            return true;
        }
        catch (DgpsException absurd) when (hasChangedSite && absurd.Code == ErrorCode.BasePositionAbsurd)
        {
            if (!hasReportedAbsurd)
            {
                context.Warn(DiagnosticCode.BasePositionDoubtful, $"{absurd.Message} Nothing is corrected until the two agree.");
            }

            hasReportedAbsurd = true;
            station = null;
            return false;
        }
    }

    /// <summary>Takes a new statement of the station's place. A BaseStation would wait for its measurements to bear that out.</summary>
    private void Follow(Station now, GpsTime time)
    {
        Station former = stated;
        stated = now;
        double stepM = former.StatesAntennaPosition ? (AntennaOf(now) - AntennaOf(former))?.Length ?? 0 : 0;
        bool isAnotherSite = stepM > MoveLimits.RoughPositionM;
        bool wasGiven = settings.BasePosition is not null;
        if (isAnotherSite)
        {
            settings = context.Settings with { BasePosition = null, AveragesBase = false };
            isChecked = false;
            hasChangedSite = true;
        }

        // Only a position that was given is the marker's, from which the antenna's height counts.
        bool hasOtherAntenna = (settings.Calibrations is not null && settings.BaseAntenna is null && now.AntennaType != former.AntennaType)
            || (settings.BasePosition is not null && settings.BaseAntennaOffset is null && now.AntennaOffset != former.AntennaOffset);
        bool hasMoved = settings.BasePosition is null && stepM > 0;
        if (station is not null && (hasMoved || hasOtherAntenna))
        {
            station = null;
            string change = hasMoved
                ? Invariant($"a position {stepM:F3} m from its last{(wasGiven ? ", which now takes the place of the one given" : "")}")
                : Invariant($"the antenna '{now.AntennaType}' at a height of {now.AntennaOffset.Up:F3} m");
            context.Warn(DiagnosticCode.BaseChanged, $"At {time} the base states {change}. Its corrections start again from there.");
        }

        if (stepM > 0 || !former.StatesAntennaPosition)
        {
            CompareWithBroadcast(now);
        }
    }

    private void CompareWithBroadcast(Station now)
    {
        if (context.Settings.BasePosition is not { } given || settings.BasePosition is null
            || now.MarkerUnder(settings.BaseAntennaOffset) is not { } broadcast || (given - broadcast).Length <= SameAsBroadcastM)
        {
            return;
        }

        Enu off = given.RelativeTo(broadcast);
        context.Warn(
            DiagnosticCode.BasePositionDoubtful,
            Invariant($"The base position given is {off.Length:F2} m from the one that the base broadcasts ({off.Horizontal:F2} m ")
            + Invariant($"horizontally, {off.Up:+0.00;-0.00} m in height). ")
            + "The one given is used, and any error in it shifts the whole track.");
    }

    /// <summary>Null while the position is not known.</summary>
    private BaseStation? Start(ObservationEpoch epoch, Station now)
    {
        // A recording that states no position never will, so it is averaged, as in processing.
        bool isUnstated = now.MarkerPosition is null && !settings.LocatesBase;
        if (settings.BasePosition is null && (settings.AveragesBase || (isUnstated && feed is RecordedFeed)) && !TryAverage(epoch, now))
        {
            return null;
        }

        if (settings.BasePosition is null && isUnstated)
        {
            ReportWait(epoch.Time);
            return null;
        }

        var job = new Job(settings, context.Cancellation);
        AntennaCheck.Find(job, "base", settings.ForBase(now).Antenna, []);
        AntennaHeightCheck.Check(job, "base", settings.BaseAntennaOffset, now);
        context.Warn(job.Warnings.Where(warning => antennaWarnings.Add(warning.Code)));
        return new DgpsOptions(settings).CreateBaseStation(ephemerides.Orbits, now);
    }

    private bool TryAverage(ObservationEpoch epoch, Station now)
    {
        averaged.Add(epoch);
        if (epoch.Time - averaged[0].Time < AveragingS && averaged.Count < LinkTuning.MostWaitingEpochs)
        {
            return false;
        }

        settings = settings with { AveragesBase = true };
        Ecef? marker = Settle([.. averaged], now);
        averaged.Clear();
        settings = settings with { BasePosition = marker, AveragesBase = marker is null };
        isChecked = marker is not null;
        return marker is not null;
    }

    /// <summary>The marker, after the checks that processing makes against the base's own ranges; null if those give no position.</summary>
    private Ecef? Settle(ObservationEpoch[] epochs, Station now)
    {
        var recording = new Recording(feed.Name, now, epochs);
        BroadcastOrbits orbits = ephemerides.Orbits;
        if (OwnSolution.Find(recording, settings.BaseAntennaOffset, orbits, epochs.Length, context.Cancellation) is null)
        {
            return null;
        }

        var job = new Job(settings, context.Cancellation);
        Ecef marker = new BaseCheck(job, recording, rover: null, orbits).Settle(Period.Of(epochs)).Site.Marker;

        // A position that a station broadcasts is meant to be used, while that of a file's header may be rough.
        context.Warn(job.Warnings.Where(warning => warning.Code != DiagnosticCode.BasePositionNotSurveyed || !now.StatesAntennaPosition));
        return marker;
    }

    private void ReportWait(GpsTime time)
    {
        hasReportedWait &= waitingSince is not null;
        waitingSince ??= time;
        if (!hasReportedWait && time - waitingSince >= PositionWaitS)
        {
            hasReportedWait = true;
            context.Warn(
                DiagnosticCode.BasePositionAwaited,
                Invariant($"The base has sent observations for {PositionWaitS} s without saying where it stands, so nothing is corrected. ")
                + "Give its position (--base-llh), have it averaged (--base-average), or switch on RTCM message 1005 or 1006.");
        }
    }
}
