namespace GnssDgps.Cli;

/// <summary>Keeps a caster's password out of messages, even where its address was typed wrongly or in the wrong place.</summary>
internal static class Passwords
{
    public const string Variable = "GNSS_DGPS_NTRIP_PASSWORD";

    /// <summary>A message, without what any of the arguments has in the place of <c>USER:PASSWORD@</c>.</summary>
    public static string Hide(string message, string[] arguments)
    {
        foreach (string argument in arguments)
        {
            int scheme = argument.IndexOf("://", StringComparison.Ordinal);
            int colon = argument.IndexOf(':', scheme < 0 ? 0 : scheme + 1);
            int end = argument.LastIndexOf('@');
            bool isDrive = scheme < 0 && argument.AsSpan(colon + 1).StartsWith('\\');
            if (colon >= 0 && end > colon && !isDrive)
            {
                message = message.Replace(argument[colon..(end + 1)], ":***@", StringComparison.Ordinal);
            }
        }

        return message;
    }
}
