using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static GnssDgps.Navigation.BroadcastValues;

namespace GnssDgps.Navigation;

/// <summary>One axis of a GLONASS state vector, in the kilometres and seconds of the message.</summary>
internal readonly record struct GlonassAxis(double PositionKm, double VelocityKmS, double AccelerationKmS2);

/// <summary>A GLONASS ephemeris as a message or file states it. Every format's ephemerides are checked and dated here.</summary>
internal sealed record GlonassFields(GlonassAxis X, GlonassAxis Y, GlonassAxis Z)
{
    /// <summary>The unit of tb.</summary>
    public const int QuarterHourS = 900;

    /// <summary>-τn.</summary>
    public double ClockBiasS { get; init; }

    /// <summary>γn, in s/s.</summary>
    public double ClockDrift { get; init; }

    /// <summary>Δτn; null if unknown.</summary>
    public double? GroupDelayS { get; init; }

    /// <summary>tk, in seconds from any UTC midnight.</summary>
    public double FrameTimeUtcS { get; init; }

    public int Health { get; init; }

    public int Channel { get; init; }

    public int AgeDays { get; init; }

    /// <inheritdoc cref="KeplerFields.FindImpossible"/>
    public string? FindImpossible() =>
        Exceeds(0.01, ClockBiasS) || Exceeds(1e-6, ClockDrift) ? "clock"
        : new Ecef(X.PositionKm, Y.PositionKm, Z.PositionKm).Length is < 20_000 or > 45_000 ? "position"
        : Exceeds(8, X.VelocityKmS, Y.VelocityKmS, Z.VelocityKmS) ? "velocity"
        : Exceeds(1e-6, X.AccelerationKmS2, Y.AccelerationKmS2, Z.AccelerationKmS2) ? "acceleration"
        : Channel is < -7 or > 24 ? "frequency channel"
        : null;

    /// <summary>The ephemeris whose tb, with its date, is <paramref name="utcReading"/>.</summary>
    public GlonassEphemeris ToEphemeris(SatelliteId satellite, GpsTime utcReading, LeapSeconds leapSeconds) => new()
    {
        Satellite = satellite,
        ReferenceTime = leapSeconds.FromUtcReading(utcReading),
        IssueOfData = (int)Math.Round((utcReading.SecondsOfWeek + GlonassTime.MoscowOffsetS) / QuarterHourS) % 96,
        ClockBiasS = ClockBiasS,
        ClockDrift = ClockDrift,
        GroupDelayS = GroupDelayS,
        TransmissionTime = Transmission(utcReading, FrameTimeUtcS, GpsTime.SecondsPerDay) is GpsTime sent
            ? leapSeconds.FromUtcReading(sent)
            : null,
        Position = InMetres(X.PositionKm, Y.PositionKm, Z.PositionKm),
        Velocity = InMetres(X.VelocityKmS, Y.VelocityKmS, Z.VelocityKmS),
        Acceleration = InMetres(X.AccelerationKmS2, Y.AccelerationKmS2, Z.AccelerationKmS2),
        Health = Health,
        Channel = Channel,
        AgeDays = AgeDays,
    };

    private static Ecef InMetres(double xKm, double yKm, double zKm) => new(xKm * 1000, yKm * 1000, zKm * 1000);
}
