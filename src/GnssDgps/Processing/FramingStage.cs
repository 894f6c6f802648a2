using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;
using GnssDgps.Processing.Jobs;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Processing;

/// <summary>The last stage: converts positions to the regional frame that was asked for, if one was.</summary>
/// <remarks>Covariances and velocities are left as they are, since the axes turn by less than a microradian.</remarks>
internal static class FramingStage
{
    /// <summary>The frame of a track with no base.</summary>
    public static CoordinateFrame FrameOf(SolvedTrack track) =>
        new(track.FrameName, (DecimalYear(track.Epochs[0].Time) + DecimalYear(track.Epochs[^1].Time)) / 2);

    /// <summary>Refuses, before the long work, a conversion that cannot be made.</summary>
    /// <param name="job">The call.</param>
    /// <param name="found">The frame that the positions will be in; null for that of a base which was not located.</param>
    public static void Check(Job job, CoordinateFrame? found) => _ = Conversion.For(job, found);

    /// <summary>The frame that positions are in once they have passed this stage.</summary>
    public static CoordinateFrame? Convert(Job job, CoordinateFrame? found) => Conversion.For(job, found)?.Target ?? found;

    /// <summary>Converts a located base.</summary>
    public static BaseSite Convert(Job job, BaseSite site)
    {
        if (Conversion.For(job, site.Frame) is not { } conversion)
        {
            return site;
        }

        WarnOutside(job, conversion.Datum, "The base", [site.Marker]);
        return site with
        {
            Marker = conversion.Apply(site.Marker),
            OwnSolution = site.OwnSolution is { } own ? conversion.Apply(own) : null,
            Frame = conversion.Target,
        };
    }

    /// <summary>Converts the epochs in place, and gives the track with its static position converted.</summary>
    public static SolvedTrack Convert(Job job, SolvedTrack track, CoordinateFrame? found)
    {
        if (Conversion.For(job, found) is not { } conversion)
        {
            return track;
        }

        WarnOutside(job, conversion.Datum, "The track", track.Epochs.Select(epoch => epoch.Position).OfType<Ecef>());
        foreach (EpochSolution epoch in track.Epochs)
        {
            epoch.Position = epoch.Position is { } position ? conversion.Apply(position) : null;
            epoch.StandalonePosition = epoch.StandalonePosition is { } standalone ? conversion.Apply(standalone) : null;
        }

        if (track.Static is not { } atRest)
        {
            return track;
        }

        var converted = new StaticSolution(conversion.Apply(atRest.Position), atRest.Covariance, atRest.Quality, atRest.EpochCount)
        {
            CorrectionSource = atRest.CorrectionSource,
        };
        return track with { Static = converted };
    }

    private static double DecimalYear(GpsTime time)
    {
        DateTime date = time.ToCalendar();
        int days = DateTime.IsLeapYear(date.Year) ? 366 : 365;
        return date.Year + ((date.DayOfYear - 1 + date.TimeOfDay.TotalDays) / days);
    }

    /// <summary>Base and track share one warning.</summary>
    private static void WarnOutside(Job job, RegionalDatum datum, string subject, IEnumerable<Ecef> positions)
    {
        if (job.Warnings.Any(warning => warning.Code == DiagnosticCode.OutsideArea))
        {
            return;
        }

        foreach (Geodetic place in positions.Select(position => position.ToGeodetic()))
        {
            string? fault = !datum.Area.Contains(place) ? $"outside the area of {datum.Name}, which is {datum.Area.Name}"
                : !datum.Plate.Contains(place) ? $"off the stable part of the {datum.Plate.Name} plate, with which {datum.Name} moves"
                : null;
            if (fault is not null)
            {
                job.Warn(
                    DiagnosticCode.OutsideArea,
                    Invariant($"{subject} at {place.LatitudeDeg:F2}, {place.LongitudeDeg:F2} is {fault}. ")
                    + "The ground there may move by centimetres a year in that frame, so these coordinates may differ from "
                    + "published ones by decimetres or more. Use the frame of the place, or its own velocity model.");
                return;
            }
        }
    }

    /// <summary>One epoch serves a whole recording: no plate moves by more than 0.3 mm in a day.</summary>
    private sealed record Conversion(Itrf Source, RegionalDatum Datum, CoordinateFrame Target)
    {
        /// <summary>Null where no conversion is asked for or needed.</summary>
        public static Conversion? For(Job job, CoordinateFrame? found)
        {
            if (job.Settings.Frame is not { } wanted)
            {
                return null;
            }

            var datum = RegionalDatum.Of(wanted);
            if (found is null)
            {
                throw new DgpsException(
                    ErrorCode.UnknownFrame,
                    $"The track is in the frame of the base's position, which is not known, so it cannot be converted to {datum.Name}. "
                    + "Give the base's position in that frame and ask for no conversion, or have the base located (--base-locate).");
            }

            if (found.Name == datum.Name)
            {
                return null;
            }

            Itrf source = Itrf.Named(found.Name, found.EpochYear) ?? throw new DgpsException(
                ErrorCode.UnknownFrame,
                $"The frame '{found.Name}' is no known realisation of ITRF, so positions in it cannot be converted to {datum.Name}. "
                + "Use products whose SP3 header names their frame, such as IGS20, or ask for no conversion.");
            return new Conversion(source, datum, new CoordinateFrame(datum.Name, found.EpochYear) { ConvertedFrom = found.Name });
        }

        public Ecef Apply(Ecef position) => Datum.From(Source, position, Target.EpochYear);
    }
}
