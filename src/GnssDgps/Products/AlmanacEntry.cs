using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>One satellite of an almanac as its file states it (IS-GPS-200, 20.3.3.5.1.2), with angles in radians.</summary>
internal sealed record AlmanacEntry
{
    public const int WeeksPerRollover = 1024;

    /// <summary>Four rollovers, which end in 2058.</summary>
    private const int LastWeek = 4095;

    private const int QzssPrnOffset = 192;

    public required double Prn { get; init; }

    public required double Health { get; init; }

    /// <summary>Modulo 1024, unless it is larger.</summary>
    public required double Week { get; init; }

    public required double SecondsOfWeek { get; init; }

    public required double Eccentricity { get; init; }

    public required double InclinationRad { get; init; }

    public required double AscendingNodeRateRadPerS { get; init; }

    public required double RootSemiMajorAxis { get; init; }

    public required double AscendingNodeRad { get; init; }

    public required double ArgumentOfPerigeeRad { get; init; }

    public required double MeanAnomalyRad { get; init; }

    /// <summary>Null for a PRN that is neither of GPS nor of QZSS.</summary>
    public SatelliteId? Satellite => Prn switch
    {
        >= 1 and <= 32 => new SatelliteId(GnssSystem.Gps, (int)Prn),
        >= 193 and <= 202 => new SatelliteId(GnssSystem.Qzss, (int)Prn - QzssPrnOffset),
        _ => null,
    };

    /// <summary>The first value that no such satellite can have, if any. The bounds are wide around the real orbits.</summary>
    public string? Fault => this switch
    {
        _ when !double.IsInteger(Prn) => "PRN",
        _ when !double.IsInteger(Health) || Health is < 0 or > byte.MaxValue => "health",
        _ when !double.IsInteger(Week) || Week is < 0 or > LastWeek => "week",
        { SecondsOfWeek: < 0 or >= GpsTime.SecondsPerWeek } => "time of applicability",
        { Eccentricity: < 0 or > 0.2 } => "eccentricity",
        { InclinationRad: < -0.2 or > 1.2 } => "inclination",
        { AscendingNodeRateRadPerS: < -1e-7 or > 1e-7 } => "rate of right ascension",
        { Prn: < QzssPrnOffset, RootSemiMajorAxis: < 5000 or > 5300 } => "semi-major axis",
        { Prn: > QzssPrnOffset, RootSemiMajorAxis: < 6400 or > 6600 } => "semi-major axis",
        { AscendingNodeRad: < -Math.Tau or > Math.Tau } => "right ascension",
        { ArgumentOfPerigeeRad: < -Math.Tau or > Math.Tau } => "argument of perigee",
        { MeanAnomalyRad: < -Math.Tau or > Math.Tau } => "mean anomaly",
        _ => null,
    };

    /// <summary>The orbit, with a short week taken in the rollover that brings it nearest to a time.</summary>
    public KeplerEphemeris ToEphemeris(SatelliteId satellite, GpsTime near)
    {
        int rollovers = Week >= WeeksPerRollover ? 0 : Math.Max(0, (int)Math.Round((near.Week - Week) / WeeksPerRollover));
        var time = GpsTime.FromWeek((int)Week + (rollovers * WeeksPerRollover), SecondsOfWeek);
        return new KeplerEphemeris
        {
            Satellite = satellite,
            ReferenceTime = time,
            ClockTime = time,
            IssueOfData = 0,
            Health = (int)Health,
            Eccentricity = Eccentricity,
            InclinationRad = InclinationRad,
            AscendingNodeRateRadPerS = AscendingNodeRateRadPerS,
            RootSemiMajorAxis = RootSemiMajorAxis,
            AscendingNodeRad = AscendingNodeRad,
            ArgumentOfPerigeeRad = ArgumentOfPerigeeRad,
            MeanAnomalyRad = MeanAnomalyRad,
        };
    }
}
