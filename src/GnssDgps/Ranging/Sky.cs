using System.Runtime.CompilerServices;
using GnssDgps.Antennas;
using GnssDgps.Atmosphere;
using GnssDgps.Earth;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;

namespace GnssDgps.Ranging;

/// <summary>
/// The satellites of one epoch and the ranges to expect from them. Base and rover both use it, so what they model is the same.
/// Call <see cref="Load"/>, <see cref="Place"/> for each satellite, then <see cref="LookFrom"/>. A workspace for one thread.
/// </summary>
internal sealed class Sky(BroadcastOrbits orbits, RangingSettings settings)
{
    /// <summary>A range of up to three light-seconds is taken, since some receivers let their clocks run far off.</summary>
    private const double LongestRangeM = 1e9;

    /// <summary>A larger phase is no measurement, and neither is 0.</summary>
    private const double LargestPhaseCycles = 1e11;

    /// <summary>
    /// An epoch's strongest signal lies between these. Old files have units of the receiver's own, which no mask can use.
    /// </summary>
    private const float LeastStrongestDbHz = 10;
    private const float MostStrongestDbHz = 64;

    /// <summary>Over this distance the tide differs by a tenth of a millimetre.</summary>
    private const double SameTideM = 1000;

    private readonly double sinMask = Math.Sin(double.DegreesToRadians(settings.ElevationMaskDeg));
    private ObservationEpoch? loaded;
    private SatelliteView[] views = new SatelliteView[64];
    private int count;
    private bool strengthsInDbHz;
    private AntennaModel? antenna;
    private TideAtPoint? tide;

    public BroadcastOrbits Orbits => orbits;

    /// <inheritdoc cref="RangingSettings.Faults"/>
    public RangeFaults? Faults => settings.Faults;

