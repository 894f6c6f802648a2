using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>What one or more station messages state.</summary>
/// <param name="Names">The antenna's and the receiver's; empty where not stated.</param>
/// <param name="Antenna">The antenna reference point.</param>
/// <param name="HeightM">Its height above the marker.</param>
internal sealed record StationItems(Station Names, Ecef? Antenna, double? HeightM)
{
    /// <summary>A station whose stated position or height changes by more has moved, or has been surveyed again.</summary>
    private const double SamePositionM = 0.01;

    public static StationItems None { get; } = new(new Station(), null, null);

    /// <summary>Whether both state an item, and differently.</summary>
    public bool Contradicts(StationItems other) =>
        (Antenna - other.Antenna)?.Length > SamePositionM
        || Math.Abs((HeightM - other.HeightM) ?? 0) > SamePositionM
        || Differ(Names.AntennaType, other.Names.AntennaType)
        || Differ(Names.ReceiverType, other.Names.ReceiverType);

    /// <summary>These items, and the other's where there is none.</summary>
    public StationItems FilledFrom(StationItems other)
    {
        var names = new Station
        {
            AntennaType = Either(Names.AntennaType, other.Names.AntennaType),
            AntennaNumber = Either(Names.AntennaNumber, other.Names.AntennaNumber),
            ReceiverType = Either(Names.ReceiverType, other.Names.ReceiverType),
            ReceiverVersion = Either(Names.ReceiverVersion, other.Names.ReceiverVersion),
            ReceiverNumber = Either(Names.ReceiverNumber, other.Names.ReceiverNumber),
        };
        return new StationItems(names, Antenna ?? other.Antenna, HeightM ?? other.HeightM);
    }

    /// <summary>The messages give the antenna reference point, so the marker lies the antenna's height below it.</summary>
    public Station Describe() => Antenna is not { } point ? Names : Names with
    {
        MarkerPosition = point.Offset(new Enu(0, 0, -(HeightM ?? 0))),
        AntennaOffset = new Enu(0, 0, HeightM ?? 0),
        StatesAntennaPosition = true,
    };

    private static string Either(string first, string second) => first.Length > 0 ? first : second;

    /// <summary>Some stations add the radome in one message and leave it out of another.</summary>
    private static bool Differ(string one, string other) =>
        !one.StartsWith(other, StringComparison.Ordinal) && !other.StartsWith(one, StringComparison.Ordinal);
}
