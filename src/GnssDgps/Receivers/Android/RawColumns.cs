using System.Text;

namespace GnssDgps.Receivers.Android;

/// <summary>The columns of a Raw record that are read, by their names in the header. Each value is the column's usual place.</summary>
internal enum RawColumn
{
    TimeNanos = 2,
    LeapSecond = 3,
    FullBiasNanos = 5,
    BiasNanos = 6,
    BiasUncertaintyNanos = 7,
    HardwareClockDiscontinuityCount = 10,
    Svid = 11,
    TimeOffsetNanos = 12,
    State = 13,
    ReceivedSvTimeNanos = 14,
    ReceivedSvTimeUncertaintyNanos = 15,
    Cn0DbHz = 16,
    PseudorangeRateMetersPerSecond = 17,
    PseudorangeRateUncertaintyMetersPerSecond = 18,
    AccumulatedDeltaRangeState = 19,
    AccumulatedDeltaRangeMeters = 20,
    AccumulatedDeltaRangeUncertaintyMeters = 21,
    CarrierFrequencyHz = 22,
    ConstellationType = 28,

    /// <summary>The only one that older versions lack.</summary>
    CodeType = 35,
}

/// <summary>Where a log has each <see cref="RawColumn"/>.</summary>
internal sealed class RawColumns
{
    /// <summary>The columns of version 1.4, with which the later layouts begin.</summary>
    public const int FewestInLayout = 29;

    /// <summary>The most columns that a header may name; the newest layout has 54.</summary>
    public const int Most = 256;

    private readonly int[] places = new int[(int)RawColumn.CodeType + 1];

    private RawColumns(int? count, Func<RawColumn, int> find)
    {
        Count = count;
        foreach (RawColumn column in Enum.GetValues<RawColumn>())
        {
            places[(int)column] = find(column);
            if (places[(int)column] < 0 && column != RawColumn.CodeType)
            {
                Fault ??= $"the '# Raw' header names no column {column}";
            }
        }

        if (count > Most)
        {
            Fault = $"the '# Raw' header has more than {Most} columns";
        }
    }

    public static ReadOnlySpan<byte> HeaderStart => "# Raw,"u8;

    /// <summary>The places that all known layouts share, for a log without a header.</summary>
    public static RawColumns Usual { get; } = new(null, column => (int)column);

    /// <summary>How many columns the header names, the record's type included; null without a header.</summary>
    public int? Count { get; }

    /// <summary>Why no record can be read under this header, if none can.</summary>
    public string? Fault { get; }

    /// <summary>Version 1.4 has a space before Svid, and version 2 names CarrierFrequencyHz twice.</summary>
    public static RawColumns FromHeader(ReadOnlySpan<byte> line)
    {
        string[] names = Encoding.Latin1.GetString(line).Split(',', StringSplitOptions.TrimEntries);
        return new RawColumns(
            names.Length, column => Array.FindIndex(names, name => name.Equals(column.ToString(), StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>Without a header, the counts are those of versions 1.4, 2.0, 3.0 and 3.1.</summary>
    public bool Fits(int count) => Count is int named ? count == named : count is FewestInLayout or 31 or 37 or 54;

    /// <summary>Negative for a column that the header lacks.</summary>
    public int PlaceOf(RawColumn column) => places[(int)column];
}
