using System.Globalization;
using GnssDgps.Diagnostics;

namespace GnssDgps.Photos;

/// <summary>Makes one warning of a list of things that share a cause.</summary>
internal static class Listing
{
    private const int MostShown = 50;

    /// <summary>A warning that names the items after the cause; none for an empty list.</summary>
    public static Diagnostic[] Warn(DiagnosticCode code, string cause, IEnumerable<string> items, string? file = null, long? line = null)
    {
        string[] all = [.. items];
        string rest = all.Length > MostShown ? $" and {Number(all.Length - MostShown)} more" : "";
        string message = $"{cause}: {string.Join(", ", all.Take(MostShown))}{rest}.";
        return all.Length == 0 ? [] : [new Diagnostic(code, message) { Count = all.Length, File = file, Line = line }];
    }

    public static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);
}
