using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GnssDgps.Geodesy;

namespace GnssDgps.Orbits;

/// <summary>
/// A quarter of an hour of an orbit and clock as one polynomial, which serves every epoch of both receivers in that time
/// and whose derivative is the velocity. It departs from the broadcast formulas by far less than a millimetre.
/// </summary>
internal sealed class OrbitSegment
{
    public const double LengthS = 900;
    private const int NodeCount = 7;

    private readonly double centreS;
    private readonly Terms terms;

    /// <summary>Interpolates the orbit at the Chebyshev nodes, by Newton's divided differences.</summary>
    public OrbitSegment(SatelliteOrbit orbit, double startS)
    {
        centreS = startS + (LengthS / 2);
        for (int i = 0; i < NodeCount; i++)
        {
            (Ecef position, double clock) = orbit.Evaluate(centreS + NodesS[i]);
            terms[i] = new Term(Vector128.Create(position.X, position.Y), Vector128.Create(position.Z, clock));
        }

        for (int order = 1; order < NodeCount; order++)
        {
            for (int i = NodeCount - 1; i >= order; i--)
            {
                double span = NodesS[i] - NodesS[i - order];
                terms[i] = new Term((terms[i].XY - terms[i - 1].XY) / span, (terms[i].ZClock - terms[i - 1].ZClock) / span);
            }
        }
    }

    private static ReadOnlySpan<double> NodesS => [-439, -352, -195, 0, 195, 352, 439];

    /// <summary>The state at so many seconds from the orbit's reference time, by Horner's scheme with its derivative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SatelliteState StateAt(double seconds)
    {
        (Vector128<double> xy, Vector128<double> zClock) = terms[NodeCount - 1];
        Vector128<double> xyRate = default;
        Vector128<double> zClockRate = default;
        for (int i = NodeCount - 2; i >= 0; i--)
        {
            double factor = seconds - centreS - NodesS[i];
            xyRate = (xyRate * factor) + xy;
            zClockRate = (zClockRate * factor) + zClock;
            xy = (xy * factor) + terms[i].XY;
            zClock = (zClock * factor) + terms[i].ZClock;
        }

        var position = new Ecef(xy[0], xy[1], zClock[0]);
        var velocity = new Ecef(xyRate[0], xyRate[1], zClockRate[0]);
        return new SatelliteState(position, velocity, clockOffsetS: zClock[1], clockDrift: zClockRate[1]);
    }

    private readonly record struct Term(Vector128<double> XY, Vector128<double> ZClock);

    [InlineArray(NodeCount)]
    private struct Terms
    {
        private Term first;
    }
}
