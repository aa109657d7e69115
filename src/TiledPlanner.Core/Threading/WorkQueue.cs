using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace TiledPlanner.Core.Threading;

/// <summary>
/// Threads of its own, for the life of the process, that serve batches in turn: a short batch never waits for a long one to end.
/// <paramref name="mayWork"/> says whether the thread of a given number may take an item now.
/// </summary>
/// <param name="spinTicks">How long one idle thread stays awake for the next batch, which then need not wait for a thread to wake.</param>
[SuppressMessage("Design", "CA1001", Justification = "Its threads wait on the semaphore until the process ends.")]
internal sealed class WorkQueue(string name, int threads, Func<int, bool> mayWork, long spinTicks = 0)
{
    private const int PauseMs = 25;
    private const int NoThread = -1;

    private readonly ConcurrentQueue<WorkBatch> queued = new();
    private readonly SemaphoreSlim waiting = new(0);
    private int started;
    private int busy;
    private int spinning = NoThread;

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
            if (Interlocked.Exchange(ref spinning, NoThread) == NoThread)
            {
                waiting.Release();
            }
        }
    }

    // Each offer goes to one thread: to the spinning one, which it unmarks, or else through the semaphore.
    private void WaitForOffer(int number)
    {
        if (spinTicks > 0 && waiting.CurrentCount == 0 && Interlocked.CompareExchange(ref spinning, number, NoThread) == NoThread)
        {
            var until = Stopwatch.GetTimestamp() + spinTicks;
            while (Volatile.Read(ref spinning) == number && waiting.CurrentCount == 0 && Stopwatch.GetTimestamp() < until)
            {
                Thread.SpinWait(8);
            }

            if (Interlocked.CompareExchange(ref spinning, NoThread, number) != number)
            {
                return;
            }
        }

        waiting.Wait();
    }

    private void Serve(object? number)
    {
        while (true)
        {
            WaitForOffer((int)number!);
            if (!mayWork((int)number))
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
