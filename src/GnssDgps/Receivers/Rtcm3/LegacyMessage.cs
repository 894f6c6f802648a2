using GnssDgps.Computing;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>The body of 1002 and 1004 for GPS and SBAS, and of 1010 and 1012 for GLONASS (RTCM 10403.3, 3.5.1 and 3.5.4).</summary>
internal readonly ref struct LegacyMessage
{
    private const double CodeUnitM = 0.02, PhaseUnitM = 0.0005;

    private readonly ReadOnlySpan<byte> payload;
    private readonly bool isGlonass;
    private readonly bool hasSecondBand;
    private readonly int count;

    public LegacyMessage(in ObservationMessage message, ReadOnlySpan<byte> payload)
    {
        this.payload = payload;
        isGlonass = message.System == GnssSystem.Glonass;
        hasSecondBand = message.Level == 2;
        count = (int)new BitReader(payload) { Position = Start(0) - 9 }.Unsigned(5);
    }

    /// <summary>Whether the message is as long as its count of satellites says.</summary>
    public bool IsSound => Start(count) <= 8 * payload.Length;

    /// <summary>Notes GLONASS's frequency channels (DF040).</summary>
    public void ReadChannels(Dictionary<int, int> channels)
    {
        for (int i = 0; i < count && isGlonass; i++)
        {
            var bits = new BitReader(payload) { Position = Start(i) };
            int slot = (int)bits.Unsigned(6);
            bits.Skip(1);
            if (bits.Unsigned(5) is <= 20 and long field && slot > 0)
            {
                channels[slot] = (int)field - 7;
            }
        }
    }

    public void ReadSignals(EpochBuffer epoch)
    {
        for (int i = 0; i < count; i++)
        {
            var bits = new BitReader(payload) { Position = Start(i) };
            int number = (int)bits.Unsigned(6);
            if (number == 0)
            {
                continue;
            }

            // Numbers from 40 are SBAS, from PRN 120.
            SatelliteId satellite = number >= 40
                ? new(GnssSystem.Sbas, number - 20)
                : new(isGlonass ? GnssSystem.Glonass : GnssSystem.Gps, number);
            var first = new SignalId(1, bits.Flag() ? 'P' : 'C');
            bits.Skip(isGlonass ? 5 : 0);
            double codeM = bits.Unsigned(isGlonass ? 25 : 24) * CodeUnitM;
            double phaseLessCodeM = RtcmFields.SignedOrNaN(ref bits, 20) * PhaseUnitM;
            int locked = (int)bits.Unsigned(7);
            codeM += (isGlonass ? 2 * bits.Unsigned(7) : bits.Unsigned(8)) * EpochBuffer.LightMillisecondM;
            if (codeM == 0 || epoch.HasFromMsm(satellite))
            {
                continue;
            }

            Add(epoch, satellite, first, codeM, 0, phaseLessCodeM, locked, bits.Unsigned(8));
            if (hasSecondBand)
            {
                var second = new SignalId(2, (isGlonass ? "CPPP" : "XPDW")[(int)bits.Unsigned(2)]);
                double differenceM = RtcmFields.SignedOrNaN(ref bits, 14) * CodeUnitM;
                double secondPhaseLessCodeM = RtcmFields.SignedOrNaN(ref bits, 20) * PhaseUnitM;
                int secondLocked = (int)bits.Unsigned(7);
                Add(epoch, satellite, second, codeM, differenceM, secondPhaseLessCodeM, secondLocked, bits.Unsigned(8));
            }
        }
    }

    private static void Add(
        EpochBuffer epoch,
        SatelliteId satellite,
        SignalId signal,
        double firstCodeM,
        double codeDifferenceM,
        double phaseLessCodeM,
        int locked,
        long strength)
    {
        double perMetre = epoch.CyclesPerMetre(satellite, signal);
        if (perMetre != 0)
        {
            double phaseCycles = (firstCodeM + phaseLessCodeM) * perMetre;
            float strengthDbHz = strength == 0 ? float.NaN : strength / 4f;
            epoch.Add(
                new Observation(satellite, signal, firstCodeM + codeDifferenceM, phaseCycles, signalStrengthDbHz: strengthDbHz),
                new LockTime(LeastLockMs(locked), LeastLockMs(locked + 1)),
                phaseLessCodeM * perMetre);
        }
    }

    /// <summary>DF013 counts seconds and doubles its step every 24 values; 127 stands for 937 s or more.</summary>
    private static long LeastLockMs(int indicator) =>
        indicator > 127 ? long.MaxValue : 1000L * Math.Min(937, ((24 + (indicator % 24)) << (indicator / 24)) - 24);

    private int Start(int satellite) => (isGlonass ? 61 : 64) + (satellite * ((isGlonass ? 79 : 74) + (hasSecondBand ? 51 : 0)));
}
