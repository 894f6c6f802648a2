namespace GnssDgps.Antennas;

/// <summary>
/// An antenna's model and radome, in upper case. The IGS writes them in 20 characters, of which the radome has the last four.
/// </summary>
internal readonly record struct AntennaName(string Model, string Radome)
{
    public const string NoRadome = "NONE";

    private const int ModelWidth = 16;
    private const int RadomeWidth = 4;

    /// <summary>Takes any number of spaces before the radome, and no radome as NONE.</summary>
    public static AntennaName Parse(string text)
    {
        text = text.Trim().ToUpperInvariant();
        bool hasRadome = text.Length == ModelWidth + RadomeWidth
            || (text.Length > RadomeWidth && char.IsWhiteSpace(text[^(RadomeWidth + 1)]));
        return hasRadome ? new(text[..^RadomeWidth].TrimEnd(), text[^RadomeWidth..]) : new(text, NoRadome);
    }

    public override string ToString() => Model.Length == 0 ? "" : $"{Model} {Radome}";
}
