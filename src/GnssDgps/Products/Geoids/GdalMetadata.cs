using System.Globalization;
using System.Xml;

namespace GnssDgps.Products.Geoids;

/// <summary>The named items that GDAL and PROJ keep with an image, for all of it or for one band.</summary>
internal sealed class GdalMetadata
{
    private const int WholeImage = -1;

    private readonly Dictionary<(string Name, int Band), string> items = [];
    private readonly TiffFile file;

    public GdalMetadata(TiffDirectory image)
    {
        file = image.File;
        if (image.Text(TiffTag.GdalMetadata) is not { Length: > 0 } text)
        {
            return;
        }

        try
        {
            using var xml = XmlReader.Create(new StringReader(text));
            while (xml.ReadToFollowing("Item"))
            {
                string name = (xml.GetAttribute("name") ?? "").ToUpperInvariant();
                bool isOfBand = int.TryParse(xml.GetAttribute("sample"), NumberStyles.None, CultureInfo.InvariantCulture, out int band);
                bool hasText = !xml.IsEmptyElement && xml.Read();
                items[(name, isOfBand ? band : WholeImage)] = hasText ? xml.Value.Trim() : "";
            }
        }
        catch (XmlException)
        {
            throw file.Damaged("its GDAL metadata is not XML");
        }
    }

    /// <summary>What the grid is for, in PROJ's words; null if it does not say.</summary>
    public string? Type => Text("TYPE", WholeImage);

    public string? Text(string name, int band) => items.GetValueOrDefault((name, band));

    public double? Number(string name, int band) => Text(name, band) switch
    {
        null => null,
        var text when double.TryParse(text, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) => value,
        _ => throw file.Damaged($"its {name} is not a number"),
    };

    public int? BandDescribedAs(string description) => items
        .Where(item => item.Key is { Name: "DESCRIPTION", Band: >= 0 } && item.Value == description)
        .Min(item => (int?)item.Key.Band);
}
