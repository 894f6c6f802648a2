using System.Buffers;
using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using static GnssDgps.Computing.LabelledLines;

namespace GnssDgps.Rinex.Hatanaka;

/// <summary>
/// Turns compact RINEX 1 and 3 (Hatanaka 2008) into RINEX. Every value rests on those before it, so a damaged value costs
/// its arc, and a damaged epoch line or a lost line costs the epochs up to the next that is written in full.
/// </summary>
internal sealed class HatanakaDecoder(InputBuffer source, string name, UnpackingBudget budget) : DecodingStream("Hatanaka", budget)
{
    private const int MaxSatelliteNames = 2000;

    /// <summary>Enough to hold a header's first line, or to see that only blank lines are left.</summary>
    private const int GlanceBytes = 100;

    private const string LostValues = "A compact RINEX record is damaged. Its values are left out until the file next gives them in full.";
    private const string LostEpochs = "A compact RINEX epoch is damaged or has lost a line. "
        + "The epochs up to the next that the file gives in full, if any, are left out.";
    private const string CutOff = "The compact RINEX file ends inside an epoch; what is incomplete is left out.";
    private static readonly SearchValues<byte> DataCharacters = SearchValues.Create(" &-0123456789"u8);

    private readonly HatanakaLines lines = new(source, name);
    private readonly ArrayBufferWriter<byte> output = new();
    private readonly Dictionary<int, HatanakaSatellite> satellites = [];
    private readonly Dictionary<string, Diagnostic> diagnostics = [];

    /// <summary>By system letter; RINEX 2 has one count, kept under 0.</summary>
    private readonly int[] typeCounts = new int[256];
    private HatanakaEpochLine epoch = new(rinex2: false);
    private DifferenceArc clock;
    private long serial;
    private int given;
    private int clockFields;
    private bool inHeader;

    /// <summary>Whether the last record was an epoch that was decoded, so that the next may be given as differences from it.</summary>
    private bool inStep;

    /// <summary>Whether damage has been reported, and lines are passed over until an epoch is written in full.</summary>
    private bool skipping;

    public IEnumerable<Diagnostic> Diagnostics => diagnostics.Values;

    public static bool Starts(ReadOnlySpan<byte> head) => head[..Math.Min(head.Length, GlanceBytes)].IndexOf("CRINEX VERS"u8) >= 0;

    protected override int Decode(Span<byte> buffer)
    {
        while (given == output.WrittenCount)
        {
            output.ResetWrittenCount();
            given = 0;
            if (!lines.TryNext(out ReadOnlySpan<byte> line))
            {
                return 0;
            }

            Take(line);
        }

        int count = Math.Min(buffer.Length, output.WrittenCount - given);
        output.WrittenSpan.Slice(given, count).CopyTo(buffer);
        given += count;
        return count;
    }

    private static bool HasLabel(ReadOnlySpan<byte> line, ReadOnlySpan<byte> label) =>
        line.Length > LabelColumn && line[LabelColumn..].IndexOf(label) >= 0;

    private void Take(ReadOnlySpan<byte> line)
    {
        if (HasLabel(line, "CRINEX VERS"u8))
        {
            // Files joined end to end each bring their own header.
            ReadOnlySpan<byte> version = line.TrimStart("\uFEFF "u8);
            epoch = new HatanakaEpochLine(rinex2: version.StartsWith("1"u8));
            clockFields = version.StartsWith("3.1"u8) ? 2 : 1;
            inHeader = true;
            inStep = false;
            skipping = false;
            Array.Clear(typeCounts);
        }
        else if (inHeader && !(epoch.IsRestart(line) && epoch.TryAdvance(line) && !epoch.IsEvent))
        {
            inHeader = line.IndexOf("END OF HEADER"u8) < 0 || HasLabel(line, "COMMENT"u8);
            if (!HasLabel(line, "CRINEX PROG"u8))
            {
                CopyHeaderLine(line);
            }
        }
        else if (epoch.IsRestart(line) || (inStep && !IsEscape(line)))
        {
            inHeader = false;
            TakeRecord(line);
        }
        else if (!skipping && !IsEscape(line) && line.ContainsAnyExcept((byte)' '))
        {
            LoseStep();
        }
    }

    /// <summary>Version 3 reserves lines that start with an ampersand between epochs.</summary>
    private bool IsEscape(ReadOnlySpan<byte> line) => !epoch.IsRinex2 && line is [(byte)'&', ..];

    private void TakeRecord(ReadOnlySpan<byte> line)
    {
        bool blank = !line.ContainsAnyExcept((byte)' ');
        if (epoch.IsRestart(line))
        {
            serial++;
            clock = default;
        }

        if (!epoch.TryAdvance(line))
        {
            LoseStep();
        }
        else if (epoch.IsEvent)
        {
            inStep = false;
            skipping = false;
            CopyEvent();
        }
        else if (blank && !source.Ahead(GlanceBytes).ContainsAnyExcept("\r\n \u001a"u8))
        {
            // Blank lines after the last epoch are not a repeat of it.
            inStep = false;
        }
        else
        {
            inStep = true;
            skipping = false;
            if (!TryDecodeEpoch())
            {
                output.ResetWrittenCount();
                LoseStep();
            }
        }
    }

