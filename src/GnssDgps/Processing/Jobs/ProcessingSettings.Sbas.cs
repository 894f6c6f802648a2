using GnssDgps.Input;

namespace GnssDgps.Processing.Jobs;

// The choice of SBAS messages.
internal sealed partial record ProcessingSettings
{
    /// <summary>Messages beside those in the receiver's own log.</summary>
    public SbasMessages? Sbas { get; init; }
}
