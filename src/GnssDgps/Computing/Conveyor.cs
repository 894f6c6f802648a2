namespace GnssDgps.Computing;

/// <summary>
/// Runs a job of which one part must go in order. Helpers prepare items ahead in a ring of trays, while the calling thread consumes
/// them one by one. That thread prepares items too whenever it would have to wait.
/// </summary>
internal sealed class Conveyor<TTray>(int count, TTray[] trays, Action<TTray, int> prepare)
{
    /// <summary>Per tray: one more than the last item that was prepared in it.</summary>
    private readonly int[] preparedUpTo = new int[trays.Length];

    private int claimed;
    private int consumed;

    public void Run(Action<TTray, int> consume, Work work)
    {
        using var crew = new Crew(work.Spare);
        Action help = () => Help(crew);
        for (int item = 0; item < count; item++)
        {
            work.Cancellation.ThrowIfCancellationRequested();

            bool hasItemsToSpare = Volatile.Read(ref claimed) + 1 < count;
            if (hasItemsToSpare && crew.Called < work.Threads - 1 && work.Spare.AreLeft && AreHalfTheTraysFree())
            {
                crew.Call(help);
            }

            Await(item, crew);
            consume(trays[item % trays.Length], item);
            Volatile.Write(ref consumed, item + 1);
        }
    }

    private bool AreHalfTheTraysFree() => Volatile.Read(ref claimed) <= Volatile.Read(ref consumed) + (trays.Length / 2);

    /// <summary>A helper leaves when the trays are full, so that it keeps no core busy with waiting.</summary>
    private void Help(Crew crew)
    {
        while (!crew.ShouldStop && TryPrepareNext())
        {
        }
    }

    private void Await(int item, Crew crew)
    {
        SpinWait spinner = default;
        while (Volatile.Read(ref preparedUpTo[item % trays.Length]) <= item)
        {
            crew.ThrowIfFailed();
            if (!TryPrepareNext())
            {
                // A helper has the item in hand, which takes far less than the millisecond of a sleep.
                spinner.SpinOnce(sleep1Threshold: -1);
            }
        }
    }

    /// <summary>False if no item is left, or no tray is free.</summary>
    private bool TryPrepareNext()
    {
        int item;
        do
        {
            item = Volatile.Read(ref claimed);
            if (item >= count || item >= Volatile.Read(ref consumed) + trays.Length)
            {
                return false;
            }
        }
        while (Interlocked.CompareExchange(ref claimed, item + 1, item) != item);

        prepare(trays[item % trays.Length], item);
        Volatile.Write(ref preparedUpTo[item % trays.Length], item + 1);
        return true;
    }
}
