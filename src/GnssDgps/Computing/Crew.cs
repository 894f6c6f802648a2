using System.Runtime.ExceptionServices;

namespace GnssDgps.Computing;

/// <summary>
/// The pool threads that help one loop. The loop's own thread must be able to do all the work: a helper that comes too late, or finds
/// no spare thread, does nothing, and nobody waits for it.
/// </summary>
internal sealed class Crew(SpareThreads spare) : IDisposable
{
    /// <summary>Counts the helpers at work, and the loop's own thread until it disposes of the crew.</summary>
    private readonly CountdownEvent working = new(1);

    private ExceptionDispatchInfo? failure;
    private int called;
    private volatile bool isDismissed;

    /// <summary>Whether helpers should stop, because one has failed or the loop is over.</summary>
    public bool ShouldStop => isDismissed || Volatile.Read(ref failure) is not null;

    /// <summary>How many helpers are at work or on their way.</summary>
    public int Called => Volatile.Read(ref called);

    public void Call(Action help)
    {
        Interlocked.Increment(ref called);
        ThreadPool.QueueUserWorkItem(Attend, help, preferLocal: false);
    }

    /// <summary>Throws what a helper threw, if any did.</summary>
    public void ThrowIfFailed() => Volatile.Read(ref failure)?.Throw();

    /// <summary>Waits for the helpers at work. Meanwhile a loop inside one of them may use another thread in place of this one.</summary>
    public void Dispose()
    {
        isDismissed = true;
        if (!working.Signal())
        {
            spare.Give();
            working.Wait();
            spare.Reclaim();
        }
    }

    private void Attend(Action help)
    {
        if (working.TryAddCount())
        {
            HelpIfSpare(help);
            working.Signal();
        }

        Interlocked.Decrement(ref called);
    }

    private void HelpIfSpare(Action help)
    {
        if (!spare.TryTake())
        {
            return;
        }

        try
        {
            help();
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
        }
        finally
        {
            spare.Give();
        }
    }
}
