using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Positioning;
using GnssDgps.Positioning.Code;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Analysis;

/// <summary>
/// The simplest differential method that Ali and Montenegro (2014) name: the rover's standalone position, less the error of the base's
/// standalone position at that time. It is for comparison only, since the errors cancel only where both use the same satellites.
/// </summary>
/// <remarks>
/// An unsmoothed correction factor is the base's range error with its sign turned, so fitting the factors as single point positioning
/// fits ranges gives the base's position error, with no need for its observations.
/// </remarks>
public static class PositionDifferential
{
    /// <summary>The w-test's limit in sigmas, as in single point positioning.</summary>
    private const double OutlierLimit = 5;

    /// <summary>Receivers' clocks let epochs of the same time tag lie some milliseconds apart.</summary>
    private const double SimultaneousS = 0.02;

    /// <summary>Bands are numbered by one digit.</summary>
    private const int BandNumbers = 10;

    /// <summary>The rover's marker by this method, for each of <see cref="DgpsResult.Epochs"/>. It is computed anew by each call.</summary>
    /// <returns>
    /// Null for an epoch where either receiver has no standalone position. All are null with no base or no broadcast ephemerides, and
    /// with given corrections that treat the atmosphere otherwise than the rover's standalone positions do.
    /// </returns>
    public static IReadOnlyList<Ecef?> Positions(DgpsResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        var positions = new Ecef?[result.Epochs.Count];
        if (result.StandaloneModel is not { } model || positions.Length == 0)
        {
            return positions;
        }

        // One ephemeris per satellite is enough for directions.
        var orbits = CoarseOrbits.NearestTo(result.Epochs[positions.Length / 2].Time, model.Ephemerides)
            .ToDictionary(each => each.Satellite, each => new SatelliteOrbit(CoarseOrbits.ElementsOf(each)));
        var rows = new FitRows();
        BaseError? Solve(EpochCorrections corrections)
        {
            if (corrections.IncludesAtmosphere == model.ModelsAtmosphere || (corrections.BaseAntenna ?? result.Base?.Marker) is not { } at)
            {
                return null;
            }

            var site = new LocalFrame(at);
            FillRows(rows, corrections, site, orbits, model);
            return rows.TrySolveExcluding(OutlierLimit, out Fit fit) ? new BaseError(corrections.Time, site.ToEcef(fit.Offset)) : null;
        }

        BaseError[] errors = [.. result.Corrections.Epochs.Select(Solve).OfType<BaseError>()];
        int after = 0;
        foreach ((int index, EpochSolution epoch) in result.Epochs.Index())
        {
            while (after < errors.Length && errors[after].Time <= epoch.Time)
            {
                after++;
            }

            BaseError? InReach(int place) => errors.ElementAtOrDefault(place) is { } error
                && Math.Abs(error.Time - epoch.Time) <= model.MaxAgeS + SimultaneousS ? error : null;
            positions[index] = epoch.StandalonePosition - Between(InReach(after - 1), InReach(after), epoch.Time);
        }

        return positions;
    }

    /// <summary>The base's error along the line between two of its epochs, or that of the only one.</summary>
    private static Ecef? Between(BaseError? earlier, BaseError? later, GpsTime time) => earlier is null || later is null
        ? (earlier ?? later)?.Offset
        : earlier.Offset + ((later.Offset - earlier.Offset) * ((time - earlier.Time) / (later.Time - earlier.Time)));

    private static void FillRows(
        FitRows rows, EpochCorrections corrections, LocalFrame site, Dictionary<SatelliteId, SatelliteOrbit> orbits, StandaloneModel model)
    {
        rows.Clear();
        foreach (IGrouping<SatelliteId, CorrectionFactor> signals in corrections.Factors.GroupBy(factor => factor.Satellite))
        {
            if (orbits.GetValueOrDefault(signals.Key) is not { Ephemeris: KeplerEphemeris elements } orbit)
            {
                continue;
            }

            CorrectionFactor factor = signals.MinBy(each =>
                (SignalPreference.BandRank(signals.Key.System, each.Signal.Band), SignalPreference.AttributeRank(each.Signal)));
            var view = new SatelliteView { Satellite = signals.Key, Orbit = orbit };
            Enu direction = CoarseOrbits.DirectionAt(elements, corrections.Time, site);
            double variance = PseudorangeNoise.StandaloneVariance(
                model.Weighting, view, (float)direction.Up, factor.StrengthDbHz, model.ModelsAtmosphere);

            // Each system and band has a receiver clock of its own, except that QZSS shares those of GPS.
            GnssSystem system = signals.Key.System == GnssSystem.Qzss ? GnssSystem.Gps : signals.Key.System;
            rows.Add(direction * -1, -factor.RawCodeM, 1 / variance, ((int)system * BandNumbers) + factor.Signal.Band, 0);
        }
    }

    /// <summary>The base's standalone position less its known one.</summary>
    private sealed record BaseError(GpsTime Time, Ecef Offset);
}
