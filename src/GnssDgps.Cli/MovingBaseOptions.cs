using System.CommandLine;

namespace GnssDgps.Cli;

/// <summary><c>--moving-base</c> and its known length, for <c>process</c> and <c>live</c>.</summary>
internal static class MovingBaseOptions
{
    /// <summary>The options that mean nothing for a base that moves.</summary>
    private static readonly string[] Excluded =
        ["--base-ecef", "--base-llh", "--base-grid", "--base-average", "--base-locate", "--static", "--corrections"];

    public static void AddMovingBase(this OptionSet set)
    {
        Option<bool> moves = set.Flag("--moving-base", "The base moves too: give the vector to the rover, its heading and its pitch.");
        Option<string> length = set.Text("--baseline-length", "M", "The known distance between the two, to check each fix by.");
        set.Then((parsed, options) =>
        {
            string? typed = parsed.GetValue(length);
            if (!parsed.GetValue(moves))
            {
                return typed is null ? options : throw new UsageException($"{length.Name} needs {moves.Name}.");
            }

            Option? clash = parsed.CommandResult.Command.Options
                .FirstOrDefault(option => Excluded.Contains(option.Name) && parsed.GetResult(option) is { Implicit: false });
            if (clash is not null)
            {
                throw new UsageException($"A moving base finds its own position, so {clash.Name} cannot be given with {moves.Name}.");
            }

            return typed is null
                ? options.WithMovingBase()
                : TypedValues.Apply(length.Name, typed, lengthM => options.WithMovingBase(lengthM));
        });
    }
}
