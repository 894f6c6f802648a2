using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Corrections;
using GnssDgps.Geodesy;

namespace GnssDgps.Analysis;

/// <summary>How far a set of positions lies from a known point. Immutable.</summary>
public sealed class ErrorStatistics
{
    private readonly Enu[] errors;

    private ErrorStatistics(Ecef[] offsets, Enu[] errors)
    {
        this.errors = errors;
        ErrorRange Range(Func<Ecef, double> size) => new(offsets.Min(size), offsets.Max(size), offsets.Average(size));
        double Rms(Func<Enu, double> part) => Math.Sqrt(errors.Average(error => part(error) * part(error)));
        X = Range(e => Math.Abs(e.X));
        Y = Range(e => Math.Abs(e.Y));
        Z = Range(e => Math.Abs(e.Z));
        Norm = Range(e => e.Length);
        RmsM = new Enu(Rms(e => e.East), Rms(e => e.North), Rms(e => e.Up));
        BiasM = new Enu(errors.Average(e => e.East), errors.Average(e => e.North), errors.Average(e => e.Up));
    }

    /// <summary>How many positions there are.</summary>
    public int Count => errors.Length;

    /// <summary>The size of the error along the Earth-fixed X axis, whatever its sign.</summary>
    public ErrorRange X { get; }

    /// <summary>The size of the error along Y.</summary>
    public ErrorRange Y { get; }

    /// <summary>The size of the error along Z.</summary>
    public ErrorRange Z { get; }

    /// <summary>The distance from the known point.</summary>
    public ErrorRange Norm { get; }

    /// <summary>The root mean square error along each local axis. Its length is the 3D RMS.</summary>
    public Enu RmsM { get; }

    /// <summary>The mean error along each local axis, with its sign.</summary>
    public Enu BiasM { get; }

    /// <summary>The statistics of any positions; null where there are none.</summary>
    public static ErrorStatistics? Of(IEnumerable<Ecef> positions, Ecef truth) =>
        Between((positions ?? throw new ArgumentNullException(nameof(positions))).Select(position => (position, truth)));

    /// <summary>The statistics of positions that each have a reference of their own, as along a track; null where there are none.</summary>
    public static ErrorStatistics? Between(IEnumerable<(Ecef Position, Ecef Reference)> pairs)
    {
        ArgumentNullException.ThrowIfNull(pairs);
        (Ecef Position, Ecef Reference)[] all = [.. pairs];
        Ecef[] earthFixed = Array.ConvertAll(all, pair => pair.Position - pair.Reference);
        Enu[] local = Array.ConvertAll(all, pair => pair.Position.RelativeTo(pair.Reference));
        return all.Length == 0 ? null : new ErrorStatistics(earthFixed, local);
    }

    /// <summary>The statistics of a result's differential epochs; null where there are none.</summary>
    public static ErrorStatistics? WithCorrections(DgpsResult result, Ecef truth)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Of(result.Epochs.Where(epoch => epoch.IsDifferential).Select(epoch => epoch.Position).OfType<Ecef>(), truth);
    }

    /// <summary>The statistics of a result's standalone positions, which are its track if it has no corrections; null if none.</summary>
    public static ErrorStatistics? WithoutCorrections(DgpsResult result, Ecef truth)
    {
        ArgumentNullException.ThrowIfNull(result);
        bool isCorrected = result.CorrectionSource != CorrectionSource.None;
        return Of(result.Epochs.Select(epoch => isCorrected ? epoch.StandalonePosition : epoch.Position).OfType<Ecef>(), truth);
    }

    /// <summary>The statistics of a result's <see cref="PositionDifferential"/> positions; null where there are none.</summary>
    public static ErrorStatistics? WithPositionDifferential(DgpsResult result, Ecef truth) =>
        Of(PositionDifferential.Positions(result).OfType<Ecef>(), truth);

    /// <summary>The errors that so many percent of the positions are within, by the nearest-rank method.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The percentage is not from 0 to 100.</exception>
    public ErrorPercentile Percentile(double percent)
    {
        double share = percent is >= 0 and <= 100
            ? percent / 100
            : throw new ArgumentOutOfRangeException(nameof(percent), percent, "The value must be from 0 to 100.");
        double Of(Converter<Enu, double> size) => Quantiles.Of(Array.ConvertAll(errors, size), share);
        return new ErrorPercentile(Of(error => error.Horizontal), Of(error => Math.Abs(error.Up)), Of(error => error.Length));
    }

    /// <summary>The count, RMS and bias.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Count} positions, RMS {RmsM} m, bias {BiasM} m");
}
