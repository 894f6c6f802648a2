using GnssDgps.Navigation;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Broadcast;

/// <summary>What the decoders of the makers' protocols share: a clock, and the satellites' messages that wait for the date.</summary>
internal abstract class RawDataDecoder : IProtocolDecoder
{
    protected RawDataDecoder(ReceiverLog log)
    {
        Log = log;
        Ephemerides = new EphemerisCollector(log, Clock);
    }

    public abstract string Name { get; }

    public abstract string MeasurementMessages { get; }

    public abstract IFraming Framing { get; }

    protected ReceiverLog Log { get; }

    protected LogClock Clock { get; } = new();

    protected EphemerisCollector Ephemerides { get; }

    /// <summary>The model of the ionosphere, once the satellites' raw messages have given it.</summary>
    protected abstract KlobucharParameters? Klobuchar { get; }

    public abstract void Decode(ReadOnlySpan<byte> frame, long offset);

    public void Release(bool atEnd)
    {
        ShareModels();
        ReleaseOwn(atEnd);
        Ephemerides.Release(atEnd);
    }

    public virtual LogFacts Summarise() => new() { Known = Clock.First, HasMeasurements = Clock.First is not null };

    public virtual void Finish(LogFacts facts)
    {
        ShareModels();
        ReleaseOwn(atEnd: true);
        Ephemerides.Finish(DateOfEphemerides(facts));
    }

    /// <summary>Gives out what the protocol holds back beside the ephemerides.</summary>
    protected virtual void ReleaseOwn(bool atEnd)
    {
    }

    /// <summary>A time near the ephemerides that no epoch has dated.</summary>
    protected virtual GpsTime? DateOfEphemerides(LogFacts facts) => facts.Stated ?? facts.Known;

    private void ShareModels()
    {
        Log.Klobuchar ??= Klobuchar;
        if (Clock.BroadcastLeapSeconds is not null)
        {
            Log.LeapSeconds = Clock.LeapSeconds;
        }
    }
}
