using GnssDgps.Diagnostics;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Sbf;

/// <summary>Decodes the Septentrio Binary Format. Every block states its week, so nothing waits for the date.</summary>
internal sealed class SbfDecoder : RawDataDecoder
{
    private readonly SbfNotes notes;
    private readonly MeasurementBlocks measurements;
    private readonly RawBitBlocks rawBits;
    private readonly NavigationBlocks navigation;
    private readonly ReceiverBlocks receiver;
    private Station? station;
    private bool hasMeas3;

    public SbfDecoder(ReceiverLog log)
        : base(log)
    {
        notes = new SbfNotes(log.Notes);
        measurements = new MeasurementBlocks(log, notes, AddEpoch);

        // The clock is kept by the navigation blocks' own stamps, so that it runs whatever the rate of the epochs.
        rawBits = new RawBitBlocks(Ephemerides, new SbasCollector(log), notes, Clock);
        navigation = new NavigationBlocks(Ephemerides, notes, Clock);
        receiver = new ReceiverBlocks(log, notes, Clock);
    }

    public override string Name => "SBF";

    public override string MeasurementMessages => "SBF MeasEpoch";

    public override IFraming Framing { get; } = new SbfFraming();

    protected override KlobucharParameters? Klobuchar => rawBits.Klobuchar;

    public override void Decode(ReadOnlySpan<byte> frame, long offset)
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

    public override LogFacts Summarise() =>
        new() { Known = measurements.First ?? Clock.First, HasMeasurements = measurements.First is not null };

    public override void Finish(LogFacts facts)
    {
        if (measurements.First is null && (hasMeas3 || measurements.HasScrambled))
        {
            string cause = hasMeas3
                ? "This Septentrio SBF log has its measurements only in Meas3 blocks, which are not read. "
                    + "Convert it to RINEX with Septentrio's sbf2rin or SBF Converter, or log MeasEpoch."
                : "The measurements of this Septentrio SBF log are scrambled: the receiver lacks the permission for raw data.";
            throw new InputFileException(ErrorCode.FileUnreadable, Log.Notes.File, null, cause);
        }

        base.Finish(facts);
    }

    protected override void ReleaseOwn(bool atEnd)
    {
        if (atEnd)
        {
            measurements.StopWaiting();
        }
    }

    private void AddEpoch(GpsTime time, ReadOnlyMemory<Observation> observations)
    {
        Log.AddRawEpoch(Name, time, observations);
        if (station is not null && !Log.IsStream)
        {
            Log.Epochs[^1] = Log.Epochs[^1].With(station);
        }
    }

    private void SetUp(Station? stated)
    {
        if (stated is null || stated == station)
        {
            return;
        }

        if (Log.IsStream)
        {
            Log.Stations.Add(stated);
        }
        else if (station is null)
        {
            // A log begins with an epoch or two before its first set-up.
            for (int i = 0; i < Log.Epochs.Count; i++)
            {
                Log.Epochs[i] = Log.Epochs[i].With(stated);
            }
        }

        station = stated;
    }
}
