using System.Collections.Immutable;
using System.Diagnostics;
using Akka.Actor;
using TiledPlanner.Cluster.Coordination;
using TiledPlanner.Cluster.Sharding;
using TiledPlanner.Cluster.Storage;
using TiledPlanner.Cluster.Tiles;
using TiledPlanner.Cluster.Wire;
using TiledPlanner.Core;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Cluster.Maps;

/// <inheritdoc cref="IServedMap"/>
internal sealed class ServedMap : IServedMap, IDisposable
{
    private const int FeedsShown = 100;

    private static readonly TimeSpan PlacementPause = TimeSpan.FromSeconds(1);

    private readonly NodeParts node;
    private readonly HeldTiles held;
    private readonly CoordinatorClient coordinator;
    private readonly RouteForwarder forwarder;
    private readonly VersionBoard board;
    private readonly MapVersions versions;
    private readonly CancellationTokenSource closing = new();
    private volatile Described? described;
    private bool wasReady;
    private (long Moves, string Members)? preloadedAt;

    private ServedMap(MapEntry entry, Network network, NodeParts node)
    {
        (Entry, Tiling, held, this.node) = (entry, network.Tiling, node.HeldMaps.Of(entry.Id).Tiles, node);
        var tiles = node.TilesOf(entry.Id, Tiling, Timeouts.Request);
        forwarder = new RouteForwarder(entry.Id, network.Map, tiles.HomeOf, node.Rpc);
        board = new VersionBoard(RecordReady);
        coordinator = new CoordinatorClient(node.System, tiles, held.PrepareAsync, board, node.Budget, node.Clock);
        versions = new MapVersions(entry.Id, node, board, version => coordinator.Actor.Tell(version, ActorRefs.NoSender));
        Updater = new MapUpdater(entry, node.HeldMaps.Of(entry.Id), versions, node);
    }

    public MapEntry Entry { get; }

    /// <summary>
    /// As of the newest version that this node knows. It lists every station that an earlier one has, under the same number.
    /// </summary>
    public MapInfo Map => DescribeNewest().Map;

    public Tiling Tiling { get; }

    public MapUpdater Updater { get; }

    /// <inheritdoc cref="MapVersions.IsFed"/>
    public bool IsFed => versions.IsFed;

    public MapState Newest => versions.Newest.State;

    public MapStatus Status
    {
        get
        {
            var (ready, newest, ages, now) = (board.Ready, versions.Newest, DescribeNewest().Ages, node.Clock.GetUtcNow());
            double AgeS(long timeMs) => Math.Max(0, (now.ToUnixTimeMilliseconds() - timeMs) / 1000.0);
            return new(
                Entry.Name,
                Entry.Id,
                Entry.Imported,
                versions.Acknowledged,
                ready?.Number ?? -1,
                newest.Time,
                versions.AgeS(ready ?? newest),
                Tiling.Count)
            {
                NetworkVersion = newest.State.Network.Version,
                StationsWithoutTime = ages.WithoutTime,
                OldestLoadAgeS = ages.OldestMs is { } oldestMs ? AgeS(oldestMs) : null,
                StaleAfterS = node.StaleAfterS,
                Feeds = versions.Feeds.Reverse().Where(feed => feed.SendsLoads).Take(FeedsShown).Select(
                    feed => new FeedStatus(feed.Name, feed.Version, feed.RecordedMs.ToTime(), feed.TimeMs.ToTime(), AgeS(feed.TimeMs))),
            };
        }
    }

    /// <summary>Returns once the newest version is known. Preparing it goes on behind.</summary>
    public static async Task<ServedMap> OpenAsync(MapEntry entry, NodeParts node, CancellationToken cancellation)
    {
        var map = new ServedMap(entry, await node.HeldMaps.Of(entry.Id).Networks.ReadAsync(0, cancellation), node);
        try
        {
            await map.versions.RefreshAsync(cancellation);
        }
        catch
        {
            map.Dispose();
            throw;
        }

        _ = BackgroundTasks.RepeatAsync("Following a ledger", TimeSpan.Zero, map.versions.FollowAsync, node.Log, map.closing.Token);
        _ = BackgroundTasks.RepeatAsync("Loading tiles", PlacementPause, map.PreloadIfMovedAsync, node.Log, map.closing.Token);
        return map;
    }

    public async Task<MapStatus> DescribeAsync(CancellationToken cancellation = default)
    {
        board.ThrowIfClosed();
        await versions.TryRefreshAsync(cancellation);
        return Status;
    }

    public async Task<PickedVersion> PickVersionAsync(
        long? version, long? minVersion, double? maxAgeS, CancellationToken cancellation = default)
    {
        var picked = await versions.PickAsync(version, minVersion, maxAgeS, cancellation);
        return new(picked.Number, ProvenanceOf(picked)) { Warnings = AgeWarnings(picked, maxAgeS) };
    }

    public async Task<RouteAnswer> PlanAsync(RouteRequest request, CancellationToken cancellation = default)
    {
        var start = Stopwatch.GetTimestamp();
        request = request.Version is null ? request with { StaleAfterS = request.StaleAfterS ?? node.StaleAfterS } : request;
        var version = await versions.PickAsync(request.Version, request.MinVersion, request.MaxAgeS, cancellation);
        var answer = await forwarder.TryAsync(request, version.Number, cancellation)
            ?? await WhileOpenAsync(coordinator.PlanAsync(request, version.State, cancellation));
        board.ThrowIfClosed();
        return answer with
        {
            Warnings = answer.Warnings.AddRange(AgeWarnings(version, request.MaxAgeS)),
            Provenance = ProvenanceOf(version),
            ElapsedMs = Stopwatch.GetElapsedTime(start).TotalMilliseconds,
        };
    }

