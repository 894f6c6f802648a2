using System.Globalization;
using GnssDgps.Antennas;
using GnssDgps.Diagnostics;
using GnssDgps.Timing;

namespace GnssDgps.Corrections;

/// <summary>
/// A base's corrections over a whole recording: all that a rover needs of it. Immutable and safe to share between threads.
/// </summary>
public sealed class CorrectionSeries
{
    private readonly EpochCorrections[] epochs;

    /// <summary>The same, with each signal interpolated across the epochs that lack it.</summary>
    private readonly EpochCorrections[] filled;

    /// <summary>Gathers epochs of corrections, in any order.</summary>
    public CorrectionSeries(IEnumerable<EpochCorrections> epochs)
    {
        ArgumentNullException.ThrowIfNull(epochs);
        this.epochs = [.. epochs];
        if (Array.Exists(this.epochs, epoch => epoch is null))
        {
            throw new ArgumentException("An epoch is null.", nameof(epochs));
        }

        for (int i = 1; i < this.epochs.Length; i++)
        {
            if (this.epochs[i].Time < this.epochs[i - 1].Time)
            {
                this.epochs = [.. this.epochs.OrderBy(epoch => epoch.Time.Nanoseconds)];
                break;
            }
        }

        filled = SignalHoles.Fill(this.epochs);
        Epochs = this.epochs.AsReadOnly();
        Base = Array.Find(this.epochs, epoch => epoch.BaseAntenna is not null)?.BaseAntenna is { } antenna
            ? new BaseSite(antenna, default, BasePositionSource.Corrections)
            : null;
    }

    /// <summary>The corrections at each base epoch, in time order.</summary>
    public IReadOnlyList<EpochCorrections> Epochs { get; }

    /// <summary>Where the base stood, if known.</summary>
    public BaseSite? Base { get; internal init; }

    /// <summary>
    /// The base's antennas in order of first use, each with the calibration that the corrections hold. Empty where none were looked for, or
    /// the corrections do not say.
    /// </summary>
    public IReadOnlyList<AntennaMatch> BaseAntennas { get; internal init; } = [];

    /// <summary>What was amiss in making or reading the corrections.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal init; } = [];

    /// <summary>The full paths of the files that the corrections were made from.</summary>
    internal IReadOnlyList<string> InputFiles { get; init; } = [];

    internal bool HasMovingBase => Ordered is [{ Motion: not null }, ..];

    internal ReadOnlySpan<EpochCorrections> Ordered => filled;

    /// <summary>The corrections interpolated to an instant, as a rover would apply them.</summary>
    /// <param name="time">The instant.</param>
    /// <param name="maxAgeS">The most seconds that the nearest base epoch may be away.</param>
    /// <returns>Null where no base epoch is that near.</returns>
    public EpochCorrections? At(GpsTime time, double maxAgeS = 60) => Around(filled, time, maxAgeS).ToEpoch();

    /// <summary>The number of epochs and their span.</summary>
    public override string ToString()
    {
        string span = Epochs.Count > 0 ? $" from {Epochs[0].Time} to {Epochs[^1].Time}" : "";
        return string.Create(CultureInfo.InvariantCulture, $"{Epochs.Count} epochs of corrections{span}");
    }

    internal static CorrectionWindow Around(ReadOnlySpan<EpochCorrections> ordered, GpsTime time, double maxAgeS)
    {
        int after = 0;
        for (int high = ordered.Length; after < high;)
        {
            int middle = (after + high) >> 1;
            if (ordered[middle].Time <= time)
            {
                after = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return new CorrectionWindow(after > 0 ? ordered[after - 1] : null, after < ordered.Length ? ordered[after] : null, time, maxAgeS);
    }
}
