using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning.Code;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning.Linearising;

/// <summary>
/// Solves a rover epoch without corrections, then applies them and leaves linear equations for the differential modes.
/// It needs no history, so epochs can go to any thread; one observer serves one thread.
/// </summary>
internal sealed class RoverObserver
{
    private readonly RoverSettings settings;
    private readonly Sky sky;
    private readonly StandaloneSolver standalone;
    private readonly FitRows dopplerRows = new();
    private readonly Slab<SatelliteResult> satelliteSlab = new();
    private readonly Slab<SignalRow> signalSlab = new();

    public RoverObserver(BroadcastOrbits orbits, RoverSettings settings)
    {
        this.settings = settings;
        sky = new Sky(orbits, settings.Ranging);
        standalone = new StandaloneSolver(sky, settings.Ranging.ModelsAtmosphere, settings.Weighting);
    }

    /// <param name="epoch">The measurements.</param>
    /// <param name="corrections">The base's epochs, in time order.</param>
    public RoverEpoch Observe(ObservationEpoch epoch, ReadOnlySpan<EpochCorrections> corrections)
    {
        // Until the receiver's clock offset is known, its time tag must do.
        CorrectionWindow atTag = CorrectionSeries.Around(corrections, epoch.Time, settings.MaxAgeS);
        Ecef? baseAntenna = atTag.Near?.BaseAntenna;
        EpochReason reason = SolveStandalone(epoch, atTag, out Fit fit);
        if (reason == EpochReason.None && MillisecondRepair.Mend(sky) is { } mended)
        {
            reason = SolveStandalone(mended, atTag, out fit);
        }

        if (reason != EpochReason.None)
        {
            return Unsolved(reason, baseAntenna);
        }

        RoverEpoch result = StartAtThePoint(atTag, fit.Clock);
        AdoptStandalone(result, fit);
        AddVelocity(result);
        ApplyCorrections(result, corrections);
        return result;
    }

    /// <summary>Makes an epoch that has no position of its own linear about a point near the rover. It keeps its reason.</summary>
    /// <param name="epoch">The measurements.</param>
    /// <param name="corrections">The base's epochs, in time order.</param>
    /// <param name="point">A point within some hundred metres of the antenna.</param>
    /// <param name="neighbourClockM">The receiver's clock offset at a neighbouring epoch, for where no range gives it.</param>
    /// <param name="reason">Why it has no position.</param>
    public RoverEpoch ObserveFrom(
        ObservationEpoch epoch, ReadOnlySpan<EpochCorrections> corrections, Ecef point, double neighbourClockM, EpochReason reason)
    {
        CorrectionWindow atTag = CorrectionSeries.Around(corrections, epoch.Time, settings.MaxAgeS);
        sky.Load(epoch);
        PlaceSatellites(atTag);
        sky.LookFrom(point, settings.Ranging.ModelsAtmosphere);
        standalone.FillRows(standalone.Rows);
        double[] clocksM = Array.ConvertAll(standalone.Rows.All.ToArray(), row => row.Value);
        RoverEpoch result = StartAtThePoint(atTag, clocksM.Length > 0 ? Quantiles.Median(clocksM) : neighbourClockM);
        ApplyCorrections(result, corrections);
        result.Solution.Reason = result.Solution.Reason == EpochReason.NoCorrections ? EpochReason.NoCorrections : reason;
        foreach (ref SatelliteResult satellite in result.Satellites)
        {
            satellite = satellite.Status == SatelliteStatus.Used ? satellite with { Status = SatelliteStatus.EpochNotSolved } : satellite;
        }

        return result;
    }

    /// <summary>An epoch whose reference point is the one that the sky last looked from.</summary>
    private RoverEpoch StartAtThePoint(in CorrectionWindow window, double clockM)
    {
        bool modelsTroposphere = settings.Source is not null
            ? settings.Ranging.ModelsAtmosphere
            : window.Near is { IncludesAtmosphere: false };
        RoverEpoch result = Start(hasDirections: true, modelsTroposphere);
        result.Frame = sky.Frame;
        result.ClockM = clockM;
        result.Solution.Time = sky.Epoch.Time.AddSeconds(-clockM / Wgs84.SpeedOfLightMps);
        return result;
    }

