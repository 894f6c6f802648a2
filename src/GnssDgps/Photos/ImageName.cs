using System.Globalization;
using System.Text.RegularExpressions;

namespace GnssDgps.Photos;

/// <summary>What a camera says in an image's file name.</summary>
/// <param name="Shot">What the names of one exposure's images share.</param>
/// <param name="Band">What tells them apart, such as <c>_MS_G.TIF</c>.</param>
internal sealed record ImageName(string Shot, string Band)
{
    /// <summary>DJI_0007.JPG, 100_0001_0007.JPG and DJI_20210922153020_0007_MS_G.TIF.</summary>
    private static readonly Regex Dji =
        new(@"^(?:DJI_(?:[0-9]{14}_)?|(?<flight>[0-9]{3}_[0-9]{4}_))(?<number>[0-9]{4})(?<band>[_.].*)$");

    /// <summary>A counter, then a band's number as in IMG_0007_3.TIF, or its letters as in IMG_170101_120000_0007_NIR.TIF.</summary>
    private static readonly Regex Banded =
        new(@"^(?:(?<shot>IMG_[0-9]{4})(?<band>_[0-9]{1,2}\.[A-Z]+)|(?<shot>.*[0-9]{4})(?<band>_[A-Z]+\.[A-Z]+))$");

    /// <summary>DJI's counter; null for another maker's name.</summary>
    public int? Number { get; init; }

    /// <summary>How the name of the flight's mark file begins, such as <c>100_0001_</c>; empty if the name does not say.</summary>
    public string FlightPrefix { get; init; } = "";

    public static ImageName Parse(string fileName)
    {
        string name = fileName.ToUpperInvariant();
        if (Dji.Match(name) is { Success: true } dji)
        {
            string prefix = dji.Groups["flight"].Value;
            string counter = dji.Groups["number"].Value;
            return new ImageName(prefix + counter, dji.Groups["band"].Value)
            {
                Number = int.Parse(counter, CultureInfo.InvariantCulture),
                FlightPrefix = prefix,
            };
        }

        return Banded.Match(name) is { Success: true } banded
            ? new ImageName(banded.Groups["shot"].Value, banded.Groups["band"].Value)
            : new ImageName(Path.GetFileNameWithoutExtension(name), Path.GetExtension(name));
    }
}
