using System.Buffers.Binary;
using GnssDgps.Corrections;
using GnssDgps.Observations;
using GnssDgps.Receivers.Rtcm2;

namespace GnssDgps.Rtcm;

/// <summary>
/// One satellite's 40 bits in types 1, 9 and 31: scale factor (1), UDRE (2), satellite (5), correction (16), rate (8) and issue of data
/// (8). As in <see cref="CorrectionFactor"/>, the correction is added to the range, and both ends apply the satellite's clock and group
/// delay.
/// </summary>
internal static class Rtcm2Record
{
    public const int Bytes = 5;
    public const int HighestSatellite = 32;
    public const int MostPerMessage = Rtcm2Message.MostDataWords * Rtcm2Word.DataBytes / Bytes;

    private const double FineUnitM = 0.02, FineUnitMps = 0.002;
    private const int CoarseFactor = 16;

    /// <summary>The top bit of the first byte, which makes both units coarse.</summary>
    private const byte CoarseFlag = 0x80;

    private const int QuarterHoursPerDay = 96;

    /// <summary>
    /// The code noise that links UDRE to signal strength: so many metres at so many dB-Hz, ten times more per 20 dB less.
    /// </summary>
    private const double TypicalNoiseM = 0.3, TypicalStrengthDbHz = 45;

    /// <summary>A standard deviation within each UDRE class: up to 1, 4 and 8 m, and more.</summary>
    private static ReadOnlySpan<double> ClassErrorsM => [0.5, 2, 6, 12];

    /// <summary>The factor on UDRE that each value of a working station's health stands for.</summary>
    private static ReadOnlySpan<double> HealthScales => [1, 0.75, 0.5, 0.3, 0.2, 0.1, 1];

    /// <summary>
    /// Writes a factor as it will be some seconds later. One that fits neither scale is marked "do not use", and gives false.
    /// </summary>
    public static bool Write(in CorrectionFactor factor, double aheadS, Span<byte> record)
    {
        double noiseM = Math.Sqrt(factor.NoiseShare) * TypicalNoiseM * Math.Pow(10, (TypicalStrengthDbHz - factor.StrengthDbHz) / 20);
        int errorClass = noiseM > 8 ? 3 : noiseM > 4 ? 2 : noiseM > 1 ? 1 : 0;
        record[0] = (byte)((errorClass << 5) | (factor.Satellite.Number % HighestSatellite));
        record[4] = (byte)factor.IssueOfData;
        foreach (int scale in (ReadOnlySpan<int>)[1, CoarseFactor])
        {
            double rate = Math.Round(factor.RateMps / (scale * FineUnitMps));
            double code = Math.Round((factor.CodeM + (factor.RateMps * aheadS)) / (scale * FineUnitM));
            if (Math.Abs(code) <= short.MaxValue && Math.Abs(rate) <= sbyte.MaxValue)
            {
                record[0] |= (byte)(scale == 1 ? 0 : CoarseFlag);
                BinaryPrimitives.WriteInt16BigEndian(record[1..], (short)code);
                record[3] = (byte)(sbyte)rate;
                return true;
            }
        }

        BinaryPrimitives.WriteInt16BigEndian(record[1..], short.MinValue);
        record[3] = unchecked((byte)sbyte.MinValue);
        return false;
    }

    public static SatelliteId Satellite(GnssSystem system, ReadOnlySpan<byte> record) =>
        new(system, (record[0] & 31) is > 0 and var number ? number : HighestSatellite);

    /// <summary>The factor; null where the most negative correction or rate says not to use the satellite.</summary>
    public static CorrectionFactor? Read(GnssSystem system, int health, ReadOnlySpan<byte> record)
    {
        short code = BinaryPrimitives.ReadInt16BigEndian(record[1..]);
        sbyte rate = (sbyte)record[3];
        int scale = (record[0] & CoarseFlag) == 0 ? 1 : CoarseFactor;
        double errorM = ClassErrorsM[(record[0] >> 5) & 3] * HealthScales[health];

        // GLONASS has a change-of-ephemeris flag and then tb.
        int issue = system == GnssSystem.Glonass ? (record[4] & 0x7F) % QuarterHoursPerDay : record[4];
        return code == short.MinValue || rate == sbyte.MinValue
            ? null
            : new CorrectionFactor(
                Satellite(system, record), new SignalId(1, 'C'), issue, code * scale * FineUnitM, rate * scale * FineUnitMps)
            {
                StrengthDbHz = errorM > 1 ? (float)(TypicalStrengthDbHz - (20 * Math.Log10(errorM / TypicalNoiseM))) : float.NaN,
            };
    }
}
