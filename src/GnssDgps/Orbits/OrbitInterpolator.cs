using GnssDgps.Geodesy;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>
/// A satellite's centre of mass between the samples of a precise orbit that have no gap, by Lagrange's polynomial. The samples are first
/// turned into the Earth-fixed frame of the instant, since an orbit is smoother without the Earth's rotation in it.
/// </summary>
internal sealed class OrbitInterpolator(ArraySegment<GpsTime> times, ArraySegment<Ecef> positions)
{
    /// <summary>With fewer samples 15 minutes apart, the polynomial is centimetres off.</summary>
    public const int FewestSamples = 8;

    /// <summary>Ten samples 15 minutes apart give a millimetre.</summary>
    private const int SamplesUsed = 10;

    public GpsTime First => times[0];

    public GpsTime Last => times[^1];

    /// <summary>The position at so many seconds after <see cref="First"/>.</summary>
    public Ecef At(double seconds)
    {
        int count = Math.Min(SamplesUsed, times.Count);
        int found = times.AsSpan().BinarySearch(First.AddSeconds(seconds));
        int start = Math.Clamp((found >= 0 ? found + 1 : ~found) - (count / 2), 0, times.Count - count);
        Span<double> aheadS = stackalloc double[count];
        for (int i = 0; i < count; i++)
        {
            aheadS[i] = times[start + i] - First - seconds;
        }

        Ecef sum = default;
        for (int i = 0; i < count; i++)
        {
            sum += TurnedBack(positions[start + i], aheadS[i]) * Weight(aheadS, i);
        }

        return sum;
    }

    /// <summary>A sample in the Earth-fixed frame of so many seconds earlier.</summary>
    private static Ecef TurnedBack(Ecef position, double seconds)
    {
        (double sin, double cos) = Math.SinCos(Wgs84.RotationRadPerS * seconds);
        return new Ecef((cos * position.X) - (sin * position.Y), (sin * position.X) + (cos * position.Y), position.Z);
    }

    private static double Weight(ReadOnlySpan<double> aheadS, int sample)
    {
        double numerator = 1;
        double denominator = 1;
        for (int other = 0; other < aheadS.Length; other++)
        {
            if (other != sample)
            {
                numerator *= aheadS[other];
                denominator *= aheadS[other] - aheadS[sample];
            }
        }

        return numerator / denominator;
    }
}
