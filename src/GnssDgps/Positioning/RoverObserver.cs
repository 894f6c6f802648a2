using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning.Code;
using GnssDgps.Ranging;

namespace GnssDgps.Positioning;

/// <summary>What the rover's side needs to know beside its measurements.</summary>
/// <param name="Ranging">The selection and models.</param>
/// <param name="Weighting">How ranges are weighted.</param>
/// <param name="MaxAgeS">The most seconds that the nearest base epoch may be away.</param>
/// <param name="GivenOffset">The antenna offset that overrides any other.</param>
/// <param name="UsualOffset">The offset at epochs that state none of their own.</param>
internal sealed record RoverSettings(RangingSettings Ranging, Weighting Weighting, double MaxAgeS, Enu? GivenOffset, Enu UsualOffset);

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
        CorrectionWindow window = CorrectionSeries.Around(corrections, epoch.Time, settings.MaxAgeS);
        Ecef? baseAntenna = window.Near?.BaseAntenna;
        sky.Load(epoch);
        foreach (ref SatelliteView view in sky.Views)
        {
            if (view.Primary >= 0)
            {
                int issue = window.SourceOf(view.Satellite, out ReadOnlySpan<CorrectionFactor> factors) is null ? -1 : factors[0].IssueOfData;
                sky.Place(ref view, sky.Orbits.Select(view.Satellite, epoch.Time, issue) ?? sky.Orbits.Select(view.Satellite, epoch.Time));
            }
        }

        EpochReason reason = standalone.Solve(baseAntenna ?? default, out Fit fit);
        if (reason != EpochReason.None)
        {
            return Unsolved(reason, baseAntenna);
        }

        RoverEpoch result = Start(hasDirections: true, window.Near is { IncludesAtmosphere: false });
        EpochSolution solution = result.Solution;
        result.Frame = sky.Frame;
        result.Accept(SolutionQuality.Standalone, fit.Offset, fit.Covariance.Times(Math.Max(1, (2 + fit.SumOfSquares) / (2 + fit.Freedom))));
        (solution.StandalonePosition, solution.Time) = (solution.Position, epoch.Time.AddSeconds(-fit.Clock / Wgs84.SpeedOfLightMps));
        Span<SatelliteResult> satellites = result.Satellites;
        foreach (ref readonly FitRow row in standalone.Rows.All)
        {
            satellites[row.Source] = satellites[row.Source] with { ResidualM = row.Residual, Status = row.Weight > 0 ? SatelliteStatus.Used : SatelliteStatus.Outlier };
        }

        if (DopplerVelocity.TrySolve(sky, dopplerRows, out Enu velocity, out double variance))
        {
            (solution.Velocity, result.VelocityVariance) = (velocity, variance);
        }

        window = CorrectionSeries.Around(corrections, solution.Time, settings.MaxAgeS);
        solution.Reason = window.Near is null ? EpochReason.NoCorrections : EpochReason.TooFewCorrections;
        if (window.Near is { } near)
        {
            solution.CorrectionAgeS = Math.Abs(solution.Time - near.Time);
            if (near.BaseAntenna is { } antenna)
            {
                Enu toBase = sky.Frame.ToEnu(antenna - sky.Frame.Origin) - fit.Offset;
                (result.BaselineM, result.AboveBaseM) = (toBase.Length, -toBase.Up - (toBase.Dot(toBase) / (2 * Wgs84.SemiMajorAxisM)));
            }

            Correct(result, window, fit.Clock);
        }

        return result;
    }

    private RoverEpoch Start(bool hasDirections, bool modelsTroposphere)
    {
        Span<SatelliteView> views = sky.Views;
        Span<SatelliteResult> satellites = satelliteSlab.Reserve(views.Length);
        int visible = 0;
        for (int i = 0; i < views.Length; i++)
        {
            satellites[i] = new SatelliteResult(views[i], hasDirections, modelsTroposphere ? sky.TroposphereSlope : 0);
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

    /// <summary>
    /// Of a satellite's bands, keeps those within 10 km of the one nearest to what is expected, and gives their count. Where few satellites
    /// have a band, its clock would share out such a fault, and no residual could place it.
    /// </summary>
    private static int KeepAgreeing(Span<SignalRow> bands)
    {
        (double nearestM, int count) = (double.PositiveInfinity, 0);
        foreach (ref readonly SignalRow row in bands)
        {
            nearestM = Math.Abs(row.RawCodeM) < Math.Abs(nearestM) ? row.RawCodeM : nearestM;
        }

        foreach (ref readonly SignalRow row in bands)
        {
            if (Math.Abs(row.RawCodeM - nearestM) <= 10_000)
            {
                bands[count++] = row;
            }
        }

        return count;
    }

    private void Correct(RoverEpoch result, in CorrectionWindow window, double clockM)
    {
        // The rover models exactly what the base did, whatever its standalone solution modelled.
        bool modelAtmosphere = !window.Near!.IncludesAtmosphere, lookAgain = modelAtmosphere != settings.Ranging.ModelsAtmosphere;
        if (lookAgain)
        {
            sky.LookFrom(sky.Frame.Origin, modelAtmosphere);
        }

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

            EpochCorrections? source = window.SourceOf(view.Satellite, out ReadOnlySpan<CorrectionFactor> factors);
            if (source is not null && factors[0].IssueOfData != view.Orbit!.Issue && sky.Orbits.Select(view.Satellite, sky.Epoch.Time, factors[0].IssueOfData) is { IsHealthy: true } orbit)
            {
                // The clock offset moved the epoch across a change of ephemeris.
                sky.Place(ref view, orbit);
                sky.LookFrom(sky.Frame.Origin, modelAtmosphere);
            }

            bool sameIssue = source is not null && factors[0].IssueOfData == view.Orbit!.Issue;
            int added = sameIssue ? SignalPairing.Pair(sky, i, window, source!, factors, clockM, rows[count..]) : 0;
            count += added < 2 ? added : KeepAgreeing(rows.Slice(count, added));
            if (added == 0)
            {
                satellites[i] = satellites[i] with { Uncorrected = source is null ? SatelliteStatus.NoCorrection : sameIssue ? SatelliteStatus.NoCommonSignal : SatelliteStatus.EphemerisMismatch };
            }
        }

        result.Signals = signalSlab.Keep(count);
    }
}