    public ObservationEpoch Epoch
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => loaded ?? throw new InvalidOperationException("No epoch has been loaded.");
    }

    /// <summary>The satellites, ordered by system and number.</summary>
    public Span<SatelliteView> Views => views.AsSpan(0, count);

    /// <summary>The point last looked from.</summary>
    public LocalFrame Frame { get; private set; }

    /// <summary>How the modelled zenith delay changes per metre of height there.</summary>
    public double TroposphereSlope { get; private set; }

    /// <summary>The range from a point to where the satellite was, with the Earth's rotation, less the satellite's clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RangeM(in SatelliteState state, Ecef point, out Ecef direction)
    {
        Ecef sight = state.Position - point;
        double distance = sight.Length;
        direction = sight * (1 / distance);
        return distance + Sagnac(state.Position, point) - (Wgs84.SpeedOfLightMps * state.ClockOffsetS);
    }

    /// <summary>
    /// What the Earth's rotation during travel adds to a range (IS-GPS-200, 20.3.3.4.3.4, to first order).
    /// Given the satellite's velocity for its position, it is what that adds to the range rate.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sagnac(Ecef satellite, Ecef receiver) =>
        Wgs84.RotationRadPerS / Wgs84.SpeedOfLightMps * ((satellite.X * receiver.Y) - (satellite.Y * receiver.X));

    /// <summary>The carrier phase in metres; NaN where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double CarrierRangeM(in Observation observation, double wavelengthM) =>
        Math.Abs(observation.CarrierPhaseCycles) is > 0 and < LargestPhaseCycles
            ? observation.CarrierPhaseCycles * wavelengthM
            : double.NaN;

    /// <summary>Lists the epoch's satellites and picks each one's preferred pseudorange.</summary>
    public void Load(ObservationEpoch epoch)
    {
        loaded = epoch;
        tide = null;
        antenna = settings.Antenna?.Of(epoch.Station).Model;
        ReadOnlySpan<Observation> all = epoch.Observations;
        strengthsInDbHz = Strongest(all) is > LeastStrongestDbHz and < MostStrongestDbHz;

        Span<Run> runs = stackalloc Run[Math.Min(all.Length, SatelliteId.IndexCount)];
        count = FindRuns(all, runs);
        if (views.Length < count)
        {
            views = new SatelliteView[2 * count];
        }

        Views.Clear();
        for (int i = 0; i < count; i++)
        {
            ref SatelliteView view = ref views[i];
            view.First = runs[i].First;
            view.Count = runs[i].Count;
            view.Satellite = all[view.First].Satellite;
            view.Status = settings.Uses(view.Satellite.System) ? ChoosePrimary(ref view, all) : SatelliteStatus.SystemNotSelected;
        }
    }

    /// <summary>The carrier-to-noise density, or NaN where the file gives none in dB-Hz.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float StrengthDbHz(in Observation observation) =>
        strengthsInDbHz && observation.SignalStrengthDbHz > 0 ? observation.SignalStrengthDbHz : float.NaN;

    /// <summary>Whether an observation has a pseudorange, is in a selected band and passes the strength mask.</summary>
    public bool IsUsable(in Observation observation) => HasRange(observation) && !IsBelowStrengthMask(observation);

    /// <summary>
    /// Finds where the satellite was when it sent the signal. The pseudorange gives that time whatever the receiver's clock error.
    /// </summary>
    public void Place(ref SatelliteView view, SatelliteOrbit? orbit)
    {
        if (!view.HasPseudorange)
        {
            return;
        }

        view.Orbit = orbit;
        if (orbit is null)
        {
            view.Status = SatelliteStatus.NoEphemeris;
            return;
        }

        view.State = Transmitted(view, orbit);
        if (!orbit.IsHealthy)
        {
            view.Status = SatelliteStatus.Unhealthy;
        }
    }

    /// <summary>The state at transmission by a given ephemeris.</summary>
    public SatelliteState Transmitted(in SatelliteView view, SatelliteOrbit orbit)
    {
        double travelS = Epoch.Observations[view.Primary].PseudorangeM / Wgs84.SpeedOfLightMps;
        SatelliteState state = orbit.StateAt(Epoch.Time - orbit.ReferenceTime - travelS);

        // That was the satellite clock's reading. Its offset is milliseconds at most, over which the motion is straight to microns.
        return state with { Position = state.Position - (state.Velocity * state.ClockOffsetS) };
    }

    /// <summary>Computes directions and expected ranges from a point. It applies the elevation mask.</summary>
    public void LookFrom(Ecef point, bool modelAtmosphere)
    {
        var frame = new LocalFrame(point);
        Troposphere troposphere = modelAtmosphere ? new Troposphere(frame) : default;
        Ionosphere ionosphere = modelAtmosphere ? new Ionosphere(orbits.Navigation.Klobuchar, frame, Epoch.Time) : default;
        Ecef displaced = orbits.Precise is { } precise ? point + TideAt(point, precise.Tides) : point;
        Frame = frame;
        TroposphereSlope = troposphere.ZenithSlope;
        foreach (ref SatelliteView view in Views)
        {
            if (view.Orbit is null)
            {
                continue;
            }

            view.CommonRangeM = RangeM(view.State, displaced, out Ecef direction);
            view.Direction = frame.ToEnu(direction);
            view.IonosphereL1M = 0;
            if (view.Status is SatelliteStatus.Used or SatelliteStatus.BelowElevationMask)
            {
                view.Status = view.Direction.Up >= sinMask ? SatelliteStatus.Used : SatelliteStatus.BelowElevationMask;
            }

            if (modelAtmosphere && view.Status == SatelliteStatus.Used)
            {
                view.CommonRangeM += troposphere.DelayM(view.Direction.Up);
                view.IonosphereL1M = ionosphere.L1DelayM(view.Direction);
            }
        }
    }

    /// <summary>
    /// <see cref="SatelliteView.Expected"/> for this receiver's antenna, with its reference point at the point looked from.
    /// </summary>
    public ExpectedRange Expected(in SatelliteView view, int band)
    {
        ExpectedRange expected = view.Expected(band);
        if (antenna is null)
        {
            return expected;
        }

        double phaseCentreM = antenna.RangeM(view.Satellite.System, band, view.Direction);
        return expected with { CodeM = expected.CodeM + phaseCentreM, CarrierM = expected.CarrierM + phaseCentreM };
    }

    /// <summary>The rate of <see cref="RangeM"/> for a receiver with a perfect clock, at rest at the point looked from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RangeRateAtRestMps(in SatelliteView view)
    {
        Ecef motion = view.State.Velocity;
        double alongSight = Frame.ToEnu(motion).Dot(view.Direction);
        return alongSight + Sagnac(motion, Frame.Origin) - (Wgs84.SpeedOfLightMps * view.State.ClockDrift);
    }

    private static float Strongest(ReadOnlySpan<Observation> all)
    {
        float strongest = 0;
        foreach (ref readonly Observation observation in all)
        {
            strongest = observation.SignalStrengthDbHz > strongest ? observation.SignalStrengthDbHz : strongest;
        }

        return strongest;
    }

    /// <summary>Writes each satellite's run of observations, ordered by satellite, and gives their count.</summary>
    private static int FindRuns(ReadOnlySpan<Observation> all, Span<Run> runs)
    {
        int found = 0;
        int first = 0;
        while (first < all.Length)
        {
            SatelliteId satellite = all[first].Satellite;
            int end = first + 1;
            while (end < all.Length && all[end].Satellite == satellite)
            {
                end++;
            }

            // Sorting runs by insertion is cheaper than moving views, and most files are in order already.
            int at = found++;
            while (at > 0 && runs[at - 1].SatelliteIndex > satellite.Index)
            {
                runs[at] = runs[at - 1];
                at--;
            }

            runs[at] = new Run(satellite.Index, first, end - first);
            first = end;
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRange(in Observation observation) =>
        Math.Abs(observation.PseudorangeM) is > 0 and < LongestRangeM
        && settings.Uses(observation.Satellite.System, observation.Signal.Band);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBelowStrengthMask(in Observation observation) => StrengthDbHz(observation) < settings.StrengthMaskDbHz;

    /// <summary>An iteration looks from several points in turn, the last few of which share one tide.</summary>
    private Ecef TideAt(Ecef point, Tides tides)
    {
        if (tide is not { } known || (known.Point - point).Length > SameTideM)
        {
            known = new TideAtPoint(point, tides.Displacement(point, Epoch.Time));
            tide = known;
        }

        return known.Displacement;
    }

    /// <summary>Sets <see cref="SatelliteView.Primary"/>, and gives the status that the satellite's observations allow.</summary>
    private SatelliteStatus ChoosePrimary(ref SatelliteView view, ReadOnlySpan<Observation> all)
    {
        bool found = false;
        Preference best = default;
        for (int i = view.First; i < view.First + view.Count; i++)
        {
            ref readonly Observation observation = ref all[i];
            if (!HasRange(observation))
            {
                continue;
            }

            var preference = new Preference(
                IsBelowStrengthMask(observation),
                SignalPreference.BandRank(view.Satellite.System, observation.Signal.Band),
                SignalPreference.AttributeRank(observation.Signal));
            if (!found || preference.IsBetterThan(best))
            {
                found = true;
                best = preference;
                view.Primary = i;
            }
        }

        if (!found)
        {
            return SatelliteStatus.NoPseudorange;
        }

        return best.IsMasked ? SatelliteStatus.BelowStrengthMask : SatelliteStatus.Used;
    }

    private readonly record struct TideAtPoint(Ecef Point, Ecef Displacement);

    /// <summary>One satellite's observations, which stand together in an epoch.</summary>
    private readonly record struct Run(int SatelliteIndex, int First, int Count);

    /// <summary>What decides among a satellite's pseudoranges, in this order.</summary>
    private readonly record struct Preference(bool IsMasked, int BandRank, int AttributeRank)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsBetterThan(Preference other)
        {
            if (IsMasked != other.IsMasked)
            {
                return other.IsMasked;
            }

            return BandRank == other.BandRank ? AttributeRank < other.AttributeRank : BandRank < other.BandRank;
        }
    }
}
