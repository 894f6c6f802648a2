using System.Text;

namespace GnssDgps.Photos.Geotagging;

/// <summary>
/// Sets a geotag's properties in an XMP packet and leaves its other bytes, since some programs search the text and do not parse it.
/// The packet is held as Latin-1, which keeps UTF-8 and anything else byte for byte.
/// </summary>
internal sealed class XmpEditor
{
    private const string Declaration = "xmlns:";
    private const string Trailer = "<?xpacket end";

    private const string EmptyPacket = "<?xpacket begin=\"\u00EF\u00BB\u00BF\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n"
        + "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\n <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n"
        + "  <rdf:Description rdf:about=\"\">\n  </rdf:Description>\n </rdf:RDF>\n</x:xmpmeta>\n<?xpacket end=\"w\"?>";

    private static readonly XmpSchema Rdf = new("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");

    private readonly List<XmlTag> tags;
    private readonly XmpProperty[] properties;

    /// <summary>Each prefix's namespace. XMP gives a prefix one meaning in a packet, so scopes are not followed.</summary>
    private readonly Dictionary<string, string> namespaces = [];
    private readonly HashSet<XmpProperty> found = [];
    private readonly List<Splice> splices = [];

    private XmpEditor(string text, Geotag tag)
    {
        tags = XmlTag.ReadAll(text);
        properties = XmpProperties.Of(tag);
        foreach (XmlAttribute declaration in tags.SelectMany(Declarations))
        {
            namespaces.TryAdd(declaration.Name[Declaration.Length..], declaration.Value);
        }
    }

    /// <summary>The packet with the geotag.</summary>
    /// <param name="packet">The image's own, if it has one.</param>
    /// <param name="tag">What to set.</param>
    /// <param name="wantedBytes">The length to come to, as far as the padding allows.</param>
    public static byte[] Edit(byte[]? packet, Geotag tag, int wantedBytes)
    {
        string text = Encoding.Latin1.GetString(packet ?? []);
        var editor = new XmpEditor(text, tag);
        if (!editor.tags.Exists(editor.IsDescription))
        {
            bool isBlank = editor.tags.TrueForAll(each => each.Name.TrimStart('/') is "x:xmpmeta" or "rdf:RDF");
            text = isBlank ? EmptyPacket : throw XmlTag.Damaged();
            editor = new XmpEditor(text, tag);
        }

        editor.ReplaceValues();
        editor.AddTheRest();
        using var edited = new MemoryStream();
        new ImageBytes(Encoding.Latin1.GetBytes(text)).CopyTo(edited, editor.splices, new byte[text.Length], CancellationToken.None);
        return Encoding.Latin1.GetBytes(Padded(Encoding.Latin1.GetString(edited.ToArray()), wantedBytes));
    }

    private static IEnumerable<XmlAttribute> Declarations(XmlTag tag) =>
        tag.Attributes.Where(each => each.Name.StartsWith(Declaration, StringComparison.Ordinal));

    /// <summary>White space before the trailer is there to be used up (XMP specification, part 1, "XMP packet wrapper").</summary>
    private static string Padded(string text, int wantedBytes)
    {
        int trailer = text.LastIndexOf(Trailer, StringComparison.Ordinal);
        int end = trailer < 0 ? text.Length : trailer;
        int padding = end - text.AsSpan(0, end).TrimEnd(" \t\r\n").Length;
        int removed = Math.Min(text.Length - wantedBytes, Math.Max(padding - 1, 0));
        return removed >= 0 ? text.Remove(end - removed, removed) : text.Insert(end, new string(' ', -removed));
    }

    private bool IsDescription(XmlTag tag) => Names(tag.Name, Rdf, "Description");

    private bool Names(string qualifiedName, XmpSchema schema, string name)
    {
        int colon = qualifiedName.IndexOf(':');
        return colon > 0
            && qualifiedName.AsSpan(colon + 1).Equals(name, StringComparison.OrdinalIgnoreCase)
            && schema.Is(namespaces.GetValueOrDefault(qualifiedName[..colon], qualifiedName[..colon] == schema.Prefix ? schema.Uri : ""));
    }

    /// <summary>The new value of a property, which then counts as found; null if it is none of the geotag's.</summary>
    private string? Take(string qualifiedName)
    {
        if (Array.Find(properties, each => Names(qualifiedName, each.Schema, each.Name)) is not { } property)
        {
            return null;
        }

        found.Add(property);
        return property.Value;
    }

    private void ReplaceValues()
    {
        for (int i = 0; i < tags.Count; i++)
        {
            XmlTag tag = tags[i];
            foreach (XmlAttribute attribute in tag.Attributes)
            {
                if (Take(attribute.Name) is { } attributeValue)
                {
                    Replace(attribute.ValueStart, attribute.Value.Length, attributeValue);
                }
            }

            if (Take(tag.Name) is not { } value)
            {
                continue;
            }

            if (tag.IsEmpty)
            {
                Replace(tag.AttributesEnd, "/>".Length, $">{value}</{tag.Name}>");
            }
            else
            {
                int closing = tags.FindIndex(i, each => each.Name == "/" + tag.Name);
                i = closing >= 0 ? closing : throw XmlTag.Damaged();
                Replace(tag.End, tags[i].Start - tag.End, value);
            }
        }
    }

    /// <summary>Adds attributes, as DJI writes them, to the description that has DJI's.</summary>
    private void AddTheRest()
    {
        XmlTag description = tags.Find(each => IsDescription(each) && Declarations(each).Any(one => XmpProperties.Dji.Is(one.Value)))
            ?? tags.First(IsDescription);
        var added = new StringBuilder();
        IEnumerable<XmpProperty> missing = properties.Where(each => each.IsAdded).Except(found);
        foreach (IGrouping<XmpSchema, XmpProperty> group in missing.GroupBy(each => each.Schema))
        {
            string prefix = PrefixOf(group.Key);
            if (!description.Attributes.Exists(each => each.Name == Declaration + prefix))
            {
                string uri = namespaces.GetValueOrDefault(prefix, group.Key.Uri);
                added.Append("\n   " + Declaration).Append(prefix).Append("=\"").Append(uri).Append('"');
            }

            foreach (XmpProperty property in group)
            {
                added.Append("\n   ").Append(prefix).Append(':').Append(property.Name).Append("=\"").Append(property.Value).Append('"');
            }
        }

        Replace(description.AttributesEnd, 0, added.ToString());
    }

    /// <summary>The packet's prefix for a namespace, or else one that is free.</summary>
    private string PrefixOf(XmpSchema schema)
    {
        string prefix = namespaces.FirstOrDefault(each => schema.Is(each.Value)).Key ?? schema.Prefix;
        while (namespaces.TryGetValue(prefix, out string? uri) && !schema.Is(uri))
        {
            prefix += "_";
        }

        return prefix;
    }

    private void Replace(int start, int length, string text) => splices.Add(new Splice(start, length, Encoding.Latin1.GetBytes(text)));
}
