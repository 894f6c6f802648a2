using GnssDgps.Input;

namespace GnssDgps;

// The choice of SBAS messages.
public sealed partial class DgpsOptions
{
    /// <summary>
    /// Corrects a receiver that has no base with SBAS messages. They are pooled with those in its own log, which need no option.
    /// The positions are not for safety of life. Default: none.
    /// </summary>
    public DgpsOptions WithSbas(SbasMessages? messages) => new(settings with { Sbas = messages });
}
