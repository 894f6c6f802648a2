using System.Globalization;

namespace GnssDgps.Diagnostics;

/// <summary>
/// Gathers what went wrong in one file into one diagnostic per cause, which describes the first occurrence and counts all.
/// </summary>
internal sealed class ReadingLog(string file)
{
    private readonly List<Diagnostic> firsts = [];
    private readonly Dictionary<DiagnosticCode, int> counts = [];
    private readonly SortedDictionary<string, int> unusedKinds = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, int> unusableCauses = new(StringComparer.Ordinal);
    private string? loss;

    public string File => file;

    /// <summary>How many causes have been noted.</summary>
    public int Causes => firsts.Count;

    public Diagnostic? First(DiagnosticCode code) => firsts.Find(first => first.Code == code);

    public int CountOf(DiagnosticCode code) => counts.GetValueOrDefault(code);

    /// <summary>Adds a sentence on what the damage cost to the diagnostic of damaged frames or, if there is none, records.</summary>
    public void NoteLoss(string sentence) => loss = sentence;

    public void Add(DiagnosticCode code, long? line, string message)
    {
        if ((counts[code] = OneMore(counts.GetValueOrDefault(code))) == 1)
        {
            firsts.Add(new Diagnostic(code, message) { File = file, Line = line });
        }
    }

    /// <summary>Notes a fault and quotes the text at fault.</summary>
    public void Add(DiagnosticCode code, long line, string cause, ReadOnlySpan<byte> text) =>
        Add(code, line, counts.ContainsKey(code) ? "" : $"{cause}: {Quotation.Of(text)}.");

    /// <summary>Replaces what was noted under a code, once its real cause is known.</summary>
    public void Restate(DiagnosticCode code, long? line, string message)
    {
        firsts.RemoveAll(first => first.Code == code);
        counts.Remove(code);
        Add(code, line, message);
    }

    /// <summary>Counts a skipped record under a short name for its kind.</summary>
    public void Unused(long? line, string kind)
    {
        Add(DiagnosticCode.UnusedRecords, line, "");
        kind = unusedKinds.Count < InputLimits.NamedKinds || unusedKinds.ContainsKey(kind) ? kind : "other";
        unusedKinds[kind] = OneMore(unusedKinds.GetValueOrDefault(kind));
    }

    /// <summary>Counts a measurement that is sound as a record but of no use, under one of a few fixed causes.</summary>
    public void Unusable(long line, string cause)
    {
        Add(DiagnosticCode.UnusableMeasurements, line, "");
        unusableCauses[cause] = OneMore(unusableCauses.GetValueOrDefault(cause));
    }

    public Diagnostic[] ToDiagnostics() =>
        [.. firsts.Select(first => first with { Count = counts[first.Code], Message = Describe(first) })];

    /// <summary>A stream that runs for months must not overflow a count.</summary>
    private static int OneMore(int count) => count == int.MaxValue ? count : count + 1;

    private static string List(SortedDictionary<string, int> tally) =>
        string.Join(", ", tally.Select(kind => string.Create(CultureInfo.InvariantCulture, $"{kind.Key} ({kind.Value})")));

    private string Describe(Diagnostic first)
    {
        if (first.Code == DiagnosticCode.UnusedRecords)
        {
            return $"Skipped what is not used: {List(unusedKinds)}.";
        }

        if (first.Code == DiagnosticCode.UnusableMeasurements)
        {
            return $"Left out what is not usable: {List(unusableCauses)}.";
        }

        int count = counts[first.Code];
        string message = count == 1
            ? first.Message
            : string.Create(CultureInfo.InvariantCulture, $"{first.Message} This is the first of {count} such cases.");
        DiagnosticCode damage = CountOf(DiagnosticCode.DamagedFrames) > 0 ? DiagnosticCode.DamagedFrames : DiagnosticCode.DamagedRecord;
        return loss is not null && first.Code == damage ? $"{message} {loss}" : message;
    }
}
