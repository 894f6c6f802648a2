using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Sbas;

/// <summary>
/// One GEO's messages, decoded so that any instant can be looked up (RTCA DO-229, A.4.4). Only what concerns GPS is kept. Immutable.
/// </summary>
/// <remarks>
/// A message names satellites by their slots in a PRN mask, and that mask by its issue, the IODP. The masks are decoded first, so that a
/// message which came before its mask is kept for it, as a receiver would keep it.
/// </remarks>
internal sealed class GeoMessages
{
    private const int MaskBits = 210;
    private const int GpsPrns = 32;
    private const int SlotsPerBlock = 13;
    private const int SlotsInMixedMessage = 6;
    private const float FastStepM = 0.125f;

    private readonly SatelliteMessages[] byPrn =
        [.. Enumerable.Range(1, GpsPrns).Select(prn => new SatelliteMessages(new SatelliteId(GnssSystem.Gps, prn)))];

    /// <summary>By IODP: the PRN in each slot.</summary>
    private readonly Timeline<int[]>[] masksByIssue = [new(), new(), new(), new()];
    private readonly Timeline<int[]> masks = new();
    private readonly Timeline<Degradation> degradations = new();

    /// <summary>The types 0 that carry corrections, and those that do not. The values mean nothing.</summary>
    private readonly Timeline<bool> tests = new();
    private readonly Timeline<bool> withdrawals = new();

    /// <summary>While decoding: the mask of the latest fast corrections, which type 6 does not name again.</summary>
    private int[] fastMask = [];

    /// <param name="prn">The GEO.</param>
    /// <param name="messages">Its messages, in time order.</param>
    public GeoMessages(int prn, IReadOnlyList<SbasMessage> messages)
    {
        Prn = prn;
        foreach (SbasMessage message in messages.OrderBy(each => each.Type is 1 or 18 ? 0 : 1))
        {
            Decode(message);
        }
    }

    public int Prn { get; }

    public IonosphereGrid Grid { get; } = new();

    public ServiceRegions Regions { get; } = new();

    /// <summary>The instant to look up with; null in the minute after a bare type 0, which also withdraws all earlier data.</summary>
    public Moment? MomentAt(GpsTime time)
    {
        var unlimited = new Moment(time, default);
        if (withdrawals.Latest(unlimited, Mops.TestTimeoutS) is not null)
        {
            return null;
        }

        return new Moment(time, withdrawals.Latest(unlimited, double.PositiveInfinity)?.Start ?? default);
    }

    public bool IsUnderTest(Moment moment) => tests.Latest(moment, Mops.TestTimeoutS) is not null;

    public bool HasMask(Moment moment) => masks.Latest(moment, Mops.PrnMaskTimeoutS) is not null;

    public Degradation DegradationAt(Moment moment) => degradations.Latest(moment, Mops.DegradationTimeoutS)?.Value ?? Degradation.None;

    /// <summary>Null for a satellite that is not of GPS or not in the present mask.</summary>
    public SatelliteMessages? Of(SatelliteId satellite, Moment moment)
    {
        int[] mask = masks.Latest(moment, Mops.PrnMaskTimeoutS)?.Value ?? [];
        bool isCovered = satellite is { System: GnssSystem.Gps, Number: <= GpsPrns } && mask.Contains(satellite.Number);
        return isCovered ? byPrn[satellite.Number - 1] : null;
    }

    private void Decode(SbasMessage message)
    {
        var fields = new BitReader(message.Bits.Span) { Position = SbasMessage.HeaderBits };
        GpsTime start = message.Start;
        switch (message.Type)
        {
            case 0 when !message.Bits.Span[2..].ContainsAnyExcept((byte)0):
                withdrawals.Add(start, true);
                break;
            case 0:
                // A system under test sends its type 2 under this number.
                tests.Add(start, true);
                ReadFast(ref fields, start, block: 0);
                break;
            case 1:
                ReadMask(ref fields, start);
                break;
            case >= 2 and <= 5:
                ReadFast(ref fields, start, block: message.Type - 2);
                break;
            case 6:
                ReadIntegrity(ref fields, start);
                break;
            case 7:
                ReadFastDegradations(ref fields, start);
                break;
            case 10:
                degradations.Add(start, Degradation.Read(ref fields));
                break;
            case 18:
                Grid.AddMask(ref fields, start);
                break;
            case 24:
                ReadMixed(ref fields, start);
                break;
            case 25:
                ReadLongTerm(ref fields, start);
                ReadLongTerm(ref fields, start);
                break;
            case 26:
                Grid.AddDelays(ref fields, start);
                break;
            case 27:
                Regions.Add(ref fields, start);
                break;
            case 28:
                ReadCovariances(ref fields, start);
                break;
        }
    }

