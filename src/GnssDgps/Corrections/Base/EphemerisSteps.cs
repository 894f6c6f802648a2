using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>
/// Sums each satellite's steps between ephemerides, those at epochs that lacked it too, so that residuals compare over time.
/// </summary>
internal sealed class EphemerisSteps
{
    /// <summary>The difference of two ephemerides changes so slowly that any satellite's travel time may be taken as this.</summary>
    private const double TravelS = 0.08;

    private readonly Entry[] entries = new Entry[SatelliteId.IndexCount];

    /// <summary>Gives the residuals their sums, and their steps since the satellite was last seen. An epoch may be given twice.</summary>
    public void Apply(Span<BaseResidual> residuals, GpsTime tag, Ecef antenna, BroadcastOrbits orbits)
    {
        foreach (ref BaseResidual residual in residuals)
        {
            ref Entry entry = ref entries[residual.Satellite.Index];
            if (entry.Seen != tag)
            {
                bool missedChange = entry.Issue != residual.FormerIssue && tag - entry.Seen <= BaseTuning.LongestGapS;
                entry.FormerIssue = missedChange ? entry.Issue : residual.FormerIssue;
                entry.StepM = missedChange ? MissedStepM(residual, entry.Issue, tag, antenna, orbits) : residual.IssueStepM;
                entry.SumM += entry.StepM;
                entry.Issue = residual.Issue;
                entry.Seen = tag;
            }

            residual.FormerIssue = entry.FormerIssue;
            residual.IssueStepM = entry.StepM;
            residual.EphemerisStepsM = entry.SumM;
        }
    }

    /// <summary>0 where the former ephemeris is gone; the step then counts as a cycle slip.</summary>
    private static float MissedStepM(in BaseResidual residual, int formerIssue, GpsTime tag, Ecef antenna, BroadcastOrbits orbits)
    {
        double RangeM(SatelliteOrbit orbit) => Sky.RangeM(orbit.StateAt(tag - orbit.ReferenceTime - TravelS), antenna, out _);

        SatelliteOrbit? former = orbits.Select(residual.Satellite, tag, formerIssue);
        return former is not null && orbits.Select(residual.Satellite, tag) is { } present ? (float)(RangeM(present) - RangeM(former)) : 0;
    }

    private struct Entry
    {
        public GpsTime Seen;
        public double SumM;
        public float StepM;
        public ushort Issue;
        public ushort FormerIssue;
    }
}
