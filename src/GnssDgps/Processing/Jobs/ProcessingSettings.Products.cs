using GnssDgps.Input;

namespace GnssDgps.Processing.Jobs;

internal sealed partial record ProcessingSettings
{
    public PreciseProducts? Products { get; init; }
}
