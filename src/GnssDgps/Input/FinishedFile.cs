using System.Diagnostics;
using GnssDgps.Diagnostics;

namespace GnssDgps.Input;

/// <summary>What a file gives when it is read alone. A piece of a log may give nothing, and yet be of use once it is joined.</summary>
internal sealed class FinishedFile
{
    private readonly InputFileException? refusal;

    /// <summary>Finishes the file, which can be done only once.</summary>
    public FinishedFile(ScannedFile scanned, SharedFacts facts)
    {
        Piece = scanned.Piece;
        try
        {
            Content = scanned.Finish(facts);
        }
        catch (InputFileException empty) when (Piece is not null && empty.Code == ErrorCode.EmptyFile)
        {
            refusal = empty;
        }
    }

    public LogPiece? Piece { get; }

    /// <summary>Null for a piece that gives nothing.</summary>
    public GnssFile? Content { get; }

    /// <exception cref="InputFileException">The file gives nothing.</exception>
    public GnssFile Require()
    {
        if (refusal is not null)
        {
            throw refusal;
        }

        return Content ?? throw new UnreachableException();
    }
}
