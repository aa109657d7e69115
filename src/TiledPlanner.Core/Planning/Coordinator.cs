using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Exact;
using TiledPlanner.Core.Routing.Quantized;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Planning;

/// <summary>
/// Runs searches over one map's tiles, many at once. Its host chooses the state of each call, so a request's version and age limits mean
/// nothing here.
/// </summary>
/// <param name="cache">What searches share: portal graphs, landmarks and the tiles' other summaries.</param>
internal sealed class Coordinator(ITiles tiles, Cache cache)
{
    public async Task<RouteAnswer> PlanAsync(RouteRequest request, MapState state, CancellationToken cancellation)
    {
        var points = RequestRules.Validate(request, state.Map);
        return await new RouteQuery(request, Rounds(state, Criteria.Of(request), cancellation)).AnswerAsync(points).ConfigureAwait(false);
    }

    public Task<Layer> ReadLayerAsync(LayerRequest request, MapState state, CancellationToken cancellation) =>
        LayerReader.ReadAsync(Rounds(state, request.Criteria, cancellation), request);

    public async Task<CellReadings> ReadCellsAsync(
        IReadOnlyList<Cell> cells, MapState state, Criteria criteria, CancellationToken cancellation)
    {
        var (readings, details) = await CellReader.ReadDetailedAsync(Rounds(state, criteria, cancellation), cells.ToArray())
            .ConfigureAwait(false);
        return new CellReadings(state.Version, [.. readings]) { Details = [.. details] };
    }

    /// <summary>How many blocks are covered: the size of a quantized route's graph, or with ratios (1, 1) of an exact one's.</summary>
    public Task<long> CountCoveredBlocksAsync(MapState state, double targetDb, Kappa kappa, CancellationToken cancellation) =>
        new QuantizedSearch(Rounds(state, new Criteria(targetDb), cancellation), new Blocks(kappa.Xy, kappa.Z)).CountCoveredAsync();

    /// <summary>Has the tiles get their gains and SINR, for as long as there is room. Returns whether there was room for all.</summary>
    /// <param name="onTile">Told of each tile's reply, and of the share that is done.</param>
    /// <param name="nodes">How many nodes must be kept busy.</param>
    public async Task<bool> PreloadAsync(MapState state, Action<PreloadReply, double>? onTile, int nodes, CancellationToken cancellation)
    {
        var (count, loaded, hadRoom) = (state.Network.Tiling.Count, 0, true);
        var options =
            new ParallelOptions { MaxDegreeOfParallelism = 2 * Environment.ProcessorCount * nodes, CancellationToken = cancellation };

        // Takes turns between parts of the map, since neighbouring tiles share a node.
        var order = Enumerable.Range(0, count).OrderBy(tile => tile % Math.Max(1, count / (nodes * nodes)));
        await Parallel.ForEachAsync(order.TakeWhile(_ => hadRoom), options, async (tile, token) =>
        {
            var replies = await Rounds(state, Criteria.None, token, inBackground: true).CallAsync<PreloadReply>([new PreloadCall(tile)])
                .ConfigureAwait(false);
            lock (options)
            {
                hadRoom &= replies[0].HadRoom;
                onTile?.Invoke(replies[0], (double)++loaded / count);
            }
        }).ConfigureAwait(false);
        return hadRoom;
    }

    /// <summary>One step of <see cref="SearchBounds.ImproveAsync"/>. Null for a map that is too large to be held whole.</summary>
    public async Task<SearchBounds?> ImproveBoundsAsync(
        MapState state, Criteria criteria, SearchBounds? before, BoundsParts wanted, CancellationToken cancellation)
    {
        var rounds = Rounds(state, criteria, cancellation, inBackground: true);
        return before is not null || await PreloadAsync(state, null, 1, cancellation).ConfigureAwait(false)
            ? await SearchBounds.ImproveAsync(rounds, before, wanted).ConfigureAwait(false)
            : null;
    }

    public TileRounds Rounds(MapState state, Criteria criteria, CancellationToken cancellation, bool inBackground = false) =>
        new(tiles, cache, new CallContext(new MapView(state, criteria), inBackground, cancellation));
}
