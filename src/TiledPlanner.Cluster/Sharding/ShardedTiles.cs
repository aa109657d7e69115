using System.Diagnostics;
using Akka.Actor;
using TiledPlanner.Cluster.Rpc;
using TiledPlanner.Cluster.Tiles;
using TiledPlanner.Cluster.Wire;
using TiledPlanner.Core;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Cluster.Sharding;

/// <summary>
/// One map's tiles, wherever they live. It remembers each tile's node, sends one message a node a round, and asks the shard region only
/// about a tile that is new or has moved. A round is answered wholly or throws: a missing tile never looks like an empty one.
/// </summary>
/// <param name="timeout">How long a round waits for tiles that are moving.</param>
internal sealed class ShardedTiles(string mapId, Tiling tiling, HeldTiles held, IActorRef region, NodeRpc rpc, TimeSpan timeout)
    : ITiles
{
    /// <summary>Well below what a shard region buffers while shards have no home.</summary>
    private const int MaxLocatedAtOnce = 2000;

    private const int LeastPasses = 3;

    private readonly int[] shards = ShardLayout.Of(mapId, tiling);
    private readonly string?[] homes = new string?[tiling.Count];

    /// <summary>Where a tile was last found.</summary>
    public string? HomeOf(int tile) => held.Has(tile) ? rpc.Self : homes[tile];

    public async Task<TileReply[]> CallAsync(CallContext context, IReadOnlyList<TileCall> calls)
    {
        var (tiles, allHeld) = (new int[calls.Count], true);
        for (var i = 0; i < tiles.Length; i++)
        {
            tiles[i] = calls[i].Tile;
            allHeld = allHeld && held.Has(tiles[i]);
        }

        if (allHeld)
        {
            try
            {
                return await held.CallAsync(context, calls);
            }
            catch (PlannerUnavailableException)
            {
                // One has just moved, or could not be loaded.
            }
        }

        var replies = new TileReply[calls.Count];
        await ScatterAsync(tiles, SendAsync, context.Cancellation);
        return replies;

        async Task SendAsync(string node, List<int> places)
        {
            var (state, criteria) = (context.View.State, PackedCriteria.Of(context.View.Criteria));
            var batch = new CallTiles(
                mapId, state.Version, null, criteria, [.. places.Select(place => calls[place])], context.InBackground);
            var reply = node == rpc.Self
                ? new TilesReplied(await held.CallAsync(context, batch.Calls))
                : await rpc.AskAsync(node, batch, context.Cancellation);
            if (reply is StateWanted)
            {
                reply = await rpc.AskAsync(node, batch with { State = PackedState.Of(state) }, context.Cancellation);
            }

            foreach (var (i, answer) in ((TilesReplied)reply).Replies.Index())
            {
                replies[places[i]] = answer;
            }
        }
    }

    /// <summary>
    /// Calls <paramref name="send"/> for each node with the places in <paramref name="tiles"/> of those that it holds, until all are
    /// served.
    /// </summary>
    private async Task ScatterAsync(int[] tiles, Func<string, List<int>, Task> send, CancellationToken cancellation)
    {
        IEnumerable<int> open = Enumerable.Range(0, tiles.Length);
        var (began, passes) = (Stopwatch.GetTimestamp(), 0);
        PlannerUnavailableException? trouble = null;
        while (true)
        {
            var (groups, left) = Group(tiles, open);

            // Other nodes come first in the list, so they are at work while this thread does its own share.
            var failures = await Task.WhenAll(groups.ConvertAll(group => TryAsync(send, group)));
            for (var i = 0; i < failures.Length; i++)
            {
                if (failures[i] is { } failure)
                {
                    trouble = failure;
                    Forget(tiles, groups[i].Places);
                    left.AddRange(groups[i].Places);
                }
            }

            if (left.Count == 0)
            {
                return;
            }

            // A tile that is found may take longer than the timeout to build its gains, so a few passes are made however late it is.
            if (++passes > LeastPasses && Stopwatch.GetElapsedTime(began) > timeout)
            {
                throw GiveUp(trouble);
            }

            await Task.Delay(passes == 1 ? TimeSpan.Zero : Timeouts.Retry, cancellation);
            await LocateAsync(left.Select(place => tiles[place]).Distinct(), cancellation);
            open = left;
        }
    }

    private static async Task<PlannerUnavailableException?> TryAsync(
        Func<string, List<int>, Task> send, (string Node, List<int> Places) group)
    {
        try
        {
            await send(group.Node, group.Places);
            return null;
        }
        catch (PlannerUnavailableException e)
        {
            return e;
        }
    }

    private static PlannerUnavailableException GiveUp(PlannerUnavailableException? trouble) =>
        trouble is { Code: not (NodeErrors.TilesUnavailable or NodeErrors.NodeUnreachable) }
            ? trouble
            : new(NodeErrors.TilesUnavailable, $"Some of the map's tiles are moving between nodes. {trouble?.Message}".TrimEnd(), trouble);

    private void Forget(int[] tiles, List<int> places) => places.ForEach(place => homes[tiles[place]] = null);

    private (List<(string Node, List<int> Places)> Groups, List<int> Homeless) Group(int[] tiles, IEnumerable<int> places)
    {
        var (groups, homeless) = (new List<(string Node, List<int> Places)>(), new List<int>());
        foreach (var place in places)
        {
            var node = HomeOf(tiles[place]);
            if (node is null)
            {
                homeless.Add(place);
            }
            else if (groups.Find(group => group.Node == node).Places is { } known)
            {
                known.Add(place);
            }
            else
            {
                groups.Insert(node == rpc.Self ? groups.Count : 0, (node, [place]));
            }
        }

        return (groups, homeless);
    }

    private async Task LocateAsync(IEnumerable<int> tiles, CancellationToken cancellation)
    {
        foreach (var some in tiles.Chunk(MaxLocatedAtOnce))
        {
            if (held.Closed.IsCancellationRequested)
            {
                throw Errors.MapGone();
            }

            try
            {
                await Task.WhenAll(some.Select(async tile =>
                    homes[tile] = string.Intern(
                        (await region.Ask<Located>(new LocateTile(mapId, tile, shards[tile]), Timeouts.Locating, cancellation)).Node)));
            }
            catch (AskTimeoutException)
            {
                return;
            }
        }
    }
}
