using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Receivers.NovAtel;

/// <summary>Builds logs by the tables of the OEM7 Commands and Logs Reference Manual.</summary>
internal static class NovAtelFrames
{
    public const uint PhaseLocked = 1 << 10, ParityKnown = 1 << 11, CodeLocked = 1 << 12, HalfCycleAdded = 1 << 28;
    public const uint Tracking = 4 | PhaseLocked | ParityKnown | CodeLocked;

    private const uint GalileoE1 = (3 << 16) | (2 << 21);

    public static byte[] Frame(int id, GpsTime time, byte[] body, byte type = 0, byte timeStatus = 180) => Seal(Fields(
        new byte[] { 0xAA, 0x44, 0x12, 28 }, (ushort)id, type, (byte)0x20, (ushort)body.Length, (ushort)0, (byte)0, timeStatus,
        (ushort)time.Week, (uint)Math.Round(time.SecondsOfWeek * 1000), new byte[8], body));

    public static byte[] Reseal(byte[] frame, Func<byte[], byte[]> change)
    {
        byte[] body = change(frame[28..^4]);
        return Seal(Fields(frame[..8], (ushort)body.Length, frame[10..28], body));
    }

    public static byte[] Seal(byte[] bytes)
    {
        uint crc = 0;
        foreach (byte each in bytes)
        {
            crc ^= each;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return Fields(bytes, crc);
    }

    public static byte[] Fields(params object[] values) => [.. values.SelectMany(value => value switch
    {
        byte one => [one],
        ushort number => BitConverter.GetBytes(number),
        int number => BitConverter.GetBytes(number),
        uint number => BitConverter.GetBytes(number),
        float number => BitConverter.GetBytes(number),
        double number => BitConverter.GetBytes(number),
        _ => (byte[])value,
    })];

    public static byte[] Range(GpsTime time, params byte[][] records) => Frame(43, time, Fields([records.Length, .. records]));

    public static byte[] Signal(int prn, float lockS, uint status = Tracking, int channel = -7, double rangeM = 21e6, double adr = -11e7) =>
        Fields((ushort)prn, (ushort)(channel + 7), rangeM, 0.1f, adr, 0.01f, -1234.5f, 44f, lockS, status);

    /// <summary>The GPS and Galileo L1 signals of an epoch.</summary>
    public static byte[] Range(ObservationEpoch epoch) => Range(epoch.Time, [.. epoch.Observations
        .Where(each => each.Satellite.System is GnssSystem.Gps or GnssSystem.Galileo && each.Signal.Band == 1)
        .Select(each => Signal(
            each.Satellite.Number, 9999, each.Satellite.System == GnssSystem.Gps ? Tracking : Tracking | GalileoE1,
            rangeM: each.PseudorangeM, adr: -each.CarrierPhaseCycles))]);

    public static byte[] Mark(int id, GpsTime reading, double clockOffsetS, int clockStatus = 0) =>
        Frame(id, reading, Fields(reading.Week, reading.SecondsOfWeek, clockOffsetS, 1e-9, -18.0, clockStatus));

    public static byte[] IonUtc(GpsTime time) =>
        Frame(8, time, Fields(1e-8, 2e-8, -6e-8, -1e-7, 9e4, 1e5, -7e4, -4e5, time.Week, 0, 0.0, 0.0, 1929, 7, 18, 18, 0));

    /// <summary>GPSEPHEM, QZSSEPHEMERIS, BDSEPHEMERIS, GALINAVEPHEMERIS or GALFNAVEPHEMERIS.</summary>
    public static byte[] Decoded(KeplerEphemeris e, GpsTime sent)
    {
        int number = e.Satellite.Number;
        double toe = e.ReferenceTime.SecondsOfWeek;
        double toc = e.ClockTime.SecondsOfWeek;
        byte[] harmonics = Fields(e.Cuc, e.Cus, e.Crc, e.Crs, e.Cic, e.Cis);
        byte[] clock = Fields(e.ClockBiasS, e.ClockDrift, e.ClockDriftRate);
        if (e.Satellite.System == GnssSystem.BeiDou)
        {
            return Frame(1696, sent, Fields(
                number, sent.Week - 1356, e.AccuracyM, e.Health, e.GroupDelayS, e.SecondGroupDelayS, e.IssueOfClock, (int)toc - 14, clock,
                e.IssueOfData, (int)toe - 14, e.RootSemiMajorAxis, e.Eccentricity, e.ArgumentOfPerigeeRad, e.MeanMotionDifferenceRadPerS,
                e.MeanAnomalyRad, e.AscendingNodeRad, e.AscendingNodeRateRadPerS, e.InclinationRad, e.InclinationRateRadPerS, harmonics));
        }

        if (e.Satellite.System == GnssSystem.Galileo)
        {
            byte[] common = Fields(
                (ushort)e.IssueOfData, (byte)Math.Round(100 + ((e.AccuracyM - 2) / 0.16)), (byte)3, (int)toe, (int)toc, e.MeanAnomalyRad,
                e.MeanMotionDifferenceRadPerS, e.Eccentricity, e.RootSemiMajorAxis, e.InclinationRad, e.InclinationRateRadPerS, e.AscendingNodeRad,
                e.ArgumentOfPerigeeRad, e.AscendingNodeRateRadPerS, harmonics, clock, e.GroupDelayS);
            return (e.DataSources & 2) != 0
                ? Frame(1310, sent, Fields(number, Health(3), common))
                : Frame(1309, sent, Fields(number, Health(6), Health(0), common, e.SecondGroupDelayS));
        }

        bool isGps = e.Satellite.System == GnssSystem.Gps;
        return Frame(isGps ? 7 : 1336, sent, Fields(
            isGps ? number : number + 192, sent.SecondsOfWeek, e.Health, e.IssueOfData, e.IssueOfData, e.ReferenceTime.Week, sent.Week, toe,
            e.RootSemiMajorAxis * e.RootSemiMajorAxis, e.MeanMotionDifferenceRadPerS, e.MeanAnomalyRad, e.Eccentricity, e.ArgumentOfPerigeeRad,
            harmonics, e.InclinationRad, e.InclinationRateRadPerS, e.AscendingNodeRad, e.AscendingNodeRateRadPerS, e.IssueOfClock, toc, e.GroupDelayS, clock,
            1, 1.4e-4, e.AccuracyM * e.AccuracyM, isGps ? [] : Fields((int)e.FitInterval)));

        byte[] Health(int lowestBit) => [(byte)((e.Health >> (lowestBit + 1)) & 3), (byte)((e.Health >> lowestBit) & 1), 0, 0];
    }

    /// <summary>The log of one subframe, page or word. GLONASS has none.</summary>
    public static byte[] Raw(HeardSubframe heard, GpsTime time) => heard.System switch
    {
        GnssSystem.Gps => Frame(25, time, Fields(0, heard.Number, heard.Field(43, 3), HeardSubframe.Pack(heard.Bits), new byte[6])),
        GnssSystem.Qzss => Frame(1330, time, Fields(heard.Number + 192, heard.Field(43, 3), HeardSubframe.Pack(heard.Bits), new byte[6])),
        GnssSystem.BeiDou => Frame(1695, time, Fields(0, heard.Number, 0, heard.Field(15, 3), HeardSubframe.Pack(heard.Bits))),
        GnssSystem.Sbas => Frame(973, time, Fields(0, heard.Number, heard.Field(8, 6), HeardSubframe.Pack(heard.Bits[..226]), new byte[7])),
        GnssSystem.Galileo when heard.IsFNav => Frame(1413, time, Fields(0, heard.Number, HeardSubframe.Pack(heard.Bits[..214]), (byte)0)),
        GnssSystem.Galileo => Frame(1414, time, Fields(0, heard.Number, 10433, HeardSubframe.Pack(heard.INavWord))),
        _ => [],
    };

    /// <summary>GLORAWEPHEM, GALINAVRAWEPHEMERIS or GALFNAVRAWEPHEMERIS, of one satellite's parts.</summary>
    public static byte[] RawEphemeris(HeardSubframe[] parts, GpsTime time)
    {
        HeardSubframe first = parts[0];
        byte[] stamp = Fields(time.Week, (int)(time.SecondsOfWeek * 1000), parts.Length);
        if (first.System == GnssSystem.Glonass)
        {
            byte[] strings = HeardSubframe.Pack(string.Concat(parts.Select(each => $"000{each.Bits}00000000")));
            return Frame(792, time, Fields((ushort)(first.Number + 37), (ushort)(first.Channel + 7), 0, stamp, strings));
        }

        string bits = string.Concat(parts.Select(each => each.IsFNav ? each.Bits[..214].PadRight(224, '0') : each.INavWord));
        return Frame(first.IsFNav ? 1124 : 1126, time, Fields(first.Number, stamp, HeardSubframe.Pack(bits)));
    }
}
