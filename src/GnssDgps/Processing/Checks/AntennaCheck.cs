using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;

namespace GnssDgps.Processing.Checks;

/// <summary>Finds which antennas have a calibration, and warns of those that have none.</summary>
internal static class AntennaCheck
{
    /// <summary>The antennas of one end in order of first use; none without calibrations.</summary>
    /// <param name="job">Takes the warnings.</param>
    /// <param name="role">"base" or "rover".</param>
    /// <param name="antenna">That end's antenna.</param>
    /// <param name="epochs">The epochs to be processed; none for a live receiver.</param>
    public static AntennaMatch[] Find(Job job, string role, ReceiverAntenna? antenna, ObservationEpoch[] epochs)
    {
        if (antenna is null || job.Settings.Calibrations is not { } calibrations)
        {
            return [];
        }

        job.Warn(calibrations.Diagnostics);
        AntennaMatch[] matches = [.. epochs.Select(epoch => epoch.Station).DefaultIfEmpty().Select(antenna.Of).DistinctBy(match => match.ToString())];
        foreach (AntennaMatch match in matches)
        {
            job.Warn(match.Diagnostics);
            if (match.Kind == AntennaMatchKind.NotNamed)
            {
                job.Warn(DiagnosticCode.AntennaNotFound, $"The {role}'s recording does not name its antenna, so it has no calibration. Give its IGS name with --{role}-antenna.");
            }
            else if (match.Kind == AntennaMatchKind.NotFound)
            {
                string others = match.Diagnostics.Count > 0 ? "" : string.Join(", ", calibrations.Relatives(match.Type).Take(InputLimits.NamedKinds));
                job.Warn(DiagnosticCode.AntennaNotFound, $"The {role}'s antenna '{match.Type}' has no calibration in {calibrations.Name}{(others.Length > 0 ? $", which has only {others}" : "")}. Give its IGS name with --{role}-antenna, or use a file that has it.");
            }
            else if (match.Kind == AntennaMatchKind.WithoutRadome)
            {
                job.Warn(DiagnosticCode.RadomeNotCalibrated, $"The {role}'s antenna '{match.Type}' has no calibration with that radome in {calibrations.Name}, so the one for radome NONE is used. A radome can move the height by a centimetre or more.");
            }
        }

        return matches;
    }

    /// <summary>Uncalibrated antennas' offsets largely cancel between the ends; they do not once one of them is removed.</summary>
    public static void CheckBothEnds(Job job, IReadOnlyList<AntennaMatch> atBase, IReadOnlyList<AntennaMatch> atRover)
    {
        const string Harm = "That can be worse than none, since the other antenna's whole offset, often 5 to 15 cm, goes into the height.";
        static bool IsAlone(IReadOnlyList<AntennaMatch> own, IReadOnlyList<AntennaMatch> other) =>
            own.Any(match => match.IsCalibrated) && (other.Count == 0 || other.Any(match => !match.IsCalibrated));
        if (IsAlone(atRover, atBase) && atBase.Count == 0)
        {
            job.Warn(DiagnosticCode.OneAntennaCalibrated, $"The corrections do not say that the base's antenna is calibrated, so perhaps only the rover's is. {Harm} Make the corrections with --antex too.");
        }
        else if (IsAlone(atRover, atBase) || IsAlone(atBase, atRover))
        {
            job.Warn(DiagnosticCode.OneAntennaCalibrated, $"Only the {(IsAlone(atRover, atBase) ? "rover" : "base")}'s antenna is calibrated, for all or part of the time. {Harm} Calibrate both, or leave --antex out.");
        }
    }
}
