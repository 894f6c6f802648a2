using GnssDgps.Antennas;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Precise;

/// <summary>Gathers each satellite's <see cref="SatelliteFacts"/> for one recording, from whatever inputs there are.</summary>
/// <param name="products">The precise products.</param>
/// <param name="broadcast">The broadcast ephemerides, of which there may be none.</param>
/// <param name="calibrations">The antenna calibrations, if any.</param>
/// <param name="recordings">The recordings, whose headers may give the GLONASS channels.</param>
/// <param name="time">A time within them.</param>
internal sealed class SatelliteSurvey(
    PreciseProducts products, BroadcastOrbits broadcast, AntennaCalibrations? calibrations, Recording[] recordings, GpsTime time)
{
    private const int BandDigits = 10;

    /// <summary>A geostationary satellite stays this near the equator's plane; an inclined one goes eight times as far.</summary>
    private const double GeostationaryReachM = 4e6;

    /// <summary>Null where there is no calibration, or the orbits are of the antenna already.</summary>
    public static SatelliteAntenna? AntennaOf(
        PreciseProducts products, AntennaCalibrations? calibrations, SatelliteId satellite, GpsTime time) =>
        products.Files.Any(file => file.IsAntennaPhaseCentre) ? null : calibrations?.FindSatellite(satellite, time);

    /// <summary>Null for a satellite of a system that is not solved, or a GLONASS satellite whose frequency is unknown.</summary>
    public SatelliteFacts? FactsOf(SatelliteId satellite)
    {
        if ((int)satellite.System >= GnssSystems.SolvedCount)
        {
            return null;
        }

        SatelliteOrbit? orbit = NearestBroadcast(satellite);
        int? channel = satellite.System == GnssSystem.Glonass ? orbit?.Channel ?? StatedChannel(satellite) : 0;
        if (channel is null)
        {
            return null;
        }

        SatelliteAntenna? antenna = AntennaOf(products, calibrations, satellite, time);
        double towardsEarthM = antenna is null ? 0 : ClockSignals.IonosphereFree(satellite.System, band => antenna.OffsetM(band).Z);
        bool isBeiDou2 = orbit?.IsBeiDou2 ?? BeiDouFleet.IsSecondGeneration(satellite, time);
        return new SatelliteFacts(towardsEarthM, channel.Value, isBeiDou2, GroupDelaysS(satellite.System, orbit))
        {
            Block = antenna?.Block ?? "",
            IsBeiDouGeostationary = satellite.System == GnssSystem.BeiDou && IsGeostationary(products.PositionsOf(satellite)?.Values),
        };
    }

    private static bool IsGeostationary(Ecef[]? positions) =>
        positions is not null && Array.TrueForAll(positions, position => Math.Abs(position.Z) < GeostationaryReachM);

    /// <summary>
    /// The broadcast delays are against the broadcast clock, which for some systems is of other signals than the precise.
    /// </summary>
    private static double[] GroupDelaysS(GnssSystem system, SatelliteOrbit? orbit)
    {
        double[] delaysS = new double[BandDigits];
        if (orbit is not null)
        {
            double ofClockS = ClockSignals.IonosphereFree(system, orbit.GroupDelayS);
            for (int band = 0; band < BandDigits; band++)
            {
                delaysS[band] = orbit.GroupDelayS(band) - ofClockS;
            }
        }

        return delaysS;
    }

    /// <summary>Channels and group delays last for weeks, so an ephemeris that is no longer valid still gives them.</summary>
    private SatelliteOrbit? NearestBroadcast(SatelliteId satellite)
    {
        Ephemeris? nearest = broadcast.Navigation.Ephemerides
            .Where(ephemeris => ephemeris.Satellite == satellite)
            .MinBy(ephemeris => Math.Abs(ephemeris.ReferenceTime - time));
        return nearest is not null && Math.Abs(nearest.ReferenceTime - time) <= GpsTime.SecondsPerDay ? new SatelliteOrbit(nearest) : null;
    }

    private int? StatedChannel(SatelliteId satellite)
    {
        foreach (Recording recording in recordings)
        {
            if (recording.GlonassChannels.TryGetValue(satellite.Number, out int channel))
            {
                return channel;
            }
        }

        return null;
    }
}
