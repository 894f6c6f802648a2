using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing.Checks;

/// <summary>Finds which antennas have a calibration, and warns of those that have none.</summary>
internal static class AntennaCheck
{
    /// <summary>The antennas of one end in order of first use; none without calibrations.</summary>
    /// <param name="job">Takes the warnings.</param>
    /// <param name="role">"base" or "rover".</param>
    /// <param name="antenna">That end's antenna.</param>
    /// <param name="stations">The set-up that each epoch to be processed states; none for a live receiver.</param>
    public static AntennaMatch[] Find(Job job, string role, ReceiverAntenna? antenna, IEnumerable<Station?> stations)
    {
        if (job.Settings.Calibrations is not { } calibrations)
        {
            return [];
        }

        AntennaMatch[] matches = Matches(job, antenna, stations);
        foreach (AntennaMatch match in matches)
        {
            WarnIfUncalibrated(job, role, match, calibrations);
        }

        return matches;
    }

    /// <summary>The same for the rover, with a warning if only one of the two ends is calibrated.</summary>
    /// <remarks>A track of the rover's phase centre needs a calibration at the base alone.</remarks>
    public static AntennaMatch[] FindAtRover(
        Job job, ReceiverAntenna? antenna, IEnumerable<Station?> stations, IReadOnlyList<AntennaMatch> atBase)
    {
        if (job.Settings.RoverAtPhaseCentre)
        {
            return Matches(job, antenna, stations);
        }

        AntennaMatch[] atRover = Find(job, "rover", antenna, stations);
        CheckBothEnds(job, atBase, atRover);
        return atRover;
    }

    private static AntennaMatch[] Matches(Job job, ReceiverAntenna? antenna, IEnumerable<Station?> stations)
    {
        if (antenna is null || job.Settings.Calibrations is not { } calibrations)
        {
            return [];
        }

        job.Warn(calibrations.Diagnostics);
        AntennaMatch[] matches = [.. stations.DefaultIfEmpty().Select(antenna.Of).DistinctBy(match => match.ToString())];
        job.Warn(matches.SelectMany(match => match.Diagnostics));
        return matches;
    }

    private static void WarnIfUncalibrated(Job job, string role, AntennaMatch match, AntennaCalibrations calibrations)
    {
        if (match.Kind == AntennaMatchKind.NotNamed)
        {
            job.Warn(
                DiagnosticCode.AntennaNotFound,
                $"The {role}'s recording does not name its antenna, so it has no calibration. Give its IGS name with --{role}-antenna.");
        }
        else if (match.Kind == AntennaMatchKind.NotFound)
        {
            IEnumerable<string> relatives = match.Diagnostics.Count > 0 ? [] : calibrations.Relatives(match.Type);
            string others = string.Join(", ", relatives.Take(InputLimits.NamedKinds));
            string instead = others.Length > 0 ? $", which has only {others}" : "";
            job.Warn(
                DiagnosticCode.AntennaNotFound,
                $"The {role}'s antenna '{match.Type}' has no calibration in {calibrations.Name}{instead}. "
                + $"Give its IGS name with --{role}-antenna, or use a file that has it.");
        }
        else if (match.Kind == AntennaMatchKind.WithoutRadome)
        {
            job.Warn(
                DiagnosticCode.RadomeNotCalibrated,
                $"The {role}'s antenna '{match.Type}' has no calibration with that radome in {calibrations.Name}, "
                + "so the one for radome NONE is used. A radome can move the height by a centimetre or more.");
        }
    }

    /// <summary>Uncalibrated antennas' offsets largely cancel between the ends; they do not once one of them is removed.</summary>
    private static void CheckBothEnds(Job job, IReadOnlyList<AntennaMatch> atBase, IReadOnlyList<AntennaMatch> atRover)
    {
        const string Harm = "That can be worse than none, since the other antenna's whole offset, often 5 to 15 cm, goes into the height.";
        bool roverAlone = IsCalibratedAlone(atRover, atBase);
        if (roverAlone && atBase.Count == 0)
        {
            job.Warn(
                DiagnosticCode.OneAntennaCalibrated,
                "The corrections do not say that the base's antenna is calibrated, so perhaps only the rover's is. "
                + $"{Harm} Make the corrections with --antex too.");
        }
        else if (roverAlone || IsCalibratedAlone(atBase, atRover))
        {
            job.Warn(
                DiagnosticCode.OneAntennaCalibrated,
                $"Only the {(roverAlone ? "rover" : "base")}'s antenna is calibrated, for all or part of the time. "
                + $"{Harm} Calibrate both, or leave --antex out.");
        }
    }

    private static bool IsCalibratedAlone(IReadOnlyList<AntennaMatch> own, IReadOnlyList<AntennaMatch> other)
    {
        bool otherAlwaysCalibrated = other.Count > 0 && other.All(match => match.IsCalibrated);
        return own.Any(match => match.IsCalibrated) && !otherAlwaysCalibrated;
    }
}
