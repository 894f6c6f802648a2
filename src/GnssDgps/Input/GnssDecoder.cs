using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Receivers;
using GnssDgps.Timing;

namespace GnssDgps.Input;

/// <summary>
/// Decodes a receiver's stream as it arrives, from a serial port or a socket: UBX, SBF, NovAtel, SkyTraq, RTCM 3 and NMEA in any
/// mixture, or the text of Android's GnssLogger.
/// The size of the portions changes nothing, memory stays bounded, and bad data gives diagnostics, never an exception.
/// One decoder serves one stream, on one thread at a time.
/// </summary>
public sealed class GnssDecoder
{
    private readonly ReceiverLog log;
    private readonly IProtocolDecoder[] decoders;
    private readonly FrameScanner scanner;
    private readonly List<Diagnostic> newDiagnostics = [];
    private int causesReported;
    private bool hasEnded;

    /// <summary>Starts a stream.</summary>
    /// <param name="name">What diagnostics call it.</param>
    /// <param name="date">
    /// The day on which it starts, within three days. RTCM 3 does not state its week, so without this its epochs wait until
    /// the stream gives the date in another way.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">The year is not from 1981 to 2150.</exception>
    public GnssDecoder(string name, DateOnly? date = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        log = new ReceiverLog(name) { IsStream = true, StatedDate = date is DateOnly day ? InputSource.NoonOf(day) : null };
        decoders = Protocols.CreateDecoders(log);
        scanner = new FrameScanner(decoders, log.Notes, Take);
    }

    /// <summary>The first GPS ionosphere model in the stream; null until one has come.</summary>
    public KlobucharParameters? Klobuchar => log.Klobuchar;

    /// <summary>The leap seconds that the stream has stated, if any.</summary>
    public LeapSeconds LeapSeconds => log.LeapSeconds;

    /// <summary>Where the receiver last found itself, if it says so.</summary>
    internal Ecef? OwnFix => log.OwnFix;

    /// <summary>Takes the next bytes, and gives what they complete. It never blocks, and keeps no reference to them.</summary>
    /// <exception cref="InvalidOperationException"><see cref="Flush"/> has ended the stream.</exception>
    public DecodedData Decode(ReadOnlySpan<byte> bytes)
    {
        if (hasEnded)
        {
            throw new InvalidOperationException("The stream has been ended by Flush. Use a new decoder for a new stream.");
        }

        scanner.Push(bytes);
        return TakeResults();
    }

    /// <summary>Ends the stream, and gives what was still waiting. A second call gives nothing.</summary>
    public DecodedData Flush()
    {
        if (!hasEnded)
        {
            hasEnded = true;
            scanner.End();
            Release(atEnd: true);
        }

        return TakeResults();
    }

    /// <summary>All that was damaged, dropped or skipped so far: one diagnostic per cause, with its count.</summary>
    public IReadOnlyList<Diagnostic> GetDiagnostics() => log.Notes.ToDiagnostics();

    /// <summary>Dates a stream that is under way by a time within three days of it, and gives what was waiting for that.</summary>
    internal DecodedData SetDate(GpsTime near)
    {
        log.StatedDate = near;
        Release(atEnd: false);
        return TakeResults();
    }

    private static IReadOnlyList<T> Drain<T>(List<T> list)
    {
        IReadOnlyList<T> items = [.. list];
        list.Clear();
        return items;
    }

    private void Take(IProtocolDecoder decoder, ReadOnlySpan<byte> frame, long offset)
    {
        decoder.Decode(frame, offset);
        Release(atEnd: false);
    }

    /// <summary>All decoders are asked, because one protocol's frame may bring the date that another waits for.</summary>
    private void Release(bool atEnd)
    {
        foreach (IProtocolDecoder decoder in decoders)
        {
            decoder.Release(atEnd);
        }

        if (log.Notes.Causes > causesReported)
        {
            newDiagnostics.AddRange(log.Notes.ToDiagnostics().Skip(causesReported));
            causesReported = log.Notes.Causes;
        }
    }

    private DecodedData TakeResults()
    {
        int count = log.Epochs.Count + log.Ephemerides.Count + log.Events.Count + log.Stations.Count + newDiagnostics.Count;
        return count == 0 ? DecodedData.Nothing : new DecodedData
        {
            Epochs = Drain(log.Epochs),
            Ephemerides = Drain(log.Ephemerides),
            Events = Drain(log.Events),
            Stations = Drain(log.Stations),
            Diagnostics = Drain(newDiagnostics),
        };
    }
}
