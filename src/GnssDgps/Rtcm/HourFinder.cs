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

    /// <summary>Hours this far beyond the rover's are tried too, so that a log of a neighbouring hour is not taken for the rover's.</summary>
    private const int HoursAround = 4;

    /// <summary>Longer than any ephemeris is valid, with room for rounding.</summary>
    private const int ReachHours = 7;

    /// <summary>Fits that differ by less cannot be told apart.</summary>
    private const double Tolerance = 0.03;

    /// <summary>Below this share of known issues of data, the log is of another time.</summary>
    private const double LeastKnownShare = 0.3;

    /// <summary>Where no correction names its ephemeris, a worse fit of the sky means that the log is of another time.</summary>
    private const double LeastFitBySkyAlone = 0.7;

    /// <summary>A base is expected to track every healthy satellite that is some 3° above the lowest one it does track. This is in sines.</summary>
    private const double ClearlyHigher = 0.05;

    /// <summary>The hours that fit best, the one with the longest overlap first; none where no hour fits.</summary>
    public int[] Find(CancellationToken cancellationToken)
    {
        int first = (int)Math.Ceiling((start - log[^1].Time) / HourS) - HoursAround, last = (int)Math.Floor((end - log[0].Time) / HourS) + HoursAround;

        // A rover with one misdated epoch spans decades, but only hours near an ephemeris can fit.
        int[] known = [.. orbits.Navigation.Ephemerides.Select(each => (int)((each.ReferenceTime - log[0].Time) / HourS)).Order()];
        int logHours = (int)((log[^1].Time - log[0].Time) / HourS);
        bool IsCovered(int hours) => Array.BinarySearch(known, hours - ReachHours) is var at && (at < 0 ? ~at : at) is var next && next < known.Length && known[next] <= hours + logHours + ReachHours;
        (int Hours, double Fit, double OverlapS)[] all = [.. Enumerable.Range(first, last - first + 1).Where(IsCovered).Select(hours => (hours, Fit(hours * HourS, cancellationToken), OverlapS(hours * HourS)))];
        double best = all.Length == 0 ? 0 : all.Max(each => each.Fit);
        var good = all.Where(each => each.Fit > 0 && each.Fit >= best - Tolerance).OrderByDescending(each => Math.Round(each.OverlapS)).ThenByDescending(each => each.Fit).ToList();
        return [.. good.Where((each, rank) => rank == 0 || each.OverlapS > OverlapSlackS).Select(each => each.Hours)];
    }

    private double OverlapS(double shiftS) => Math.Min(log[^1].Time - start + shiftS, end - start) - Math.Max(log[0].Time - start + shiftS, 0);

    /// <summary>The share of satellites that are as expected, at epochs in and near the rover's time; 0 where the ephemerides are others.</summary>
    private double Fit(double shiftS, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        (int known, int named, int expected, int missed) = (0, 0, 0, 0);
        int unnamed = 0;
        List<double> absent = [];
        double from = Math.Min(start - log[0].Time - shiftS, log[^1].Time - log[0].Time) - (HourS / 4), to = Math.Max(end - log[0].Time - shiftS, 0) + (HourS / 4);
        (from, to) = (Math.Max(from, 0), Math.Min(to, log[^1].Time - log[0].Time));
        for (int i = 0; i < Samples; i++)
        {
            EpochCorrections epoch = CorrectionSeries.Around(log, log[0].Time.AddSeconds(from + ((to - from) * (i + 0.5) / Samples)), double.MaxValue).Near!;
            GpsTime time = epoch.Time.AddSeconds(shiftS);
            LocalFrame? frame = epoch.BaseAntenna is { } antenna ? new LocalFrame(antenna) : null;
            foreach (GnssSystem system in epoch.Factors.Select(factor => factor.Satellite.System).Distinct())
            {
                double lowest = 1;
                absent.Clear();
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
                        named += isNamed ? 1 : 0;
                        unnamed += isNamed ? 0 : 1;
                        known += isNamed && isKnown ? 1 : 0;
                        expected += isKnown && !(sinElevation < -0.01) ? 1 : 0;
                        lowest = Math.Min(lowest, sinElevation ?? 1);
                    }
                    else
                    {
                        absent.Add(sinElevation ?? -1);
                    }
                }

                missed += absent.Count(sine => sine > Math.Max(lowest, 0) + ClearlyHigher);
            }
        }

        // One more in the divisor keeps an hour that the ephemerides barely reach from fitting perfectly.
        double fit = (double)expected / (named + unnamed + missed + 1);
        bool isPossible = named > 0 ? known > LeastKnownShare * named : fit > LeastFitBySkyAlone;
        return isPossible ? fit : 0;
    }
}
