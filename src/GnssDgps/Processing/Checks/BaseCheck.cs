using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>Settles where the base stood, and checks that against the base's own ranges.</summary>
internal sealed class BaseCheck(Job job, Recording recording, Recording? rover, BroadcastOrbits orbits)
{
    private const int CheckEpochs = 24;
    private const int AverageEpochs = 2000;

    /// <summary>No datum or geoid explains this much, and corrections made so far from the truth are wrong in shape as well.</summary>
    private const double AbsurdM = 1000;

    /// <summary>What an unmodelled ionosphere and a national datum can add to the own solution's formal error.</summary>
    private const double HorizontalAllowanceM = 3, VerticalAllowanceM = 8;

    public BaseSite Settle()
    {
        ProcessingSettings settings = job.Settings;
        Ecef? stated = settings.AveragesBase ? null : settings.BasePosition ?? recording.Station.MarkerUnder(settings.BaseAntennaOffset);
        BasePositionSource source = stated is null ? BasePositionSource.Averaged : settings.BasePosition is null ? BasePositionSource.File : BasePositionSource.Given;
        var own = OwnSolution.Find(recording, settings.BaseAntennaOffset, orbits, stated is null ? AverageEpochs : CheckEpochs, job.Cancellation);
        if (own is { Moves: true })
        {
            ExplainMotion(own);
        }

        Ecef marker = stated ?? own?.Position ?? throw new DgpsException(
            ErrorCode.BasePositionUnknown, $"The base position is unknown: '{recording.Name}' states none, and its ranges give none. Give the base's coordinates.");
        if (source == BasePositionSource.Averaged)
        {
            job.Warn(DiagnosticCode.BasePositionAveraged, $"The base position is the average of its own solutions ({marker.ToGeodetic()}). The track's shape is unaffected, but all of it may be shifted by a few metres, which the standard deviations do not include. Give surveyed coordinates for absolute accuracy.");
        }
        else if (own is not null)
        {
            Compare(marker, own, source == BasePositionSource.File ? $"in '{recording.Name}'" : "given");
        }

        if (source == BasePositionSource.File)
        {
            job.Warn(DiagnosticCode.BasePositionNotSurveyed, $"The base position is the one in its file ({marker.ToGeodetic()}), which was not surveyed as far as we know. Any error in it shifts the whole track; give surveyed coordinates if you have them.");
        }

        return new BaseSite(marker, settings.BaseAntennaOffset ?? recording.Station.AntennaOffset, source) { OwnSolution = own?.Position, AntennaType = recording.Station.AntennaType };
    }

    /// <summary>The typing mistake, if any, whose undoing brings the stated position to the solved one.</summary>
    private static string Mistake(Ecef stated, Ecef solved)
    {
        (double latitude, double longitude, double height) = stated.ToGeodetic();
        double DegreesMinutes(double value) => Math.Truncate(value) + ((value - Math.Truncate(value)) / 0.6);
        (Ecef Undone, string Words)[] guesses =
        [
            (stated with { Y = -stated.Y }, "The longitude (or Y) has the wrong sign: west is negative."),
            (stated with { Z = -stated.Z }, "The latitude (or Z) has the wrong sign: south is negative."),
            (stated with { X = -stated.X }, "X has the wrong sign."),
            (stated with { Y = -stated.Y, Z = -stated.Z }, "Latitude and longitude (or Y and Z) both have the wrong sign: south and west are negative."),
            (new Geodetic(longitude, latitude, height).ToEcef(), "Latitude and longitude are in the wrong order: latitude comes first."),
            (new Ecef(stated.Y, stated.X, stated.Z), "X and Y are in the wrong order."),
            (new Ecef(stated.X, stated.Z, stated.Y), "Y and Z are in the wrong order."),
            (new Ecef(stated.Z, stated.Y, stated.X), "X and Z are in the wrong order."),
            (new Geodetic(DegreesMinutes(latitude), DegreesMinutes(longitude), height).ToEcef(), "It looks like degrees and minutes: give decimal degrees."),
            (new Geodetic(latitude, longitude, height * 0.3048).ToEcef(), "The height looks like feet: give metres."),
        ];
        return Array.Find(guesses, guess => (guess.Undone - solved).Length < Math.Max(AbsurdM / 5, (stated - solved).Length / 200)).Words ?? "Give this base's true coordinates, or have its own solutions averaged.";
    }

    private void Compare(Ecef marker, OwnSolution own, string origin)
    {
        Enu off = marker.RelativeTo(own.Position);
        bool sideways = off.Horizontal > HorizontalAllowanceM + (2 * own.SigmaM.Horizontal), upright = Math.Abs(off.Up) > VerticalAllowanceM + (2 * own.SigmaM.Up);
        if (!sideways && !upright)
        {
            return;
        }

        if (off.Horizontal > 100 && RoverOwn() is { Moves: false } other && (other.Position - marker).Length < 20)
        {
            throw new DgpsException(ErrorCode.RolesSwapped, Invariant(
                $"The base position {origin} is where the rover '{rover!.Name}' stood, {off.Length:F0} m from the base '{recording.Name}'. The two files seem to be in the wrong roles: swap them."));
        }

        if (off.Length > AbsurdM + (5 * own.SigmaM.Length))
        {
            throw new DgpsException(ErrorCode.BasePositionAbsurd, Invariant(
                $"The base position {origin} ({marker.ToGeodetic()}) is {off.Length / 1000:F1} km from where the base's own ranges put it ({own.Position.ToGeodetic()}). {Mistake(marker, own.Position)}"));
        }

        string hint = sideways ? "Check the coordinates and their datum." : "Check that the height is above the ellipsoid, not sea level, and the antenna height.";
        job.Warn(DiagnosticCode.BasePositionDoubtful, $"The base position {origin} is {off.Length:F1} m from the base's own solution ({off.Horizontal:F1} m horizontally, {off.Up:+0.0;-0.0} m in height), more than that solution can explain. The whole track is shifted by any error in it. {hint}");
    }

    private void ExplainMotion(OwnSolution own)
    {
        if (RoverOwn() is { Moves: false })
        {
            throw new DgpsException(ErrorCode.RolesSwapped, Invariant(
                $"The base '{recording.Name}' moves by {own.SpreadM:F0} m or more while the rover '{rover!.Name}' stands still. The two files seem to be in the wrong roles: swap them."));
        }

        job.Warn(DiagnosticCode.BaseMoved, $"The base's own solution moves by {own.SpreadM:F0} m or more. A base must stand still, or its motion shows in the rover's track; use a recording of one set-up only.");
    }

    private OwnSolution? RoverOwn() => rover is null ? null : OwnSolution.Find(rover, job.Settings.RoverAntennaOffset, orbits, CheckEpochs, job.Cancellation);
}
