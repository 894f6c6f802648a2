using System.Globalization;
using GnssDgps.Antennas;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Positioning;
using GnssDgps.Processing;
using GnssDgps.Timing;

namespace GnssDgps;

/// <summary>A rover's track, with all that is needed to judge it. Immutable and safe to share between threads.</summary>
public sealed class DgpsResult
{
    private readonly EpochSolution[] epochs;

    internal DgpsResult(EpochSolution[] epochs, IReadOnlyList<Diagnostic> warnings, CorrectionSeries corrections)
    {
        this.epochs = epochs;
        Epochs = epochs.AsReadOnly();
        Warnings = [.. warnings];
        Corrections = corrections;
        Base = corrections.Base;
    }

    /// <summary>One entry per rover epoch in the span processed, solved or not, in time order.</summary>
    public IReadOnlyList<EpochSolution> Epochs { get; }

    /// <summary>What was amiss in the inputs, one per cause.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>One position for the recording; null unless the rover was said to be static and most epochs agree on one.</summary>
    public StaticSolution? Static { get; internal init; }

    /// <summary>Whether a base or its corrections were given. It is false after <c>Locate</c>.</summary>
    public bool HasBase { get; internal init; } = true;

    /// <summary>Where the run took corrections from. Each epoch has its own <see cref="EpochSolution.CorrectionSource"/>.</summary>
    public CorrectionSource CorrectionSource { get; internal init; } = CorrectionSource.Base;

    /// <summary>The frame and epoch of all positions; null with a base that was not located, whose own frame they then have.</summary>
    public CoordinateFrame? Frame { get; internal init; }

    /// <summary>The corrections that were applied; empty with no base. A located base in them is in the frame of the orbits.</summary>
    public CorrectionSeries Corrections { get; }

    /// <summary>Where the base stood and how that is known; null with no base, or for corrections that do not say.</summary>
    public BaseSite? Base { get; internal init; }

    /// <summary>The mode asked for. Each epoch has its own <see cref="EpochSolution.Quality"/>.</summary>
    public ProcessingMode Mode { get; internal init; }

    /// <summary>The name of the rover's recording, usually its path.</summary>
    public string RoverName { get; internal init; } = "";

    /// <summary>
    /// The full paths of the files that the result was read from, as far as they are known. No output should replace them.
    /// </summary>
    public IReadOnlyList<string> InputFiles { get; internal init; } = [];

    /// <summary>The rover's set-up, with the antenna offset that was applied.</summary>
    public Station Rover { get; internal init; } = new();

    /// <inheritdoc cref="CorrectionSeries.BaseAntennas"/>
    public IReadOnlyList<AntennaMatch> BaseAntennas => Corrections.BaseAntennas;

    /// <summary>
    /// The rover's antennas in order of first use, each with the calibration that was applied. Empty without calibrations.
    /// </summary>
    public IReadOnlyList<AntennaMatch> RoverAntennas { get; internal init; } = [];

    /// <summary>The events in the rover's recording.</summary>
    public IReadOnlyList<RecordingEvent> Events { get; internal init; } = [];

    /// <summary>Converts the epochs' times to UTC.</summary>
    public LeapSeconds LeapSeconds { get; internal init; }

    /// <summary>The rover's set-ups and site records, placed on <see cref="Epochs"/>.</summary>
    internal SiteLog Sites { get; init; } = new([], 0);

    /// <summary>What position differential needs; null with no base.</summary>
    internal StandaloneModel? StandaloneModel { get; init; }

    /// <summary>How many epochs have a position with corrections.</summary>
    public int DifferentialCount => epochs.Count(epoch => epoch.IsDifferential);

    /// <summary>How many epochs have a position of any quality.</summary>
    public int PositionCount => epochs.Count(epoch => epoch.Position is not null);

    /// <summary>How many epochs have exactly this quality.</summary>
    public int Count(SolutionQuality quality) => epochs.Count(epoch => epoch.Quality == quality);

    /// <summary>The covariance of a position in <see cref="Frame"/>: its own, plus that of a located base.</summary>
    /// <param name="own">That of an epoch or of the static position.</param>
    /// <returns>Null with a base that was not located, since its error is not known.</returns>
    public EnuCovariance? AbsoluteCovariance(EnuCovariance own) => HasBase ? Base?.Covariance?.Plus(own) : own;

    /// <summary>Why epochs are below the mode asked for, commonest first.</summary>
    public IReadOnlyList<ReasonCount> Reasons()
    {
        int[] counts = new int[byte.MaxValue];
        foreach (EpochSolution epoch in epochs)
        {
            counts[(int)epoch.Reason]++;
        }

        var found = new List<ReasonCount>();
        for (int reason = 1; reason < counts.Length; reason++)
        {
            if (counts[reason] > 0)
            {
                int place = found.FindLastIndex(each => each.Count >= counts[reason]) + 1;
                found.Insert(place, new ReasonCount((EpochReason)reason, counts[reason]));
            }
        }

        return found.AsReadOnly();
    }

    /// <summary>The rover, the mode, and how many epochs and warnings there are.</summary>
    public override string ToString()
    {
        int solved = HasBase ? DifferentialCount : PositionCount;
        string kind = HasBase ? "differential" : "located with no base";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{RoverName}: {Mode} mode, {solved} of {Epochs.Count} epochs {kind}, warnings: {Warnings.Count}");
    }

    /// <summary>Whether an epoch has the kind of position asked for: a differential one, or any where there is no base.</summary>
    internal bool IsSolved(EpochSolution epoch) => HasBase ? epoch.IsDifferential : epoch.Position is not null;
}
