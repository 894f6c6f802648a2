using System.Globalization;
using System.Runtime.CompilerServices;
using GnssDgps.Timing;

namespace GnssDgps.Observations;

/// <summary>Everything a receiver measured at one time tag. Immutable.</summary>
public sealed class ObservationEpoch
{
    /// <summary>Copies observations, in any order, under a time tag. Each satellite and signal should appear once.</summary>
    public ObservationEpoch(GpsTime time, IEnumerable<Observation> observations)
        : this(time, (observations ?? throw new ArgumentNullException(nameof(observations))).ToArray().AsMemory())
    {
    }

    /// <summary>Keeps the memory, which must then be left alone.</summary>
    [OverloadResolutionPriority(1)]
    internal ObservationEpoch(GpsTime time, ReadOnlyMemory<Observation> observations)
    {
        Time = time;
        Observations = new ObservationList(GroupedBySatellite(observations));
    }

    /// <summary>The time tag on the GPS scale. It holds the receiver's clock error.</summary>
    public GpsTime Time { get; }

    /// <summary>The observations; those of one satellite are adjacent.</summary>
    public ObservationList Observations { get; }

    /// <summary>Whether the receiver lost power since the previous epoch (RINEX flag 1).</summary>
    public bool FollowsPowerFailure { get; init; }

    /// <summary>
    /// The receiver's own estimate of its clock offset in seconds, where the file gives one. Positions do not rely on it.
    /// </summary>
    public double? ReceiverClockOffsetS { get; init; }

    /// <summary>
    /// The set-up at this epoch where it differs from <see cref="Recording.Station"/>, as after a header change in mid-file; otherwise
    /// null.
    /// </summary>
    public Station? Station { get; init; }

    /// <summary>Whether <see cref="ReceiverClockOffsetS"/> has already been taken from the time tag, codes and phases.</summary>
    internal bool IsClockOffsetApplied { get; init; }

    /// <summary>Whether damaged records or frames were left out just before it.</summary>
    internal bool FollowsDamage { get; init; }

    internal ReadOnlyMemory<Observation> Memory => Observations.Memory;

    /// <summary>The time tag and the number of observations.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Time}: {Observations.Count} observations");

    /// <summary>The same epoch with another set-up and, if they are given, other observations.</summary>
    internal ObservationEpoch With(Station? station, ReadOnlyMemory<Observation>? observations = null) =>
        Copy(Time, observations ?? Memory, station);

    /// <summary>The same epoch with another tag or other observations, whose memory must then be left alone.</summary>
    internal ObservationEpoch With(GpsTime time, ReadOnlyMemory<Observation> observations) => Copy(time, observations, Station);

    private ObservationEpoch Copy(GpsTime time, ReadOnlyMemory<Observation> observations, Station? station) => new(time, observations)
    {
        FollowsPowerFailure = FollowsPowerFailure,
        ReceiverClockOffsetS = ReceiverClockOffsetS,
        IsClockOffsetApplied = IsClockOffsetApplied,
        FollowsDamage = FollowsDamage,
        Station = station,
    };

    private static ReadOnlyMemory<Observation> GroupedBySatellite(ReadOnlyMemory<Observation> observations)
    {
        ReadOnlySpan<Observation> all = observations.Span;
        Span<bool> seen = stackalloc bool[SatelliteId.IndexCount];
        int previous = -1;
        foreach (ref readonly Observation observation in all)
        {
            int index = observation.Satellite.Index;
            if (index != previous && seen[index])
            {
                return all.ToArray().OrderBy(each => each.Satellite.Index).ToArray();
            }

            seen[previous = index] = true;
        }

        return observations;
    }
}
