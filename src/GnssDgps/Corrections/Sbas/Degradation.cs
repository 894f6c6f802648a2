using GnssDgps.Computing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>Message type 10: how the bounds grow as corrections age (RTCA DO-229, A.4.5). Its symbols are given below.</summary>
internal sealed record Degradation
{
    /// <summary>Until the message has come, nothing is added.</summary>
    public static readonly Degradation None = new();

    /// <summary>B_rrc.</summary>
    public double RangeRateNoiseM { get; init; }

    /// <summary>C_ltc_lsb.</summary>
    public double LongTermRoundingM { get; init; }

    /// <summary>C_ltc_v1.</summary>
    public double LongTermRateMps { get; init; }

    /// <summary>I_ltc_v1.</summary>
    public double LongTermSpanS { get; init; }

    /// <summary>C_ltc_v0.</summary>
    public double LongTermStepM { get; init; }

    /// <summary>I_ltc_v0.</summary>
    public double LongTermIntervalS { get; init; } = 1;

    /// <summary>C_iono_step.</summary>
    public double GridStepM { get; init; }

    /// <summary>I_iono.</summary>
    public double GridIntervalS { get; init; } = 1;

    /// <summary>C_iono_ramp.</summary>
    public double GridRateMps { get; init; }

    /// <summary>RSS_UDRE: whether the terms of orbit and clock add as squares.</summary>
    public bool SatelliteAddsSquares { get; init; }

    /// <summary>RSS_iono.</summary>
    public bool GridAddsSquares { get; init; }

    /// <summary>C_covariance.</summary>
    public double CovarianceRounding { get; init; }

    public static Degradation Read(ref BitReader fields)
    {
        var satellites = new Degradation
        {
            RangeRateNoiseM = 0.002 * fields.Unsigned(10),
            LongTermRoundingM = 0.002 * fields.Unsigned(10),
            LongTermRateMps = 0.00005 * fields.Unsigned(10),
            LongTermSpanS = fields.Unsigned(9),
            LongTermStepM = 0.002 * fields.Unsigned(10),
            LongTermIntervalS = Math.Max(fields.Unsigned(9), 1),
        };

        // The three terms for ranging on a GEO, and C_er, which only covers data that precision approach would no longer use.
        fields.Skip(10 + 10 + 9 + 6);
        return satellites with
        {
            GridStepM = 0.001 * fields.Unsigned(10),
            GridIntervalS = Math.Max(fields.Unsigned(9), 1),
            GridRateMps = 0.000005 * fields.Unsigned(10),
            SatelliteAddsSquares = fields.Flag(),
            GridAddsSquares = fields.Flag(),
            CovarianceRounding = 0.1 * fields.Unsigned(7),
        };
    }

    /// <summary>σ²_flt, from σ_UDRE × δUDRE and the degradations ε_fc, ε_rrc and ε_ltc.</summary>
    public double SatelliteBoundM2(double udreM, double fastM, double rangeRateM, double longTermM) => SatelliteAddsSquares
        ? (udreM * udreM) + (fastM * fastM) + (rangeRateM * rangeRateM) + (longTermM * longTermM)
        : Math.Pow(udreM + fastM + rangeRateM + longTermM, 2);

    /// <summary>σ²_ionogrid, from σ²_GIVE and the age of the delay.</summary>
    public double GridBoundM2(double giveM2, double ageS)
    {
        double agingM = (GridStepM * Math.Floor(ageS / GridIntervalS)) + (GridRateMps * ageS);
        return GridAddsSquares ? giveM2 + (agingM * agingM) : Math.Pow(Math.Sqrt(giveM2) + agingM, 2);
    }
}
