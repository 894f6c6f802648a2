using GnssDgps.Diagnostics;

namespace GnssDgps.Observations;

/// <summary>The error for a recording that a caller built with no epochs.</summary>
internal static class EmptyRecording
{
    public static InputFileException Refusal(Recording recording) =>
        new(ErrorCode.EmptyFile, recording.Name, null, "The recording is empty: it has no epochs.");
}
