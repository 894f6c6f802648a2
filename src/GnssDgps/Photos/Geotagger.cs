using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Photos.Geotagging;

namespace GnssDgps.Photos;

/// <summary>Writes copies of a survey's JPEG and TIFF images with the position and accuracy in EXIF and XMP.</summary>
public static class Geotagger
{
    /// <summary>Copies each image that has a position and a sure match. The originals are only read.</summary>
    /// <param name="survey">The cameras and their images.</param>
    /// <param name="folder">Where the copies go, each under its camera's label. It is made if needed.</param>
    /// <param name="geoid">For altitudes above sea level; without it they are above the ellipsoid.</param>
    /// <param name="progress">Told the share done, from 0 to 1, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the work. The copies finished by then stay, and no part of another.</param>
    /// <exception cref="DgpsException">A copy cannot be written, or would replace a file that is not an earlier copy.</exception>
    public static GeotagResult Write(
        PhotoSurvey survey,
        string folder,
        GeoidGrid? geoid = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(survey);
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        CameraPosition[] cameras = [.. survey.Cameras.Where(camera => camera.Photo is not null)];
        IEnumerable<Photo> photos = cameras.Select(camera => camera.Photo).OfType<Photo>().Concat(survey.UnmatchedPhotos);
        var copies = new CopyFolder(folder);
        copies.Check(cameras.Select(camera => camera.Label), photos.Select(photo => photo.Path));

        string datum = survey.Frame is null or { Name: CoordinateFrame.Wgs84Name } ? Geotag.Wgs84 : survey.Frame.Name;
        List<string> written = [];
        List<string> incomplete = [];
        List<Skip> skipped = [.. survey.UnmatchedPhotos.Select(photo => new Skip(photo.Name, "they fit no event"))];
        foreach ((int index, CameraPosition camera) in cameras.Index())
        {
            progress?.Report((double)index / cameras.Length);
            cancellationToken.ThrowIfCancellationRequested();
            if (camera.IsPhotoAmbiguous)
            {
                skipped.Add(new Skip(camera.Label, "their match to an event is ambiguous"));
            }
            else if (TagOf(camera, geoid) is { } tag && camera.Photo is { } photo)
            {
                Copy(photo, camera.Label, tag with { Datum = datum });
            }
            else
            {
                skipped.Add(new Skip(camera.Label, camera.Position is null ? "they have no position" : "they lie outside the geoid grid"));
            }
        }

        progress?.Report(1);
        return new GeotagResult(written.AsReadOnly(), skipped.Count, Warnings(skipped, incomplete, copies, written).AsReadOnly());

        void Copy(Photo photo, string label, Geotag tag)
        {
            try
            {
                using FileStream stream = CopyFolder.Open(photo.Path);
                var image = new ImageBytes(stream);
                var edit = ImageEdit.Of(image, tag);
                copies.Write(label, photo.Path, image, edit, cancellationToken);
                written.Add(copies.PathOf(label));
                if (!edit.IsExifComplete)
                {
                    incomplete.Add(label);
                }
            }
            catch (InvalidDataException damage)
            {
                skipped.Add(new Skip(label, damage.Message, IsDamaged: true));
            }
        }
    }

    private static Geotag? TagOf(CameraPosition camera, GeoidGrid? geoid)
    {
        if (camera is not { Position: { } position, Covariance: { } covariance })
        {
            return null;
        }

        Geodetic place = position.ToGeodetic();
        if ((geoid is null ? 0 : geoid.UndulationM(place.LatitudeDeg, place.LongitudeDeg)) is not { } undulationM)
        {
            return null;
        }

        return new Geotag(place.LatitudeDeg, place.LongitudeDeg, place.HeightM - undulationM, covariance.StandardDeviation, camera.Quality)
        {
            IsAboveSeaLevel = geoid is not null,
        };
    }

    private static List<Diagnostic> Warnings(List<Skip> skipped, List<string> incomplete, CopyFolder copies, List<string> written)
    {
        List<Diagnostic> warnings = [];
        foreach (IGrouping<string, string> labels in skipped.Where(each => !each.IsDamaged).GroupBy(each => each.Cause, each => each.Label))
        {
            string cause = $"Images got no geotagged copy because {labels.Key}";
            warnings.AddRange(Listing.Warn(DiagnosticCode.PhotosNotGeotagged, cause, labels));
        }

        IEnumerable<string> damaged = skipped.Where(each => each.IsDamaged).Select(each => $"{each.Label} ({each.Cause})");
        warnings.AddRange(Listing.Warn(DiagnosticCode.UnreadablePhotos, "Images could not be geotagged and got no copy", damaged));
        const string Full = "The EXIF of these images is too full for the whole geotag, so only their XMP has all of it";
        warnings.AddRange(Listing.Warn(DiagnosticCode.GeotagIncomplete, Full, incomplete));
        IEnumerable<string> stale = skipped.Select(each => copies.PathOf(each.Label)).Except(written).Where(File.Exists);
        const string Stale = "Files named like skipped images were in the folder before, and do not have this run's positions";
        warnings.AddRange(Listing.Warn(DiagnosticCode.StaleGeotags, Stale, stale));
        return warnings;
    }

    private sealed record Skip(string Label, string Cause, bool IsDamaged = false);
}
