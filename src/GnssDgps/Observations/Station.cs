using GnssDgps.Geodesy;

namespace GnssDgps.Observations;

/// <summary>What a file says about the receiver and where it stood. Text that the file does not give is empty.</summary>
public sealed record Station
{
    /// <summary>More than a file's header can state, and little enough to compute with.</summary>
    private const double FurthestM = 1e10;

    /// <summary>The name of the ground marker.</summary>
    public string MarkerName { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = "";

    /// <summary>The receiver's make and model.</summary>
    public string ReceiverType { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = "";

    /// <summary>The receiver's serial number.</summary>
    public string ReceiverNumber { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = "";

    /// <summary>The receiver's firmware version.</summary>
    public string ReceiverVersion { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = "";

    /// <summary>The antenna's model and radome, as the 20 characters of RINEX less trailing spaces.</summary>
    public string AntennaType { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = "";

    /// <summary>The antenna's serial number.</summary>
    public string AntennaNumber { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = "";

    /// <summary>The marker's position, often only approximate; null where the file gives none or zeros.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not finite, or is over 10^10 m long.</exception>
    public Ecef? MarkerPosition { get; init => field = value is null || value.Value.Length <= FurthestM ? value : throw OutOfRange(value); }

    /// <summary>From the marker to the antenna reference point, in metres.</summary>
    /// <inheritdoc cref="MarkerPosition" path="/exception"/>
    public Enu AntennaOffset { get; init => field = value.Length <= FurthestM ? value : throw OutOfRange(value); }

    /// <summary>Whether the file states the antenna's position, as RTCM does, so that the marker's was derived from it.</summary>
    internal bool StatesAntennaPosition { get; init; }

    /// <summary>Whether it comes from RTCM messages beside raw data, which a rover may have received from its base.</summary>
    internal bool MayBeAnothers { get; init; }

    /// <summary>The marker under another offset. Where the file states the antenna's position, that stays where it is.</summary>
    internal Ecef? MarkerUnder(Enu? offset) => StatesAntennaPosition && offset is { } given
        ? MarkerPosition?.Offset(AntennaOffset).Offset(new Enu(-given.East, -given.North, -given.Up))
        : MarkerPosition;

    private static ArgumentOutOfRangeException OutOfRange(object value) =>
        new(nameof(value), value, "The coordinates must be finite and in metres.");
}
