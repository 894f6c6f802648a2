using System.Globalization;

namespace GnssDgps.Receivers.Android;

/// <summary>Reads the values of one line, and remembers the first that is unreadable.</summary>
internal ref struct RawFields(ReadOnlySpan<byte> line, ReadOnlySpan<Range> fields, RawColumns columns)
{
    private readonly ReadOnlySpan<byte> line = line;
    private readonly ReadOnlySpan<Range> fields = fields;

    public RawColumn? Unreadable { get; private set; }

    public readonly ReadOnlySpan<byte> Text(RawColumn column) =>
        columns.PlaceOf(column) is >= 0 and int place && place < fields.Length ? line[fields[place]].Trim(" \t"u8) : [];

    /// <summary>A whole number that must be there.</summary>
    public long Integer(RawColumn column) => OptionalInteger(column) ?? Fail(column);

    /// <summary>Nanoseconds since 1980 have 19 digits, so they never pass through a double, and an exponent is refused.</summary>
    public long? OptionalInteger(RawColumn column)
    {
        ReadOnlySpan<byte> text = Text(column);
        if (text.IsEmpty)
        {
            return null;
        }

        return long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) ? value : Fail(column);
    }

    /// <summary>NaN where the field is empty.</summary>
    public double Number(RawColumn column)
    {
        ReadOnlySpan<byte> text = Text(column);
        if (text.IsEmpty)
        {
            return double.NaN;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : Fail(column);
    }

    private long Fail(RawColumn column)
    {
        Unreadable ??= column;
        return 0;
    }
}
