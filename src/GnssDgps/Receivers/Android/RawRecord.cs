using static System.FormattableString;

namespace GnssDgps.Receivers.Android;

/// <summary>One Raw line: the values of Android's GnssClock and of one GnssMeasurement. A number that is not stated is NaN.</summary>
internal readonly record struct RawRecord
{
    public static ReadOnlySpan<byte> Start => "Raw,"u8;

    public long TimeNanos { get; init; }

    public long? LeapSeconds { get; init; }

    public long? FullBiasNanos { get; init; }

    public double BiasNanos { get; init; }

    public double BiasSigmaNanos { get; init; }

    public long? Discontinuities { get; init; }

    public long Constellation { get; init; }

    public long Svid { get; init; }

    public double TimeOffsetNanos { get; init; }

    public TrackingStates State { get; init; }

    public long SvTimeNanos { get; init; }

    public double SvTimeSigmaNanos { get; init; }

    public double Cn0DbHz { get; init; }

    public double RateMps { get; init; }

    public double RateSigmaMps { get; init; }

    public CarrierStates CarrierState { get; init; }

    public double CarrierM { get; init; }

    public double CarrierSigmaM { get; init; }

    public double FrequencyHz { get; init; }

    /// <summary>The RINEX attribute, where the phone states one.</summary>
    public char? CodeType { get; init; }

    /// <summary>Gives the reason why the line cannot be read, or null if it can.</summary>
    public static string? Read(ReadOnlySpan<byte> line, RawColumns columns, out RawRecord record)
    {
        record = default;
        int count = line.Count((byte)',') + 1;
        if (columns.Fault is not null)
        {
            return columns.Fault;
        }

        if (!columns.Fits(count))
        {
            return columns.Count is int named
                ? Invariant($"it has {count} columns where the header names {named}")
                : Invariant($"there is no '# Raw' header, and no known layout has its {count} columns");
        }

        Span<Range> ranges = stackalloc Range[count];
        int place = 0;
        foreach (Range range in line.Split((byte)','))
        {
            ranges[place++] = range;
        }

        var fields = new RawFields(line, ranges, columns);
        record = new RawRecord
        {
            TimeNanos = fields.Integer(RawColumn.TimeNanos),
            LeapSeconds = fields.OptionalInteger(RawColumn.LeapSecond),
            FullBiasNanos = fields.OptionalInteger(RawColumn.FullBiasNanos),
            BiasNanos = ZeroIfUnstated(fields.Number(RawColumn.BiasNanos)),
            BiasSigmaNanos = fields.Number(RawColumn.BiasUncertaintyNanos),
            Discontinuities = fields.OptionalInteger(RawColumn.HardwareClockDiscontinuityCount),
            Constellation = fields.Integer(RawColumn.ConstellationType),
            Svid = fields.Integer(RawColumn.Svid),
            TimeOffsetNanos = ZeroIfUnstated(fields.Number(RawColumn.TimeOffsetNanos)),
            State = (TrackingStates)fields.Integer(RawColumn.State),
            SvTimeNanos = fields.Integer(RawColumn.ReceivedSvTimeNanos),
            SvTimeSigmaNanos = fields.Number(RawColumn.ReceivedSvTimeUncertaintyNanos),
            Cn0DbHz = fields.Number(RawColumn.Cn0DbHz),
            RateMps = fields.Number(RawColumn.PseudorangeRateMetersPerSecond),
            RateSigmaMps = fields.Number(RawColumn.PseudorangeRateUncertaintyMetersPerSecond),
            CarrierState = (CarrierStates)(fields.OptionalInteger(RawColumn.AccumulatedDeltaRangeState) ?? 0),
            CarrierM = fields.Number(RawColumn.AccumulatedDeltaRangeMeters),
            CarrierSigmaM = fields.Number(RawColumn.AccumulatedDeltaRangeUncertaintyMeters),
            FrequencyHz = fields.Number(RawColumn.CarrierFrequencyHz),
            CodeType = fields.Text(RawColumn.CodeType) is [>= (byte)'A' and <= (byte)'Z' and byte letter] ? (char)letter : null,
        };
        return fields.Unreadable is RawColumn column ? $"its {column} is missing or not a number of the right kind" : null;
    }

    private static double ZeroIfUnstated(double value) => double.IsNaN(value) ? 0 : value;
}
