using System.Runtime.InteropServices;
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

    /// <summary>Prefers clock RINEX to SP3, then measured to predicted, then the later start, then the shorter interval.</summary>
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
        int count = stretches.Sum(stretch => stretch.SamplesOf(satellite).Length);
        if (count == 0)
        {
            return null;
        }

        var series = new SatelliteSeries<T>(new GpsTime[count], new T[count], new int[count], new float[count]);
        int next = 0;
        int piece = 0;
        ProductFile? previous = null;
        foreach (Stretch stretch in stretches)
        {
            ProductFile file = stretch.Source.File;
            foreach (Sample<T> sample in stretch.SamplesOf(satellite))
            {
                if (previous is not null && (sample.FollowsBreak || !ReferenceEquals(previous, file)))
                {
                    piece++;
                }

                previous = file;
                series.Times[next] = sample.Time;
                series.Values[next] = sample.Value;
                series.Pieces[next] = piece;
                series.StepsS[next] = (float)file.IntervalS.GetValueOrDefault();
                next++;
            }
        }

        return series;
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

    /// <summary>A span of time, with both its ends, that one source serves.</summary>
    private readonly record struct Stretch(Source Source, GpsTime From, GpsTime To)
    {
        public ReadOnlySpan<Sample<T>> SamplesOf(SatelliteId satellite)
        {
            List<Sample<T>> samples = Source.Table.Of(satellite);
            return CollectionsMarshal.AsSpan(samples)[Samples.CountBefore(samples, From)..Samples.CountUntil(samples, To)];
        }
    }
}
