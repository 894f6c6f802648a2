using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Input;
using GnssDgps.Positioning;
using GnssDgps.Timing;

namespace GnssDgps.Export;

/// <summary>
/// Writes a live track epoch by epoch, as the CSV or NMEA of <see cref="TrackWriter"/>. Each epoch is one write of whole lines, which is
/// then flushed. Not thread-safe.
/// </summary>
public sealed class EpochWriter
{
    private readonly Stream stream;
    private readonly Utf8Writer text;
    private readonly GeoidGrid? geoid;
    private readonly Action<EpochSolution, DateTime, TrackPlace?> writeEpoch;

    /// <summary>Starts a track. CSV's header is written with the first epoch.</summary>
    /// <param name="stream">Takes the lines, and is left open.</param>
    /// <param name="format"><see cref="TrackFormat.Csv"/> or <see cref="TrackFormat.Nmea"/>.</param>
    /// <param name="options">The geoid and the map grid. The base is taken to be on the grid's datum.</param>
    /// <param name="hasMovingBase">Whether CSV gets the columns of the baseline.</param>
    /// <exception cref="ArgumentOutOfRangeException">It is another format, which needs the whole track.</exception>
    public EpochWriter(Stream stream, TrackFormat format, ExportOptions? options = null, bool hasMovingBase = false)
    {
        ArgumentNullException.ThrowIfNull(stream);
        this.stream = stream;
        text = new Utf8Writer(stream);
        geoid = options?.Geoid;
        if (format == TrackFormat.Csv)
        {
            var rows = new CsvWriter(text, frame: null, options?.Grid, hasMovingBase);
            rows.WriteHeader();
            writeEpoch = rows.WriteEpoch;
        }
        else if (format == TrackFormat.Nmea)
        {
            writeEpoch = new NmeaWriter(text).WriteEpoch;
        }
        else
        {
            throw new ArgumentOutOfRangeException(nameof(format), format, "Only CSV and NMEA are written epoch by epoch.");
        }
    }

    /// <summary>Writes and flushes the next epoch.</summary>
    /// <param name="epoch">The solution.</param>
    /// <param name="leapSeconds">For the time in UTC; by default, those of the built-in table.</param>
    /// <exception cref="InputFileException">The geoid has no value at the position. Nothing of the epoch has then been written.</exception>
    public void Write(EpochSolution epoch, LeapSeconds leapSeconds = default)
    {
        ArgumentNullException.ThrowIfNull(epoch);
        TrackPlace? place = epoch.Position?.ToGeodetic() is { } known ? new TrackPlace(known, geoid?.RequireUndulationM(known)) : null;
        writeEpoch(epoch, ExportedTrack.Utc(epoch, leapSeconds), place);
        text.Flush();
        stream.Flush();
    }
}
