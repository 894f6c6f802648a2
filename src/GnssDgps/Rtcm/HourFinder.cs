using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Receivers.Rtcm2;
using GnssDgps.Timing;

namespace GnssDgps.Rtcm;

/// <summary>
/// Finds by how many whole hours a log's times must move. At the right hour its issues of data name valid ephemerides, and its
/// satellites are those in the base's sky. The sky matters because a GPS ephemeris stays valid for hours.
/// </summary>
internal sealed class HourFinder(EpochCorrections[] log, BroadcastOrbits orbits, GpsTime start, GpsTime end)
{
    private const double HourS = Rtcm2Message.SecondsPerHour;
    private const double OverlapSlackS = 60;
    private const int Samples = 24;

    /// <summary>
    /// Hours this far beyond the rover's are tried too, so that a log of a neighbouring hour is not taken for the rover's.
    /// </summary>
    private const int HoursAround = 4;

    /// <summary>Longer than any ephemeris is valid, with room for rounding.</summary>
    private const int ReachHours = 7;

    /// <summary>Fits that differ by less cannot be told apart.</summary>
    private const double Tolerance = 0.03;

    /// <summary>Below this share of known issues of data, the log is of another time.</summary>
    private const double LeastKnownShare = 0.3;

    /// <summary>Where no correction names its ephemeris, a worse fit of the sky means that the log is of another time.</summary>
    private const double LeastFitBySkyAlone = 0.7;

    /// <summary>
    /// A base is expected to track every healthy satellite that is some 3° above the lowest one it does track. This is in sines.
    /// </summary>
    private const double ClearlyHigher = 0.05;

    /// <summary>A satellite this far below the horizon, in sines, cannot have been tracked: about 0.6°.</summary>
    private const double BelowHorizon = -0.01;

    /// <summary>The log is sampled up to this long before and after the rover's time.</summary>
    private const double MarginS = HourS / 4;

    private double LogLengthS => log[^1].Time - log[0].Time;

    /// <summary>The hours that fit best, the one with the longest overlap first; none where no hour fits.</summary>
    public int[] Find(CancellationToken cancellationToken)
    {
        int first = (int)Math.Ceiling((start - log[^1].Time) / HourS) - HoursAround;
        int last = (int)Math.Floor((end - log[0].Time) / HourS) + HoursAround;

        // A rover with one misdated epoch spans decades, but only hours near an ephemeris can fit.
        int[] known = [.. orbits.Navigation.Ephemerides.Select(each => (int)((each.ReferenceTime - log[0].Time) / HourS)).Order()];
        Candidate[] all =
        [
            .. Enumerable.Range(first, last - first + 1)
                .Where(hours => IsCovered(hours, known))
                .Select(hours => new Candidate(hours, Fit(hours * HourS, cancellationToken), OverlapS(hours * HourS))),
        ];
        double best = all.Length == 0 ? 0 : all.Max(each => each.Fit);
        IEnumerable<Candidate> good = all.Where(each => each.Fit > 0 && each.Fit >= best - Tolerance)
            .OrderByDescending(each => Math.Round(each.OverlapS))
            .ThenByDescending(each => each.Fit);
        return [.. good.Where((each, rank) => rank == 0 || each.OverlapS > OverlapSlackS).Select(each => each.Hours)];
    }

    /// <summary>Whether the log, moved by some hours, is within reach of one of the ephemerides' hours, which are sorted.</summary>
    private bool IsCovered(int hours, int[] ephemerisHours)
    {
        int found = Array.BinarySearch(ephemerisHours, hours - ReachHours);
        int next = found < 0 ? ~found : found;
        return next < ephemerisHours.Length && ephemerisHours[next] <= hours + (int)(LogLengthS / HourS) + ReachHours;
    }

    private double OverlapS(double shiftS) =>
        Math.Min(log[^1].Time - start + shiftS, end - start) - Math.Max(log[0].Time - start + shiftS, 0);

    /// <summary>
    /// The share of satellites that are as expected, at epochs in and near the rover's time; 0 where the ephemerides are others.
    /// </summary>
    private double Fit(double shiftS, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        double fromS = Math.Max(Math.Min(start - log[0].Time - shiftS, LogLengthS) - MarginS, 0);
        double toS = Math.Min(Math.Max(end - log[0].Time - shiftS, 0) + MarginS, LogLengthS);
        var tally = new Tally();
        for (int i = 0; i < Samples; i++)
        {
            GpsTime sampled = log[0].Time.AddSeconds(fromS + ((toS - fromS) * (i + 0.5) / Samples));
            EpochCorrections epoch = CorrectionSeries.Around(log, sampled, double.MaxValue).Near!;
            foreach (GnssSystem system in epoch.Factors.Select(factor => factor.Satellite.System).Distinct())
            {
                CountSky(tally, epoch, system, epoch.Time.AddSeconds(shiftS));
            }
        }

        // One more in the divisor keeps an hour that the ephemerides barely reach from fitting perfectly.
        double fit = (double)tally.Expected / (tally.Corrected + tally.Missed + 1);
        bool isPossible = tally.Named > 0 ? tally.Known > LeastKnownShare * tally.Named : fit > LeastFitBySkyAlone;
        return isPossible ? fit : 0;
    }

    /// <summary>Compares the satellites of one system that an epoch corrects with those in the sky at a time.</summary>
    private void CountSky(Tally tally, EpochCorrections epoch, GnssSystem system, GpsTime time)
    {
        LocalFrame? frame = epoch.BaseAntenna is { } antenna ? new LocalFrame(antenna) : null;
        double lowest = 1;
        List<double> absent = [];
        for (int number = 1; number <= Rtcm2Record.HighestSatellite; number++)
        {
            var satellite = new SatelliteId(system, number);
            if (!orbits.TryGetState(satellite, time, out SatelliteState state))
            {
                continue;
            }

            Enu? sight = frame?.ToEnu(state.Position - frame.Value.Origin);
            double? sinElevation = sight?.Up / sight?.Length;
            if (epoch.Of(satellite) is [var factor, ..])
            {
                bool isKnown = orbits.Select(satellite, time, factor.IssueOfData) is not null;
                bool isNamed = BroadcastOrbits.NamesEphemeris(satellite, factor.IssueOfData);
                tally.Corrected++;
                tally.Named += isNamed ? 1 : 0;
                tally.Known += isNamed && isKnown ? 1 : 0;
                tally.Expected += isKnown && !(sinElevation < BelowHorizon) ? 1 : 0;
                lowest = Math.Min(lowest, sinElevation ?? 1);
            }
            else
            {
                absent.Add(sinElevation ?? -1);
            }
        }

        tally.Missed += absent.Count(sine => sine > Math.Max(lowest, 0) + ClearlyHigher);
    }

    private sealed record Candidate(int Hours, double Fit, double OverlapS);

    /// <summary>Counts of satellites over the sampled epochs.</summary>
    private sealed class Tally
    {
        /// <summary>Those with a correction and an orbit.</summary>
        public int Corrected { get; set; }

        /// <summary>Of the corrected, those whose correction names its ephemeris.</summary>
        public int Named { get; set; }

        /// <summary>Of the named, those whose ephemeris is in the navigation data.</summary>
        public int Known { get; set; }

        /// <summary>Of the corrected, those that have a fitting ephemeris and are above the horizon.</summary>
        public int Expected { get; set; }

        /// <summary>Those that are high in the sky and have no correction.</summary>
        public int Missed { get; set; }
    }
}
