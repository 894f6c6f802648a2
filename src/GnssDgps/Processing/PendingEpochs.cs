using GnssDgps.Observations;

namespace GnssDgps.Processing;

/// <summary>A queue of epochs that several threads empty, each taking its own indices. An epoch that is taken is no longer held.</summary>
internal sealed class PendingEpochs(ObservationEpoch[] epochs)
{
    private readonly Owned<ObservationEpoch>[] slots = Array.ConvertAll(epochs, epoch => new Owned<ObservationEpoch>(epoch));

    /// <summary>How many epochs there were at the start.</summary>
    public int Count => slots.Length;

    /// <summary>The epochs. Read it before any is taken, and keep none.</summary>
    public IEnumerable<ObservationEpoch> All => slots.Select(slot => slot.Value);

    /// <summary>Each epoch's <see cref="ObservationEpoch.Station"/>. Read it before any is taken.</summary>
    public IEnumerable<Station?> Stations => All.Select(epoch => epoch.Station);

    public ObservationEpoch Take(int index) => slots[index].Take();
}
