using Akka.Actor;
using Akka.TestKit.Xunit2;
using TiledPlanner.Cluster.Coordination;
using TiledPlanner.Cluster.Membership;
using TiledPlanner.Cluster.Tests.Fixtures;
using TiledPlanner.Core;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Exact;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Cluster.Tests.Coordination;

public sealed class CoordinatorActorTests : TestKit, ITiles
{
    private static readonly MapState First = MapState.Of(SmallMap.Scenario);
    private static readonly TimeSpan Long = TimeSpan.FromSeconds(30);

    private readonly ManualClock clock = new();
    private readonly VersionBoard board = new();
    private readonly CoordinatorClient coordinator;
    private readonly LocalTiles tiles;
    private bool holdsBackgroundRounds;

    public CoordinatorActorTests()
        : base(Quiet.Settings)
    {
        var budget = new MemoryBudget();
        Cache[] caches = [.. Enumerable.Range(0, First.Network.Tiling.Count).Select(_ => Cache.WithoutActor(budget))];
        tiles = new LocalTiles(tile => caches[tile], new GainLoader());
        coordinator = new CoordinatorClient(
            Sys, this, (state, cancellation) => Begin(new Work("prepare", state.Version, cancellation)), board, budget, clock);
    }

    [Fact]
    public async Task Answers_a_route_request_and_a_bad_one()
    {
        PlanRoute good = new(SmallMap.Across, First, default), bad = new(new RouteRequest(), First, default);

        coordinator.Actor.Tell(good);
        coordinator.Actor.Tell(bad);

        Assert.Equal(
            (await (await LocalPlanner.BuildAsync(SmallMap.Scenario)).PlanAsync(SmallMap.Across)).Gist(), (await good.Reply.Task).Gist());
        await Refused.AsBadAsync("missing_key", () => bad.Reply.Task);
    }

    [Fact]
    public async Task A_request_to_a_coordinator_that_has_stopped_fails_with_the_reason()
    {
        board.Close(Errors.NotServing());
        await coordinator.Actor.GracefulStop(Long);

        await Refused.ForNowAsync(NodeErrors.NotReady, () => coordinator.PlanAsync(SmallMap.Across, First, default));
    }

    [Fact]
    public async Task Skips_the_versions_that_came_while_it_was_preparing()
    {
        Announce(1);
        var first = await ExpectAsync("prepare", 1);
        Announce(2, 4, 3);
        Assert.Null(board.Ready);

        first.Done.SetResult();

        var second = await ExpectAsync("prepare", 4);
        Assert.Equal(1, board.Ready!.Number);
        second.Done.SetResult();
        Assert.Equal(4, (await board.WaitForAsync(2, default)).Number);
    }

    [Fact]
    public async Task Tries_again_while_tiles_are_away()
    {
        Announce(1);
        (await ExpectAsync("prepare", 1)).Done.SetException(new PlannerUnavailableException(NodeErrors.TilesUnavailable, "Moving."));

        await ExpectAsync("prepare", 1);

        Assert.Equal((null, "Moving."), (board.Ready, board.Obstacle?.Message));
    }

    [Fact]
    public async Task Makes_landmarks_for_heavy_exact_use_crossings_for_fast_routes_and_neither_for_outages()
    {
        await AskAsync(new() { Target = new(-3), MaxOutageM = 10 }, 3 * RecentCriteria.RoutesBeforeBounds);
        await AskAsync(new() { Target = new(-2), Mode = RouteMode.Fast }, 2 * RecentCriteria.RoutesBeforeBounds);
        await AskAsync(new() { Target = new(-1) }, RecentCriteria.RoutesBeforeBounds);
        Announce(1);
        var prepare = await ExpectAsync("prepare", 1);

        prepare.Done.SetResult();

        await AwaitAssertAsync(() => Assert.False(BoundsAt(-1)?.Lacks(BoundsParts.Landmarks)), Long);
        Assert.Equal((null, 0, 12), (BoundsAt(-3), BoundsAt(-2)!.Landmarks.Length, BoundsAt(-1)!.Landmarks.Length));
        Assert.Equal((false, true), (BoundsAt(-2)!.Lacks(BoundsParts.Crossings), BoundsAt(-1)!.Lacks(BoundsParts.Crossings)));
    }

    [Fact]
    public async Task A_newer_version_cancels_the_work_on_bounds_and_does_not_wait_for_it()
    {
        await AskAsync(new() { Target = new(-1) }, RecentCriteria.RoutesBeforeBounds);
        holdsBackgroundRounds = true;
        Announce(1);
        (await ExpectAsync("prepare", 1)).Done.SetResult();
        var round = await ExpectAsync("round", 1);

        Announce(2);

        ((Work)await FishForMessageAsync(message => message is Work { Kind: "prepare" }, Long)).Done.SetResult();
        await board.WaitForAsync(2, default);
        Assert.True(round.Cancellation.IsCancellationRequested);
    }

    [Fact]
    public void A_sweep_over_many_targets_does_not_push_out_one_in_steady_use_but_time_does()
    {
        var recent = new RecentCriteria(clock);
        Array.ForEach([2, 2, .. Enumerable.Range(10, 50)], target => recent.Note(new RouteRequest { Target = new Target(target) }));

        Assert.Equal(RecentCriteria.Limit, recent.InUse.Count);
        Assert.Contains(new Criteria(2), recent.InUse);
        clock.Now += RecentCriteria.Lifetime;
        Assert.Empty(recent.InUse);
    }

    [Fact]
    public void Nodes_on_one_machine_share_its_memory()
    {
        Address[] members =
            [.. ((string[])["127.0.0.1", "127.0.0.2", "localhost", "10.0.0.7"]).Select(host => new Address("akka.tcp", "s", host, 1))];

        Assert.Equal([3, 3, 3, 1], members.Select(member => MembershipActor.NodesOnHost(member, members)));
        Assert.Equal(new MemoryBudget().LimitBytes / 3, new MemoryBudget { NodesOnHost = 3 }.LimitBytes);
        Assert.Equal(900, new MemoryBudget(900) { NodesOnHost = 3 }.LimitBytes);
    }

    async Task<TileReply[]> ITiles.CallAsync(CallContext context, IReadOnlyList<TileCall> calls)
    {
        if (context.InBackground && holdsBackgroundRounds)
        {
            await Begin(new Work("round", context.View.State.Version, context.Cancellation)).WaitAsync(context.Cancellation);
        }

        return await tiles.CallAsync(context, calls);
    }

    private SearchBounds? BoundsAt(double targetDb) => coordinator.Cache.Find<SearchBounds>(SearchBounds.KeyOf(new Criteria(targetDb)));

    private Task<RouteAnswer[]> AskAsync(RouteRequest request, int times) =>
        Task.WhenAll(Enumerable.Range(0, times).Select(_ => coordinator.PlanAsync(request.Over(SmallMap.Across), First, default)));

    private void Announce(params long[] versions) =>
        Array.ForEach(versions, version => coordinator.Actor.Tell(new MapVersion(First with { Version = version }, default, default)));

    private Task Begin(Work work)
    {
        TestActor.Tell(work);
        return work.Done.Task;
    }

    private async Task<Work> ExpectAsync(string kind, long version) =>
        await ExpectMsgAsync<Work>(work => Assert.Equal((kind, version), (work.Kind, work.Version)), Long);

    private sealed record Work(string Kind, long Version, CancellationToken Cancellation)
    {
        public TaskCompletionSource Done { get; } = new();
    }
}