    /// <summary>Plans for another node, and never passes the request on.</summary>
    public async Task<IMessage> AnswerAsync(ForwardRoute plan, CancellationToken cancellation)
    {
        var request = plan.Request.ToRequest();
        var state = await ReadStateAsync(request.Version, cancellation);
        return PackedAnswer.Of(await WhileOpenAsync(coordinator.PlanAsync(request, state, cancellation)), Map.Grid);
    }

    public async Task<Layer> ReadLayerAsync(LayerRequest request, CancellationToken cancellation = default) =>
        await WhileOpenAsync(
            coordinator.Coordinator.ReadLayerAsync(request, await ReadStateAsync(request.Version, cancellation), cancellation));

    public async Task<CellReadings> ReadCellsAsync(
        IReadOnlyList<Cell> cells, long? version, Criteria criteria, CancellationToken cancellation) =>
        await WhileOpenAsync(
            coordinator.Coordinator.ReadCellsAsync(cells, await ReadStateAsync(version, cancellation), criteria, cancellation));

    public async Task<LoadSet> ReadLoadsAsync(long? version = null, CancellationToken cancellation = default) =>
        (await ReadStateAsync(version, cancellation)).ToLoadSet();

    public async Task<MapInfo> ReadMapAsync(long? version, CancellationToken cancellation) =>
        (await ReadStateAsync(version, cancellation)).Describe();

    public async Task<Obstacles> ReadObstaclesAsync(Bounds area, long? version, CancellationToken cancellation) =>
        (version is null ? Newest : await ReadStateAsync(version, cancellation)).Network.Scenario.Obstacles.Near(area);

    public Task<LoadReceipt> UpdateLoadsAsync(LoadUpdate update, CancellationToken cancellation = default)
    {
        board.ThrowIfClosed();
        return Updater.UpdateLoadsAsync(update, cancellation);
    }

    public Task<LoadReceipt> ChangeAsync(Func<Scenario, NetworkChange> read, UpdateOrigin origin, CancellationToken cancellation = default)
    {
        board.ThrowIfClosed();
        return Updater.ChangeAsync(read, origin, cancellation);
    }

    public Task<HistoryPage> ReadHistoryAsync(long? before, int limit, CancellationToken cancellation = default)
    {
        board.ThrowIfClosed();
        return versions.ReadHistoryAsync(before, limit, cancellation);
    }

    public async Task<long> WaitForNewerAsync(long version, CancellationToken cancellation = default) =>
        (await board.WaitForAsync(Math.Min(version, long.MaxValue - 1) + 1, cancellation)).Number;

    /// <summary>Waits until the version that is the newest now is ready.</summary>
    public Task WaitUntilReadyAsync(CancellationToken cancellation) => board.WaitForAsync(versions.Newest.Number, cancellation);

    /// <summary>Stops serving. Calls and waits fail with <paramref name="reason"/> from now on.</summary>
    public void Close(Exception reason)
    {
        board.Close(reason);
        closing.Cancel();
        coordinator.Actor.Tell(PoisonPill.Instance, ActorRefs.NoSender);
    }

    public void Dispose() => Close(Errors.MapGone());

    public async ValueTask<MapState> ReadStateAsync(long? version, CancellationToken cancellation) =>
        (await versions.PickAsync(version, null, null, cancellation)).State;

    /// <summary>Loads tiles ahead of requests: at the start, and after tiles have moved or their node has gone.</summary>
    private async Task PreloadIfMovedAsync(CancellationToken cancellation)
    {
        if ((held.Moves, string.Join(' ', node.Members.Select(member => member.UniqueAddress))) is var now && now != preloadedAt)
        {
            await coordinator.Coordinator.PreloadAsync(Newest, null, node.Members.Count, cancellation);
            preloadedAt = now;
        }
    }

    /// <summary>
    /// An actor that stops says that its map is gone, also when it stops with its node. Only the board knows which it is, and "no such map"
    /// must never be said of one that other nodes serve.
    /// </summary>
    private async Task<T> WhileOpenAsync<T>(Task<T> work)
    {
        try
        {
            return await work;
        }
        catch (BadInputException e) when (e.Code == NodeErrors.UnknownMap)
        {
            board.ThrowIfClosed();
            throw Errors.NotServing();
        }
    }

    private Described DescribeNewest() => Newest is var state && described is { } known && known.Version == state.Version
        ? known
        : described = new(state.Version, state.Describe(), LoadAges.Of(state));

    private ImmutableArray<string> AgeWarnings(MapVersion version, double? maxAgeS) =>
        maxAgeS is { } limit ? LoadAges.Warnings(version.State, limit, node.Clock.GetUtcNow()) : [];

    private Provenance ProvenanceOf(MapVersion version) => new(Entry.Id, versions.Acknowledged, versions.AgeS(version));

    private void RecordReady(MapVersion version)
    {
        // The first version that a node prepares may have been accepted days ago.
        if (wasReady)
        {
            node.Metrics.RecordReady(Entry.Name, node.Clock.GetUtcNow() - version.Recorded);
        }

        wasReady = true;
    }

    private sealed record Described(long Version, MapInfo Map, LoadAges Ages);
}
