using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>
/// Settles where the base stood, and checks that against the base's own ranges. The limits are this project's own working values.
/// </summary>
internal sealed class BaseCheck(Job job, Recording recording, Recording? rover, BroadcastOrbits orbits)
{
    /// <summary>How many epochs are solved to check a stated position, and to average where none is stated.</summary>
    private const int CheckEpochs = 24;
    private const int AverageEpochs = 2000;

    /// <summary>A position is doubtful beyond so many of the own solution's standard deviations, plus an allowance.</summary>
    private const double DoubtfulSigmas = 2;

    /// <summary>What an unmodelled ionosphere and a national datum can add to the own solution's formal error.</summary>
    private const double HorizontalAllowanceM = 3;
    private const double VerticalAllowanceM = 8;

    /// <summary>No datum or geoid explains this much, and corrections made so far from the truth are wrong in shape as well.</summary>
    private const double AbsurdM = 1000;
    private const double AbsurdSigmas = 5;

    /// <summary>The roles are swapped where the stated position is this far from the base and this near to a rover at rest.</summary>
    private const double SwappedFromBaseM = 100;
    private const double SwappedFromRoverM = 20;

    private const string SwapAdvice = "The two files seem to be in the wrong roles: swap them.";

    /// <summary>Time tags hold the receivers' clock errors, so an epoch this near an instant is at it.</summary>
    private const double TagSlackS = 0.025;

    /// <summary>The set-up that the records state for the time that is wanted.</summary>
    private Station station = recording.Station;

    private ProcessingSettings Settings => job.Settings;

    /// <param name="wanted">The time that corrections are wanted for. The records of its start count.</param>
    public BasePlace Settle(Period wanted)
    {
        ObservationEpoch first = recording.Epochs.FirstOrDefault(epoch => epoch.Time - wanted.First > -TagSlackS) ?? recording.Epochs[^1];
        station = first.Station ?? recording.Station;
        Ecef? stated = Settings.AveragesBase ? null : Settings.BasePosition ?? station.MarkerUnder(Settings.BaseAntennaOffset);
        int epochCount = stated is null ? AverageEpochs : CheckEpochs;
        OwnSolution[] stays = OwnSolution.FindStays(recording, Settings.BaseAntennaOffset, orbits, epochCount, job.Cancellation);
        OwnSolution? own = stated is { } near
            ? stays.MinBy(stay => (stay.Position - near).Length)
            : Array.Find(stays, stay => stay.Last >= first.Time) ?? stays.LastOrDefault();
        if (own is { Moves: true })
        {
            ExplainMotion(own);
        }

        BaseSite site = stated is not { } marker ? Averaged(own)
            : Settings.LocatedBase is { } located ? Located(located, own)
            : Settings.BasePosition is null ? FromFile(marker, own) : Given(marker, own);
        Ecef start = FirstMarker(site.Marker, stays.Length > 0 && own != stays[0] ? stays[0] : null);
        bool isSurveyed = Settings.BasePosition is not null;
        return new BasePlace(site, new BaseStart(start, Settings.BaseAntennaOffset, recording.Station, isSurveyed), wanted);
    }

    /// <summary>Where to take the base to be at its first epoch, since its position may be that of a later set-up.</summary>
    /// <param name="marker">That position.</param>
    /// <param name="elsewhere">The own solution at the start, if that is another place.</param>
    private Ecef FirstMarker(Ecef marker, OwnSolution? elsewhere)
    {
        Ecef? MarkerOf(Station? each) => (each ?? recording.Station).MarkerUnder(Settings.BaseAntennaOffset);
        bool StatesIt(Station? each) => (MarkerOf(each) - marker)?.Length < MoveLimits.SamePointM;

        Station? first = recording.Epochs[0].Station;
        Ecef expected = elsewhere?.Position ?? marker;
        bool isStatedLater = !StatesIt(first) && recording.Epochs.Select(epoch => epoch.Station).Distinct().Any(StatesIt);
        bool isPlausible = (MarkerOf(first) - expected)?.Length < MoveLimits.RoughPositionM;
        return isStatedLater && isPlausible ? MarkerOf(first) ?? expected : expected;
    }

    private BaseSite Averaged(OwnSolution? own)
    {
        if (own is null)
        {
            throw new DgpsException(
                ErrorCode.BasePositionUnknown,
                $"The base position is unknown: '{recording.Name}' states none, and its ranges give none. Give the base's coordinates.");
        }

        job.Warn(
            DiagnosticCode.BasePositionAveraged,
            Invariant($"The base position is the average of its own solutions ({own.Position.ToGeodetic()} above the ellipsoid). ")
            + "The track's shape is unaffected, but all of it may be shifted by a few metres, which the standard deviations do not "
            + "include. For absolute accuracy, give surveyed coordinates, or have the base located from precise products (--base-locate).");
        return Site(own.Position, BasePositionSource.Averaged, own);
    }

