using System.Diagnostics;

namespace TiledPlanner.Core.Threading;

/// <summary>
/// Where the process's heavy work runs. Akka's heartbeats and timers share the thread pool with requests, so a pool thread does only
/// short stretches of a query's work. Everything longer goes to a queue with threads of its own.
/// </summary>
internal static class Workers
{
    private const int QuietAfterMs = 250;

    private static readonly int Cores = Environment.ProcessorCount;
    private static readonly long LongestBatchInPlace = Stopwatch.Frequency / 500;
    private static readonly long LongestTurnInPlace = Stopwatch.Frequency / 100;
    private static readonly long LongestSpin = Stopwatch.Frequency / 4000;

    private static readonly WorkQueue Queries = new("query", Cores, LeavesRoomForVersions, spinTicks: Stopwatch.Frequency / 10_000);
    private static readonly WorkQueue Preparation = new("prepare", Cores, LeavesRoomForQueries);
    private static readonly WorkQueue Building = new("build", Cores, thread => awaitedBuilds > 0 || LeavesRoomForQueries(thread));

    private static long lastQueryMs = long.MinValue / 2;
    private static int busyCallers;
    private static int awaitedBuilds;

    [ThreadStatic]
    private static long ticksInPlace;

    /// <summary>Runs one item of some milliseconds, such as a tile's SINR.</summary>
    /// <param name="inBackground">No request waits for it, so it gives way to those that do.</param>
    public static Task<T> ComputeAsync<T>(Func<T> work, bool inBackground, CancellationToken cancellation) =>
        RunOnAsync(inBackground ? Preparation : Queries, work, cancellation);

    /// <summary>Runs one long item, such as building a gain slice.</summary>
    /// <inheritdoc cref="ComputeAsync"/>
    public static async Task<T> BuildAsync<T>(Func<T> build, bool inBackground, CancellationToken cancellation)
    {
        Interlocked.Add(ref awaitedBuilds, inBackground ? 0 : 1);
        try
        {
            return await RunOnAsync(Building, build, cancellation).ConfigureAwait(false);
        }
        finally
        {
            Interlocked.Add(ref awaitedBuilds, inBackground ? 0 : -1);
        }
    }

    /// <summary>Runs items side by side. For a query's short batch the task is complete on return, and no thread had to wake.</summary>
    public static Task RunAsync(int count, Action<int> work, bool inBackground, CancellationToken cancellation)
    {
        if (count == 0)
        {
            return Task.CompletedTask;
        }

        var batch = new WorkBatch(count, work, cancellation);
        if (inBackground)
        {
            Preparation.Offer(batch, count);
            return batch.Done;
        }

        Volatile.Write(ref lastQueryMs, Environment.TickCount64);
        if (ticksInPlace > LongestTurnInPlace)
        {
            ticksInPlace = 0;
            return RunAfterOthersAsync(batch);
        }

        return RunInPlace(batch);
    }

    /// <summary>Runs two short parts of a query: side by side if a core is idle, and otherwise one after the other.</summary>
    public static async Task<(TFirst, TSecond)> BothAsync<TFirst, TSecond>(
        Func<TFirst> first, Func<TSecond> second, CancellationToken cancellation)
    {
        (TFirst First, TSecond Second) results = default;
        Action[] parts = [() => results.First = first(), () => results.Second = second()];
        await RunAsync(parts.Length, part => parts[part](), inBackground: false, cancellation).ConfigureAwait(false);
        return results;
    }

    private static async Task<T> RunOnAsync<T>(WorkQueue queue, Func<T> work, CancellationToken cancellation)
    {
        T result = default!;
        var batch = new WorkBatch(1, _ => result = work(), cancellation);
        queue.Offer(batch, 1);
        await batch.Done.ConfigureAwait(false);
        return result;
    }

    private static async Task RunAfterOthersAsync(WorkBatch batch)
    {
        await Task.Yield();
        await RunInPlace(batch).ConfigureAwait(false);
    }

    private static Task RunInPlace(WorkBatch batch)
    {
        // The system shares the cores among all threads that can run, so each further one would slow the next version down.
        if (Preparation.Busy is > 0 and var preparing && Volatile.Read(ref busyCallers) + Queries.Busy + preparing >= Cores)
        {
            Queries.Offer(batch, 1);
            return batch.Done;
        }

        var start = Stopwatch.GetTimestamp();
        var idle = Cores - Interlocked.Increment(ref busyCallers) - Queries.Busy - Preparation.Busy - Building.Busy;
        var helpers = Math.Clamp(idle, 0, batch.Untaken - 1);
        Queries.Offer(batch, helpers);
        long now;
        do
        {
            batch.RunOne();
            now = Stopwatch.GetTimestamp();
        }
        while (batch.Untaken > 0 && now - start < LongestBatchInPlace);

        if (batch.Untaken > 0)
        {
            Queries.Offer(batch, batch.Untaken);
        }
        else
        {
            // A helper's last item ends sooner than a sleeping thread wakes.
            while (!batch.Done.IsCompleted && Stopwatch.GetTimestamp() - now < LongestSpin)
            {
                Thread.SpinWait(8);
            }
        }

        Interlocked.Decrement(ref busyCallers);
        ticksInPlace += now - start;
        return batch.Done;
    }

    private static bool LeavesRoomForVersions(int thread) => thread < Math.Max(1, Cores - Preparation.Busy);

    // Thread priorities would do this better, but .NET ignores them on Linux.
    private static bool LeavesRoomForQueries(int thread) =>
        thread < Math.Max(1, Cores / 2) || Environment.TickCount64 - Volatile.Read(ref lastQueryMs) > QuietAfterMs;
}
