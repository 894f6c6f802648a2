using System.Globalization;
using GnssDgps.Geodesy;

namespace GnssDgps.Network;

/// <summary>One stream in a caster's source table.</summary>
public sealed class MountPoint
{
    // The fields of an STR record, counted from 0.
    private const int NameField = 1;
    private const int IdentifierField = 2;
    private const int FormatField = 3;
    private const int FormatDetailsField = 4;
    private const int CarrierField = 5;
    private const int SystemsField = 6;
    private const int LatitudeField = 9;
    private const int LongitudeField = 10;
    private const int NmeaField = 11;
    private const int SolutionField = 12;

    /// <summary>A record has 19 fields. The last is free text, which may hold semicolons.</summary>
    private const int FieldCount = 19;

    internal MountPoint(string line)
    {
        string[] fields = line.Split(';', FieldCount, StringSplitOptions.TrimEntries);
        Name = Field(NameField);
        Identifier = Field(IdentifierField);
        Format = Field(FormatField);
        FormatDetails = Field(FormatDetailsField);
        Systems = Field(SystemsField);
        Position = PositionOf(Field(LatitudeField), Field(LongitudeField));
        NeedsRoverPosition = Field(NmeaField) == "1";
        IsNetwork = Field(SolutionField) == "1";
        HasRtcm3Observations = IsRtcm3(Format) && ListsObservations(FormatDetails, Field(CarrierField));

        // Whoever runs a base writes these, and a terminal would act on control characters.
        string Field(int index) =>
            index < fields.Length ? string.Concat(fields[index].Select(character => char.IsControl(character) ? '?' : character)) : "";
    }

    /// <summary>The name to put in an address.</summary>
    public string Name { get; }

    /// <summary>A description, often the nearest town.</summary>
    public string Identifier { get; }

    /// <summary>The format, such as <c>RTCM 3.2</c>.</summary>
    public string Format { get; }

    /// <summary>The message types, each with its interval in seconds, such as <c>1005(10),1077(1)</c>.</summary>
    public string FormatDetails { get; }

    /// <summary>The satellite systems, such as <c>GPS+GLO</c>.</summary>
    public string Systems { get; }

    /// <summary>The rough position, with a height of zero; null where the table gives none, or 0, 0.</summary>
    public Geodetic? Position { get; }

    /// <summary>Whether the caster wants the rover's position.</summary>
    public bool NeedsRoverPosition { get; }

    /// <summary>Whether the stream is made from a network of bases.</summary>
    public bool IsNetwork { get; }

    /// <summary>Whether the stream has RTCM 3 observations, by its message types or, where it lists none, by its carrier field.</summary>
    public bool HasRtcm3Observations { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>The chord between the two points on the ellipsoid; infinite with no position.</summary>
    internal double DistanceM(Geodetic rover) =>
        Position is { } own ? (own.ToEcef() - (rover with { HeightM = 0 }).ToEcef()).Length : double.PositiveInfinity;

    private static bool IsRtcm3(string format) =>
        string.Concat(format.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant().Replace("V", "", StringComparison.Ordinal)
            .StartsWith("RTCM3", StringComparison.Ordinal);

    private static bool ListsObservations(string details, string carrier)
    {
        // An interval stands in brackets, and is no message type.
        var types = details.Split([',', '/', ' ', '-', '+', ')'], StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split('(')[0])
            .Where(type => type.Length == 4 && type.All(char.IsAsciiDigit))
            .Select(type => int.Parse(type, CultureInfo.InvariantCulture))
            .ToList();
        return types.Count > 0
            ? types.Any(IsObservation)
            : carrier is "1" or "2" or "3" || details.Contains("MSM", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The messages with whole ranges: the extended legacy ones, and MSM4 to MSM7.</summary>
    private static bool IsObservation(int type) =>
        type is 1002 or 1004 or 1010 or 1012 || (type is >= 1071 and <= 1137 && type % 10 is >= 4 and <= 7);

    private static Geodetic? PositionOf(string latitude, string longitude)
    {
        double north = Degrees(latitude);
        double east = Degrees(longitude);
        bool given = Math.Abs(north) <= 90 && Math.Abs(east) <= 360 && (north != 0 || east != 0);

        // Some tables count longitude from 0 to 360.
        return given ? new Geodetic(north, Math.IEEERemainder(east, 360), 0) : null;
    }

    private static double Degrees(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
