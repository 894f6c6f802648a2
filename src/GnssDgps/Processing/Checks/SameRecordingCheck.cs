using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Processing.Jobs;

namespace GnssDgps.Processing.Checks;

/// <summary>Finds one recording given as both base and rover, by the rover's middle epoch.</summary>
internal static class SameRecordingCheck
{
    public static void Check(Job job, Recording baseRecording, ObservationEpoch[] roverEpochs)
    {
        ObservationEpoch middle = roverEpochs[roverEpochs.Length / 2];
        if (middle.Observations.IsEmpty)
        {
            return;
        }

        ObservationEpoch[] sameTag = TimeCheck.Between(baseRecording, middle.Time, middle.Time, marginS: 0);
        if (sameTag is [var twin] && twin.Observations.SequenceEqual(middle.Observations))
        {
            job.Warn(
                DiagnosticCode.SameRecording,
                "Base and rover hold the same measurements, so every position is the base's own. "
                + "Check that the rover file is the right one.");
        }
    }
}
