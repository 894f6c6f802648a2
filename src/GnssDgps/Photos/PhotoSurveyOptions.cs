using System.Collections.ObjectModel;

namespace GnssDgps.Photos;

/// <summary>What <see cref="PhotoSurvey.Create"/> takes beside the track.</summary>
public sealed record PhotoSurveyOptions
{
    /// <summary>The exposures, as from <see cref="MarkFile"/>. Default: the external events of the rover's recording.</summary>
    public IReadOnlyList<CameraMark>? Marks { get; init; }

    /// <summary>The images to match to the events, as from <see cref="PhotoFolder"/>. Default: none.</summary>
    public IReadOnlyList<Photo>? Photos { get; init; }

    /// <summary>Seconds from an event to its exposure, within a minute; negative if the exposure comes first. Default: 0.</summary>
    public double CameraDelayS { get; init; }

    /// <summary>
    /// Settles an ambiguous match: an image's name, label or path, with the <see cref="CameraPosition.Number"/> of its event.
    /// One image sets the camera's clock for all the others. Default: none.
    /// </summary>
    public IReadOnlyDictionary<string, int> KnownEvents { get; init; } = ReadOnlyDictionary<string, int>.Empty;
}
