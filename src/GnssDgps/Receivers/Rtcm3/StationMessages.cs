using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>Gathers 1005, 1006, 1007, 1008 and 1033 into one set-up. They repeat through a log; the first value of each item is kept.</summary>
internal sealed class StationMessages
{
    private const double UnitM = 0.0001;

    private Station names = new();
    private Ecef? antenna;
    private double? heightM;

    /// <summary>How far the furthest later position lay from the first, in metres.</summary>
    public double MovedM { get; private set; }

    /// <summary>False if the message is too short.</summary>
    public bool Add(int number, ReadOnlySpan<byte> payload)
    {
        var bits = new BitReader(payload) { Position = 24 };
        return number <= 1006 ? AddPosition(number, ref bits) : AddNames(number, ref bits);
    }

    /// <summary>The messages give the antenna reference point, so the marker lies the antenna's height below it.</summary>
    public Station Describe(Station known)
    {
        Station named = Named(known, names);
        return antenna is not { } point ? named : named with
        {
            MarkerPosition = point.Offset(new Enu(0, 0, -(heightM ?? 0))),
            AntennaOffset = new Enu(0, 0, heightM ?? 0),
            StatesAntennaPosition = true,
        };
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
            (antenna, heightM) = (antenna ?? point, heightM ?? height);
            MovedM = Math.Max(MovedM, (point - antenna.Value).Length);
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

        names = bits.IsOverrun ? names : Named(names, read);
        return !bits.IsOverrun;
    }
}
