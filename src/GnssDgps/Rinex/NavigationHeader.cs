using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.TextFormats;

namespace GnssDgps.Rinex;

/// <summary>The header of a navigation file (RINEX 2.11 and 3.05).</summary>
internal sealed class NavigationHeader(VersionLine version, ReadingLog log) : RinexHeader(version, log)
{
    private double[]? alpha;
    private double[]? beta;

    public KlobucharParameters? Klobuchar => alpha is null || beta is null ? null : ToKlobuchar([.. alpha, .. beta]);

    /// <summary>
    /// The model from α0 to β3; null for the zeros of a receiver that has not decoded it, or for values the message cannot carry.
    /// </summary>
    public static KlobucharParameters? ToKlobuchar(ReadOnlySpan<double> terms) =>
        terms[..4].ContainsAnyExcept(0.0) && FitsMessage(terms[..4], isAlpha: true) && FitsMessage(terms[4..8], isAlpha: false)
            ? new KlobucharParameters(terms[0], terms[1], terms[2], terms[3], terms[4], terms[5], terms[6], terms[7])
            : null;

    protected override bool TryApply(HeaderLine line) => line.Label switch
    {
        "ION ALPHA" or "ION BETA" when Version.System is 'E' or 'C' => true,
        "ION ALPHA" => TryTerms(line.Content.Field(2), isAlpha: true, ref alpha),
        "ION BETA" => TryTerms(line.Content.Field(2), isAlpha: false, ref beta),
        "IONOSPHERIC CORR" when line.Content.StartsWith("GPSA"u8) => TryTerms(line.Content.Field(5), isAlpha: true, ref alpha),
        "IONOSPHERIC CORR" when line.Content.StartsWith("GPSB"u8) => TryTerms(line.Content.Field(5), isAlpha: false, ref beta),
        _ => true,
    };

    /// <summary>Eight bits at the largest scale of IS-GPS-200 table 20-X give 7.6e-6 for an α and 8.4e6 for a β.</summary>
    private static bool FitsMessage(ReadOnlySpan<double> terms, bool isAlpha)
    {
        foreach (double term in terms)
        {
            if (Math.Abs(term) > (isAlpha ? 1e-5 : 1e7))
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryTerms(ReadOnlySpan<byte> content, bool isAlpha, ref double[]? kept)
    {
        double[] terms = new double[4];
        for (int i = 0; i < terms.Length; i++)
        {
            if (!content.Field(12 * i, 12).TryNumber(out terms[i]))
            {
                return false;
            }
        }

        bool valid = FitsMessage(terms, isAlpha);
        kept ??= valid ? terms : null;
        return valid;
    }
}
