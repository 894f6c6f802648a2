using GnssDgps.Computing;
using GnssDgps.Input;

namespace GnssDgps.Antennas;

/// <summary>The asynchronous calls of <see cref="AntennaCalibrations"/>.</summary>
public static class AntennaCalibrationsAsync
{
    extension(AntennaCalibrations)
    {
        /// <summary>Reads an ANTEX 1.4 file, plain or packed, asynchronously.</summary>
        /// <inheritdoc cref="AntennaCalibrations.Load(InputSource, CancellationToken)"/>
        public static Task<AntennaCalibrations> LoadAsync(InputSource source, CancellationToken cancellationToken = default)
        {
            InputSource bridged = InputSource.Asynchronous(source, cancellationToken);
            return StreamBridge.RunAsync(() => AntennaCalibrations.Load(bridged, cancellationToken), cancellationToken);
        }
    }
}
