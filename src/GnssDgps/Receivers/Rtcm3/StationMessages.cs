using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Gathers 1005, 1006, 1007, 1008 and 1033, which repeat through a log, into one set-up.</summary>
internal sealed class StationMessages
{
    private const double UnitM = 0.0001;

    private SetUp first = new(new Station(), null, null);
    private SetUp latest = new(new Station(), null, null);
    private int latestStationId;
    private int? observingStationId;

    /// <summary>The first value of each item.</summary>
    public Station First => first.Describe();

    /// <summary>The latest value of each item; null while the observing station has stated none.</summary>
    public Station? Latest { get; private set; }

    /// <summary>How far the furthest later position lay from the first, in metres.</summary>
    public double MovedM { get; private set; }

    /// <summary>False if the message is too short.</summary>
    public bool Add(int number, ReadOnlySpan<byte> payload)
    {
        var bits = new BitReader(payload) { Position = 12 };
        latestStationId = (int)bits.Unsigned(12);
        bool isSound = number <= 1006 ? AddPosition(number, ref bits) : AddNames(number, ref bits);
        Latest = isSound ? latest.Describe() : Latest;
        return isSound;
    }

    /// <summary>When another station starts to observe, the latest set-up is forgotten unless it is already that station's.</summary>
    public void NoteObserver(int stationId)
    {
        if (observingStationId is int before && stationId != before && stationId != latestStationId)
        {
            latest = new SetUp(new Station(), null, null);
            Latest = null;
        }

        observingStationId = stationId;
    }

    private static Station Named(Station first, Station second) => first with
    {
        AntennaType = Either(first.AntennaType, second.AntennaType),
        AntennaNumber = Either(first.AntennaNumber, second.AntennaNumber),
        ReceiverType = Either(first.ReceiverType, second.ReceiverType),
        ReceiverVersion = Either(first.ReceiverVersion, second.ReceiverVersion),
        ReceiverNumber = Either(first.ReceiverNumber, second.ReceiverNumber),
    };

    private static string Either(string first, string second) => first.Length > 0 ? first : second;

    private bool AddPosition(int number, ref BitReader bits)
    {
        bits.Skip(10);
        double x = bits.Signed(38) * UnitM;
        bits.Skip(2);
        double y = bits.Signed(38) * UnitM;
        bits.Skip(2);
        var point = new Ecef(x, y, bits.Signed(38) * UnitM);
        double? height = number == 1006 ? bits.Unsigned(16) * UnitM : null;

        // A receiver that does not know its position yet sends zeros.
        if (!bits.IsOverrun && point.Length > 6e6)
        {
            Ecef firstPoint = first.Antenna ?? point;
            first = first with { Antenna = firstPoint, HeightM = first.HeightM ?? height };
            latest = latest with { Antenna = point, HeightM = height ?? latest.HeightM };
            MovedM = Math.Max(MovedM, (point - firstPoint).Length);
        }

        return !bits.IsOverrun;
    }

    private bool AddNames(int number, ref BitReader bits)
    {
        string type = RtcmFields.Text(ref bits);
        bits.Skip(8);
        var read = new Station { AntennaType = type, AntennaNumber = number == 1007 ? "" : RtcmFields.Text(ref bits) };
        if (number == 1033)
        {
            read = read with { ReceiverType = RtcmFields.Text(ref bits), ReceiverVersion = RtcmFields.Text(ref bits), ReceiverNumber = RtcmFields.Text(ref bits) };
        }

        if (!bits.IsOverrun)
        {
            first = first with { Names = Named(first.Names, read) };
            latest = latest with { Names = Named(read, latest.Names) };
        }

        return !bits.IsOverrun;
    }

    private sealed record SetUp(Station Names, Ecef? Antenna, double? HeightM)
    {
        /// <summary>The messages give the antenna reference point, so the marker lies the antenna's height below it.</summary>
        public Station Describe() => Antenna is not { } point ? Names : Names with
        {
            MarkerPosition = point.Offset(new Enu(0, 0, -(HeightM ?? 0))),
            AntennaOffset = new Enu(0, 0, HeightM ?? 0),
            StatesAntennaPosition = true,
        };
    }
}
