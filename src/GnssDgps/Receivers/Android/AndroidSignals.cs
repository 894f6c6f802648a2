using GnssDgps.Observations;

namespace GnssDgps.Receivers.Android;

/// <summary>A signal as a Raw record names it.</summary>
/// <param name="System">The constellation.</param>
/// <param name="Number">The RINEX number; null for a GLONASS satellite that is known only by its channel.</param>
/// <param name="Id">The band and attribute.</param>
/// <param name="Channel">The GLONASS frequency channel, where the record gives it.</param>
internal readonly record struct PhoneSignal(GnssSystem System, int? Number, SignalId Id, int? Channel)
{
    public bool NeedsChannel => System == GnssSystem.Glonass && Id.Band <= 2;
}

/// <summary>Turns the numbers of Android's GnssStatus and a carrier frequency into RINEX names.</summary>
internal static class AndroidSignals
{
    /// <summary>A GLONASS satellite whose slot is unknown has its channel plus this as Svid.</summary>
    private const int ChannelSvidOffset = 100;

    private const int LowestChannel = -7;
    private const int HighestChannel = 6;
    private const int HighestBand = 9;

    /// <summary>Phones round the frequency, some to 0.1 MHz; GLONASS channels are at least 437.5 kHz apart.</summary>
    private const double FrequencyToleranceHz = 100e3;

    /// <summary>Null for an unknown constellation, satellite or frequency.</summary>
    public static PhoneSignal? Find(in RawRecord record)
    {
        if (SystemOf(record.Constellation) is not GnssSystem system
            || FindBand(system, record.FrequencyHz, out int? channel) is not int band)
        {
            return null;
        }

        var id = new SignalId(band, Attribute(system, band, record.CodeType));
        if (system == GnssSystem.Glonass && record.Svid is >= ChannelSvidOffset + LowestChannel and <= ChannelSvidOffset + HighestChannel)
        {
            return new PhoneSignal(system, null, id, (int)record.Svid - ChannelSvidOffset);
        }

        return NumberOf(system, record.Svid) is long number ? new PhoneSignal(system, (int)number, id, channel) : null;
    }

    private static GnssSystem? SystemOf(long constellation) => constellation switch
    {
        1 => GnssSystem.Gps,
        2 => GnssSystem.Sbas,
        3 => GnssSystem.Glonass,
        4 => GnssSystem.Qzss,
        5 => GnssSystem.BeiDou,
        6 => GnssSystem.Galileo,
        7 => GnssSystem.NavIC,
        _ => null,
    };

    private static long? NumberOf(GnssSystem system, long svid) => (system, svid) switch
    {
        (GnssSystem.Gps or GnssSystem.Glonass, >= 1 and <= 32) => svid,
        (GnssSystem.Galileo, >= 1 and <= 36) => svid,
        (GnssSystem.BeiDou, >= 1 and <= 63) => svid,
        (GnssSystem.NavIC, >= 1 and <= 14) => svid,
        (GnssSystem.Sbas, >= 120 and <= 158) => svid - 100,
        (GnssSystem.Qzss, >= 193 and <= 202) => svid - 192,
        _ => null,
    };

    /// <summary>No frequency means the system's primary signal (GnssMeasurement.getCarrierFrequencyHz).</summary>
    private static int? FindBand(GnssSystem system, double frequencyHz, out int? channel)
    {
        channel = null;
        if (double.IsNaN(frequencyHz) || frequencyHz == 0)
        {
            return system switch { GnssSystem.BeiDou => 2, GnssSystem.NavIC => 5, _ => 1 };
        }

        for (int band = 1; band <= HighestBand; band++)
        {
            bool hasChannels = system == GnssSystem.Glonass && band <= 2;
            for (int each = hasChannels ? LowestChannel : 0; each <= (hasChannels ? HighestChannel : 0); each++)
            {
                double nominalHz = Carriers.FrequencyHz(system, band, each);
                if (nominalHz > 0 && Math.Abs(frequencyHz - nominalHz) <= FrequencyToleranceHz)
                {
                    channel = hasChannels ? each : null;
                    return band;
                }
            }
        }

        return null;
    }

    /// <summary>Without a code type, the band's open signal or its pilot. RINEX calls B1C's and B2a's parts D and P.</summary>
    private static char Attribute(GnssSystem system, int band, char? codeType) => (system, band, codeType) switch
    {
        (GnssSystem.BeiDou, 1 or 5, 'I') => 'D',
        (GnssSystem.BeiDou, 1 or 5, 'Q' or null) => 'P',
        (_, _, char stated) => stated,
        (GnssSystem.BeiDou, _, _) => 'I',
        (GnssSystem.NavIC, _, _) => 'A',
        (GnssSystem.Gps or GnssSystem.Qzss, 2, _) => 'L',
        (_, 3 or 5 or 7 or 8, _) => 'Q',
        _ => 'C',
    };
}
