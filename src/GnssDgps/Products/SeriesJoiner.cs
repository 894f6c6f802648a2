using GnssDgps.Diagnostics;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Products;

/// <summary>
/// Joins the positions or the clocks of several files. At any time all satellites of a system come from one file, because each
/// analysis centre has its own reference clock and a mixture would not be consistent.
/// </summary>
internal sealed class SeriesJoiner<T>
    where T : struct, IEquatable<T>
{
    /// <summary>A file covers the time between two of its epochs if they are at most this many intervals apart.</summary>
    private const double CoveringIntervals = 1.5;

    private readonly List<Source> sources = [];
    private readonly Dictionary<ProductFile, ProductFile> displacedBy = new(ReferenceEqualityComparer.Instance);

    /// <summary>Files are preferred in this order: clock RINEX to SP3, measured to predicted, the later start, the finer interval.</summary>
    public SeriesJoiner(IEnumerable<ProductContent> contents, Func<ProductContent, SampleTable<T>?> tableOf)
    {
        foreach (ProductContent content in contents)
        {
            if (tableOf(content) is { } table)
            {
                sources.Add(new Source(content.File, table, IsPredicted: false));
                if (content.File.IsPredicted)
                {
                    sources.Add(new Source(content.File, table, IsPredicted: true));
                }
            }
        }

        sources =
        [
            .. sources.OrderBy(source => source.File.Kind != ProductKind.Clocks)
                .ThenBy(source => source.IsPredicted)
                .ThenByDescending(source => source.File.First?.Nanoseconds)
                .ThenBy(source => source.File.IntervalS)
                .ThenBy(source => source.File.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>After <see cref="Join"/>, a note for each file whose measured records gave way to another file of its kind.</summary>
    public IEnumerable<Diagnostic> Overlaps => displacedBy.Select(pair => new Diagnostic(
        DiagnosticCode.RepeatedEpochs,
        $"This file covers some of the same time and systems as {pair.Value.Name}, which was used there. "
            + "Give the products of one analysis centre, once for each day.")
    { File = pair.Key.Name });

    /// <summary>The series by <see cref="SatelliteId.Index"/>.</summary>
    public SatelliteSeries<T>?[] Join(CancellationToken cancellationToken)
    {
        var series = new SatelliteSeries<T>?[SatelliteId.IndexCount];
        IEnumerable<SatelliteId> satellites = sources.SelectMany(source => source.Table.Satellites).Distinct();
        foreach (IGrouping<GnssSystem, SatelliteId> system in satellites.GroupBy(satellite => satellite.System))
        {
            List<Stretch> stretches = Share(system.Key, cancellationToken);
            foreach (SatelliteId satellite in system)
            {
                cancellationToken.ThrowIfCancellationRequested();
                series[satellite.Index] = Collect(satellite, stretches);
            }
        }

        return series;
    }

    private static SatelliteSeries<T>? Collect(SatelliteId satellite, List<Stretch> stretches)
    {
        List<GpsTime> times = [];
        List<T> values = [];
        List<int> pieces = [];
        List<float> steps = [];
        int piece = 0;
        ProductFile? previous = null;
        foreach ((Source source, GpsTime from, GpsTime to) in stretches)
        {
            List<Sample<T>> samples = source.Table.Of(satellite);
            float stepS = (float)(source.File.IntervalS ?? 0);
            for (int i = Samples.CountBefore(samples, from); i < samples.Count && samples[i].Time <= to; i++)
            {
                if (previous is not null && (samples[i].FollowsBreak || !ReferenceEquals(previous, source.File)))
                {
                    piece++;
                }

                previous = source.File;
                times.Add(samples[i].Time);
                values.Add(samples[i].Value);
                pieces.Add(piece);
                steps.Add(stepS);
            }
        }

        return times.Count == 0 ? null : new SatelliteSeries<T>([.. times], [.. values], [.. pieces], [.. steps]);
    }

    /// <summary>Shares a system's time out among the files. The stretches rise and do not overlap.</summary>
    private List<Stretch> Share(GnssSystem system, CancellationToken cancellationToken)
    {
        List<Stretch> taken = [];
        foreach (Source source in sources)
        {
            cancellationToken.ThrowIfCancellationRequested();
            taken = Fill(taken, source, source.Table.Epochs(system, source.IsPredicted));
        }

        return taken;
    }

    /// <summary>Adds the stretches of a source's epochs that no preferred source has taken.</summary>
    private List<Stretch> Fill(List<Stretch> taken, Source source, GpsTime[] epochs)
    {
        List<Stretch> all = [];
        double longestStepS = CoveringIntervals * (source.File.IntervalS ?? 0);
        int next = 0;
        int displaced = 0;
        foreach (GpsTime epoch in epochs)
        {
            for (; next < taken.Count && taken[next].To < epoch; next++)
            {
                all.Add(taken[next]);
            }

            if (next < taken.Count && taken[next].From <= epoch)
            {
                // One shared epoch is only the midnight that both days have.
                ProductFile other = taken[next].Source.File;
                if (other.Kind == source.File.Kind && !source.IsPredicted && ++displaced > 1)
                {
                    displacedBy.TryAdd(source.File, other);
                }
            }
            else if (all is [.., var last] && ReferenceEquals(last.Source, source) && epoch - last.To <= longestStepS)
            {
                all[^1] = last with { To = epoch };
            }
            else
            {
                all.Add(new Stretch(source, epoch, epoch));
            }
        }

        all.AddRange(taken.Skip(next));
        return all;
    }

    /// <summary>The measured or the predicted part of a file.</summary>
    private sealed record Source(ProductFile File, SampleTable<T> Table, bool IsPredicted);

    private readonly record struct Stretch(Source Source, GpsTime From, GpsTime To);
}
