using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Receivers.Rtcm2;
using GnssDgps.Timing;

namespace GnssDgps.Rtcm;

/// <summary>
/// Turns an RTCM 2 stream (types 1, 3, 9 and 31) into corrections as its bytes arrive, in bounded memory. The bytes may come in
/// any portions, with gaps and other data between them. It follows one station until that has been silent for <see cref="MaxAgeS"/>. Not
/// thread-safe.
/// </summary>
public sealed class Rtcm2Decoder
{
    /// <summary>GPS and GLONASS Z-counts fall up to 0.4 s apart, because of the leap seconds. Messages that close are one epoch.</summary>
    private const double SameEpochS = 0.5;

    private readonly Rtcm2Framer framer = new();
    private readonly List<Rtcm2Message> messages = [];
    private readonly List<CorrectionFactor> current = [];

    /// <summary>The latest word on each GPS and then each GLONASS satellite; no factor where that was "do not use".</summary>
    private readonly (GpsTime Time, CorrectionFactor? Factor)?[] held = new (GpsTime, CorrectionFactor?)?[2 * Rtcm2Record.HighestSatellite];
    private (int Station, Ecef Antenna)? position;
    private GpsTime now;
    private long malformed;

    /// <summary>How long a satellite's correction is carried forward without a newer one, in seconds. The default is 60.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not from 1 to 1800.</exception>
    public double MaxAgeS
    {
        get;
        init =>
            field = value is >= 1 and <= 1800
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "The age must be from 1 to 1800 s.");
    } = 60;

    /// <summary>The station being followed; null until it has sent corrections.</summary>
    public int? StationId { get; private set; }

    /// <summary>The messages that were damaged, or that the sequence numbers show to be missing.</summary>
    public long DamagedMessages => framer.Lost + malformed;

    /// <summary>
    /// The sound messages that were skipped: of other types, of another station, or of a station that says it is not working.
    /// </summary>
    public long UnusedMessages { get; private set; }

    /// <summary>Hears the kind of each unused message.</summary>
    internal Action<string>? Skipped { get; init; }

    /// <summary>Takes the next bytes.</summary>
    /// <param name="bytes">Any part of the stream.</param>
    /// <param name="approximateTime">
    /// The time to within half an hour, such as the rover's last epoch: the stream has only the time within the hour.
    /// </param>
    /// <returns>
    /// The epochs that these bytes changed. Each holds every satellite's latest correction, moved to its time by the rate.
    /// One with the same time as an earlier one supersedes it. One with no factors withdraws all earlier corrections.
    /// </returns>
    public IReadOnlyList<EpochCorrections> Decode(ReadOnlySpan<byte> bytes, GpsTime approximateTime)
    {
        List<EpochCorrections> epochs = [];
        foreach (Rtcm2Message message in Frame(bytes))
        {
            Take(message, TimeOf(message, approximateTime), epochs);
        }

        return epochs;
    }

    internal bool IsInsideMessage => framer.IsInsideMessage;

    /// <summary>GLONASS's messages count their hour in UTC.</summary>
    internal static GpsTime TimeOf(in Rtcm2Message message, GpsTime near)
    {
        int behindS = message.Type == Rtcm2Message.GlonassCorrections ? default(LeapSeconds).At(near) : 0;
        return near.NearestWith((message.ZCount * Rtcm2Message.ZCountS) + behindS, Rtcm2Message.SecondsPerHour);
    }

    /// <summary>The messages that the bytes complete, good until the next call.</summary>
    internal List<Rtcm2Message> Frame(ReadOnlySpan<byte> bytes)
    {
        messages.Clear();
        framer.Add(bytes, messages);
        return messages;
    }

    /// <summary>Applies a message, and adds the epoch that it gives to a list or replaces the last one there.</summary>
    internal void Take(in Rtcm2Message message, GpsTime time, List<EpochCorrections> epochs)
    {
        bool isFollowed = message.Station == StationId;
        if (!isFollowed && StationId is not null && Math.Abs(time - now) <= MaxAgeS)
        {
            Skip($"station {message.Station}");
        }
        else if (message.Health == Rtcm2Message.StationNotWorking)
        {
            Skip("messages of a station that says it is not working");
            if (isFollowed && Array.Exists(held, entry => entry is not null))
            {
                Array.Clear(held);
                now = message.HasCorrections && time > now ? time : now;
                Publish(epochs);
            }
        }
        else if (message.Type == Rtcm2Message.StationPosition)
        {
            TakePosition(message);
        }
        else if (!message.HasCorrections)
        {
            Skip($"RTCM 2 type {message.Type}");
        }
        else if (message.Data.Length > 0 && TakeCorrections(message, time))
        {
            Publish(epochs);
        }
    }

    private void Skip(string kind)
    {
        UnusedMessages++;
        Skipped?.Invoke(kind);
    }

    private void TakePosition(in Rtcm2Message message)
    {
        var bits = new BitReader(message.Data);
        Ecef antenna = new Ecef(bits.Signed(32), bits.Signed(32), bits.Signed(32)) * Rtcm2Message.PositionUnitM;
        bool isOnEarth = !bits.IsOverrun && antenna.IsNearSurface;
        if (isOnEarth)
        {
            position = (message.Station, antenna);
        }
        else
        {
            malformed++;
        }
    }

    private bool TakeCorrections(in Rtcm2Message message, GpsTime time)
    {
        GnssSystem system = message.Type == Rtcm2Message.GlonassCorrections ? GnssSystem.Glonass : GnssSystem.Gps;
        int firstSlot = system == GnssSystem.Glonass ? Rtcm2Record.HighestSatellite : 0;
        if (message.Data.Length < Rtcm2Record.Bytes)
        {
            malformed++;
            return false;
        }

        if (message.Station != StationId || now - time > MaxAgeS)
        {
            Array.Clear(held);
            StationId = message.Station;
            now = time;
        }

        now = time - now > SameEpochS ? time : now;
        for (ReadOnlySpan<byte> rest = message.Data; rest.Length >= Rtcm2Record.Bytes; rest = rest[Rtcm2Record.Bytes..])
        {
            int slot = firstSlot + Rtcm2Record.Satellite(system, rest).Number - 1;
            held[slot] = held[slot]?.Time > time ? held[slot] : (time, Rtcm2Record.Read(system, message.Health, rest));
        }

        return true;
    }

    private void Publish(List<EpochCorrections> epochs)
    {
        current.Clear();
        foreach ((GpsTime Time, CorrectionFactor? Factor)? entry in held)
        {
            if (entry is (GpsTime time, CorrectionFactor factor) && now - time is var age && age <= MaxAgeS)
            {
                double codeM = factor.CodeM + (factor.RateMps * age);
                current.Add(factor with { CodeM = codeM, RawCodeM = (float)codeM, HeldS = age });
            }
        }

        if (epochs.Count > 0 && epochs[^1].Time == now)
        {
            epochs.RemoveAt(epochs.Count - 1);
        }

        Ecef? antenna = position?.Station == StationId ? position?.Antenna : null;
        epochs.Add(new EpochCorrections(now, current.ToArray()) { IncludesAtmosphere = true, BaseAntenna = antenna });
    }
}
