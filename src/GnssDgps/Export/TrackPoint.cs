using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Positioning;

namespace GnssDgps.Export;

/// <summary>Anything that a map shows as a point: an epoch, the base or the static position. What does not apply is null.</summary>
/// <param name="Kind"><c>epoch</c>, <c>base</c> or <c>static</c>.</param>
/// <param name="Place">Null for an epoch with no position.</param>
internal readonly record struct TrackPoint(string Kind, TrackPlace? Place)
{
    public DateTime? Utc { get; init; }

    public SolutionQuality? Quality { get; init; }

    public CorrectionSource Source { get; init; }

    public EpochReason Reason { get; init; }

    public Enu? SigmaM { get; init; }

    public int? SatellitesUsed { get; init; }

    /// <summary>What a map calls it; null for an epoch, since thousands of labels would hide the track.</summary>
    public string? Label { get; init; }

    /// <summary>Writes each number that is known under the name of its CSV column, with the text that goes around name and value.</summary>
    public void PutFigures(Utf8Writer writer, ReadOnlySpan<byte> before, ReadOnlySpan<byte> between, ReadOnlySpan<byte> after)
    {
        ReadOnlySpan<(string, double?, int)> figures =
        [
            ("height_m", Place?.HeightM, 4), ("height_msl_m", Place?.SeaLevelHeightM, 4),
            ("sd_east_m", SigmaM?.East, 4),
            ("sd_north_m", SigmaM?.North, 4),
            ("sd_up_m", SigmaM?.Up, 4),
            ("satellites_used", SatellitesUsed, 0),
        ];
        foreach ((string name, double? value, int decimals) in figures)
        {
            if (double.IsFinite(value ?? double.NaN))
            {
                writer.Put(before).Put(name).Put(between).Fixed(value, decimals).Put(after);
            }
        }
    }
}
