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
        ExceptionDispatchInfo? failure = null;
        void Run(Action<double>? progress)
        {
            try
            {
                TWorkspace workspace = create();
                while (failure is null)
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
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        var helpers = new Task[Math.Clamp((count - 1) / blockSize, 0, Threads - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = Task.Run(() => Run(null), CancellationToken.None);
        }

        Run(Progress);
        Task.WaitAll(helpers);
        failure?.Throw();
    }
}