    private void ApplyCorrections(RoverEpoch result, ReadOnlySpan<EpochCorrections> corrections)
    {
        EpochSolution solution = result.Solution;
        if (settings.Source is { } source)
        {
            ApplyOwnCorrections(result, source);
            return;
        }

        CorrectionWindow window = CorrectionSeries.Around(corrections, solution.Time, settings.MaxAgeS);
        if (window.Near is not { } nearest)
        {
            solution.Reason = EpochReason.NoCorrections;
            return;
        }

        // This reason stands until a differential mode solves the epoch.
        solution.Reason = EpochReason.TooFewCorrections;
        solution.CorrectionAgeS = Math.Abs(solution.Time - nearest.Time);
        result.BaseSigmaM = nearest.BaseSigmaM;
        if (nearest.BaseAntenna is { } antenna)
        {
            MeasureBaseline(result, antenna);
        }

        Correct(result, window, result.ClockM, modelAtmosphere: !nearest.IncludesAtmosphere);
    }

    private void ApplyOwnCorrections(RoverEpoch result, ICorrectionSource source)
    {
        EpochSolution solution = result.Solution;
        solution.SourceOffered = source.Kind;
        if (source.For(sky, solution.Time) is not { } own)
        {
            solution.Reason = EpochReason.NoCorrections;
            return;
        }

        if (source.Kind != CorrectionSource.None)
        {
            solution.Reason = EpochReason.TooFewCorrections;
        }

        var window = new CorrectionWindow(own, null, solution.Time, settings.MaxAgeS);
        Correct(result, window, result.ClockM, modelAtmosphere: !own.IncludesAtmosphere);
    }

    private static void MeasureBaseline(RoverEpoch result, Ecef baseAntenna)
    {
        Enu toBase = result.Frame.ToEnu(baseAntenna - result.Frame.Origin) - result.Offset;

        // The Earth curves away below the rover's horizontal plane.
        double curvatureDropM = toBase.Dot(toBase) / (2 * Wgs84.SemiMajorAxisM);
        result.BaselineM = toBase.Length;
        result.AboveBaseM = -toBase.Up - curvatureDropM;
    }

    private EpochReason SolveStandalone(ObservationEpoch epoch, in CorrectionWindow window, out Fit fit)
    {
        sky.Load(epoch);
        PlaceSatellites(window);
        return standalone.Solve(window.Near?.BaseAntenna ?? default, out fit);
    }

    /// <summary>Places each satellite by the ephemeris that its correction names, or else by the one nearest in time.</summary>
    private void PlaceSatellites(in CorrectionWindow window)
    {
        foreach (ref SatelliteView view in sky.Views)
        {
            if (!view.HasPseudorange)
            {
                continue;
            }

            bool hasCorrection = window.SourceOf(view.Satellite, out ReadOnlySpan<CorrectionFactor> factors) is not null;
            SatelliteOrbit? named = hasCorrection ? sky.Orbits.Select(view.Satellite, sky.Epoch.Time, factors[0].IssueOfData) : null;
            sky.Place(ref view, named ?? sky.Orbits.Select(view.Satellite, sky.Epoch.Time));
        }
    }

    private void AdoptStandalone(RoverEpoch result, in Fit fit)
    {
        result.Accept(SolutionQuality.Standalone, fit.Offset, standalone.Covariance(fit));
        result.Solution.StandalonePosition = result.Solution.Position;
        Span<SatelliteResult> satellites = result.Satellites;
        foreach (ref readonly FitRow row in standalone.Rows.All)
        {
            SatelliteStatus status = row.Weight > 0 ? SatelliteStatus.Used : SatelliteStatus.Outlier;
            satellites[row.Source] = satellites[row.Source] with { ResidualM = row.Residual, Status = status };
        }
    }

    private void AddVelocity(RoverEpoch result)
    {
        if (DopplerVelocity.TrySolve(result.Satellites, dopplerRows, out Enu velocity, out double variance))
        {
            result.Solution.Velocity = velocity;
            result.VelocityVariance = variance;
        }
    }

