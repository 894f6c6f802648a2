using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Rinex;

/// <summary>
/// The comments that keep, in the files that we write, what RTCM's station messages say and RINEX's header cannot. They hold only while
/// the header agrees with them, so a position or height that a user edits afterwards means what RINEX says.
/// </summary>
internal sealed class StationComments
{
    /// <summary>It is followed by the antenna reference point, as 3F14.4.</summary>
    public const string AntennaAt = "RTCM ANTENNA XYZ  ";

    public const string MayBeAnothers = "SET-UP FROM RTCM MESSAGES THAT MAY BE ANOTHER STATION'S";

    /// <summary>More than the rounding of the header's fields.</summary>
    private const double AgreementM = 0.0005;

    private Ecef? antenna;
    private bool mayBeAnothers;

    public void Read(HeaderLine comment)
    {
        string text = comment.Text(0, LabelColumn);
        ReadOnlySpan<byte> numbers = comment.Content.Field(AntennaAt.Length);
        mayBeAnothers |= text == MayBeAnothers;
        if (text.StartsWith(AntennaAt, StringComparison.Ordinal)
            && numbers.Field(0, 14).TryNumber(out double x)
            && numbers.Field(14, 14).TryNumber(out double y)
            && numbers.Field(28, 14).TryNumber(out double z))
        {
            antenna = new Ecef(x, y, z);
        }
    }

    /// <summary>The header's set-up, with what the comments add.</summary>
    public Station Annotate(Station station)
    {
        if (antenna is null && !mayBeAnothers)
        {
            return station;
        }

        bool agrees = (station.MarkerPosition?.Offset(station.AntennaOffset) - antenna)?.Length < AgreementM;
        bool hasNamesOnly = station.MarkerPosition is null && station.AntennaOffset == default;
        return station with { StatesAntennaPosition = agrees, MayBeAnothers = mayBeAnothers && (agrees || hasNamesOnly) };
    }
}
