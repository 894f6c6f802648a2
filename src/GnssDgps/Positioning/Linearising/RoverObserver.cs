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

        RoverEpoch result = Start(hasDirections: true, modelsTroposphere: atTag.Near is { IncludesAtmosphere: false });
        AdoptStandalone(result, fit);
        AddVelocity(result);

        EpochSolution solution = result.Solution;
        CorrectionWindow window = CorrectionSeries.Around(corrections, solution.Time, settings.MaxAgeS);
        if (window.Near is not { } nearest)
        {
            solution.Reason = EpochReason.NoCorrections;
            return result;
        }

        // This reason stands until a differential mode solves the epoch.
        solution.Reason = EpochReason.TooFewCorrections;
        solution.CorrectionAgeS = Math.Abs(solution.Time - nearest.Time);
        result.BaseSigmaM = nearest.BaseSigmaM;
        if (nearest.BaseAntenna is { } antenna)
        {
            MeasureBaseline(result, antenna);
        }

        Correct(result, window, fit.Clock, modelAtmosphere: !nearest.IncludesAtmosphere);
        return result;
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
        result.Frame = sky.Frame;
        result.Accept(SolutionQuality.Standalone, fit.Offset, standalone.Covariance(fit));
        result.Solution.StandalonePosition = result.Solution.Position;
        result.Solution.Time = sky.Epoch.Time.AddSeconds(-fit.Clock / Wgs84.SpeedOfLightMps);
        Span<SatelliteResult> satellites = result.Satellites;
        foreach (ref readonly FitRow row in standalone.Rows.All)
        {
            SatelliteStatus status = row.Weight > 0 ? SatelliteStatus.Used : SatelliteStatus.Outlier;
            satellites[row.Source] = satellites[row.Source] with { ResidualM = row.Residual, Status = status };
        }
    }

    private void AddVelocity(RoverEpoch result)
    {
        if (DopplerVelocity.TrySolve(sky, dopplerRows, out Enu velocity, out double variance))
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
            satellites[i] = new SatelliteResult(views[i], hasDirections, troposphereSlope, sky.RangeRateAtRestMps(views[i]));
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
