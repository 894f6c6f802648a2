using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Cli;

/// <summary>How a live run went. It keeps counts and no track, so a run may last for ever.</summary>
internal sealed class LiveSummary(string baseName, string roverName, GeoidGrid? geoid)
{
    private const int LabelWidth = 16;
    private const int ReasonsShown = 3;

    private readonly Dictionary<SolutionQuality, long> qualities = [];
    private readonly Dictionary<EpochReason, long> reasons = [];
    private long count;
    private GpsTime? first;
    private GpsTime? last;
    private GpsTime? firstFix;
    private EpochSolution? lastPlaced;

    /// <summary>Why the run counts as failed; null if any epoch has a differential solution.</summary>
    public string? Failure
    {
        get
        {
            if (qualities.Keys.Any(quality => quality >= SolutionQuality.Code))
            {
                return null;
            }

            return count == 0
                ? "The rover gave no epoch. A stream must hold raw measurements, in UBX, SBF, NovAtel, SkyTraq or RTCM 3."
                : $"No epoch has a differential solution. {Reasons.Select(each => each.Key.Describe()).FirstOrDefault()}";
        }
    }

    private IEnumerable<KeyValuePair<SolutionQuality, long>> Qualities => qualities.OrderByDescending(each => each.Key);

    private IEnumerable<KeyValuePair<EpochReason, long>> Reasons => reasons.OrderByDescending(each => each.Value);

    public void Add(EpochSolution epoch)
    {
        count++;
        first ??= epoch.Time;
        last = epoch.Time;
        qualities[epoch.Quality] = qualities.GetValueOrDefault(epoch.Quality) + 1;
        firstFix ??= epoch.Quality == SolutionQuality.Fixed ? epoch.Time : null;
        lastPlaced = epoch.Position is null ? lastPlaced : epoch;
        if (epoch.Reason != EpochReason.None)
        {
            reasons[epoch.Reason] = reasons.GetValueOrDefault(epoch.Reason) + 1;
        }
    }

    public string ToText()
    {
        var text = new StringBuilder();
        void Line(string label, string content) => text.Append(label.PadRight(LabelWidth)).Append(content).Append('\n');

        Line("Rover", roverName);
        Line("Base", baseName);
        if (count > 0)
        {
            Line("Span", $"{first} to {last}");
        }

        Line("Epochs", Invariant($"{count}"));
        foreach ((SolutionQuality quality, long epochs) in Qualities)
        {
            Line($"  {quality.Key()}", Invariant($"{epochs} ({100.0 * epochs / count:F1}%)"));
        }

        if (firstFix - first is { } waitS)
        {
            Line("First fix", Invariant($"after {waitS:F1} s"));
        }

        if (lastPlaced is { Position: { } position })
        {
            Geodetic place = position.ToGeodetic();
            string aboveSea = SeaLevelHeightM(place) is { } heightM ? Invariant($", {heightM:F3} m above sea level") : "";
            Line("Last position", $"{place} above the ellipsoid{aboveSea} ({lastPlaced.Quality.Key()})");
        }

        foreach ((EpochReason reason, long epochs) in Reasons.Take(ReasonsShown))
        {
            Line("Fell short", Invariant($"{epochs} epochs: {reason.Describe()}"));
        }

        return Terminal.Printable(text.ToString());
    }

    public string ToJson()
    {
        Geodetic? place = lastPlaced?.Position?.ToGeodetic();
        var summary = new JsonObject
        {
            ["rover"] = roverName,
            ["base"] = baseName,
            ["epochs"] = count,
            ["qualities"] = new JsonObject(Qualities.Select(each => KeyValuePair.Create<string, JsonNode?>(each.Key.Key(), each.Value))),
            ["reasons"] = new JsonObject(Reasons.Select(each => KeyValuePair.Create<string, JsonNode?>(each.Key.Key(), each.Value))),
            ["first_fix_s"] = firstFix - first is { } waitS ? Math.Round(waitS, 3) : null,
            ["last"] = place is not { } known ? null : new JsonObject
            {
                ["quality"] = lastPlaced?.Quality.Key(),
                ["lat_deg"] = Math.Round(known.LatitudeDeg, 9),
                ["lon_deg"] = Math.Round(known.LongitudeDeg, 9),
                ["height_m"] = Math.Round(known.HeightM, 4),
                ["height_msl_m"] = SeaLevelHeightM(known) is { } heightM ? Math.Round(heightM, 4) : null,
            },
        };
        return summary.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n";
    }

    private double? SeaLevelHeightM(Geodetic place) => place.HeightM - geoid?.UndulationM(place.LatitudeDeg, place.LongitudeDeg);
}