    private int[] MaskOf(long iodp, GpsTime time) => masksByIssue[iodp].Around(time, Mops.PrnMaskTimeoutS)?.Value ?? [];

    /// <summary>The GPS satellite in a slot, counted from 0; null where there is none.</summary>
    private SatelliteMessages? InSlot(int[] mask, int slot) =>
        slot >= 0 && slot < mask.Length && mask[slot] <= GpsPrns ? byPrn[mask[slot] - 1] : null;

    private void ReadMask(ref BitReader fields, GpsTime start)
    {
        List<int> prns = [];
        for (int prn = 1; prn <= MaskBits; prn++)
        {
            if (fields.Flag())
            {
                prns.Add(prn);
            }
        }

        int[] mask = [.. prns.Take(Mops.Slots)];
        masksByIssue[fields.Unsigned(2)].Add(start, mask);
        masks.Add(start, mask);
    }

    private void ReadFast(ref BitReader fields, GpsTime start, int block)
    {
        int iodf = (int)fields.Unsigned(2);
        fastMask = MaskOf(fields.Unsigned(2), start);
        AddFast(fields, SlotsPerBlock, start, block, iodf);
    }

    /// <summary>Type 24 has its fast corrections first and their issues after them.</summary>
    private void ReadMixed(ref BitReader fields, GpsTime start)
    {
        BitReader corrections = fields;
        fields.Skip(SlotsInMixedMessage * (12 + 4));
        fastMask = MaskOf(fields.Unsigned(2), start);
        int block = (int)fields.Unsigned(2);
        int iodf = (int)fields.Unsigned(2);
        AddFast(corrections, SlotsInMixedMessage, start, block, iodf);
        fields.Skip(4);
        ReadLongTerm(ref fields, start);
    }

    /// <summary>Reads so many corrections of 12 bits, and the UDRE indicators of 4 bits that follow them.</summary>
    private void AddFast(BitReader corrections, int count, GpsTime start, int block, int iodf)
    {
        BitReader indicators = corrections;
        indicators.Skip(12 * count);
        for (int i = 0; i < count; i++)
        {
            float rangeM = FastStepM * corrections.Signed(12);
            var udre = new UdreIndicator((int)indicators.Unsigned(4), IsAlarm: false);
            if (InSlot(fastMask, (block * SlotsPerBlock) + i) is { } satellite)
            {
                satellite.Fast.Add(start, new FastCorrection(udre.IsMonitored ? rangeM : float.NaN, iodf));
                satellite.Udre.Add(start, udre);
            }
        }
    }

    /// <summary>Type 6 renews the UDREs of the fast corrections that it names, or of any in an alarm.</summary>
    private void ReadIntegrity(ref BitReader fields, GpsTime start)
    {
        ReadOnlySpan<long> iodfByBlock = [fields.Unsigned(2), fields.Unsigned(2), fields.Unsigned(2), fields.Unsigned(2)];
        for (int slot = 0; slot < Mops.Slots; slot++)
        {
            long iodf = iodfByBlock[slot / SlotsPerBlock];
            var udre = new UdreIndicator((int)fields.Unsigned(4), IsAlarm: iodf == Mops.AlarmIodf);
            if (InSlot(fastMask, slot) is { Fast.Last: { } fast } satellite && (udre.IsAlarm || iodf == fast.Value.Iodf))
            {
                satellite.Udre.Add(start, udre);
                if (!udre.IsMonitored)
                {
                    // What came before must not serve again, nor form a range rate.
                    satellite.Fast.Add(start, fast.Value with { RangeM = float.NaN });
                }
            }
        }
    }

    private void ReadFastDegradations(ref BitReader fields, GpsTime start)
    {
        int latencyS = (int)fields.Unsigned(4);
        int[] mask = MaskOf(fields.Unsigned(2), start);
        fields.Skip(2);
        for (int slot = 0; slot < Mops.Slots; slot++)
        {
            var degradation = new FastDegradation((int)fields.Unsigned(4), latencyS);
            InSlot(mask, slot)?.FastDegradations.Add(start, degradation);
        }
    }

    private void ReadLongTerm(ref BitReader fields, GpsTime start)
    {
        foreach (LongTermCorrection correction in LongTermCorrection.ReadHalf(ref fields, start, out int iodp))
        {
            InSlot(MaskOf(iodp, start), correction.Slot - 1)?.LongTerm.Add(start, correction);
        }
    }

    private void ReadCovariances(ref BitReader fields, GpsTime start)
    {
        int[] mask = MaskOf(fields.Unsigned(2), start);
        for (int i = 0; i < 2; i++)
        {
            int slot = (int)fields.Unsigned(6) - 1;
            var covariance = new OrbitCovariance(ref fields);
            InSlot(mask, slot)?.Covariances.Add(start, covariance);
        }
    }
}
