using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Tests.Receivers.Ubx;

/// <summary>
/// Encodes an ephemeris as its satellite sends it. Places are the interface documents' own: first bit, counted from 1 with the parity in, and length.
/// The parity of GPS and BeiDou, which the receiver has checked, is left zero.
/// </summary>
internal static class Broadcast
{
    public static byte[][] Lnav(KeplerEphemeris e, GpsTime start)
    {
        Bits[] s = [.. Enumerable.Range(1, 3).Select(number => new Bits().Put(0x8B, 1, 8).Put((start.SecondsOfWeek / 6) + number, 31, 17).Put(number, 50, 3))];
        bool isGps = e.Satellite.System == GnssSystem.Gps;
        s[0].Put(start.Week % 1024, 61, 10).Put(e.DataSources, 71, 2).Put(UraIndex(e), 73, 4).Put(e.Health, 77, 6).Put(e.IssueOfClock, 83, 2, 211, 8).Put(e.L2PDataFlag, 91, 1)
            .Put(In(e.GroupDelayS, 31), 197, 8).Put(e.ClockTime.SecondsOfWeek / 16, 219, 16).Put(In(e.ClockDriftRate, 55), 241, 8).Put(In(e.ClockDrift, 43), 249, 16).Put(In(e.ClockBiasS, 31), 271, 22);
        s[1].Put(e.IssueOfData, 61, 8).Put(In(e.Crs, 5), 69, 16).Put(Rate(e.MeanMotionDifferenceRadPerS), 91, 16).Put(Angle(e.MeanAnomalyRad), 107, 8, 121, 24).Put(In(e.Cuc, 29), 151, 16)
            .Put(In(e.Eccentricity, 33), 167, 8, 181, 24).Put(In(e.Cus, 29), 211, 16).Put(In(e.RootSemiMajorAxis, 19), 227, 8, 241, 24).Put(e.ReferenceTime.SecondsOfWeek / 16, 271, 16)
            .Put(isGps ? 0 : e.FitInterval, 287, 1);
        s[2].Put(In(e.Cic, 29), 61, 16).Put(Angle(e.AscendingNodeRad), 77, 8, 91, 24).Put(In(e.Cis, 29), 121, 16).Put(Angle(e.InclinationRad), 137, 8, 151, 24).Put(In(e.Crc, 5), 181, 16)
            .Put(Angle(e.ArgumentOfPerigeeRad), 197, 8, 211, 24).Put(Rate(e.AscendingNodeRateRadPerS), 241, 24).Put(e.IssueOfData, 271, 8).Put(Rate(e.InclinationRateRadPerS), 279, 14);
        return [.. s.Select(bits => UbxFrames.Sfrbx(isGps ? 0 : 5, e.Satellite.Number, 0, bits.Words(10, 30)))];
    }

