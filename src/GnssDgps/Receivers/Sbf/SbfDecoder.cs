using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Sbf;

/// <summary>Decodes the Septentrio Binary Format. Every block states its week, so nothing waits for the date.</summary>
internal sealed class SbfDecoder : IProtocolDecoder
{
    private readonly ReceiverLog log;
    private readonly SbfNotes notes;

    /// <summary>Kept by the navigation blocks' own stamps, so that it runs whatever the rate of the epochs.</summary>
    private readonly LogClock clock = new();
    private readonly MeasurementBlocks measurements;
    private readonly EphemerisCollector ephemerides;
    private readonly RawBitBlocks rawBits;
    private readonly NavigationBlocks navigation;
    private readonly ReceiverBlocks receiver;
    private Station? station;
    private bool hasMeas3;

    public SbfDecoder(ReceiverLog log)
    {
        this.log = log;
        notes = new SbfNotes(log.Notes);
        measurements = new MeasurementBlocks(log, notes, AddEpoch);
        ephemerides = new EphemerisCollector(log, clock);
        rawBits = new RawBitBlocks(ephemerides, new SbasCollector(log), notes, clock);
        navigation = new NavigationBlocks(ephemerides, notes, clock);
        receiver = new ReceiverBlocks(log, notes, clock);
    }

    public string Name => "SBF";

    public string MeasurementMessages => "SBF MeasEpoch";

    public IFraming Framing { get; } = new SbfFraming();

    public void Decode(ReadOnlySpan<byte> frame, long offset)
    {
        var block = new SbfBlock(frame);
        if (block.Number != BlockNumber.MeasExtra)
        {
            measurements.StopWaiting();
        }

        switch (block.Number)
        {
            case BlockNumber.MeasEpoch:
                measurements.DecodeEpoch(block);
                break;
            case BlockNumber.MeasExtra:
                measurements.DecodeExtra(block);
                break;
            case BlockNumber.EndOfMeas:
                break;
            case BlockNumber.GpsRawCA or BlockNumber.QzsRawL1CA or BlockNumber.GloRawCA or BlockNumber.BdsRaw:
            case BlockNumber.GalRawINav or BlockNumber.GalRawFNav or BlockNumber.GeoRawL1:
                rawBits.Decode(block);
                break;
            case BlockNumber.GpsNav or BlockNumber.QzsNav or BlockNumber.GloNav or BlockNumber.BdsNav or BlockNumber.GalNav:
                navigation.Decode(block);
                break;
            case BlockNumber.GpsIon:
                receiver.DecodeIonosphere(block);
                break;
            case BlockNumber.GpsUtc or BlockNumber.ReceiverTime:
                receiver.DecodeLeapSeconds(block);
                break;
            case BlockNumber.ExtEvent:
                receiver.DecodeEvent(block, measurements.Latest);
                break;
            case BlockNumber.ReceiverSetup:
                SetUp(receiver.ReadSetup(block));
                break;
            case BlockNumber.PvtCartesian or BlockNumber.PvtGeodetic:
                receiver.DecodeFix(block);
                break;
            case BlockNumber.Meas3Ranges:
                hasMeas3 = true;
                notes.Unused("SBF Meas3, which is not read: only MeasEpoch is");
                break;
            default:
                // A log has dozens of kinds, whose numbers would crowd all other causes out of the warning.
                notes.Unused("SBF block of another kind");
                break;
        }
    }

    public void Release(bool atEnd)
    {
        if (atEnd)
        {
            measurements.StopWaiting();
        }

        ShareModels();
        ephemerides.Release(atEnd);
    }

    public LogFacts Summarise() => new() { Known = measurements.First ?? clock.First, HasMeasurements = measurements.First is not null };

    public void Finish(LogFacts facts)
    {
        if (measurements.First is null && (hasMeas3 || measurements.HasScrambled))
        {
            string cause = hasMeas3
                ? "This Septentrio SBF log has its measurements only in Meas3 blocks, which are not read. "
                    + "Convert it to RINEX with Septentrio's sbf2rin or SBF Converter, or log MeasEpoch."
                : "The measurements of this Septentrio SBF log are scrambled: the receiver lacks the permission for raw data.";
            throw new InputFileException(ErrorCode.FileUnreadable, log.Notes.File, null, cause);
        }

        measurements.StopWaiting();
        ShareModels();
        ephemerides.Finish(facts.Stated ?? facts.Known);
    }

    private void AddEpoch(GpsTime time, ReadOnlyMemory<Observation> observations)
    {
        log.AddRawEpoch(Name, time, observations);
        if (station is not null && !log.IsStream)
        {
            log.Epochs[^1] = log.Epochs[^1].With(station);
        }
    }

    private void SetUp(Station? stated)
    {
        if (stated is null || stated == station)
        {
            return;
        }

        if (log.IsStream)
        {
            log.Stations.Add(stated);
        }
        else if (station is null)
        {
            // A log begins with an epoch or two before its first set-up.
            for (int i = 0; i < log.Epochs.Count; i++)
            {
                log.Epochs[i] = log.Epochs[i].With(stated);
            }
        }

        station = stated;
    }

    private void ShareModels()
    {
        log.Klobuchar ??= rawBits.Klobuchar;
        if (clock.BroadcastLeapSeconds is not null)
        {
            log.LeapSeconds = clock.LeapSeconds;
        }
    }
}
