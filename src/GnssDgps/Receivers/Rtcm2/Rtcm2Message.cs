namespace GnssDgps.Receivers.Rtcm2;

/// <summary>An RTCM 2.3 message: the fields of its two header words, and the data of the rest.</summary>
/// <param name="Type">The message type.</param>
/// <param name="Station">The reference station's number.</param>
/// <param name="ZCount">The time within the hour in steps of 0.6 s: GPS time, or UTC in GLONASS messages.</param>
/// <param name="Sequence">Counts the station's messages modulo 8.</param>
/// <param name="Health">The station's health.</param>
/// <param name="Data">Three bytes per word.</param>
internal readonly record struct Rtcm2Message(int Type, int Station, int ZCount, int Sequence, int Health, byte[] Data)
{
    public const int GpsCorrections = 1, StationPosition = 3, SomeGpsCorrections = 9, GlonassCorrections = 31;
    public const int StationNotWorking = 7;
    public const int MostDataWords = 31;
    public const int SecondsPerHour = 3600;
    public const int ZCountsPerHour = 6000;
    public const double ZCountS = 0.6;
    public const double PositionUnitM = 0.01;
    public const uint Preamble = 0b0110_0110;

    public bool HasCorrections => Type is GpsCorrections or SomeGpsCorrections or GlonassCorrections;

    public uint FirstWord => (Preamble << 16) | (uint)((Type << 10) | Station);

    public uint SecondWord => (uint)((ZCount << 11) | (Sequence << 8) | ((Data.Length / Rtcm2Word.DataBytes) << 3) | Health);

    public static int DataWords(uint second) => (int)(second >> 3) & 31;

    public static Rtcm2Message From(uint first, uint second, byte[] data) =>
        new((int)(first >> 10) & 63, (int)first & 1023, (int)(second >> 11), (int)(second >> 8) & 7, (int)second & 7, data);
}
