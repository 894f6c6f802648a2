using GnssDgps.Corrections;
using GnssDgps.Orbits;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing;

/// <summary>The third stage: from the base's epochs, which it uses up, to corrections.</summary>
internal static class CorrectingStage
{
    public static CorrectionSeries Run(Job job, CheckedBase checkedBase, BroadcastOrbits orbits)
    {
        BaseSite site = checkedBase.Site;
        var station = new BaseStation(
            site.Marker, job.Settings.BaseAntennaOffset, site.AntennaOffset, orbits, checkedBase.Ranging, job.Settings.SmoothsBaseCode);
        return new CorrectionSeries(station.CorrectAll(checkedBase.Epochs, checkedBase.Work))
        {
            Base = site,
            BaseAntennas = checkedBase.Antennas,
            InputFiles = checkedBase.InputFiles,
            Diagnostics = [.. job.Warnings],
        };
    }
}
