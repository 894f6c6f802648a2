using GnssDgps.Computing;

namespace GnssDgps.Input;

/// <summary>The asynchronous calls of <see cref="GeoidGrid"/>.</summary>
public static class GeoidGridAsync
{
    extension(GeoidGrid)
    {
        /// <summary>Reads a .gtx grid from a stream, asynchronously. The stream is left open.</summary>
        /// <inheritdoc cref="GeoidGrid.Load(Stream, string, CancellationToken)"/>
        public static Task<GeoidGrid> LoadAsync(Stream stream, string name, CancellationToken cancellationToken = default)
        {
            InputSource source = InputSource.Asynchronous(InputSource.FromStream(stream, name), cancellationToken);
            return StreamBridge.RunAsync(() => source.Read(bridge => GeoidGrid.Load(bridge, name, cancellationToken)), cancellationToken);
        }
    }
}
