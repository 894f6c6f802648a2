using System.Text;
using GnssDgps.Geodesy;

namespace GnssDgps.Network;

/// <summary>Holds the rover's latest position for any thread, and sends it to a caster.</summary>
internal sealed class PositionReporter(TimeSpan interval)
{
    private readonly Lock gate = new();
    private Geodetic? position;
    private TaskCompletionSource<Geodetic>? awaited;

    public Geodetic? Position
    {
        get
        {
            lock (gate)
            {
                return position;
            }
        }

        set
        {
            if (value is { } point && !(Math.Abs(point.LatitudeDeg) <= 90 && double.IsFinite(point.LongitudeDeg + point.HeightM)))
            {
                throw new ArgumentOutOfRangeException(nameof(value), "The position must be finite, with a latitude within 90 degrees.");
            }

            lock (gate)
            {
                position = value;
                if (value is { } known)
                {
                    awaited?.SetResult(known);
                    awaited = null;
                }
            }
        }
    }

    public Task<Geodetic> WaitForPositionAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            if (position is { } known)
            {
                return Task.FromResult(known);
            }

            awaited ??= new TaskCompletionSource<Geodetic>(TaskCreationOptions.RunContinuationsAsynchronously);
            return awaited.Task.WaitAsync(cancellation);
        }
    }

    /// <summary>Runs beside the reading until the connection is closed, so a caster that reads nothing holds nothing up.</summary>
    public async Task ReportAsync(CasterReply connection)
    {
        var closed = connection.Closed;
        try
        {
            while (true)
            {
                var rover = await WaitForPositionAsync(closed).ConfigureAwait(false);
                byte[] sentence = Encoding.ASCII.GetBytes(GgaSentence.Of(rover, DateTime.UtcNow) + "\r\n");
                await connection.SendAsync(sentence, closed).ConfigureAwait(false);
                await Task.Delay(interval, closed).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException or ObjectDisposedException)
        {
            // The reading side meets the same failure, and reports it.
        }
    }
}
