using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Receivers.Broadcast;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.NovAtel;

/// <summary>Decodes the binary logs of NovAtel's OEM4 to OEM7 (OEM7 Commands and Logs Reference Manual).</summary>
internal sealed class NovAtelDecoder : RawDataDecoder
{
    private const int IonUtcBytes = 108, BestPosBytes = 72;

    /// <summary>Above what IS-GPS-200's eight bits can carry: 128 × 2^-24 for an alpha, and 128 × 2^16 for a beta.</summary>
    private const double LargestAlpha = 1e-5, LargestBeta = 1e7;

    /// <summary>Far above the height of any receiver that asks a caster for corrections.</summary>
    private const double LargestHeightM = 1e6;

    private readonly RangeLogs ranges;
    private readonly EphemerisLogs decoded;
    private readonly RawNavigationLogs raw;
    private readonly MarkLogs marks;

    /// <summary>The first time in any header. It dates the ephemerides of a log without epochs.</summary>
    private GpsTime? firstStamp;

    public NovAtelDecoder(ReceiverLog log)
        : base(log)
    {
        ranges = new RangeLogs(Name, log, Clock);
        decoded = new EphemerisLogs(log, Ephemerides);
        raw = new RawNavigationLogs(log, Ephemerides, Clock);
        marks = new MarkLogs(log, Clock);
    }

    public override string Name => "NovAtel";

    public override string MeasurementMessages => "NovAtel RANGEB or RANGECMPB";

    public override IFraming Framing { get; } = new NovAtelFraming();

    protected override KlobucharParameters? Klobuchar => raw.Klobuchar;

    public override void Decode(ReadOnlySpan<byte> frame, long offset)
    {
        if (frame[2] == NovAtelFraming.ShortSync)
        {
            Skip("NovAtel log with a short header");
            return;
        }

        var message = new NovAtelMessage(frame);
        if (!message.IsBinaryLog)
        {
            Skip("NovAtel response to a command");
            return;
        }

        if (message.IsFromSecondAntenna)
        {
            Skip("NovAtel log of the second antenna");
            return;
        }

        firstStamp ??= message.Time;
        Log.FirstDate ??= message.HasSatelliteTime ? null : message.Time;
        if (!TryDecode(message))
        {
            string cause = "has a wrong length or an impossible value, and was left out";
            Log.Notes.Add(DiagnosticCode.DamagedRecord, null, Invariant($"The NovAtel {NameOf(message.Id)} log at byte {offset} {cause}."));
        }
    }

    protected override GpsTime? DateOfEphemerides(LogFacts facts) => firstStamp ?? base.DateOfEphemerides(facts);

    private static string NameOf(LogId id) => id.ToString().ToUpperInvariant();

    /// <summary>From BESTPOS, if its solution is computed. Its height is above the geoid, whose undulation follows.</summary>
    private static Ecef? FindFix(NovAtelMessage message)
    {
        if (message.Body.Length < BestPosBytes || message.ULong(0) != 0)
        {
            return null;
        }

        double latitudeDeg = message.Double(8);
        double longitudeDeg = message.Double(16);
        double heightM = message.Double(24) + message.Float(32);
        bool isPossible = Math.Abs(latitudeDeg) <= 90 && Math.Abs(longitudeDeg) <= 180 && Math.Abs(heightM) < LargestHeightM;
        return isPossible ? new Geodetic(latitudeDeg, longitudeDeg, heightM).ToEcef() : null;
    }

    private bool TryDecode(NovAtelMessage message) => message.Id switch
    {
        LogId.Range or LogId.RangeCmp => ranges.TryDecode(message),
        LogId.GpsEphem => decoded.TryGps(message, GnssSystem.Gps),
        LogId.QzssEphemeris => decoded.TryGps(message, GnssSystem.Qzss),
        LogId.GloEphemeris => decoded.TryGlonass(message),
        LogId.GalEphemeris => decoded.TryGalileo(message),
        LogId.GalINavEphemeris => decoded.TryINav(message),
        LogId.GalFNavEphemeris => decoded.TryFNav(message),
        LogId.BdsEphemeris => decoded.TryBeiDou(message),
        LogId.RawEphem => raw.TryLnav(message, GnssSystem.Gps, prnOffset: 0, dataOffset: 12, subframes: 3),
        LogId.QzssRawEphem => raw.TryLnav(message, GnssSystem.Qzss, prnOffset: 0, dataOffset: 12, subframes: 3),
        LogId.RawGpsSubframe => raw.TryLnav(message, GnssSystem.Gps, prnOffset: 4, dataOffset: 12, subframes: 1),
        LogId.QzssRawSubframe => raw.TryLnav(message, GnssSystem.Qzss, prnOffset: 0, dataOffset: 8, subframes: 1),
        LogId.GloRawEphem => raw.TryGlonass(message),
        LogId.GalINavRawEphemeris => raw.TryGalileoEphemeris(message, GalileoSignal.E1),
        LogId.GalFNavRawEphemeris => raw.TryGalileoEphemeris(message, GalileoSignal.E5a),
        LogId.GalINavRawWord => raw.TryGalileoPage(message, isINav: true),
        LogId.GalFNavRawPage => raw.TryGalileoPage(message, isINav: false),
        LogId.BdsRawNavSubframe => raw.TryBeiDou(message),
        LogId.RawSbasFrame or LogId.RawWaasFrame => raw.TrySbas(message),
        LogId.IonUtc => TryIonosphereAndUtc(message),
        LogId.MarkTime or LogId.Mark1Time or LogId.Mark2Time or LogId.Mark3Time or LogId.Mark4Time => marks.TryDecode(message),
        LogId.RangeCmp2 or LogId.RangeCmp3 or LogId.RangeCmp4 or LogId.RangeCmp5 =>
            Skip($"NovAtel {NameOf(message.Id)}, which must be converted to RANGE or RINEX"),
        _ => SkipOther(message),
    };

    private bool TryIonosphereAndUtc(NovAtelMessage message)
    {
        if (message.Body.Length < IonUtcBytes)
        {
            return false;
        }

        double[] terms = new double[8];
        for (int index = 0; index < terms.Length; index++)
        {
            terms[index] = message.Double(index * sizeof(double));
            if (!double.IsFinite(terms[index]) || Math.Abs(terms[index]) > (index < 4 ? LargestAlpha : LargestBeta))
            {
                return false;
            }
        }

        // All are zero until a satellite has sent them.
        if (Array.Exists(terms, term => term != 0))
        {
            Log.Klobuchar ??= new KlobucharParameters(terms[0], terms[1], terms[2], terms[3], terms[4], terms[5], terms[6], terms[7]);
            Clock.NoteLeapSeconds(message.Long(96));
        }

        return true;
    }

    private bool SkipOther(NovAtelMessage message)
    {
        if (message.Id == LogId.BestPos)
        {
            Log.OwnFix = FindFix(message) ?? Log.OwnFix;
        }

        return Skip($"NovAtel {NameOf(message.Id)}");
    }

    /// <summary>Counts a log that is sound but not used.</summary>
    private bool Skip(string kind)
    {
        Log.Notes.Unused(null, kind);
        return true;
    }
}