    public static byte[][] BeiDou(KeplerEphemeris e, GpsTime start, bool? asD2 = null)
    {
        bool isD2 = asD2 ?? e.Satellite.Number is <= 5 or >= 59;
        Bits[] s = [.. Enumerable.Range(0, isD2 ? 10 : 3).Select(index => new Bits().Put(0x712, 1, 11).Put(isD2 ? 1 : index + 1, 16, 3)
            .Put(start.SecondsOfWeek + (index * (isD2 ? 3 : 6)), 19, 8, 31, 12).Put(isD2 ? index + 1 : 0, 43, 4))];
        (double toc, double toe, int week) = (e.ClockTime.AddSeconds(-14).SecondsOfWeek / 8, e.ReferenceTime.AddSeconds(-14).SecondsOfWeek / 8, start.Week - 1356);
        if (!isD2)
        {
            s[0].Put(e.Health, 43, 1).Put(e.IssueOfClock, 44, 5).Put(UraIndex(e), 49, 4).Put(week, 61, 13).Put(toc, 74, 9, 91, 8).Put(e.GroupDelayS * 1e10, 99, 10).Put(e.SecondGroupDelayS * 1e10, 109, 4, 121, 6)
                .Put(In(e.ClockDriftRate, 66), 215, 11).Put(In(e.ClockBiasS, 33), 226, 7, 241, 17).Put(In(e.ClockDrift, 50), 258, 5, 271, 17).Put(e.IssueOfData, 288, 5);
            s[1].Put(Rate(e.MeanMotionDifferenceRadPerS), 43, 10, 61, 6).Put(In(e.Cuc, 31), 67, 16, 91, 2).Put(Angle(e.MeanAnomalyRad), 93, 20, 121, 12).Put(In(e.Eccentricity, 33), 133, 10, 151, 22)
                .Put(In(e.Cus, 31), 181, 18).Put(In(e.Crc, 6), 199, 4, 211, 14).Put(In(e.Crs, 6), 225, 8, 241, 10).Put(In(e.RootSemiMajorAxis, 19), 251, 12, 271, 20).Put(Top(toe, 15), 291, 2);
            s[2].Put(toe, 43, 10, 61, 5).Put(Angle(e.InclinationRad), 66, 17, 91, 15).Put(In(e.Cic, 31), 106, 7, 121, 11).Put(Rate(e.AscendingNodeRateRadPerS), 132, 11, 151, 13).Put(In(e.Cis, 31), 164, 9, 181, 9)
                .Put(Rate(e.InclinationRateRadPerS), 190, 13, 211, 1).Put(Angle(e.AscendingNodeRad), 212, 21, 241, 11).Put(Angle(e.ArgumentOfPerigeeRad), 252, 11, 271, 21);
        }
        else
        {
            s[0].Put(e.Health, 47, 1).Put(e.IssueOfClock, 48, 5).Put(UraIndex(e), 61, 4).Put(week, 65, 13).Put(toc, 78, 5, 91, 12).Put(e.GroupDelayS * 1e10, 103, 10).Put(e.SecondGroupDelayS * 1e10, 121, 10);
            s[2].Put(In(e.ClockBiasS, 33), 101, 12, 121, 12).Put(Top(In(e.ClockDrift, 50), 18), 133, 4);
            s[3].Put(In(e.ClockDrift, 50), 47, 6, 61, 12).Put(In(e.ClockDriftRate, 66), 73, 10, 91, 1).Put(e.IssueOfData, 92, 5).Put(Rate(e.MeanMotionDifferenceRadPerS), 97, 16).Put(Top(In(e.Cuc, 31), 4), 121, 14);
            s[4].Put(In(e.Cuc, 31), 47, 4).Put(Angle(e.MeanAnomalyRad), 51, 2, 61, 22, 91, 8).Put(In(e.Cus, 31), 99, 14, 121, 4).Put(Top(In(e.Eccentricity, 33), 22), 125, 10);
            s[5].Put(In(e.Eccentricity, 33), 47, 6, 61, 16).Put(In(e.RootSemiMajorAxis, 19), 77, 6, 91, 22, 121, 4).Put(Top(In(e.Cic, 31), 8), 125, 10);
            s[6].Put(In(e.Cic, 31), 47, 6, 61, 2).Put(In(e.Cis, 31), 63, 18).Put(toe, 81, 2, 91, 15).Put(Top(Angle(e.InclinationRad), 11), 106, 7, 121, 14);
            s[7].Put(Angle(e.InclinationRad), 47, 6, 61, 5).Put(In(e.Crc, 6), 66, 17, 91, 1).Put(In(e.Crs, 6), 92, 18).Put(Top(Rate(e.AscendingNodeRateRadPerS), 5), 110, 3, 121, 16);
            s[8].Put(Rate(e.AscendingNodeRateRadPerS), 47, 5).Put(Angle(e.AscendingNodeRad), 52, 1, 61, 22, 91, 9).Put(Top(Angle(e.ArgumentOfPerigeeRad), 5), 100, 13, 121, 14);
            s[9].Put(Angle(e.ArgumentOfPerigeeRad), 47, 5).Put(Rate(e.InclinationRateRadPerS), 52, 1, 61, 13);
        }

        return [.. s.Select(bits => UbxFrames.Sfrbx(3, e.Satellite.Number, isD2 ? 1 : 0, bits.Words(10, 30)))];
    }

