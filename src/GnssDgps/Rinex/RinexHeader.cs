using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.TextFormats;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Rinex;

/// <summary>What the headers of observation and navigation files have in common.</summary>
internal abstract class RinexHeader(VersionLine version, ReadingLog log)
{
    /// <summary>The navigation message has eight bits for the count, with a sign.</summary>
    private const int MostLeapSeconds = 127;

    private (int Seconds, long Line)? uncheckedLeap;
    private LeapSeconds leapSeconds;

    public VersionLine Version => version;

    protected ReadingLog Log => log;

    /// <summary>Reads from the version line to just past END OF HEADER.</summary>
    /// <exception cref="InputFileException">The header does not end, or the records cannot be read with it.</exception>
    public void Read(LineReader lines)
    {
        long first = lines.Number;
        int emptyLines = 0;
        lines.IsDoubleSpaced = false;
        for (lines.Advance(); !lines.AtEnd; lines.Advance())
        {
            if (lines.Number - first >= InputLimits.HeaderLines || VersionLine.Begins(lines.Current))
            {
                break;
            }

            var line = new HeaderLine(lines.Current, lines.Number);
            if (line.Label == "END OF HEADER")
            {
                Complete(line.Number);
                lines.IsDoubleSpaced = 2 * emptyLines == lines.Number - first;
                lines.Advance();
                return;
            }

            emptyLines += lines.Current.IsEmpty ? 1 : 0;
            Apply(line);
        }

        throw Invalid(lines.Number, "The header has no END OF HEADER line: the file is cut off or damaged.");
    }

    public void Apply(HeaderLine line)
    {
        bool isRead = line.Label == "LEAP SECONDS" ? TryLeapSeconds(line) : TryApply(line);
        if (!isRead)
        {
            log.Add(DiagnosticCode.HeaderLineIgnored, line.Number, $"The {line.Label} line cannot be read and was ignored", line.Content);
        }
    }

    /// <summary>The stated leap seconds, unless they were already out of date at the first record.</summary>
    public LeapSeconds LeapSecondsAt(GpsTime recordTime)
    {
        if (uncheckedLeap is (int stated, long line))
        {
            int known = LeapSeconds.FromTable(recordTime.AddSeconds(-2.0 * GpsTime.SecondsPerDay));
            bool isOutOfDate = stated < known;
            uncheckedLeap = null;
            leapSeconds = new LeapSeconds(isOutOfDate ? null : stated);
            if (isOutOfDate)
            {
                log.Add(DiagnosticCode.HeaderLineIgnored, line,
                    Invariant($"The header states {stated} leap seconds, but there were already {known}; the built-in table is used."));
            }
        }

        return leapSeconds;
    }

    /// <summary>Takes in a line; false if it is one that matters and cannot be read.</summary>
    protected abstract bool TryApply(HeaderLine line);

    protected virtual void Complete(long line)
    {
    }

    protected InputFileException Invalid(long line, string cause) => new(ErrorCode.InvalidHeader, log.File, line, cause);

    private bool TryLeapSeconds(HeaderLine line)
    {
        ReadOnlySpan<byte> field = line.Content.Field(0, 6);
        int seconds = 0;
        if (!field.IsBlank() && !(field.TryInteger(out seconds) && seconds is >= 0 and <= MostLeapSeconds))
        {
            return false;
        }

        // Writers that do not know the count put 0.
        if (seconds > 0)
        {
            const int TimeSystemColumn = 24;
            bool isBeiDouTime = line.Content.Field(TimeSystemColumn, 2).SequenceEqual("BD"u8);
            seconds += isBeiDouTime ? LeapSeconds.GpsMinusBeiDouSeconds : 0;
            uncheckedLeap = (seconds, line.Number);
        }

        return true;
    }
}
