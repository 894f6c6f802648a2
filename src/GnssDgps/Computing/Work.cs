using System.Runtime.ExceptionServices;

namespace GnssDgps.Computing;

/// <summary>How a long job is run: on how many threads, who hears of its progress, and what stops it.</summary>
/// <param name="Threads">The most threads to use.</param>
/// <param name="Progress">Told the share done, from 0 to 1, on the thread that started the job.</param>
/// <param name="Cancellation">Checked between small pieces of work.</param>
internal sealed record Work(int Threads, Action<double>? Progress, CancellationToken Cancellation)
{
    /// <summary>How many indices a thread takes at a time, and so how often progress and cancellation are looked at.</summary>
    private const int BlockSize = 32;

    /// <summary>Shared by all parts of the work.</summary>
    public SpareThreads Spare { get; } = new(Threads - 1);

    /// <summary>For a step that is too short to share or to stop.</summary>
    public static Work OnThisThread => new(Threads: 1, Progress: null, CancellationToken.None);

    /// <summary>For a call that has no options.</summary>
    public static Work OnAllCores(CancellationToken cancellation) => new(Environment.ProcessorCount, Progress: null, cancellation);

    /// <summary>The same work, with its progress mapped to a part of this one's.</summary>
    public Work Part(double from, double to) =>
        Progress is null ? this : this with { Progress = share => Progress(from + (share * (to - from))) };

    /// <summary>For loops on one thread: call at every step.</summary>
    public void Step(int index, int count)
    {
        if (index % BlockSize == 0)
        {
            Cancellation.ThrowIfCancellationRequested();
            Progress?.Invoke((double)index / count);
        }
    }

    /// <summary>Runs a few unlike tasks side by side, all to their end. Of several failures, the first in the list is thrown.</summary>
    public void All(params Action[] tasks)
    {
        var failures = new ExceptionDispatchInfo?[tasks.Length];
        ForEach(tasks.Length, () => tasks, (_, index) =>
        {
            try
            {
                tasks[index]();
            }
            catch (Exception exception)
            {
                failures[index] = ExceptionDispatchInfo.Capture(exception);
            }
        }, blockSize: 1);
        Array.Find(failures, failure => failure is not null)?.Throw();
    }

    /// <summary>Converts a few items side by side, failing as <see cref="All"/> does.</summary>
    public TResult[] Map<TItem, TResult>(TItem[] items, Func<TItem, TResult> convert)
    {
        var results = new TResult[items.Length];
        All([.. items.Select((item, index) => (Action)(() => results[index] = convert(item)))]);
        return results;
    }

    /// <summary>
    /// Calls <paramref name="body"/> for each index, with one workspace per thread.
    /// Results must not depend on which thread gets which index.
    /// </summary>
    public void ForEach<TWorkspace>(int count, Func<TWorkspace> create, Action<TWorkspace, int> body, int blockSize = BlockSize)
    {
        int next = 0;
        var crew = new Crew(Spare);
        using (crew)
        {
            for (int helper = 1; helper < Threads && helper * blockSize < count; helper++)
            {
                crew.Call(() => Run(progress: null));
            }

            Run(Progress);
        }

        crew.ThrowIfFailed();

        void Run(Action<double>? progress)
        {
            TWorkspace workspace = create();
            while (!crew.ShouldStop)
            {
                int start = Interlocked.Add(ref next, blockSize) - blockSize;
                if (start >= count)
                {
                    return;
                }

                Cancellation.ThrowIfCancellationRequested();
                progress?.Invoke((double)start / count);
                for (int index = start; index < Math.Min(start + blockSize, count); index++)
                {
                    body(workspace, index);
                }
            }
        }
    }

    /// <inheritdoc cref="Conveyor{TTray}"/>
    /// <param name="count">How many items there are.</param>
    /// <param name="trays">Item i is prepared in tray i modulo their number.</param>
    /// <param name="prepare">Called for each item, on any thread.</param>
    /// <param name="consume">Called for each prepared item in order, on this thread.</param>
    public void InOrder<TTray>(int count, TTray[] trays, Action<TTray, int> prepare, Action<TTray, int> consume) =>
        new Conveyor<TTray>(count, trays, prepare).Run(consume, this);
}
