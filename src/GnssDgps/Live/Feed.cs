using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Live;

/// <summary>One receiver's epochs, in the order in which it gave them.</summary>
/// <param name="name">What messages call it.</param>
internal abstract class Feed(string name)
{
    public string Name => name;

    /// <summary>The epochs that have been read and not yet taken.</summary>
    public Queue<ObservationEpoch> Epochs { get; } = new();

    /// <summary>The set-up at epochs that state none of their own.</summary>
    public Station Usual { get; protected init; } = new();

    /// <summary>The time tag of the last epoch that was read.</summary>
    public GpsTime? Latest { get; protected set; }

    /// <summary>Whether no epoch will follow those in <see cref="Epochs"/>.</summary>
    public bool HasEnded { get; protected set; }

    /// <summary>The leap seconds that it has stated, if any.</summary>
    public abstract LeapSeconds LeapSeconds { get; }

    /// <summary>For how many seconds it can be left unread without falling behind real time.</summary>
    public abstract double AheadS { get; }

    /// <summary>Decodes a portion of the bytes that have arrived, without waiting. False if there were none.</summary>
    public abstract bool TryRead();
}
