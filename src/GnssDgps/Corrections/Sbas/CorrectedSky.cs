using GnssDgps.Atmosphere;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>What one GEO gives for one satellite in view.</summary>
/// <param name="View">The satellite's index in the <see cref="Sky"/>.</param>
/// <param name="Orbit">The ephemeris to use.</param>
/// <param name="RangeM">What to add to its pseudoranges for orbit and clock; null for another system than GPS.</param>
/// <param name="IonosphereL1M">The slant delay by the grid.</param>
/// <param name="VarianceM2">The variance of what is left in a range on L1, without the receiver's noise.</param>
internal readonly record struct CorrectedRange(int View, SatelliteOrbit Orbit, double? RangeM, double IonosphereL1M, double VarianceM2)
{
    /// <summary>The long-term correction's part in <see cref="RangeM"/>.</summary>
    public double LongTermM { get; init; }
}

/// <summary>One epoch's satellites by the messages of one GEO. Corrections of different GEOs are never mixed.</summary>
/// <remarks>
/// A GPS satellite takes part only with all its corrections. One of another system keeps its broadcast orbit, clock and variance, and takes
/// the grid's ionosphere: it has a receiver clock of its own, and a receiver that tracks it would be worse off without it.
/// </remarks>
internal sealed class CorrectedSky
{
    /// <summary>For three coordinates and a clock.</summary>
    private const int LeastSatellites = 4;

    private readonly List<CorrectedRange> ranges = [];

    /// <summary>These count GPS satellites by the first thing that they lack.</summary>
    private int tooUncertain;
    private int beyondGrid;
    private int withoutDelay;
    private int corrected;

    /// <param name="geo">The messages.</param>
    /// <param name="sky">The epoch.</param>
    /// <param name="time">Its true time.</param>
    /// <param name="broadcastM2">The variance of a satellite's range without corrections.</param>
    public CorrectedSky(GeoMessages geo, Sky sky, GpsTime time, Func<SatelliteView, double> broadcastM2)
    {
        Prn = geo.Prn;
        if (geo.MomentAt(time) is not Moment moment)
        {
            Gap = SbasGap.Withdrawn;
            return;
        }

        if (!geo.HasMask(moment))
        {
            Gap = SbasGap.NoMask;
            return;
        }

        IsUnderTest = geo.IsUnderTest(moment);
        AddRanges(geo, moment, sky, broadcastM2);
        if (corrected < LeastSatellites)
        {
            Gap = WhyTooFew(geo.Grid.HasAllMasks(moment));
            return;
        }

        var geometry = new Geometry();
        ranges.ForEach(range => geometry.Add(sky.Views[range.View].Direction, range.VarianceM2));
        PositionVarianceM2 = geometry.PositionVarianceM2;
        Gap = PositionVarianceM2 < UncorrectedVarianceM2(sky, broadcastM2) ? SbasGap.None : SbasGap.PoorGeometry;
    }

    public int Prn { get; }

    public SbasGap Gap { get; }

    public bool IsUnderTest { get; }

    /// <summary>What to expect of the position, summed over the axes. It only compares one choice with another.</summary>
    public double PositionVarianceM2 { get; }

    /// <summary>In the order of the sky.</summary>
    public IReadOnlyList<CorrectedRange> Ranges => ranges;

    /// <summary>The GPS satellites in view that the GEO says must not be used.</summary>
    public List<SatelliteId> Forbidden { get; } = [];

    /// <summary>A satellite that must not be used is no reason to do without the corrections.</summary>
    private double UncorrectedVarianceM2(Sky sky, Func<SatelliteView, double> broadcastM2)
    {
        var geometry = new Geometry();
        foreach (ref readonly SatelliteView view in sky.Views)
        {
            if (view.Status == SatelliteStatus.Used && !Forbidden.Contains(view.Satellite))
            {
                geometry.Add(view.Direction, broadcastM2(view));
            }
        }

        return geometry.PositionVarianceM2;
    }

