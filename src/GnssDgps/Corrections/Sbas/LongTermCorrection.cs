using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>What to add to the position and clock of one broadcast ephemeris: types 24 and 25 (RTCA DO-229, A.4.4.7).</summary>
/// <param name="Slot">The satellite's place in the PRN mask, from 1; 0 for none.</param>
/// <param name="Iode">The ephemeris.</param>
/// <param name="PositionM">At <see cref="ReferenceTime"/>, if there is one.</param>
/// <param name="ClockS">The same.</param>
internal sealed record LongTermCorrection(int Slot, int Iode, Ecef PositionM, double ClockS)
{
    /// <summary>The length of half a message, which holds one correction with rates or two without.</summary>
    private const int HalfBits = 106;

    private const double PositionStepM = 0.125;
    private const double VelocityStepMps = 1.0 / (1 << 11);
    private const double ClockStepS = 1.0 / (1L << 31);
    private const double DriftStep = 1.0 / (1L << 39);
    private const int TimeStepS = 16;

    public Ecef VelocityMps { get; init; }

    public double ClockDrift { get; init; }

    /// <summary>Null for velocity code 0, which has no rates.</summary>
    public GpsTime? ReferenceTime { get; init; }

    /// <summary>Reads half a message, and gives the issue of the PRN mask that its slots belong to.</summary>
    public static LongTermCorrection[] ReadHalf(ref BitReader fields, GpsTime sent, out int iodp)
    {
        int end = fields.Position + HalfBits;
        bool hasRates = fields.Flag();
        LongTermCorrection[] corrections = hasRates
            ? [ReadWithRates(ref fields, sent)]
            : [ReadOffsets(ref fields, positionBits: 9, clockBits: 10), ReadOffsets(ref fields, positionBits: 9, clockBits: 10)];
        iodp = (int)fields.Unsigned(2);
        fields.Position = end;
        return corrections;
    }

    public Ecef PositionAt(GpsTime time) => PositionM + (VelocityMps * SecondsTo(time));

    public double ClockAt(GpsTime time) => ClockS + (ClockDrift * SecondsTo(time));

    /// <summary>ε_ltc (A.4.5.1.3).</summary>
    public double DegradationM(GpsTime time, GpsTime sent, Degradation degradation)
    {
        if (ReferenceTime is null)
        {
            return degradation.LongTermStepM * Math.Floor((time - sent) / degradation.LongTermIntervalS);
        }

        double outsideSpanS = Math.Max(-SecondsTo(time), SecondsTo(time) - degradation.LongTermSpanS);
        return outsideSpanS < 0 ? 0 : degradation.LongTermRoundingM + (degradation.LongTermRateMps * outsideSpanS);
    }

    private static LongTermCorrection ReadOffsets(ref BitReader fields, int positionBits, int clockBits) => new(
        Slot: (int)fields.Unsigned(6),
        Iode: (int)fields.Unsigned(8),
        PositionM: ReadVector(ref fields, positionBits) * PositionStepM,
        ClockS: fields.Signed(clockBits) * ClockStepS);

    private static LongTermCorrection ReadWithRates(ref BitReader fields, GpsTime sent) =>
        ReadOffsets(ref fields, positionBits: 11, clockBits: 11) with
        {
            VelocityMps = ReadVector(ref fields, 8) * VelocityStepMps,
            ClockDrift = fields.Signed(8) * DriftStep,
            ReferenceTime = sent.NearestWith(fields.Unsigned(13) * TimeStepS, GpsTime.SecondsPerDay),
        };

    private static Ecef ReadVector(ref BitReader fields, int bits) => new(fields.Signed(bits), fields.Signed(bits), fields.Signed(bits));

    private double SecondsTo(GpsTime time) => time - (ReferenceTime ?? time);
}
