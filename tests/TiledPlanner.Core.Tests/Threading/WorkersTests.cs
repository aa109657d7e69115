using System.Diagnostics;
using TiledPlanner.Core.Threading;

namespace TiledPlanner.Core.Tests.Threading;

public class WorkersTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_item_of_many_batches_at_once_runs_once(bool inBackground)
    {
        await Parallel.ForAsync(0, 300, async (count, cancellation) =>
        {
            var runs = new int[count];
            await Workers.RunAsync(count, item => Interlocked.Increment(ref runs[item]), inBackground, cancellation);
            Assert.All(runs, times => Assert.Equal(1, times));
        });
    }

    [Fact]
    public async Task Two_parts_give_their_own_results_and_either_fails_both()
    {
        Assert.Equal((1, "two"), await Workers.BothAsync(() => 1, () => "two", default));
        await Assert.ThrowsAsync<FormatException>(() => Workers.BothAsync(() => 1, () => Guid.Parse("two"), default));
    }

    [Fact]
    public async Task A_failed_item_fails_its_batch() => await Assert.ThrowsAsync<DivideByZeroException>(
        () => Workers.RunAsync(50, item => _ = 1 / (item - 20), inBackground: false, default));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 20)]
    [InlineData(3, 1000)]
    public async Task No_offer_is_lost_whether_it_meets_a_spinning_thread_or_sleeping_ones(int threads, int spinMicroseconds)
    {
        var queue = new WorkQueue("test", threads, _ => true, Stopwatch.Frequency * spinMicroseconds / 1_000_000);
        var (random, runs) = (new Random(threads), 0);
        for (var round = 0; round < 500; round++)
        {
            WorkBatch[] batches = [Counting(), Counting()];
            Array.ForEach(batches, batch => queue.Offer(batch, 1));
            await Task.WhenAll(batches.Select(batch => batch.Done)).WaitAsync(TimeSpan.FromMinutes(1));
            Thread.SpinWait(random.Next(1000));
        }

        Assert.Equal(2000, runs);

        WorkBatch Counting() => new(2, _ => Interlocked.Increment(ref runs), default);
    }

    [Fact]
    public async Task A_short_batch_ends_while_a_long_one_is_still_running()
    {
        var queue = new WorkQueue("test", threads: 1, _ => true);
        using var enough = new CancellationTokenSource();
        var (endless, brief) = (new WorkBatch(int.MaxValue / 2, _ => Thread.Yield(), enough.Token), new WorkBatch(3, _ => { }, default));

        queue.Offer(endless, 1);
        queue.Offer(brief, 1);

        await brief.Done;
        Assert.False(endless.Done.IsCompleted);
        await enough.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless.Done);
    }
}