    private void AddRanges(GeoMessages geo, Moment moment, Sky sky, Func<SatelliteView, double> broadcastM2)
    {
        Degradation degradation = geo.DegradationAt(moment);
        double regionalFactor = geo.Regions.UdreFactor(moment, sky.Frame);
        var grid = new GridInterpolation(point => geo.Grid.At(point, moment, degradation));
        for (int i = 0; i < sky.Views.Length; i++)
        {
            ref readonly SatelliteView view = ref sky.Views[i];
            if (view.Status != SatelliteStatus.Used || view.Orbit is not { } orbit)
            {
                continue;
            }

            var pierce = PiercePoint.Of(sky.Frame, view.Direction);
            VerticalDelay? vertical = grid.At(pierce.LatitudeDeg, pierce.LongitudeDeg);
            if (view.Satellite.System != GnssSystem.Gps)
            {
                if (vertical is { } known)
                {
                    double gridM2 = SbasNoise.IonosphereM2(known.BoundM2, pierce.Obliquity);
                    ranges.Add(new CorrectedRange(i, orbit, null, pierce.Obliquity * known.DelayM, Math.Max(broadcastM2(view), gridM2)));
                }

                continue;
            }

            Ecef sight = sky.Frame.ToEcef(view.Direction);
            SatelliteMessages? messages = geo.Of(view.Satellite, moment);
            if (messages?.At(moment, sky.Orbits, sight, degradation, regionalFactor) is not { } correction)
            {
                if (messages?.IsForbidden(moment) == true)
                {
                    Forbidden.Add(view.Satellite);
                }
            }
            else if (SbasNoise.SatelliteM2(correction.BoundM2) > SbasNoise.LargestSigmaM * SbasNoise.LargestSigmaM)
            {
                tooUncertain++;
            }
            else if (vertical is not { } delay)
            {
                bool isCovered = geo.Grid.Covers(pierce, moment);
                withoutDelay += isCovered ? 1 : 0;
                beyondGrid += isCovered ? 0 : 1;
            }
            else
            {
                double varianceM2 = SbasNoise.SatelliteM2(correction.BoundM2)
                    + SbasNoise.IonosphereM2(delay.BoundM2, pierce.Obliquity)
                    + SbasNoise.TroposphereM2(SbasTroposphere.Mapping(view.Direction.Up));
                double rangeM = correction.RangeM(sight);
                ranges.Add(new CorrectedRange(i, correction.Orbit, rangeM, pierce.Obliquity * delay.DelayM, varianceM2)
                {
                    LongTermM = rangeM - correction.FastM,
                });
                corrected++;
            }
        }
    }

    private SbasGap WhyTooFew(bool hasAllGridMasks)
    {
        if (corrected + withoutDelay + beyondGrid + tooUncertain < LeastSatellites)
        {
            return SbasGap.TooFewSatellites;
        }

        bool isOutside = corrected + withoutDelay + (hasAllGridMasks ? 0 : beyondGrid) < LeastSatellites;
        return isOutside ? SbasGap.OutsideServiceArea : SbasGap.NoGrid;
    }

    /// <summary>The normal equations of a position and one clock.</summary>
    private sealed class Geometry
    {
        /// <summary>A usual receiver's noise: (0.5 m)².</summary>
        private const double ReceiverM2 = 0.25;

        private EnuCovariance normal;
        private Enu weightedDirections;
        private double weights;

        public double PositionVarianceM2 =>
            normal.Plus(EnuCovariance.Outer(weightedDirections, -1 / weights)).TryInvert(out EnuCovariance covariance)
                ? covariance.Trace
                : double.PositiveInfinity;

        public void Add(Enu direction, double varianceM2)
        {
            double weight = 1 / (varianceM2 + ReceiverM2);
            normal = normal.Plus(EnuCovariance.Outer(direction, weight));
            weightedDirections += direction * weight;
            weights += weight;
        }
    }
}
