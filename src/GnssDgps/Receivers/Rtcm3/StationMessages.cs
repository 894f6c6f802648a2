using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Gathers 1005, 1006, 1007, 1008 and 1033, which repeat through a log, into the set-ups of the stations that they name.</summary>
internal sealed class StationMessages
{
    private const double UnitM = 0.0001;

    /// <summary>A receiver that does not know its position yet sends zeros.</summary>
    private const double LeastRadiusM = 6e6;

    private readonly Dictionary<int, StationStay> latest = [];

    /// <summary>Every set-up in the order of the log. A stream empties the list as it goes.</summary>
    public List<StationStay> Stays { get; } = [];

    /// <summary>The station that the last message described.</summary>
    public int? LastDescribed { get; private set; }

    /// <summary>Null while the station has stated nothing.</summary>
    public Station? LatestOf(int? stationId) => stationId is int id ? latest.GetValueOrDefault(id)?.Station : null;

    /// <summary>False if the message is too short.</summary>
    /// <param name="number">The message's number.</param>
    /// <param name="payload">The message.</param>
    /// <param name="place">Where it stands in the log.</param>
    /// <param name="ownFix">Where the logging receiver last found itself, if it says so.</param>
    public bool Add(int number, ReadOnlySpan<byte> payload, LogPlace place, Ecef? ownFix)
    {
        var bits = new BitReader(payload) { Position = 12 };
        int stationId = (int)bits.Unsigned(12);
        StationItems items = number <= 1006 ? ReadPosition(number, ref bits) : ReadNames(number, ref bits);
        if (bits.IsOverrun)
        {
            return false;
        }

        if (items == StationItems.None)
        {
            return true;
        }

        StationStay? stay = latest.GetValueOrDefault(stationId);
        if (stay is null || items.Contradicts(stay.Items))
        {
            stay = new StationStay(stationId, place, items.FilledFrom(stay?.Items ?? StationItems.None));
            latest[stationId] = stay;
            Stays.Add(stay);
        }

        stay.Confirm(items, place, ownFix);
        LastDescribed = stationId;
        return true;
    }

    private static StationItems ReadPosition(int number, ref BitReader bits)
    {
        bits.Skip(10);
        double x = bits.Signed(38) * UnitM;
        bits.Skip(2);
        double y = bits.Signed(38) * UnitM;
        bits.Skip(2);
        var point = new Ecef(x, y, bits.Signed(38) * UnitM);
        double? height = number == 1006 ? bits.Unsigned(16) * UnitM : null;
        return point.Length > LeastRadiusM ? StationItems.None with { Antenna = point, HeightM = height } : StationItems.None;
    }

    private static StationItems ReadNames(int number, ref BitReader bits)
    {
        string type = RtcmFields.Text(ref bits);
        bits.Skip(8);
        var names = new Station { AntennaType = type, AntennaNumber = number == 1007 ? "" : RtcmFields.Text(ref bits) };
        if (number == 1033)
        {
            names = names with
            {
                ReceiverType = RtcmFields.Text(ref bits),
                ReceiverVersion = RtcmFields.Text(ref bits),
                ReceiverNumber = RtcmFields.Text(ref bits),
            };
        }

        return StationItems.None with { Names = names };
    }
}