    /// <summary>An epoch with its satellites listed and no position yet.</summary>
    private RoverEpoch Start(bool hasDirections, bool modelsTroposphere)
    {
        Span<SatelliteView> views = sky.Views;
        Span<SatelliteResult> satellites = satelliteSlab.Reserve(views.Length);
        int visible = 0;
        for (int i = 0; i < views.Length; i++)
        {
            double troposphereSlope = modelsTroposphere ? sky.TroposphereSlope : 0;
            double atRestMps = sky.RangeRateAtRestMps(views[i]);
            float strengthDbHz = views[i].HasPseudorange ? sky.StrengthDbHz(sky.Epoch.Observations[views[i].Primary]) : float.NaN;
            satellites[i] = new SatelliteResult(views[i], hasDirections, troposphereSlope, atRestMps)
            {
                DopplerMps = (float)(DopplerVelocity.RangeRateMps(sky, views[i]) - atRestMps),
                Strength = SignalRow.Quarters(strengthDbHz),
            };
            visible += views[i].Status == SatelliteStatus.SystemNotSelected ? 0 : 1;
        }

        return new RoverEpoch(new EpochSolution(sky.Epoch.Time, satelliteSlab.Keep(views.Length)) { SatellitesVisible = visible })
        {
            AntennaOffset = settings.GivenOffset ?? sky.Epoch.Station?.AntennaOffset ?? settings.UsualOffset,
        };
    }

    /// <summary>The sky as seen from the base is near enough to tell the user where the satellites stood.</summary>
    private RoverEpoch Unsolved(EpochReason reason, Ecef? baseAntenna)
    {
        if (!standalone.HasDirections && baseAntenna is { } point)
        {
            sky.LookFrom(point, modelAtmosphere: false);
        }

        foreach (ref SatelliteView view in sky.Views)
        {
            view.Status = view.Status == SatelliteStatus.Used ? SatelliteStatus.EpochNotSolved : view.Status;
        }

        RoverEpoch result = Start(standalone.HasDirections || baseAntenna is not null, modelsTroposphere: false);
        result.Solution.Reason = reason;
        return result;
    }

    /// <summary>Gives the epoch its corrected signals, and each satellite without any the reason.</summary>
    private void Correct(RoverEpoch result, in CorrectionWindow window, double clockM, bool modelAtmosphere)
    {
        // The rover models exactly what the base did, whatever its standalone solution modelled.
        if (modelAtmosphere != settings.Ranging.ModelsAtmosphere)
        {
            sky.LookFrom(sky.Frame.Origin, modelAtmosphere);
        }

        var pairing = new SignalPairing(sky, window, clockM);
        Span<SatelliteView> views = sky.Views;
        Span<SatelliteResult> satellites = result.Satellites;
        Span<SignalRow> rows = signalSlab.Reserve(sky.Epoch.Observations.Length);
        int count = 0;
        for (int i = 0; i < views.Length; i++)
        {
            ref SatelliteView view = ref views[i];
            if (view.Status != SatelliteStatus.Used)
            {
                continue;
            }

            if (window.SourceOf(view.Satellite, out ReadOnlySpan<CorrectionFactor> factors) is not { } source)
            {
                satellites[i] = satellites[i] with { Uncorrected = SatelliteStatus.NoCorrection };
                continue;
            }

            if (!TryUseIssue(ref view, factors[0].IssueOfData, modelAtmosphere))
            {
                satellites[i] = satellites[i] with { Uncorrected = SatelliteStatus.EphemerisMismatch };
                continue;
            }

            int paired = pairing.Pair(i, source, factors, rows[count..]);
            count += paired;
            if (paired == 0)
            {
                satellites[i] = satellites[i] with { Uncorrected = SatelliteStatus.NoCommonSignal };
            }
        }

        result.Signals = signalSlab.Keep(count);
    }

    /// <summary>
    /// A correction holds the errors of one ephemeris, and serves with that one only. False where there is no such healthy one.
    /// </summary>
    private bool TryUseIssue(ref SatelliteView view, int issue, bool modelAtmosphere)
    {
        if (view.Orbit?.Issue == issue)
        {
            return true;
        }

        if (sky.Orbits.Select(view.Satellite, sky.Epoch.Time, issue) is not { IsHealthy: true } orbit)
        {
            return false;
        }

        // The clock offset moved the epoch across a change of ephemeris.
        sky.Place(ref view, orbit);
        sky.LookFrom(sky.Frame.Origin, modelAtmosphere);
        return true;
    }
}
