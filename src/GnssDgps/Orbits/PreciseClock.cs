using GnssDgps.Computing;
using GnssDgps.Geodesy;
using GnssDgps.Products;
using GnssDgps.Timing;

namespace GnssDgps.Orbits;

/// <summary>A precise clock at one instant.</summary>
/// <param name="OffsetS">The satellite's clock less GPS time, without relativity.</param>
/// <param name="Drift">Its rate.</param>
/// <param name="StalenessS">
/// Times <see cref="PreciseClock.WalkM2PerS"/>, the variance of the interpolation's error. It is 0 at a sample.
/// </param>
/// <param name="Piece">Changes where the clock comes from another solution, and so has a step.</param>
internal readonly record struct ClockReading(double OffsetS, double Drift, double StalenessS, int Piece);

/// <summary>
/// A satellite's clock between the samples of a product. Over minutes an atomic clock is a random walk, for which the straight line is
/// the best estimate and its error is a Brownian bridge: nothing at the samples, and largest midway.
/// </summary>
internal sealed class PreciseClock
{
    /// <summary>A signal leaves the satellite a tenth of a second before its epoch, which may be the product's first.</summary>
    public const double MarginS = 1;

    /// <summary>A hole is bridged up to the length that an SP3 file has between any two samples.</summary>
    private const double LongestHoleS = 900;

    /// <summary>An interval of more than this many nominal ones is a hole.</summary>
    private const double HoleSteps = 1.5;

    /// <summary>The median of a squared normal variable, in variances.</summary>
    private const double MedianSquare = 0.455;

    /// <summary>Between the best and the worst clocks in orbit, which walk 1 mm and 3 cm in 30 s.</summary>
    private const double UsualWalkM2PerS = 3e-6;

    /// <summary>The usual walk counts as this many of the clock's own second differences.</summary>
    private const double PriorDifferences = 2;

    /// <summary>No clock is taken to be steadier than a hydrogen maser, which walks half a millimetre in 30 s.</summary>
    private const double LeastWalkM2PerS = 1e-8;

    /// <summary>
    /// The clocks of GPS Block IIR swing by some centimetres within minutes and come back, which samples 15 minutes apart hardly show.
    /// Against 30 s clocks they are 4.5 cm off midway, as this walk would be.
    /// </summary>
    private const double BlockIirWalkM2PerS = 9e-6;

    /// <summary>Two days' solutions differ at midnight by about this in one satellite's orbit and clock together.</summary>
    private const double StepBetweenPiecesM = 0.05;

    private readonly SatelliteSeries<double> samples;

    /// <param name="samples">The product's samples.</param>
    /// <param name="block">ANTEX's name of the satellite's kind; empty if unknown.</param>
    public PreciseClock(SatelliteSeries<double> samples, string block = "")
    {
        this.samples = samples;
        WalkM2PerS = Math.Max(MeasureWalk(), block.StartsWith("BLOCK IIR", StringComparison.Ordinal) ? BlockIirWalkM2PerS : 0);
    }

    /// <summary>How fast the clock's variance grows, as a range.</summary>
    public double WalkM2PerS { get; }

    /// <summary>The nominal time between the samples around an instant.</summary>
    public double IntervalS(GpsTime time) => samples.StepsS[Before(time)];

    /// <summary>Whether there are samples on both sides of an instant, with no long hole between.</summary>
    public bool Covers(GpsTime time)
    {
        if (samples.Times.Length < 2)
        {
            return false;
        }

        int before = Before(time);
        bool isInside = time - samples.Times[before] >= -MarginS && time - samples.Times[before + 1] <= MarginS;
        return isInside && !IsLongHole(before);
    }

    /// <summary>The clock at an instant that it <see cref="Covers"/>, or within a signal's travel time of one.</summary>
    public ClockReading At(GpsTime time)
    {
        int before = Before(time);
        double spanS = samples.Times[before + 1] - samples.Times[before];
        double elapsedS = time - samples.Times[before];
        double drift = (samples.Values[before + 1] - samples.Values[before]) / spanS;
        double share = Math.Clamp(elapsedS / spanS, 0, 1);
        double stalenessS = spanS * share * (1 - share);
        bool hasArrived = spanS - elapsedS < MarginS;
        if (!hasArrived && samples.Pieces[before] != samples.Pieces[before + 1])
        {
            double stepM = share * StepBetweenPiecesM;
            stalenessS += stepM * stepM / WalkM2PerS;
        }

        return new ClockReading(
            samples.Values[before] + (drift * elapsedS), drift, stalenessS, samples.Pieces[hasArrived ? before + 1 : before]);
    }

    /// <summary>The sample that opens the interval of an instant. At the edge of a hole, that is the interval beside it.</summary>
    private int Before(GpsTime time)
    {
        GpsTime[] times = samples.Times;
        int found = Array.BinarySearch(times, time);
        int before = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Math.Max(times.Length - 2, 0));
        if (times.Length < 2 || !IsLongHole(before))
        {
            return before;
        }

        if (before > 0 && time - times[before] <= 2 * MarginS)
        {
            return before - 1;
        }

        return before + 2 < times.Length && times[before + 1] - time <= 2 * MarginS ? before + 1 : before;
    }

    private bool IsLongHole(int before) =>
        samples.Times[before + 1] - samples.Times[before] > Math.Max(LongestHoleS, HoleSteps * samples.StepsS[before]);

    /// <summary>A random walk's second difference over two intervals T has the variance 2 T times the walk's.</summary>
    private double MeasureWalk()
    {
        GpsTime[] times = samples.Times;
        double[] offsetsS = samples.Values;
        var walks = new List<double>(times.Length);
        for (int i = 1; i + 1 < times.Length; i++)
        {
            double intervalS = times[i] - times[i - 1];
            if (times[i + 1] - times[i] == intervalS && samples.Pieces[i - 1] == samples.Pieces[i + 1])
            {
                double differenceM = Wgs84.SpeedOfLightMps * (offsetsS[i + 1] - (2 * offsetsS[i]) + offsetsS[i - 1]);
                walks.Add(differenceM * differenceM / (2 * intervalS));
            }
        }

        double measured = walks.Count == 0 ? 0 : Quantiles.Median([.. walks]) / MedianSquare;
        double trust = walks.Count / (walks.Count + PriorDifferences);
        return Math.Pow(Math.Max(measured, LeastWalkM2PerS), trust) * Math.Pow(UsualWalkM2PerS, 1 - trust);
    }
}
