using System.CommandLine;
using GnssDgps.Input;

namespace GnssDgps.Cli;

/// <summary><c>--products</c> and <c>--sbas</c>. Declare them after the base's options, whose choice they check.</summary>
internal sealed class ProductOptions
{
    private readonly Option<string[]> productFiles;
    private readonly Option<string[]> sbasFiles;

    public ProductOptions(OptionSet set, Terminal terminal, bool hasBase, bool hasRover = true)
    {
        productFiles = set.Files("--products", "Precise orbits, clocks, biases, ocean loading or weather, recognised by content.");
        sbasFiles = set.Files("--sbas", "SBAS messages, where the receiver's own log does not hold them. Not for safety of life.");
        set.Then((parsed, options) => parsed.GetValue(sbasFiles) switch
        {
            null or [] => options,
            _ when hasBase && !options.LocatesBasePosition =>
                throw new UsageException($"With a base, {sbasFiles.Name} serves only to locate it, so it needs --base-locate."),
            var paths => options.WithSbas(SbasMessages.Load(paths.Select(InputSource.FromFile), terminal.Cancellation)),
        });
        set.Then((parsed, options) => parsed.GetValue(productFiles) switch
        {
            null or [] => options,
            _ when !hasRover && !options.LocatesBasePosition => throw new UsageException(
                $"Corrections are of broadcast orbits. Here {productFiles.Name} only locates the base, so it needs --base-locate."),
            var paths => options.WithProducts(PreciseProducts.Load(paths, terminal.Cancellation)),
        });
    }

    /// <summary>The files that no output may replace.</summary>
    public string[] Inputs(ParseResult parsed) => [.. parsed.GetValue(productFiles) ?? [], .. parsed.GetValue(sbasFiles) ?? []];
}
