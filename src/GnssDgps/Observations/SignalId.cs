using System.Globalization;
using System.Text.Json.Serialization;

namespace GnssDgps.Observations;

/// <summary>A signal as RINEX 3 names it: a band digit and a tracking attribute, such as 1C.</summary>
[JsonConverter(typeof(ObservationJsonConverterFactory))]
public readonly record struct SignalId
{
    /// <summary>Names a signal.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The band is not from 1 to 9 or the attribute is not from A to Z.</exception>
    public SignalId(int band, char attribute)
    {
        if (!IsValid(band, attribute))
        {
            throw new ArgumentOutOfRangeException(nameof(band), "A signal is a band from 1 to 9 and a letter from A to Z.");
        }

        Index = (byte)(((band - 1) * 26) + (attribute - 'A'));
    }

    /// <summary>The frequency band, from 1 to 9. Its frequency depends on the system.</summary>
    public int Band => (Index / 26) + 1;

    /// <summary>The code or channel tracked, from A to Z.</summary>
    public char Attribute => (char)('A' + (Index % 26));

    /// <summary>A dense index, ordered by band and then attribute.</summary>
    internal byte Index { get; }

    /// <summary>The RINEX 3 name, such as 1C.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Band}{Attribute}");

    internal static bool IsValid(int band, char attribute) => band is >= 1 and <= 9 && char.IsAsciiLetterUpper(attribute);
}
