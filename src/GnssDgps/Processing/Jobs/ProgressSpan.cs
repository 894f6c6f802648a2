namespace GnssDgps.Processing.Jobs;

/// <summary>The part of a call's progress, from 0 to 1, that a stage reports. The shares only pace a progress bar.</summary>
internal readonly record struct ProgressSpan(ProcessingStage Stage, double From, double To)
{
    public static ProgressSpan Reading => new(ProcessingStage.Reading, 0, 0.4);

    /// <summary>Where the base is located first. The bar then rests until <see cref="Correcting"/> has caught up.</summary>
    public static ProgressSpan LocatingBase => new(ProcessingStage.Correcting, 0.4, 0.55);

    public static ProgressSpan Correcting => new(ProcessingStage.Correcting, 0.4, 0.6);

    /// <summary>Where no rover follows.</summary>
    public static ProgressSpan CorrectingAlone => Correcting with { To = 1 };

    public static ProgressSpan Linearising => new(ProcessingStage.Solving, 0.6, 0.8);

    public static ProgressSpan Solving => new(ProcessingStage.Solving, 0.8, 1);
}
