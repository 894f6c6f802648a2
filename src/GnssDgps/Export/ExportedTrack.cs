using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Grids;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Export;

/// <summary>A result as the writers need it. All places are found at the start, so that a geoid fails before anything is written.</summary>
internal sealed class ExportedTrack
{
    private readonly TrackPlace?[] places;
    private readonly CancellationToken cancellation;

    public ExportedTrack(DgpsResult result, ExportOptions options, CancellationToken cancellation)
    {
        GeoidGrid? geoid = options.Geoid;
        Grid = options.Grid;
        if (Grid is not null)
        {
            GridChecks.RequireDatum(Grid, result);
        }

        Result = result;
        Frame = FrameLabel.Of(result.Frame);
        this.cancellation = cancellation;
        places = new TrackPlace?[result.Epochs.Count];
        cancellation.ThrowIfCancellationRequested();
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = Epoch(i).Position is { } position ? OnTrack(position) : null;
        }

        if (result.Base?.Marker.ToGeodetic() is { } site)
        {
            // The base may be far from the track, and a local grid need not reach it.
            var place = new TrackPlace(site, geoid?.UndulationM(site.LatitudeDeg, site.LongitudeDeg));
            Landmarks.Add(new TrackPoint("base", place) { Label = "Base", SigmaM = result.Base.Covariance?.StandardDeviation });
        }

        if (result.Static is { } atRest)
        {
            Landmarks.Add(new TrackPoint("static", OnTrack(atRest.Position))
            {
                Label = "Static position",
                Quality = atRest.Quality,
                Source = atRest.CorrectionSource,
                SigmaM = atRest.Covariance.StandardDeviation,
            });
        }

        TrackPlace OnTrack(Ecef position)
        {
            Geodetic place = position.ToGeodetic();
            return new TrackPlace(place, geoid?.RequireUndulationM(place));
        }
    }

    public DgpsResult Result { get; }

    /// <summary>Null where the file need not state a frame.</summary>
    public FrameLabel? Frame { get; }

    public MapGrid? Grid { get; }

    public int Count => places.Length;

    /// <summary>The base and the static position, where there are such.</summary>
    public List<TrackPoint> Landmarks { get; } = [];

    /// <summary>The rover's marker name, else its file's name. It is the user's text.</summary>
    public string Title => Result.Rover.MarkerName is { Length: > 0 } marker ? marker : Path.GetFileName(Result.RoverName);

    /// <summary>Rounds before a time is split into fields, so that none of them is rounded up to 60 or to the length of a week.</summary>
    public static GpsTime Round(GpsTime time, long nanoseconds) => new((time.Nanoseconds + (nanoseconds / 2)) / nanoseconds * nanoseconds);

    /// <inheritdoc cref="Utc(int)"/>
    public static DateTime Utc(EpochSolution epoch, LeapSeconds leapSeconds) => leapSeconds.ToUtc(Round(epoch.Time, 1_000_000));

    /// <summary>Seconds to the nearest base epoch; null for a position that has no base's corrections in it.</summary>
    public static double? AgeS(EpochSolution epoch) => epoch.CorrectionSource == CorrectionSource.Base ? epoch.CorrectionAgeS : null;

    /// <summary>An epoch. Every writer passes here, so this is where cancellation is noticed.</summary>
    public EpochSolution Epoch(int index)
    {
        cancellation.ThrowIfCancellationRequested();
        return Result.Epochs[index];
    }

    /// <summary>What a line or style of this quality is called.</summary>
    public string Key(SolutionQuality quality) => quality.Key(Result.CorrectionSource);

    public TrackPlace? Place(int index) => places[index];

    /// <summary>An epoch's UTC time, in whole milliseconds.</summary>
    public DateTime Utc(int index) => Utc(Result.Epochs[index], Result.LeapSeconds);

    public TrackPoint Point(int index)
    {
        EpochSolution epoch = Epoch(index);
        return new TrackPoint("epoch", places[index])
        {
            Utc = Utc(index),
            Quality = epoch.Quality,
            Source = epoch.CorrectionSource,
            Reason = epoch.Reason,
            SigmaM = epoch.Covariance?.StandardDeviation,
            SatellitesUsed = epoch.SatellitesUsed,
        };
    }
}
