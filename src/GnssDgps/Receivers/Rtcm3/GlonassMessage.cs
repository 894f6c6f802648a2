using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Rinex;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>1020, the GLONASS ephemeris, read into the fields of a RINEX record. Its times are Moscow's.</summary>
internal sealed class GlonassMessage : EphemerisMessage
{
    /// <summary>A day number that lies further back than this is taken as not filled in.</summary>
    private const int StalestDays = 60;

    private readonly double[] fields = new double[16];
    private int frameSeconds;
    private int quarterHour;
    private int dayOfCycle;
    private int cycle;

    public int Slot { get; private init; }

    public int Channel => (int)fields[11];

    public override DateClue? Clue => cycle > 0 && dayOfCycle > 0
        ? new DateClue(ClueKind.Ephemeris, default(GpsTime).AddSeconds(FrameSecondsInCycles(cycle - 1)), Place)
        : null;

    /// <summary>Null if the message is too short or holds what no satellite can have sent.</summary>
    public static GlonassMessage? Parse(ReadOnlySpan<byte> payload)
    {
        var bits = new BitReader(payload) { Position = 12 };
        var message = new GlonassMessage { Slot = (int)bits.Unsigned(6) };
        message.Read(ref bits);
        return bits.IsOverrun || message.Slot == 0 || message.quarterHour > 96 || EphemerisFields.AbsurdGlonassField(message.fields) is not null ? null : message;
    }

    public override Ephemeris Resolve(GpsTime now, LeapSeconds leapSeconds)
    {
        GpsTime dated = now.NearestWith(FrameSecondsInCycles(0), GlonassTime.CycleDays * GpsTime.SecondsPerDay);
        GpsTime near = dayOfCycle > 0 && (now - dated) / GpsTime.SecondsPerDay is > -StalestDays and < StalestDays ? dated : now;
        GpsTime reference = near.NearestWith((900 * quarterHour) - GlonassTime.MoscowOffsetS, GpsTime.SecondsPerDay);

        // Around midnight the day number may lag the frame time by a day.
        reference = Math.Abs(Math.Abs(reference - now) - GpsTime.SecondsPerDay) < 3600 && quarterHour is <= 2 or >= 94
            ? now.NearestWith(reference.SecondsOfWeek, GpsTime.SecondsPerDay)
            : reference;
        return EphemerisFields.ToGlonass(new SatelliteId(GnssSystem.Glonass, Slot), reference, leapSeconds, fields);
    }

    private double FrameSecondsInCycles(int cycles) => ((GlonassTime.FirstCycleDay + (cycles * GlonassTime.CycleDays) + dayOfCycle - 1.0) * GpsTime.SecondsPerDay) + frameSeconds - GlonassTime.MoscowOffsetS;

    private void Read(ref BitReader bits)
    {
        fields[11] = bits.Unsigned(5) - 7;
        bits.Skip(4);
        frameSeconds = (int)((3600 * bits.Unsigned(5)) + (60 * bits.Unsigned(6)) + (30 * bits.Unsigned(1)));
        fields[3] = (frameSeconds - GlonassTime.MoscowOffsetS + GpsTime.SecondsPerDay) % GpsTime.SecondsPerDay;
        fields[7] = bits.Unsigned(1);
        bits.Skip(1);
        quarterHour = (int)bits.Unsigned(7);
        for (int axis = 4; axis <= 12; axis += 4)
        {
            fields[axis + 1] = Math.ScaleB(bits.SignAndMagnitude(24), -20);
            fields[axis] = Math.ScaleB(bits.SignAndMagnitude(27), -11);
            fields[axis + 2] = Math.ScaleB(bits.SignAndMagnitude(5), -30);
        }

        bits.Skip(1);
        fields[2] = Math.ScaleB(bits.SignAndMagnitude(11), -40);
        bits.Skip(3);
        fields[1] = Math.ScaleB(-bits.SignAndMagnitude(22), -30);
        bits.Skip(5);
        fields[15] = bits.Unsigned(5);
        bits.Skip(5);
        dayOfCycle = bits.Unsigned(11) is <= GlonassTime.CycleDays and long day ? (int)day : 0;
        bits.Skip(2);
        bool hasFifthString = bits.Flag();
        bits.Skip(43);
        cycle = (int)bits.Unsigned(5) * (hasFifthString ? 1 : 0);
    }
}