    public static byte[][] Fnav(KeplerEphemeris e, GpsTime start)
    {
        Bits[] s = [.. Enumerable.Range(1, 4).Select(type => new Bits().Put(type, 1, 6).Put(e.IssueOfData, type == 1 ? 13 : 7, 10))];
        s[0].Put(e.Satellite.Number, 7, 6).Put(e.ClockTime.SecondsOfWeek / 60, 23, 14).Put(In(e.ClockBiasS, 34), 37, 31).Put(In(e.ClockDrift, 46), 68, 21).Put(In(e.ClockDriftRate, 59), 89, 6)
            .Put(100 + ((e.AccuracyM - 2) / 0.16), 95, 8).Put(In(e.GroupDelayS, 32), 144, 10).Put(e.Health >> 4, 154, 2).Put(start.Week - 1024, 156, 12).Put(start.SecondsOfWeek, 168, 20).Put(e.Health >> 3, 188, 1);
        s[1].Put(Angle(e.MeanAnomalyRad), 17, 32).Put(Rate(e.AscendingNodeRateRadPerS), 49, 24).Put(In(e.Eccentricity, 33), 73, 32).Put(In(e.RootSemiMajorAxis, 19), 105, 32)
            .Put(Angle(e.AscendingNodeRad), 137, 32).Put(Rate(e.InclinationRateRadPerS), 169, 14);
        s[2].Put(Angle(e.InclinationRad), 17, 32).Put(Angle(e.ArgumentOfPerigeeRad), 49, 32).Put(Rate(e.MeanMotionDifferenceRadPerS), 81, 16).Put(In(e.Cuc, 29), 97, 16).Put(In(e.Cus, 29), 113, 16)
            .Put(In(e.Crc, 5), 129, 16).Put(In(e.Crs, 5), 145, 16).Put(e.ReferenceTime.SecondsOfWeek / 60, 161, 14);
        s[3].Put(In(e.Cic, 29), 17, 16).Put(In(e.Cis, 29), 33, 16);
        return [.. s.Select(bits => UbxFrames.Sfrbx(2, e.Satellite.Number, 3, bits.Put(bits.Crc24(214), 215, 24).Words(8, 32)))];
    }

    private static double In(double value, int binaryPlaces) => Math.Round(Math.ScaleB(value, binaryPlaces));

    private static double Angle(double radians) => In(radians / Math.PI, 31);

    private static double Rate(double radiansPerS) => In(radiansPerS / Math.PI, 43);

    private static long Top(double value, int lowBits) => (long)value >> lowBits;

    private static int UraIndex(KeplerEphemeris e) => Array.IndexOf([2.0, 2.8, 4.0, 5.7, 8.0], e.AccuracyM);

    private sealed class Bits
    {
        private readonly uint[] bits = new uint[301];

        /// <summary>Spreads the low bits of a value over pieces, each a first bit and a length.</summary>
        public Bits Put(double value, params int[] pieces)
        {
            long whole = (long)Math.Round(value);
            foreach (int place in pieces.Chunk(2).SelectMany(piece => Enumerable.Range(piece[0], piece[1])).Reverse())
            {
                (bits[place], whole) = ((uint)(whole & 1), whole >> 1);
            }

            return this;
        }

        public uint Crc24(int count) => bits.Skip(1).Take(count).Aggregate(0u, (crc, bit) => (crc << 1) ^ ((crc >> 23) == bit ? bit << 24 : 0x864CFB | (crc >> 23 << 24)));

        public uint[] Words(int count, int width) => [.. bits.Skip(1).Chunk(width).Take(count).Select(word => word.Aggregate((sum, bit) => (sum << 1) | bit))];
    }
}
