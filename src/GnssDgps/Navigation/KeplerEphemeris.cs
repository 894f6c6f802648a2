using System.Text.Json.Serialization;
using GnssDgps.Timing;

namespace GnssDgps.Navigation;

/// <summary>
/// The ephemeris of GPS, QZSS, Galileo and BeiDou (IS-GPS-200, tables 20-I and 20-III). Angles are radians, as in RINEX, and not the
/// message's semicircles. Times are on the GPS scale, which is 14 s ahead of BeiDou's.
/// </summary>
public sealed record KeplerEphemeris : Ephemeris
{
    /// <summary>toc, the clock's reference time, on the GPS scale.</summary>
    public required GpsTime ClockTime { get; init; }

    /// <summary>af0, the satellite's clock less system time, in seconds.</summary>
    [JsonRequired]
    public double ClockBiasS { get; init; }

    /// <summary>af1, in s/s.</summary>
    [JsonRequired]
    public double ClockDrift { get; init; }

    /// <summary>af2, in s/s².</summary>
    [JsonRequired]
    public double ClockDriftRate { get; init; }

    /// <summary>√A, in √m.</summary>
    [JsonRequired]
    public double RootSemiMajorAxis { get; init; }

    /// <summary>e, without unit.</summary>
    [JsonRequired]
    public double Eccentricity { get; init; }

    /// <summary>M0, in radians.</summary>
    [JsonRequired]
    public double MeanAnomalyRad { get; init; }

    /// <summary>Δn, in rad/s.</summary>
    [JsonRequired]
    public double MeanMotionDifferenceRadPerS { get; init; }

    /// <summary>ω, in radians.</summary>
    [JsonRequired]
    public double ArgumentOfPerigeeRad { get; init; }

    /// <summary>i0, in radians.</summary>
    [JsonRequired]
    public double InclinationRad { get; init; }

    /// <summary>IDOT, in rad/s.</summary>
    [JsonRequired]
    public double InclinationRateRadPerS { get; init; }

    /// <summary>Ω0, the node's longitude at the start of the system's own week, in radians.</summary>
    [JsonRequired]
    public double AscendingNodeRad { get; init; }

    /// <summary>Ω dot, in rad/s.</summary>
    [JsonRequired]
    public double AscendingNodeRateRadPerS { get; init; }

    /// <summary>The cosine correction to the argument of latitude, in radians.</summary>
    [JsonRequired]
    public double Cuc { get; init; }

    /// <summary>The sine correction to the argument of latitude, in radians.</summary>
    [JsonRequired]
    public double Cus { get; init; }

    /// <summary>The cosine correction to the orbit's radius, in metres.</summary>
    [JsonRequired]
    public double Crc { get; init; }

    /// <summary>The sine correction to the orbit's radius, in metres.</summary>
    [JsonRequired]
    public double Crs { get; init; }

    /// <summary>The cosine correction to the inclination, in radians.</summary>
    [JsonRequired]
    public double Cic { get; init; }

    /// <summary>The sine correction to the inclination, in radians.</summary>
    [JsonRequired]
    public double Cis { get; init; }

    /// <summary>TGD for GPS and QZSS, BGD(E1,E5a) for Galileo, TGD1 for BeiDou, in seconds.</summary>
    [JsonRequired]
    public double GroupDelayS { get; init; }

    /// <summary>BGD(E1,E5b) for Galileo, TGD2 for BeiDou, in seconds; otherwise 0.</summary>
    [JsonRequired]
    public double SecondGroupDelayS { get; init; }

    /// <summary>IODC for GPS and QZSS, AODC for BeiDou.</summary>
    [JsonRequired]
    public int IssueOfClock { get; init; }

    /// <summary>URA or SISA, in metres; negative where the satellite predicts none.</summary>
    [JsonRequired]
    public double AccuracyM { get; init; }

    /// <summary>Galileo's data-source bits as in RINEX (bit 1 is F/NAV); the codes on L2 for GPS and QZSS.</summary>
    [JsonRequired]
    public int DataSources { get; init; }

    /// <summary>The L2 P data flag of GPS and QZSS.</summary>
    [JsonRequired]
    public int L2PDataFlag { get; init; }

    /// <summary>The fit interval field as in RINEX: hours for GPS, a flag for QZSS; 0 if unknown.</summary>
    [JsonRequired]
    public double FitInterval { get; init; }
}
