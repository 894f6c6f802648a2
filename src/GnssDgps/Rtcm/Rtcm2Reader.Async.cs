using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Input;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Rtcm;

public static partial class Rtcm2Reader
{
    /// <summary>Reads the corrections for a rover's recording, asynchronously.</summary>
    /// <inheritdoc cref="Read(InputSource, Recording, NavigationData, CancellationToken)"/>
    public static Task<CorrectionSeries> ReadAsync(
        InputSource source, Recording rover, NavigationData navigation, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rover);
        ArgumentNullException.ThrowIfNull(navigation);
        InputSource bridged = InputSource.Asynchronous(source, cancellationToken);
        return StreamBridge.RunAsync(() => Read(bridged, rover, navigation, cancellationToken), cancellationToken);
    }

    /// <summary>Reads the corrections for a span of time, asynchronously.</summary>
    /// <inheritdoc cref="Read(InputSource, GpsTime, GpsTime, NavigationData, CancellationToken)"/>
    public static Task<CorrectionSeries> ReadAsync(
        InputSource source, GpsTime start, GpsTime end, NavigationData navigation, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(navigation);
        InputSource bridged = InputSource.Asynchronous(source, cancellationToken);
        return StreamBridge.RunAsync(() => Read(bridged, start, end, navigation, cancellationToken), cancellationToken);
    }
}
