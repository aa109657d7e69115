using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace TiledPlanner.Core.Threading;

/// <summary>
/// Threads of its own, for the life of the process, that serve batches in turn: a short batch never waits for a long one to end.
/// <paramref name="mayWork"/> says whether the thread of a given number may take an item now.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Its threads wait on the semaphore until the process ends.")]
internal sealed class WorkQueue(string name, int threads, Func<int, bool> mayWork)
{
    private const int PauseMs = 25;

    private readonly ConcurrentQueue<WorkBatch> queued = new();
    private readonly SemaphoreSlim waiting = new(0);
    private int started;
    private int busy;

    /// <summary>How many of its threads are running an item.</summary>
    public int Busy => Volatile.Read(ref busy);

    /// <summary>Puts up to <paramref name="helpers"/> threads to work on a batch.</summary>
    public void Offer(WorkBatch batch, int helpers)
    {
        if (Volatile.Read(ref started) == 0 && Interlocked.Exchange(ref started, 1) == 0)
        {
            for (var number = 0; number < threads; number++)
            {
                new Thread(Serve) { Name = name, IsBackground = true }.UnsafeStart(number);
            }
        }

        helpers = Math.Min(helpers, threads);
        for (var i = 0; i < helpers; i++)
        {
            queued.Enqueue(batch);
            waiting.Release();
        }
    }

    private void Serve(object? number)
    {
        while (true)
        {
            waiting.Wait();
            if (!mayWork((int)number!))
            {
                waiting.Release();
                Thread.Sleep(PauseMs);
            }
            else if (queued.TryDequeue(out var batch))
            {
                Interlocked.Increment(ref busy);
                do
                {
                    batch.RunOne();
                }
                while (batch.Untaken > 0 && queued.IsEmpty && mayWork((int)number));

                Interlocked.Decrement(ref busy);
                Offer(batch, Math.Min(1, batch.Untaken));
            }
        }
    }
}
