namespace GnssDgps.Processing;

/// <summary>How far the work has come.</summary>
/// <param name="Stage">What is being done.</param>
/// <param name="Fraction">The share of the whole work that is done, from 0 to 1. It never falls.</param>
public readonly record struct ProcessingProgress(ProcessingStage Stage, double Fraction);

/// <summary>The stages of the work, in order.</summary>
public enum ProcessingStage
{
    /// <summary>The files are being read.</summary>
    Reading = 0,

    /// <summary>The base's corrections are being computed.</summary>
    Correcting = 1,

    /// <summary>The rover's epochs are being solved.</summary>
    Solving = 2,

    /// <summary>The work is done.</summary>
    Done = 3,
}
