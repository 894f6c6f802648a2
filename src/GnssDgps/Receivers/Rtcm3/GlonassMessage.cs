using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>1020, the GLONASS ephemeris. Its times are Moscow's.</summary>
internal sealed class GlonassMessage : EphemerisMessage
{
    /// <summary>A day number that lies further back than this is taken as not filled in.</summary>
    private const int StalestDays = 60;

    private readonly GlonassFields fields;
    private readonly int frameSeconds;
    private readonly int quarterHour;
    private readonly int dayOfCycle;
    private readonly int cycle;

    private GlonassMessage(ref BitReader bits)
    {
        Slot = (int)bits.Unsigned(6);
        int channel = (int)bits.Unsigned(5) - 7;
        bits.Skip(4);
        frameSeconds = (int)((3600 * bits.Unsigned(5)) + (60 * bits.Unsigned(6)) + (30 * bits.Unsigned(1)));
        int health = (int)bits.Unsigned(1);
        bits.Skip(1);
        quarterHour = (int)bits.Unsigned(7);
        var state = new GlonassFields(ReadAxis(ref bits), ReadAxis(ref bits), ReadAxis(ref bits));
        bits.Skip(1);
        double clockDrift = Math.ScaleB(bits.SignAndMagnitude(11), -40);
        bits.Skip(3);
        double clockBiasS = Math.ScaleB(-bits.SignAndMagnitude(22), -30);
        double groupDelayS = Math.ScaleB(bits.SignAndMagnitude(5), -30);
        int ageDays = (int)bits.Unsigned(5);
        bits.Skip(5);
        dayOfCycle = bits.Unsigned(11) is <= GlonassTime.CycleDays and long day ? (int)day : 0;
        bits.Skip(2);
        bool hasFifthString = bits.Flag();
        bits.Skip(43);
        cycle = (int)bits.Unsigned(5) * (hasFifthString ? 1 : 0);
        fields = state with
        {
            ClockBiasS = clockBiasS,
            GroupDelayS = groupDelayS,
            ClockDrift = clockDrift,
            FrameTimeUtcS = (frameSeconds - GlonassTime.MoscowOffsetS + GpsTime.SecondsPerDay) % GpsTime.SecondsPerDay,
            Health = health,
            Channel = channel,
            AgeDays = ageDays,
        };
    }

    public int Slot { get; }

    public int Channel => fields.Channel;

    public override DateClue? Clue => cycle > 0 && dayOfCycle > 0
        ? new DateClue(ClueKind.Ephemeris, default(GpsTime).AddSeconds(FrameSecondsInCycles(cycle - 1)), Place)
        : null;

    /// <summary>Null if the message is too short or holds what no satellite can have sent.</summary>
    public static GlonassMessage? Parse(ReadOnlySpan<byte> payload)
    {
        var bits = new BitReader(payload) { Position = 12 };
        var message = new GlonassMessage(ref bits);
        return bits.IsOverrun || message.Slot == 0 || message.quarterHour > 96 || message.fields.FindImpossible() is not null
            ? null : message;
    }

    public override Ephemeris Resolve(GpsTime now, LeapSeconds leapSeconds)
    {
        GpsTime dated = now.NearestWith(FrameSecondsInCycles(0), GlonassTime.CycleDays * GpsTime.SecondsPerDay);
        GpsTime near = dayOfCycle > 0 && (now - dated) / GpsTime.SecondsPerDay is > -StalestDays and < StalestDays ? dated : now;
        GpsTime reference = near.NearestWith((GlonassFields.QuarterHourS * quarterHour) - GlonassTime.MoscowOffsetS, GpsTime.SecondsPerDay);

        // Around midnight the day number may lag the frame time by a day.
        reference = Math.Abs(Math.Abs(reference - now) - GpsTime.SecondsPerDay) < 3600 && quarterHour is <= 2 or >= 94
            ? now.NearestWith(reference.SecondsOfWeek, GpsTime.SecondsPerDay)
            : reference;
        return fields.ToEphemeris(new SatelliteId(GnssSystem.Glonass, Slot), reference, leapSeconds);
    }

    private double FrameSecondsInCycles(int cycles) =>
        ((GlonassTime.FirstCycleDay + (cycles * GlonassTime.CycleDays) + dayOfCycle - 1.0) * GpsTime.SecondsPerDay)
            + frameSeconds - GlonassTime.MoscowOffsetS;

    private static GlonassAxis ReadAxis(ref BitReader bits) => new(
        VelocityKmS: Math.ScaleB(bits.SignAndMagnitude(24), -20),
        PositionKm: Math.ScaleB(bits.SignAndMagnitude(27), -11),
        AccelerationKmS2: Math.ScaleB(bits.SignAndMagnitude(5), -30));
}
