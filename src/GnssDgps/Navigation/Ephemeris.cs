using System.Globalization;
using System.Text.Json.Serialization;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Navigation;

/// <summary>
/// One broadcast description of a satellite's orbit and clock: a <see cref="KeplerEphemeris"/> or a <see cref="GlonassEphemeris"/>.
/// Immutable.
/// </summary>
[JsonDerivedType(typeof(KeplerEphemeris), "kepler")]
[JsonDerivedType(typeof(GlonassEphemeris), "glonass")]
public abstract record Ephemeris
{
    /// <summary>The satellite, reference time, issue and health.</summary>
    public sealed override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Satellite} at {ReferenceTime}, issue {IssueOfData}, health {Health}");

    private protected Ephemeris()
    {
    }

    /// <summary>The satellite described.</summary>
    public required SatelliteId Satellite { get; init; }

    /// <summary>The orbit's reference time (toe, or tb for GLONASS) on the GPS scale.</summary>
    public required GpsTime ReferenceTime { get; init; }

    /// <summary>IODE for GPS and QZSS, IODnav for Galileo, AODE for BeiDou; for GLONASS tb, the Moscow day's quarter-hour.</summary>
    public required int IssueOfData { get; init; }

    /// <summary>The health field as RINEX writes it; 0 is healthy, and its bits depend on the system.</summary>
    [JsonRequired]
    public int Health { get; init; }

    /// <summary>When the message was sent, on the GPS scale; null if unknown.</summary>
    public GpsTime? TransmissionTime { get; init; }
}
