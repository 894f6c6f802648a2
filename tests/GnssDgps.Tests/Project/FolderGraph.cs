using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace GnssDgps.Tests.Project;

/// <summary>A file's use of a type that another folder declares.</summary>
internal sealed record FolderUse(string From, string To, string File, string Type)
{
    public override string ToString() => $"{File} uses {Type} of {To}";
}

/// <summary>Which folders use which. A type counts for the folder of the file that declares it, whatever its namespace.</summary>
internal sealed class FolderGraph
{
    /// <summary>The name of the folder that holds the processor, its options and the result.</summary>
    public const string Root = "(root)";

    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).Contains("gnss", StringComparison.OrdinalIgnoreCase))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Takes the code of each file by its path within the library.</summary>
    public FolderGraph(IReadOnlyDictionary<string, string> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key))];
        var compilation = CSharpCompilation.Create("Library", [CSharpSyntaxTree.ParseText(ImplicitUsings), .. trees], References);
        Uses = [.. trees.SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree))).Where(use => use.From != use.To).Distinct()];
    }

    public FolderUse[] Uses { get; }

    public static string FolderOf(string file) => file.LastIndexOf('/') is > 0 and int end ? file[..end] : Root;

    /// <summary>The uses that lie on a circle.</summary>
    public IEnumerable<FolderUse> InCircles()
    {
        ILookup<string, string> used = Uses.Select(use => (use.From, use.To)).Distinct().ToLookup(use => use.From, use => use.To);
        return Uses.Where(use => Reaches(use.To, use.From, []));

        bool Reaches(string from, string to, HashSet<string> visited) =>
            from == to || (visited.Add(from) && used[from].Any(next => Reaches(next, to, visited)));
    }

    private static IEnumerable<FolderUse> UsesIn(SemanticModel model)
    {
        string file = model.SyntaxTree.FilePath;
        return
            from node in model.SyntaxTree.GetRoot().DescendantNodes()
            where node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax
            let found = model.GetSymbolInfo(node)
            let symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault()
            let type = symbol as INamedTypeSymbol ?? symbol?.ContainingType
            where type is { IsTupleType: false, IsAnonymousType: false }
            from declaration in type.DeclaringSyntaxReferences
            select new FolderUse(FolderOf(file), FolderOf(declaration.SyntaxTree.FilePath), file, type.Name);
    }
}
