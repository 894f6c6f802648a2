using GnssDgps.Corrections;
using GnssDgps.Corrections.Base;
using GnssDgps.Orbits;
using GnssDgps.Processing.Checks;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing;

/// <summary>The third stage: from the base's epochs, which it uses up, to corrections.</summary>
internal static class CorrectingStage
{
    public static CorrectionSeries Run(Job job, CheckedBase checkedBase, BroadcastOrbits orbits)
    {
        BaseSite site = checkedBase.Place.Site;
        var station = new BaseStation(checkedBase.Place.Start, orbits, checkedBase.Ranging, job.Settings.SmoothsBaseCode)
        {
            Follower = job.Settings.FollowerOf(checkedBase.Place.Start.Usual),
        };
        (List<EpochCorrections> epochs, List<BaseSetup> setups) = station.CorrectAll(checkedBase.Epochs, checkedBase.Work);

        if (!job.Settings.BaseMoves)
        {
            SettleSetups(job, checkedBase, epochs, setups, orbits);
        }

        FindingsCheck.WarnOfRanges(job, job.BaseFaults, "base");
        return new CorrectionSeries(epochs)
        {
            Base = site,
            BaseAntennas = checkedBase.Antennas,
            InputFiles = [.. checkedBase.InputFiles.Union(job.Settings.ProductPaths)],
            Diagnostics = [.. job.Warnings],
        };
    }

    private static void SettleSetups(
        Job job, CheckedBase checkedBase, List<EpochCorrections> epochs, List<BaseSetup> setups, BroadcastOrbits orbits)
    {
        BaseSite site = checkedBase.Place.Site;
        BaseSetup anchor = SetupHindsight.Anchor(setups, site.Marker, checkedBase.Place.Wanted.First);
        if (setups.Count > 1 || checkedBase.Place.Start.Marker != site.Marker)
        {
            SetupHindsight.Place(setups, anchor, site.Marker);
            SetupHindsight.Mend(epochs, setups, orbits);
        }

        BaseMoveCheck.Warn(job, setups, anchor, checkedBase.Place.Wanted);
    }
}
