namespace GnssDgps.Corrections.Base;

/// <summary>
/// What counts as a move of the base. These are this project's own working values, checked on the recordings of docs/accuracy.md,
/// whose bases stood still.
/// </summary>
internal static class MoveLimits
{
    /// <summary>A shorter displacement is not told from the atmosphere and the satellites' clocks.</summary>
    public const double SmallestMoveM = 0.05;

    /// <summary>A slower creep is not told from them either.</summary>
    public const double SlowestCreepMps = 0.001;

    /// <summary>
    /// The chi-square, with three degrees of freedom, at which a displacement is a move. Noise passes it once in 700,000.
    /// </summary>
    public const double Significance = 30;

    /// <summary>The same for the codes' step at a break, which is tested far less often. Noise passes it once in 65,000.</summary>
    public const double SignificanceAtBreak = 25;

    /// <summary>The chi-square up to which a stated position agrees with a measured one. A true one passes it once in 900.</summary>
    public const double Agreement = 16;

    /// <summary>Two positions this near are the same point, written with other rounding.</summary>
    public const double SamePointM = 0.02;

    /// <summary>A receiver's own position, which converters put into headers, is seldom further off than this.</summary>
    public const double RoughPositionM = 20;

    /// <summary>
    /// A statement and the move that it tells of may be this far apart: RTCM's station message is sent only now and then.
    /// </summary>
    public const double StatementSlackS = 120;

    /// <summary>After a break in the carriers, the codes are averaged for this long before they are judged.</summary>
    public const double CodeAveragingS = 120;

    /// <summary>With no break to point to it, the codes of one epoch must step this far.</summary>
    public const double SmallestCodeStepM = 4;

    /// <summary>An antenna that moves on within this time of coming to rest never stood still.</summary>
    public const double ShortestStayS = 10;

    /// <summary>An antenna has come to rest once it has moved less than <see cref="RestM"/> in this time.</summary>
    public const double RestS = 4;

    /// <inheritdoc cref="RestS"/>
    public const double RestM = 0.02;
}
