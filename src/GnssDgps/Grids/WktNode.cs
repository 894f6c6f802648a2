using System.Text;

namespace GnssDgps.Grids;

/// <summary>One <c>KEYWORD[...]</c> of well-known text (ISO 19162): its plain values and the nodes within it.</summary>
/// <param name="Keyword">In upper case.</param>
/// <param name="Line">Where it begins, counted from 1.</param>
internal sealed record WktNode(string Keyword, int Line)
{
    /// <summary>Real systems nest about seven deep.</summary>
    private const int DeepestNesting = 32;

    public List<string> Values { get; } = [];

    public List<WktNode> Children { get; } = [];

    /// <summary>The first value. It is the user's text, without control characters.</summary>
    public string Name => Values.FirstOrDefault() ?? "";

    /// <summary>Gives a node with no keyword that holds those of the text.</summary>
    /// <param name="text">The whole text.</param>
    /// <param name="fault">Makes the exception for a line and a cause.</param>
    public static WktNode Parse(string text, Func<int, string, Exception> fault)
    {
        var open = new Stack<WktNode>([new WktNode("", 1)]);
        var word = new StringBuilder();
        bool isQuoted = false;
        bool hasWord = false;
        int line = 1;
        foreach (char each in text)
        {
            line += each == '\n' ? 1 : 0;
            if (each == '"')
            {
                isQuoted = !isQuoted;
                hasWord = true;
            }
            else if (isQuoted)
            {
                word.Append(char.IsControl(each) ? ' ' : each);
            }
            else if (each is '[' or '(')
            {
                var node = new WktNode(TakeWord().ToUpperInvariant(), line);
                open.Peek().Children.Add(node);
                open.Push(open.Count < DeepestNesting ? node : throw fault(line, "Its brackets nest too deeply."));
            }
            else if (each is ',' or ']' or ')')
            {
                if (hasWord)
                {
                    open.Peek().Values.Add(TakeWord());
                }

                if (each != ',' && open.Pop().Keyword.Length == 0)
                {
                    throw fault(line, "A bracket closes no keyword.");
                }
            }
            else if (!char.IsWhiteSpace(each) && !char.IsControl(each) && each != '\uFEFF')
            {
                word.Append(each);
                hasWord = true;
            }
        }

        return open.Count == 1 ? open.Pop() : throw fault(line, "It ends before its brackets are closed.");

        string TakeWord()
        {
            string taken = word.ToString();
            word.Clear();
            hasWord = false;
            return taken;
        }
    }

    public IEnumerable<WktNode> All(string keyword) => Children.Where(child => child.Keyword == keyword);

    /// <summary>The first child with one of the keywords.</summary>
    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    /// <summary>The same, at any depth.</summary>
    public WktNode? Descendant(params string[] keywords) =>
        Child(keywords) ?? Children.Select(child => child.Descendant(keywords)).FirstOrDefault(found => found is not null);
}
