namespace GnssDgps.Photos;

/// <summary>Why an event has no position.</summary>
public enum CameraReason
{
    /// <summary>It has one.</summary>
    None = 0,

    /// <summary>The event has no time, or its line in the mark file is damaged.</summary>
    NoTime = 1,

    /// <summary>It came before the first epoch.</summary>
    BeforeTrack = 2,

    /// <summary>It came after the last epoch.</summary>
    AfterTrack = 3,

    /// <summary>The rover logged no epochs around it.</summary>
    MissingEpochs = 4,

    /// <summary>The epoch before or after it has no position.</summary>
    UnsolvedEpoch = 5,

    /// <summary>Its file says that its time is not valid.</summary>
    InvalidTime = 6,
}

/// <summary>Names for <see cref="CameraReason"/>.</summary>
public static class CameraReasons
{
    /// <summary>The name used in files, such as <c>missing_epochs</c>; empty for <see cref="CameraReason.None"/>.</summary>
    public static string Key(this CameraReason reason) => reason switch
    {
        CameraReason.NoTime => "no_time",
        CameraReason.BeforeTrack => "before_track",
        CameraReason.AfterTrack => "after_track",
        CameraReason.MissingEpochs => "missing_epochs",
        CameraReason.UnsolvedEpoch => "unsolved_epoch",
        CameraReason.InvalidTime => "invalid_time",
        _ => "",
    };
}
