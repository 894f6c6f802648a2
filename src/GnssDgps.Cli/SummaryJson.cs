using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using GnssDgps.Analysis;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Export;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Cli;

/// <summary>The summary as <c>--json</c> prints it. Every key is always there, with null for what does not apply.</summary>
internal static class SummaryJson
{
    public static string Of(
        DgpsResult result,
        PhotoSurvey? photos,
        Ecef? truth,
        ConstellationComparison? constellations,
        ExportOptions export,
        (string Name, JsonNode Value)? more = null)
    {
        GeoidGrid? geoid = export.Geoid;
        var summary = new JsonObject
        {
            ["rover"] = result.RoverName,
            ["mode"] = result.Mode.ToString().ToLowerInvariant(),
            ["start_gpst"] = Time(result.Epochs[0].Time),
            ["end_gpst"] = Time(result.Epochs[^1].Time),
            ["antenna_height_m"] = Metres(result.Rover.AntennaOffset.Up),
            ["base"] = result.Base is { } site ? Base(site, geoid) : null,
            ["frame"] = Frame(result.Frame),
            ["epochs"] = result.Epochs.Count,
            ["positions"] = result.PositionCount,
            ["differential"] = result.DifferentialCount,
            ["qualities"] = List(QualityShare.Of(result), Quality),
            ["worst_stretch"] = WorstStretch.Of(result) is { } worst ? Stretch(worst) : null,
            ["reasons"] = List(result.Reasons(), count => Reason(count, result.CorrectionSource)),
            ["static"] = result.Static is { } atRest ? Static(result, atRest, truth, geoid) : null,
            ["errors"] = truth is { } known ? Errors(TrackErrors(result, known)) : null,
            ["errors_standalone"] = truth is null ? null : Errors(ErrorStatistics.WithoutCorrections(result, truth.Value)),
            ["errors_position_differential"] = truth is null ? null : Errors(ErrorStatistics.WithPositionDifferential(result, truth.Value)),
            ["systems"] = constellations is null ? null : List(constellations.Systems, Constellation),
            ["photos"] = photos is null ? null : Photos(photos),
            ["warnings"] = List(result.Warnings.Concat(photos?.Warnings ?? []), Warning),
            ["grid"] = GridOptions.Json(result, export.Grid),
        };
        if (more is { } member)
        {
            summary[member.Name] = member.Value;
        }

        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            summary.WriteTo(writer);
        }

