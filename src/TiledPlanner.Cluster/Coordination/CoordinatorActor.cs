using System.Diagnostics;
using Akka.Actor;
using Akka.Event;
using TiledPlanner.Core;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Planning;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Exact;

namespace TiledPlanner.Cluster.Coordination;

/// <summary>A request for a route on one version. It never leaves the process.</summary>
internal sealed record PlanRoute(RouteRequest Request, MapState State, CancellationToken Cancellation)
{
    public TaskCompletionSource<RouteAnswer> Reply { get; } = new();
}

/// <summary>Brings this node's tiles up to a version.</summary>
internal delegate Task PrepareVersion(MapState state, CancellationToken cancellation);

/// <summary>
/// Coordinates one map on this node. It starts a search for each request, on the pool, and owns what searches share: portal graphs,
/// landmarks and crossings. Told of each <see cref="MapVersion"/>, it prepares the newest and skips those that came meanwhile. Once a
/// version has lasted a while, it makes <see cref="SearchBounds"/> for the criteria in heavy use, a step at a time.
/// </summary>
internal sealed class CoordinatorActor(Coordinator coordinator, Cache cache, PrepareVersion prepare, VersionBoard board, TimeProvider clock)
    : UntypedActor, IWithTimers, IDisposable
{
    /// <summary>How often it retries after a failure, and looks for criteria that have come into heavy use.</summary>
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMilliseconds(500);

    private const int MostQuietTicks = 128;

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly CancellationTokenSource stopping = new();
    private readonly RecentCriteria recent = new(clock);
    private MapVersion? newest;
    private bool isPreparing;
    private CancellationTokenSource? improving;

    // Bounds are wasted on a version that is soon replaced. Each time that happens, the next must first last twice as long.
    private int quietTicks;
    private int quietTicksNeeded = 2;

    public ITimerScheduler Timers { get; set; } = null!;

    public void Dispose() => stopping.Dispose();

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickPeriod);

    protected override void PostStop()
    {
        stopping.Cancel();
        cache.Close(board.Closed ?? Errors.MapGone());
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case PlanRoute plan:
                recent.Note(plan.Request);
                _ = Task.Run(() => SearchAsync(plan));
                break;
            case MapVersion version when newest is null || version.Number > newest.Number:
                (newest, quietTicks) = (version, 0);
                improving?.Cancel();
                Prepare();
                break;
            case VersionPrepared(var version, null):
                isPreparing = false;
                board.Publish(version);
                Prepare();
                break;
            case VersionPrepared(var version, { } failure):
                isPreparing = false;
                Report(board.Obstacle?.Message == failure.Message ? null : failure, $"Preparing version {version.Number}");
                board.Obstacle = failure;
                break;
            case BoundsImproved(var criteria, { } bounds, _):
                improving?.Dispose();
                improving = null;
                quietTicksNeeded = bounds.Lacks(recent.PartsWanted(criteria)) ? quietTicksNeeded : 2;
                cache.Put(SearchBounds.KeyOf(criteria), bounds);
                ImproveBounds();
                break;
            case BoundsImproved(_, null, var failure):
                improving?.Dispose();
                (improving, quietTicks, quietTicksNeeded) = (null, 0, Math.Min(2 * quietTicksNeeded, MostQuietTicks));
                Report(failure, "Making portal graphs and landmarks");
                break;
            case CacheMessage change:
                cache.Handle(change);
                break;
            case Tick:
                quietTicks++;
                Prepare();
                ImproveBounds();
                break;
        }
    }

    private async Task SearchAsync(PlanRoute plan)
    {
        try
        {
            var start = Stopwatch.GetTimestamp();
            var answer = await coordinator.PlanAsync(plan.Request, plan.State, plan.Cancellation);
            plan.Reply.SetResult(answer with { ElapsedMs = Stopwatch.GetElapsedTime(start).TotalMilliseconds });
        }
        catch (Exception e)
        {
            plan.Reply.SetException(e);
        }
    }

    private void Prepare()
    {
        if (!isPreparing && newest is { } version && version != board.Ready)
        {
            isPreparing = true;
            var cancellation = stopping.Token;
            Task.Run(() => prepare(version.State, cancellation), cancellation)
                .PipeTo(Self, success: () => new VersionPrepared(version, null), failure: e => new VersionPrepared(version, e));
        }
    }

    private void ImproveBounds()
    {
        if (improving is null && quietTicks >= quietTicksNeeded && board.Ready is { State: var state } && board.Ready == newest
            && recent.InUse.Find(criteria => LacksBounds(criteria, state)) is { } criteria)
        {
            var (before, wanted) = (cache.Find<SearchBounds>(SearchBounds.KeyOf(criteria)), recent.PartsWanted(criteria));
            var cancellation = (improving = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token)).Token;
            Task.Run(() => coordinator.ImproveBoundsAsync(state, criteria, before, wanted, cancellation), cancellation).PipeTo(
                Self,
                success: bounds => new BoundsImproved(criteria, bounds, null),
                failure: e => new BoundsImproved(criteria, null, e));
        }
    }

    private bool LacksBounds(Criteria criteria, MapState state) =>
        cache.Find<SearchBounds>(SearchBounds.KeyOf(criteria)) is { } bounds && bounds.Version == state.Version
            ? bounds.Lacks(recent.PartsWanted(criteria))
            : recent.WantsPortalGraph(criteria);

    private void Report(Exception? failure, string work)
    {
        if (failure is not (null or OperationCanceledException or PlannerUnavailableException)
            and not BadInputException { Code: NodeErrors.UnknownMap or "search_too_large" })
        {
            log.Error(failure, "{0} failed.", work);
        }
    }

    private sealed record Tick;

    private sealed record VersionPrepared(MapVersion Version, Exception? Failure);

    /// <param name="Bounds">Null if the step failed, was cancelled, or the map is too large.</param>
    private sealed record BoundsImproved(Criteria Criteria, SearchBounds? Bounds, Exception? Failure);
}
