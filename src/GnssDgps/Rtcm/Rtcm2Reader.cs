using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Input.Unpacking;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Orbits;
using GnssDgps.Receivers.Rtcm2;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Rtcm;

/// <summary>
/// Reads a log of RTCM 2 corrections, packed or not. The log has only the time within the hour, so it is placed at the hour
/// around the rover's time at which it fits the ephemerides. Safe to call from several threads.
/// </summary>
public static partial class Rtcm2Reader
{
    /// <summary>Messages may be this far out of order. A longer step back is a gap that reaches into the next hour.</summary>
    private const double DisorderS = 300;

    /// <summary>Reads the corrections for a rover's recording.</summary>
    /// <exception cref="InputFileException">
    /// The file is missing, empty or unreadable, holds no RTCM 2 corrections, or is of another time.
    /// </exception>
    public static CorrectionSeries Read(
        InputSource source, Recording rover, NavigationData navigation, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rover);
        return rover.Epochs.Count > 0
            ? Read(source, rover.Epochs[0].Time, rover.Epochs[^1].Time, navigation, cancellationToken)
            : throw EmptyRecording.Refusal(rover);
    }

    /// <summary>Reads the corrections for a span of time. The whole log is returned, with one epoch per time.</summary>
    /// <param name="source">The log.</param>
    /// <param name="start">The rover's first epoch.</param>
    /// <param name="end">The rover's last epoch.</param>
    /// <param name="navigation">The ephemerides of that time.</param>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputFileException">
    /// The file is missing, empty or unreadable, holds no RTCM 2 corrections, or is of another time.
    /// </exception>
    public static CorrectionSeries Read(
        InputSource source, GpsTime start, GpsTime end, NavigationData navigation, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentOutOfRangeException.ThrowIfLessThan(end, start);
        var orbits = new BroadcastOrbits(navigation);
        List<EpochCorrections> epochs = [];
        List<Diagnostic> diagnostics = [];
        List<InputFileException> refusals = [];
        source.Until(cancellationToken).Read(stream =>
        {
            foreach (UnpackedFile unpacked in Unpacker.Open(stream, source.Name, cancellationToken))
            {
                using var input = new InputBuffer(unpacked.Content, cancellationToken);
                var log = new ReadingLog(unpacked.Name);
                try
                {
                    epochs.AddRange(Place(Decode(input, start, log, diagnostics), orbits, start, end, log, cancellationToken));
                    diagnostics.AddRange(log.ToDiagnostics());
                }
                catch (InputFileException refusal) when (unpacked.IsMember && refusal.Code != ErrorCode.LimitExceeded)
                {
                    refusals.Add(refusal);
                }
            }

            return epochs;
        });

        if (epochs.Count == 0)
        {
            throw refusals.Find(refusal => refusal.Code == ErrorCode.NoOverlap)
                ?? refusals.FirstOrDefault()
                ?? new InputFileException(ErrorCode.EmptyFile, source.Name, null, "The archive holds no files.");
        }

        if (refusals.Count > 0)
        {
            string message = Invariant($"Skipped {refusals.Count} of the archive's files. The first: {refusals[0].Message}");
            diagnostics.Add(new Diagnostic(DiagnosticCode.SkippedArchiveMembers, message) { File = source.Name, Count = refusals.Count });
        }

        return new CorrectionSeries(OnePerTime(epochs))
        {
            Diagnostics = diagnostics,
            InputFiles = source.FullPath is { } path ? [path] : [],
        };
    }

    /// <summary>The epochs in time order, starting within an hour of a given time.</summary>
    private static EpochCorrections[] Decode(InputBuffer input, GpsTime near, ReadingLog log, List<Diagnostic> diagnostics)
    {
        byte[] head = input.Peek(InputLimits.RecognitionBytes).ToArray();
        var decoder = new Rtcm2Decoder { Skipped = kind => log.Unused(null, kind) };
        List<EpochCorrections> epochs = [];
        GpsTime anchor = near;
        GpsTime? previous = null;
        long sinceMessage = 0;
        bool hasMessage = false;
        do
        {
            sinceMessage += input.Unread.Length;
            foreach (Rtcm2Message message in decoder.Frame(input.Unread))
            {
                sinceMessage = 0;
                hasMessage = true;
                GpsTime time = Rtcm2Decoder.TimeOf(message, anchor.AddSeconds((Rtcm2Message.SecondsPerHour / 2) - DisorderS));
                decoder.Take(message, time, epochs);
                if (message.HasCorrections && message.Station == decoder.StationId)
                {
                    // One stray Z-count must not move the rest of the log by an hour, so a jump counts once the next message bears it out.
                    bool isBorneOut = previous is not { } before || Math.Abs(time - before) < DisorderS;
                    anchor = isBorneOut || time - anchor < 2 * DisorderS ? time : anchor;
                    previous = time;
                }
            }

            input.Advance(input.Unread.Length);
            InputLimits.StretchBytes.Check(sinceMessage, log.File);
            InputLimits.Epochs.Check(epochs.Count, log.File);
        }
        while ((hasMessage || sinceMessage < InputLimits.SearchBytes) && input.Fill());

        if (!epochs.Exists(epoch => !epoch.Rows.IsEmpty))
        {
            throw input.Fault is { } fault ? new InvalidDataException(fault.Message, fault) : Rtcm2Refusal.Of(head, log);
        }

        if (input.Fault is not null || decoder.IsInsideMessage)
        {
            log.Add(
                DiagnosticCode.TruncatedFile,
                null,
                input.Fault is null
                    ? "The file ends inside an RTCM 2 message, which was left out."
                    : $"{input.Fault.Message} What came before was read.");
        }

        if (decoder.DamagedMessages > 0)
        {
            int count = (int)decoder.DamagedMessages;
            string cause = Invariant($"Damaged or missing RTCM 2 messages: {decoder.DamagedMessages}. The rest were read.");
            diagnostics.Add(new Diagnostic(DiagnosticCode.DamagedRecord, cause) { File = log.File, Count = count });
        }

        // The position comes only now and then, and holds for the epochs before it too.
        Ecef? antenna = epochs.Find(epoch => epoch.BaseAntenna is not null)?.BaseAntenna;
        return [.. OnePerTime(epochs).Select(epoch => epoch.BaseAntenna is null ? Copy(epoch, 0, antenna) : epoch)];
    }

    private static IEnumerable<EpochCorrections> Place(
        EpochCorrections[] epochs, BroadcastOrbits orbits, GpsTime start, GpsTime end, ReadingLog log, CancellationToken cancellationToken)
    {
        int[] hours = new HourFinder(epochs, orbits, start, end).Find(cancellationToken);
        if (hours.Length == 0)
        {
            throw new InputFileException(
                ErrorCode.NoOverlap,
                log.File,
                null,
                $"At no hour around the rover's time ({start} to {end}) do the corrections name ephemerides that are in the navigation "
                    + "data. Use corrections and navigation data of that time.");
        }

        if (hours.Length > 1)
        {
            GpsTime Start(int rank) => epochs[0].Time.AddSeconds(hours[rank] * (double)Rtcm2Message.SecondsPerHour);
            log.Add(
                DiagnosticCode.AmbiguousHour,
                null,
                $"RTCM 2 does not state the hour. The log is taken to start at {Start(0)}, but {Start(1)} fits about as well. "
                    + "If that is wrong, cut the log to the rover's time.");
        }

        return epochs.Select(epoch => Copy(epoch, hours[0], epoch.BaseAntenna));
    }

    private static IEnumerable<EpochCorrections> OnePerTime(List<EpochCorrections> epochs) =>
        Enumerable.Reverse(epochs).DistinctBy(epoch => epoch.Time).OrderBy(epoch => epoch.Time.Nanoseconds);

    private static EpochCorrections Copy(EpochCorrections epoch, int hoursLater, Ecef? antenna) =>
        new(epoch.Time.AddSeconds(hoursLater * (double)Rtcm2Message.SecondsPerHour), epoch.Rows.ToArray())
        {
            IncludesAtmosphere = true,
            BaseAntenna = antenna,
        };
}