        return Encoding.UTF8.GetString(text.ToArray()) + "\n";
    }

    private static ErrorStatistics? TrackErrors(DgpsResult result, Ecef truth) =>
        result.HasBase
            ? ErrorStatistics.WithCorrections(result, truth)
            : ErrorStatistics.Of(result.Epochs.Select(epoch => epoch.Position).OfType<Ecef>(), truth);

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> write) => new(items.Select(write).ToArray());

    private static string Time(GpsTime time) => time.ToCalendar().ToString("yyyy-MM-dd'T'HH:mm:ss.fffffff", CultureInfo.InvariantCulture);

    /// <summary>To the CSV's tenth of a millimetre.</summary>
    private static double? Metres(double? value) => value is { } known && double.IsFinite(known) ? Math.Round(known, 4) : null;

    private static JsonObject Place(Ecef position, GeoidGrid? geoid)
    {
        Geodetic place = position.ToGeodetic();
        return new JsonObject
        {
            ["x_m"] = Metres(position.X),
            ["y_m"] = Metres(position.Y),
            ["z_m"] = Metres(position.Z),
            ["lat_deg"] = Math.Round(place.LatitudeDeg, 9),
            ["lon_deg"] = Math.Round(place.LongitudeDeg, 9),
            ["height_m"] = Metres(place.HeightM),
            ["height_reference"] = "ellipsoid",
            ["height_msl_m"] = Metres(place.HeightM - geoid?.UndulationM(place.LatitudeDeg, place.LongitudeDeg)),
            ["geoid"] = geoid?.Name,
        };
    }

    private static void AddAxes(JsonObject json, string prefix, Enu? vector)
    {
        json[$"{prefix}_east_m"] = Metres(vector?.East);
        json[$"{prefix}_north_m"] = Metres(vector?.North);
        json[$"{prefix}_up_m"] = Metres(vector?.Up);
    }

    private static JsonObject Base(BaseSite site, GeoidGrid? geoid)
    {
        JsonObject json = Place(site.Marker, geoid);
        json["source"] = site.Source == BasePositionSource.PreciseProducts ? "precise" : site.Source.ToString().ToLowerInvariant();
        json["antenna_height_m"] = Metres(site.AntennaOffset.Up);
        AddAxes(json, "sd", site.Covariance?.StandardDeviation);
        json["frame"] = Frame(site.Frame);
        return json;
    }

    private static JsonObject? Frame(CoordinateFrame? frame) => frame is null ? null : new()
    {
        ["name"] = frame.Name,
        ["epoch"] = Math.Round(frame.EpochYear, 4),
        ["converted_from"] = frame.ConvertedFrom,
        ["note"] = frame.Note,
    };

    private static JsonObject Static(DgpsResult result, StaticSolution atRest, Ecef? truth, GeoidGrid? geoid)
    {
        JsonObject json = Place(atRest.Position, geoid);
        AddAxes(json, "sd", atRest.Covariance.StandardDeviation);
        AddAxes(json, "absolute_sd", result.AbsoluteCovariance(atRest.Covariance)?.StandardDeviation);
        json["quality"] = atRest.Quality.Key(atRest.CorrectionSource);
        json["epochs"] = atRest.EpochCount;
        AddAxes(json, "error", truth is { } known ? atRest.Position.RelativeTo(known) : null);
        return json;
    }

    private static JsonObject Quality(QualityShare share) => new()
    {
        ["quality"] = share.Key,
        ["epochs"] = share.Count,
        ["sd_horizontal_m"] = Metres(share.Sigma?.HorizontalM),
        ["sd_up_m"] = Metres(share.Sigma?.VerticalM),
        ["absolute_sd_horizontal_m"] = Metres(share.AbsoluteSigma?.HorizontalM),
        ["absolute_sd_up_m"] = Metres(share.AbsoluteSigma?.VerticalM),
    };

    private static JsonObject Stretch(WorstStretch worst) => new()
    {
        ["start_gpst"] = Time(worst.Span.Start),
        ["end_gpst"] = Time(worst.Span.End),
        ["epochs"] = worst.EpochCount,
        ["sd_horizontal_m"] = Metres(worst.HorizontalSigmaM),
        ["sd_up_m"] = Metres(worst.VerticalSigmaM),
    };

    private static JsonObject Reason(ReasonCount count, CorrectionSource source) => new()
    {
        ["reason"] = count.Reason.Key(),
        ["epochs"] = count.Count,
        ["message"] = count.Reason.Describe(source),
    };

    private static JsonObject? Errors(ErrorStatistics? errors)
    {
        if (errors is null)
        {
            return null;
        }

        var json = new JsonObject { ["epochs"] = errors.Count };
        AddAxes(json, "rms", errors.RmsM);
        AddAxes(json, "bias", errors.BiasM);
        json["p95_horizontal_m"] = Metres(errors.Percentile(95).HorizontalM);
        json["p95_up_m"] = Metres(errors.Percentile(95).VerticalM);
        return json;
    }

    private static JsonObject Constellation(ConstellationAccuracy accuracy) => new()
    {
        ["system"] = accuracy.System?.Name(),
        ["epochs"] = accuracy.SolvedCount,
        ["errors"] = Errors(accuracy.Errors),
        ["message"] = accuracy.Reason,
    };

    private static JsonObject Photos(PhotoSurvey survey) => new()
    {
        ["events"] = survey.Cameras.DistinctBy(camera => camera.Number).Count(),
        ["positions"] = survey.Cameras.DistinctBy(camera => camera.Number).Count(camera => camera.Position is not null),
        ["images_matched"] = survey.Cameras.Count(camera => camera.Photo is not null),
        ["images_unmatched"] = survey.UnmatchedPhotos.Count,
    };

    private static JsonObject Warning(Diagnostic warning) => new()
    {
        ["code"] = warning.Code.ToString(),
        ["file"] = warning.File,
        ["line"] = warning.Line,
        ["count"] = warning.Count,
        ["message"] = warning.Message,
    };
}