    private bool TryDecodeEpoch()
    {
        serial++;
        if (!TryNextInRecord(out ReadOnlySpan<byte> line) || !IsClockLine(line))
        {
            return false;
        }

        ReadOnlySpan<byte> clockField = line.IndexOf((byte)' ') is >= 0 and int blank ? line[..blank] : line;
        if (!clock.TryAdvance(clockField))
        {
            Report(DiagnosticCode.DamagedRecord, LostValues);
        }

        epoch.Write(ref clock, output);
        for (int i = 0; i < epoch.Count; i++)
        {
            if (!TryNextInRecord(out line) || Find(epoch.Name(i)) is not { } satellite)
            {
                return false;
            }

            if (lines.IsCut)
            {
                Report(DiagnosticCode.TruncatedFile, CutOff);
                line = line[..(line.LastIndexOf((byte)' ') + 1)];
            }

            bool isWhole = satellite.Advance(line);
            bool fits = satellite.Write(epoch.IsRinex2 ? [] : epoch.Name(i), output);
            if (!isWhole || !fits)
            {
                Report(DiagnosticCode.DamagedRecord, LostValues);
            }
        }

        return !HasSlipped();
    }

    /// <summary>
    /// After a lost or extra line, satellites get each other's differences, and their values look right but are not.
    /// It shows only in what comes next: data where an epoch line should be, or a satellite's line where the clock's should be.
    /// </summary>
    private bool HasSlipped()
    {
        ReadOnlySpan<byte> next = lines.Upcoming(out ReadOnlySpan<byte> afterNext);
        if (epoch.IsRestart(next) || IsEscape(next) || next.ContainsAnyExcept(DataCharacters))
        {
            return false;
        }

        // An epoch line that is not written in full starts with a blank.
        return next is [not (byte)' ', ..] || (!IsClockLine(afterNext) && !afterNext.ContainsAnyExcept(DataCharacters));
    }

    /// <summary>A clock line has one field; version 3.1 may add a second, for the time tag's digits below 100 ns.</summary>
    private bool IsClockLine(ReadOnlySpan<byte> line) => line.TrimEnd((byte)' ').Count((byte)' ') < clockFields;

    private bool TryNextInRecord(out ReadOnlySpan<byte> line)
    {
        if (!lines.TryNext(out line))
        {
            Report(DiagnosticCode.TruncatedFile, CutOff);
            skipping = true;
            return false;
        }

        if (epoch.IsRestart(line) || HasLabel(line, "CRINEX VERS"u8))
        {
            lines.PutBack();
            return false;
        }

        return true;
    }

    private HatanakaSatellite? Find(ReadOnlySpan<byte> satelliteName)
    {
        // The name's three characters serve as the key, so that no string is made for each line.
        int key = (satelliteName[0] << 16) | (satelliteName[1] << 8) | satelliteName[2];
        int types = typeCounts[epoch.IsRinex2 ? 0 : satelliteName[0]];
        if (!satellites.TryGetValue(key, out HatanakaSatellite? satellite) || satellite.TypeCount != types)
        {
            if (satellites.Count > MaxSatelliteNames)
            {
                satellites.Clear();
                return null;
            }

            satellite = new HatanakaSatellite(types);
            satellites[key] = satellite;
        }

        if (satellite.LastEpoch != serial - 1)
        {
            satellite.Restart();
        }

        satellite.LastEpoch = serial;
        return satellite;
    }

    private void CopyEvent()
    {
        CopyLine(epoch.Text);
        for (int i = 0; i < epoch.Count && lines.TryNext(out ReadOnlySpan<byte> line); i++)
        {
            if (epoch.IsRestart(line) && !HasLabel(line, "COMMENT"u8))
            {
                lines.PutBack();
                return;
            }

            CopyHeaderLine(line);
        }
    }

    private void CopyHeaderLine(ReadOnlySpan<byte> line)
    {
        if (HasLabel(line, epoch.IsRinex2 ? "# / TYPES OF OBSERV"u8 : "SYS / # / OBS TYPES"u8)
            && int.TryParse(line[1..6], NumberStyles.Integer, CultureInfo.InvariantCulture, out int count)
            && count is > 0 and <= InputLimits.ObservationTypes)
        {
            typeCounts[epoch.IsRinex2 ? 0 : line[0]] = count;
        }

        CopyLine(line);
    }

    private void CopyLine(ReadOnlySpan<byte> line)
    {
        output.Write(line);
        output.Write("\n"u8);
    }

    private void LoseStep()
    {
        if (!skipping)
        {
            Report(lines.IsCut ? DiagnosticCode.TruncatedFile : DiagnosticCode.DamagedRecord, lines.IsCut ? CutOff : LostEpochs);
        }

        inStep = false;
        skipping = true;
    }

    /// <summary>Lines are those of the compact file, since the damaged ones have no counterpart in the RINEX.</summary>
    private void Report(DiagnosticCode code, string message)
    {
        diagnostics[message] = diagnostics.TryGetValue(message, out Diagnostic? earlier)
            ? earlier with { Count = earlier.Count + 1 }
            : new Diagnostic(code, message) { File = name, Line = lines.Number };
    }
}
