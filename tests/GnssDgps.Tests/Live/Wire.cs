using GnssDgps.Geodesy;
using GnssDgps.Input;
using GnssDgps.Observations;
using GnssDgps.Tests.Receivers.Rtcm3;

namespace GnssDgps.Tests.Live;

/// <summary>
/// The GPS part of the simulated recording in samples/data, as a receiver would send it. It shares no code with the decoders.
/// </summary>
internal static class Wire
{
    private const double MetresPerMs = 299_792.458;
    private const double L1CyclesPerMs = 1_575_420;

    public static Recording Base { get; } = GnssReader.ReadObservations(CommandRun.Sample("base.obs"));

    public static Recording Rover { get; } = GnssReader.ReadObservations(CommandRun.Sample("rover.obs"));

    public static Ecef BaseAntenna { get; } = (Base.Station.MarkerPosition ?? default).Offset(Base.Station.AntennaOffset);

    /// <summary>An RXM-RAWX for each epoch.</summary>
    public static byte[][] Ubx(Recording recording) => [.. recording.Epochs.Select(Rawx)];

    /// <summary>A 1074 for each epoch, after a 1005 where the function gives a position for the epoch's index.</summary>
    public static byte[][] Rtcm(Recording recording, Func<int, Ecef?>? antennaAt = null)
    {
        // The message has room for a phase only near its pseudorange.
        Dictionary<SatelliteId, double> wholeCycles = recording.Epochs.SelectMany(Gps).DistinctBy(each => each.Satellite).ToDictionary(
            each => each.Satellite, each => Math.Round(each.CarrierPhaseCycles - (each.PseudorangeM / MetresPerMs * L1CyclesPerMs)));
        return
        [
            .. recording.Epochs.Select(byte[] (epoch, index) =>
                [.. antennaAt?.Invoke(index) is { } antenna ? Position(antenna) : [], .. Msm4(epoch, wholeCycles)]),
        ];
    }

    public static MemoryStream Joined(IEnumerable<byte[]> epochs) => new([.. epochs.SelectMany(bytes => bytes)]);

    private static Observation[] Gps(ObservationEpoch epoch) =>
        [.. epoch.Observations.Where(each => each.Satellite.System == GnssSystem.Gps)];

    private static byte[] Rawx(ObservationEpoch epoch) => Frames.UbxFrame(2, 0x15,
    [
        .. BitConverter.GetBytes(epoch.Time.SecondsOfWeek), .. BitConverter.GetBytes((ushort)epoch.Time.Week),
        18, (byte)Gps(epoch).Length, 1, 1, 0, 0,
        .. Gps(epoch).SelectMany<Observation, byte>(each =>
        [
            .. BitConverter.GetBytes(each.PseudorangeM), .. BitConverter.GetBytes(each.CarrierPhaseCycles),
            .. BitConverter.GetBytes((float)each.DopplerHz), 0, (byte)each.Satellite.Number, 0, 0,
            .. BitConverter.GetBytes((ushort)64_500), (byte)each.SignalStrengthDbHz, 3, 1, 3, 7, 0,
        ]),
    ]);

    private static byte[] Position(Ecef antenna) => Frames.RtcmFrame(
        (12, 1005), (12, 7), (10, 0),
        (38, Whole(antenna.X * 1e4)), (2, 0), (38, Whole(antenna.Y * 1e4)), (2, 0), (38, Whole(antenna.Z * 1e4)));

    private static byte[] Msm4(ObservationEpoch epoch, Dictionary<SatelliteId, double> wholeCycles)
    {
        Observation[] all = Gps(epoch);
        static long Rough(Observation each) => Whole(each.PseudorangeM / MetresPerMs * 1024);
        double PhaseMs(Observation each) => (each.CarrierPhaseCycles - wholeCycles[each.Satellite]) / L1CyclesPerMs;
        return Frames.RtcmFrame(
        [
            (12, 1074), (12, 7), (30, Whole(epoch.Time.SecondsOfWeek * 1000)), (19, 0),
            (64, all.Aggregate(0L, (mask, each) => mask | (1L << (64 - each.Satellite.Number)))), (32, 1 << 30),
            .. all.Select(_ => (1, 1L)),
            .. all.Select(each => (8, Rough(each) / 1024)),
            .. all.Select(each => (10, Rough(each) % 1024)),
            .. all.Select(each => (15, Whole(Math.ScaleB((each.PseudorangeM / MetresPerMs) - (Rough(each) / 1024.0), 24)))),
            .. all.Select(each => (22, Whole(Math.ScaleB(PhaseMs(each) - (Rough(each) / 1024.0), 29)))),
            .. all.Select(_ => (4, 15L)),
            .. all.Select(_ => (1, 0L)),
            .. all.Select(each => (6, (long)each.SignalStrengthDbHz)),
        ]);
    }

    private static long Whole(double value) => (long)Math.Round(value);
}
