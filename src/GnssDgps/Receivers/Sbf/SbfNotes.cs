using GnssDgps.Diagnostics;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Receivers.Sbf;

/// <summary>Says what was left out of an SBF log, and why.</summary>
internal sealed class SbfNotes(ReadingLog log)
{
    public void Unused(string kind) => log.Unused(null, kind);

    public void Damaged(string message) => log.Add(DiagnosticCode.DamagedRecord, null, message);

    public void Damaged(in SbfBlock block, string fault) =>
        Damaged(Invariant($"An SBF block {(int)block.Number} ({block.Number}) {fault} and was left out."));

    /// <summary>False, with a note, if the block is too short for its fields.</summary>
    public bool Holds(in SbfBlock block, int bytes)
    {
        if (block.Length < bytes)
        {
            Damaged(block, "is too short");
        }

        return block.Length >= bytes;
    }

    /// <summary>The time stamp; null, with a note, if there is none.</summary>
    public GpsTime? TimeOf(in SbfBlock block)
    {
        if (!block.IsStamped)
        {
            Unused("SBF block from before the receiver knew the date");
        }
        else if (block.Time is null)
        {
            Damaged(block, "has an impossible time");
        }

        return block.Time;
    }
}
