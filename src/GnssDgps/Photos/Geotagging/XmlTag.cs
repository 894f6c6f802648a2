namespace GnssDgps.Photos.Geotagging;

/// <summary>An attribute, and where its value lies between the quotes.</summary>
internal sealed record XmlAttribute(string Name, string Value, int ValueStart);

/// <summary>A start or end tag and its place in the text. An XML reader gives no places, and a writer would change the layout.</summary>
/// <param name="Name">With its prefix; that of an end tag begins with a slash.</param>
/// <param name="Start">The index of its first character.</param>
/// <param name="End">The index after its last character.</param>
/// <param name="IsEmpty">Whether it closes itself.</param>
/// <param name="Attributes">In their order.</param>
internal sealed record XmlTag(string Name, int Start, int End, bool IsEmpty, List<XmlAttribute> Attributes)
{
    /// <summary>Tags and attributes together. A camera writes about 100.</summary>
    private const int MostItems = 100_000;

    private const string Spaces = " \t\r\n";

    /// <summary>Where further attributes can go.</summary>
    public int AttributesEnd => End - (IsEmpty ? "/>" : ">").Length;

    public static List<XmlTag> ReadAll(string text)
    {
        List<XmlTag> tags = [];
        int itemsLeft = MostItems;
        for (int at = text.IndexOf('<'); at >= 0; at = text.IndexOf('<', at))
        {
            string? closing = text.AsSpan(at) switch
            {
                ['<', '?', ..] => "?>",
                ['<', '!', '-', '-', ..] => "-->",
                ['<', '!', '[', ..] => "]]>",
                _ => null,
            };
            if (closing is null)
            {
                tags.Add(Read(text, at, ref itemsLeft));
                at = tags[^1].End;
            }
            else
            {
                at = Found(text.IndexOf(closing, at, StringComparison.Ordinal));
            }
        }

        return tags;
    }

    public static InvalidDataException Damaged() => new("its XMP is damaged");

    private static XmlTag Read(string text, int start, ref int itemsLeft)
    {
        int at = Next(text, Math.Min(start + 2, text.Length), Spaces + "/>");
        string name = text[(start + 1)..at];
        List<XmlAttribute> attributes = [];
        while (itemsLeft-- > 0)
        {
            at = AfterSpaces(text, at);
            if (text.AsSpan(at) is ['>', ..] or ['/', '>', ..])
            {
                return new XmlTag(name, start, Next(text, at, ">") + 1, text[at] == '/', attributes);
            }

            int equals = Next(text, at, "=<>");
            int quote = AfterSpaces(text, equals + 1);
            if (text[equals] != '=' || text[quote] is not ('"' or '\''))
            {
                throw Damaged();
            }

            int end = Found(text.IndexOf(text[quote], quote + 1));
            attributes.Add(new XmlAttribute(text[at..equals].TrimEnd(), text[(quote + 1)..end], quote + 1));
            at = end + 1;
        }

        throw new InvalidDataException("its XMP has over 100,000 items");
    }

    private static int Next(string text, int from, string characters) => from + Found(text.AsSpan(from).IndexOfAny(characters));

    private static int AfterSpaces(string text, int from) => from + Found(text.AsSpan(from).IndexOfAnyExcept(Spaces));

    private static int Found(int index) => index >= 0 ? index : throw Damaged();
}
