using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Photos;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Export;

/// <summary>A survey with what every camera list needs: its rows, and what its heights and coordinates are.</summary>
internal sealed class PhotoList(PhotoSurvey survey, ExportOptions options, CancellationToken cancellationToken)
{
    public MapGrid? Grid => options.Grid;

    public bool HasGeoid => options.Geoid is not null;

    /// <summary>The height's column, without its unit.</summary>
    public string HeightName => HasGeoid ? "sea_level_height" : "ellipsoidal_height";

    public FrameLabel? Frame { get; } = FrameLabel.Of(survey.Frame);

    /// <summary>How the positions come to be on the grid's datum; null without a grid.</summary>
    public string? DatumNote => Grid?.DatumNote(survey.Track);

    public bool HasAttitudes => survey.Cameras.Any(camera => camera.Photo?.Attitude is not null);

    public bool HasAmbiguousMatches => survey.Cameras.Any(camera => camera.IsPhotoAmbiguous);

    public IEnumerable<PhotoRow> Rows => survey.Cameras.Select(RowOf);

    private PhotoRow RowOf(CameraPosition camera)
    {
        cancellationToken.ThrowIfCancellationRequested();
        GpsTime? time = camera.Time is { } exact ? ExportedTrack.Round(exact, 1000) : null;
        var row = new PhotoRow(camera) { Time = time, Utc = time is null ? null : survey.LeapSeconds.ToUtc(time.Value) };
        if (camera.Position?.ToGeodetic() is not { } place)
        {
            return row;
        }

        double? undulationM = options.Geoid is { } geoid ? geoid.UndulationM(place.LatitudeDeg, place.LongitudeDeg) : 0;
        return row with { Place = place, HeightM = place.HeightM - undulationM, InGrid = Grid?.Project(place) };
    }
}

/// <summary>One camera as the lists state it.</summary>
internal sealed record PhotoRow(CameraPosition Camera)
{
    public GpsTime? Time { get; init; }

    public DateTime? Utc { get; init; }

    public Geodetic? Place { get; init; }

    /// <summary>Above sea level with a geoid, and then null outside it; otherwise above the ellipsoid.</summary>
    public double? HeightM { get; init; }

    public (double Easting, double Northing)? InGrid { get; init; }

    /// <summary>Mapping programs go by the label and read no flag, so an ambiguous match is labelled by its event.</summary>
    public string Label => Camera.IsPhotoAmbiguous ? Camera.EventLabel : Camera.Label;

    /// <summary>The best guess of an ambiguous match; otherwise empty.</summary>
    public string LikelyImage => Camera.IsPhotoAmbiguous ? Camera.Label : "";

    public string ImageMatch => Camera.Photo is null ? "" : Camera.IsPhotoAmbiguous ? "ambiguous" : "matched";

    public string Quality => Camera.Quality.Key(Camera.CorrectionSource);

    public string Reason => Place is not null && HeightM is null ? "outside_geoid" : Camera.Reason.Key();

    public Enu? Sigma => Camera.Covariance?.StandardDeviation;

    /// <summary>One horizontal accuracy stands for both axes, so it is the larger of the east and north sigmas.</summary>
    public double? HorizontalSigmaM => Sigma is { } sigma ? Math.Max(sigma.East, sigma.North) : null;

    public CameraAttitude? Attitude => Camera.IsPhotoAmbiguous ? null : Camera.Photo?.Attitude;

    /// <summary>Whether a list that holds only images and their positions may have it.</summary>
    public bool IsImportable => HeightM is not null && !Camera.IsPhotoAmbiguous;
}
