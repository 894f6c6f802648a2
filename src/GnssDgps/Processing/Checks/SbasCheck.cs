using GnssDgps.Corrections.Sbas;
using GnssDgps.Diagnostics;
using GnssDgps.Positioning;
using GnssDgps.Processing.Jobs;
using static System.FormattableString;

namespace GnssDgps.Processing.Checks;

/// <summary>After a solve with SBAS messages: says which epochs they did not serve and why, and what the GEOs warned of.</summary>
internal static class SbasCheck
{
    public static void Warn(Job job, SbasCorrections source, RoverEpoch[] track)
    {
        SbasTally tally = source.Tally;
        int correctedEpochs = track.Count(epoch => epoch.Solution.IsDifferential);
        int positions = track.Count(epoch => epoch.Solution.Position is not null);
        if (correctedEpochs > 0)
        {
            job.Warn(
                DiagnosticCode.NotForSafetyOfLife,
                $"Corrections came from {Names(tally.Geos)}. "
                + "These positions are not for safety of life: their sigmas are no integrity bounds.");
        }

        if (correctedEpochs < positions)
        {
            job.Warn(
                DiagnosticCode.SbasIncomplete,
                Invariant($"SBAS corrects {correctedEpochs} of {positions} positions; the others are standalone. ") + Why(source, track));
        }

        if (tally.GeosUnderTest.Count > 0)
        {
            job.Warn(
                DiagnosticCode.SbasTestMode,
                $"Message type 0, which marks a system under test, came from {Names(tally.GeosUnderTest)}. No GEO in operation served, "
                + "so those corrections were used, though their provider does not vouch for them.");
        }

        if (tally.Forbidden.Count > 0)
        {
            job.Warn(
                DiagnosticCode.SbasIncomplete,
                $"SBAS said \"do not use\" of {string.Join(", ", tally.Forbidden.OrderBy(satellite => satellite.Number))}. "
                + "For that time the corrected positions leave it out. Standalone ones do not.");
        }
    }

    private static string Names(IEnumerable<int> prns) =>
        string.Join(" and ", prns.Select(prn => prn == 0 ? "the unnamed GEO" : Invariant($"SBAS PRN {prn}")));

    private static string Why(SbasCorrections source, RoverEpoch[] track)
    {
        SbasArchive archive = source.Archive;
        KeyValuePair<SbasGap, int>[] gaps = [.. source.Tally.EpochsByGap.Where(each => each.Key != SbasGap.None)];
        if (gaps.Length == 0)
        {
            return "Their corrected ranges were too few or contradicted each other.";
        }

        string causes = string.Join(" ", gaps.Select(gap => Invariant($"At {gap.Value} epochs {Cause(gap.Key)}.")));
        return gaps.MaxBy(gap => gap.Value).Key == SbasGap.NoMessages
            ? $"{causes} The messages run from {archive.First} to {archive.Last}, and the recording from {track[0].Solution.Time} to "
                + $"{track[^1].Solution.Time}. Give messages of that day, from ten minutes before its start."
            : causes;
    }

    private static string Cause(SbasGap gap) => gap switch
    {
        SbasGap.NoMessages => "there were no messages",
        SbasGap.Withdrawn => "the GEO forbade its use (message type 0)",
        SbasGap.NoMask => "there was no PRN mask yet, which can take two minutes",
        SbasGap.TooFewSatellites => "fewer than four GPS satellites in view had valid corrections for the ephemerides at hand",
        SbasGap.NoGrid => "the ionospheric grid was missing or not monitored here; it takes five minutes to come",
        SbasGap.OutsideServiceArea => "the receiver was outside the service area",
        _ => "the corrected satellites would have given a poorer position than all of them uncorrected",
    };
}
