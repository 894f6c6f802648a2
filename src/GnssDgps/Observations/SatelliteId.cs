using System.Globalization;
using System.Text.Json.Serialization;

namespace GnssDgps.Observations;

/// <summary>A satellite as RINEX names it, such as G05.</summary>
[JsonConverter(typeof(ObservationJsonConverterFactory))]
public readonly record struct SatelliteId
{
    internal const int MaxNumber = 99;

    /// <summary>The size of an array indexed by <see cref="Index"/>.</summary>
    internal const int IndexCount = GnssSystems.Count * (MaxNumber + 1);

    private readonly byte number;

    /// <summary>Names a satellite by system and number.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The system is unknown or the number is not from 1 to 99.</exception>
    public SatelliteId(GnssSystem system, int number)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((int)system, GnssSystems.Count, nameof(system));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(number);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, MaxNumber);
        System = system;
        this.number = (byte)number;
    }

    /// <summary>The constellation.</summary>
    public GnssSystem System { get; }

    /// <summary>The number in RINEX: the PRN, less 100 for SBAS and less 192 for QZSS; the slot for GLONASS.</summary>
    public int Number => number;

    internal int Index => ((int)System * (MaxNumber + 1)) + number;

    /// <summary>Whether BeiDou keeps its number for geostationary satellites (BDS-SIS-ICD-B1I 3.0). An ephemeris knows better.</summary>
    internal bool HasBeiDouGeostationaryNumber => System == GnssSystem.BeiDou && number is <= 5 or >= 59;

    /// <summary>Reads a name such as G05.</summary>
    /// <exception cref="FormatException">The text is not a system letter and a number from 1 to 99.</exception>
    public static SatelliteId Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return TryParse(text, out SatelliteId satellite)
            ? satellite
            : throw new FormatException($"'{text}' is not a satellite such as G05.");
    }

    /// <summary>The RINEX name, such as G05.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{System.Letter()}{number:00}");

    internal static bool TryParse(ReadOnlySpan<char> text, out SatelliteId satellite)
    {
        if (text.Length > 1 && GnssSystems.TryFromLetter(text[0], out GnssSystem system)
            && int.TryParse(text[1..], NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number is >= 1 and <= MaxNumber)
        {
            satellite = new SatelliteId(system, number);
            return true;
        }

        satellite = default;
        return false;
    }
}