    private BaseSite FromFile(Ecef marker, OwnSolution? own)
    {
        Compare(marker, own, $"in '{recording.Name}'");
        job.Warn(
            DiagnosticCode.BasePositionNotSurveyed,
            Invariant($"The base position is the one in its file ({marker.ToGeodetic()} above the ellipsoid), ")
            + "which was not surveyed as far as we know. "
            + "Any error in it shifts the whole track; give surveyed coordinates if you have them, "
            + "or have the base located from precise products (--base-locate).");
        return Site(marker, BasePositionSource.File, own);
    }

    private BaseSite Given(Ecef marker, OwnSolution? own)
    {
        Compare(marker, own, "given");
        return Site(marker, BasePositionSource.Given, own);
    }

    private BaseSite Located(BaseSite located, OwnSolution? own)
    {
        Compare(located.Marker, own, "that was located");
        return Site(located.Marker, located.Source, own) with { Frame = located.Frame, Covariance = located.Covariance };
    }

    private BaseSite Site(Ecef marker, BasePositionSource source, OwnSolution? own) =>
        new(marker, Settings.BaseAntennaOffset ?? station.AntennaOffset, source)
        {
            OwnSolution = own?.Position,
            AntennaType = station.AntennaType,
            RecordingName = recording.Name,
        };

    /// <summary>Warns of a stated position that the base's own solution doubts, and refuses one that it rules out.</summary>
    private void Compare(Ecef marker, OwnSolution? own, string origin)
    {
        if (own is null)
        {
            return;
        }

        Enu off = marker.RelativeTo(own.Position);
        bool isOffHorizontally = off.Horizontal > HorizontalAllowanceM + (DoubtfulSigmas * own.SigmaM.Horizontal);
        bool isOffVertically = Math.Abs(off.Up) > VerticalAllowanceM + (DoubtfulSigmas * own.SigmaM.Up);
        if (!isOffHorizontally && !isOffVertically)
        {
            return;
        }

        if (off.Horizontal > SwappedFromBaseM && RoverAtRest() is { } still && (still.Position - marker).Length < SwappedFromRoverM)
        {
            throw new DgpsException(
                ErrorCode.RolesSwapped,
                $"The base position {origin} is where the rover '{still.Name}' stood, "
                + Invariant($"{off.Length:F0} m from the base '{recording.Name}'. {SwapAdvice}"));
        }

        if (off.Length > AbsurdM + (AbsurdSigmas * own.SigmaM.Length))
        {
            string advice = TypingMistakes.Explain(marker, own.Position)
                ?? "Give this base's true coordinates, or have its own solutions averaged.";
            throw new DgpsException(
                ErrorCode.BasePositionAbsurd,
                Invariant($"The base position {origin} ({marker.ToGeodetic()} above the ellipsoid) is {off.Length / 1000:F1} km ")
                + Invariant($"from where the base's own ranges put it ({own.Position.ToGeodetic()} above the ellipsoid). {advice}"));
        }

        string hint = isOffHorizontally
            ? "Check the coordinates and their datum."
            : "Check that the height is above the ellipsoid, not sea level, and the antenna height.";
        job.Warn(
            DiagnosticCode.BasePositionDoubtful,
            Invariant($"The base position {origin} is {off.Length:F1} m from the base's own solution ")
            + Invariant($"({off.Horizontal:F1} m horizontally, {off.Up:+0.0;-0.0} m in height), more than that solution can explain. ")
            + $"The whole track is shifted by any error in it. {hint}");
    }

    private void ExplainMotion(OwnSolution own)
    {
        if (RoverAtRest() is { } still)
        {
            throw new DgpsException(
                ErrorCode.RolesSwapped,
                Invariant($"The base '{recording.Name}' moves by {own.SpreadM:F0} m or more ")
                + $"while the rover '{still.Name}' stands still. {SwapAdvice} If the base is meant to move, give --moving-base.");
        }

        job.Warn(
            DiagnosticCode.BaseMoved,
            Invariant($"The base's own solution moves by {own.SpreadM:F0} m or more. ")
            + "A base must stand still, or its motion shows in the rover's track; use a recording of one set-up only, "
            + "or give --moving-base if it is meant to move.");
    }

    /// <summary>The rover's name and position, if there is a rover and its own ranges show it standing still.</summary>
    private (string Name, Ecef Position)? RoverAtRest()
    {
        if (rover is null)
        {
            return null;
        }

        var own = OwnSolution.Find(rover, Settings.RoverAntennaOffset, orbits, CheckEpochs, job.Cancellation);
        return own is { Moves: false } ? (rover.Name, own.Position) : null;
    }
}

/// <summary>Where the base stood.</summary>
/// <param name="Site">Its position as settled.</param>
/// <param name="Start">Where it is taken to be at its first epoch.</param>
/// <param name="Wanted">The time that corrections are wanted for.</param>
internal sealed record BasePlace(BaseSite Site, BaseStart Start, Period Wanted);
