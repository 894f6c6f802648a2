using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;

namespace GnssDgps.Input;

// The asynchronous forms.
public static partial class GnssReader
{
    /// <summary>Reads a file of any kind, asynchronously.</summary>
    /// <inheritdoc cref="Read(InputSource, CancellationToken)"/>
    public static Task<GnssFile> ReadAsync(InputSource source, CancellationToken cancellationToken = default)
    {
        InputSource bridged = InputSource.Asynchronous(source, cancellationToken);
        return StreamBridge.RunAsync(() => Read(bridged, cancellationToken), cancellationToken);
    }

    /// <summary>Reads a receiver's observations, asynchronously.</summary>
    /// <inheritdoc cref="ReadObservations(InputSource, CancellationToken)"/>
    public static Task<Recording> ReadObservationsAsync(InputSource source, CancellationToken cancellationToken = default)
    {
        InputSource bridged = InputSource.Asynchronous(source, cancellationToken);
        return StreamBridge.RunAsync(() => ReadObservations(bridged, cancellationToken), cancellationToken);
    }

    /// <summary>Reads several files of one receiver as one recording, asynchronously.</summary>
    /// <inheritdoc cref="ReadObservations(IEnumerable{InputSource}, CancellationToken)"/>
    public static Task<Recording> ReadObservationsAsync(IEnumerable<InputSource> sources, CancellationToken cancellationToken = default)
    {
        InputSource[] bridged = InputSource.Asynchronous(sources, cancellationToken);
        return StreamBridge.RunAsync(() => ReadObservations(bridged, cancellationToken), cancellationToken);
    }

    /// <summary>Reads broadcast ephemerides and model coefficients, asynchronously.</summary>
    /// <inheritdoc cref="ReadNavigation(InputSource, CancellationToken)"/>
    public static Task<NavigationData> ReadNavigationAsync(InputSource source, CancellationToken cancellationToken = default)
    {
        InputSource bridged = InputSource.Asynchronous(source, cancellationToken);
        return StreamBridge.RunAsync(() => ReadNavigation(bridged, cancellationToken), cancellationToken);
    }

    /// <summary>Reads several navigation files and pools them, asynchronously.</summary>
    /// <inheritdoc cref="ReadNavigation(IEnumerable{InputSource}, CancellationToken)"/>
    public static Task<NavigationData> ReadNavigationAsync(
        IEnumerable<InputSource> sources, CancellationToken cancellationToken = default)
    {
        InputSource[] bridged = InputSource.Asynchronous(sources, cancellationToken);
        return StreamBridge.RunAsync(() => ReadNavigation(bridged, cancellationToken), cancellationToken);
    }
}
