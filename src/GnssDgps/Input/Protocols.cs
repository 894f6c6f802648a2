using GnssDgps.Receivers;
using GnssDgps.Receivers.Android;
using GnssDgps.Receivers.Nmea;
using GnssDgps.Receivers.NovAtel;
using GnssDgps.Receivers.Rtcm3;
using GnssDgps.Receivers.Sbf;
using GnssDgps.Receivers.SkyTraq;
using GnssDgps.Receivers.Ubx;

namespace GnssDgps.Input;

/// <summary>The one list of the protocols that a receiver's log may mix.</summary>
internal static class Protocols
{
    /// <summary>Those that carry measurements, in words.</summary>
    public static string Names
    {
        get
        {
            string[] names = [.. WithMeasurements.Select(decoder => decoder.Name)];
            return $"{string.Join(", ", names[..^1])} or {names[^1]}";
        }
    }

    /// <summary>What a user must log, in words.</summary>
    public static string MeasurementMessages => string.Join(", or ", WithMeasurements.Select(decoder => decoder.MeasurementMessages));

    private static IEnumerable<IProtocolDecoder> WithMeasurements =>
        CreateDecoders(new ReceiverLog("")).Where(decoder => decoder.MeasurementMessages is not null);

    /// <summary>A log is named after the first that has measurements in it, so makers' protocols come before RTCM 3.</summary>
    public static IProtocolDecoder[] CreateDecoders(ReceiverLog log) =>
    [
        new UbxDecoder(log),
        new SbfDecoder(log),
        new NovAtelDecoder(log),
        new SkyTraqDecoder(log),
        new RtcmDecoder(log),
        new NmeaDecoder(log),
        new AndroidDecoder(log),
    ];
}
