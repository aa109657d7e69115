using TiledPlanner.Cluster.Rpc;
using TiledPlanner.Cluster.Storage;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Cluster.Sharding;

/// <summary>
/// An exact search takes a round or two for each tile on its way, and a round to another node costs several local ones. So the search
/// moves to the node that holds most of that way. Every node finds the same route, so this changes only the time.
/// </summary>
internal sealed class RouteForwarder(string mapId, MapInfo map, Func<int, string?> homeOf, NodeRpc rpc)
{
    /// <summary>A node that holds no more of the way than so many tiles is not worth the trip.</summary>
    private const int FewTiles = 2;

    private readonly Tiling tiling = map.Tiling;

    /// <summary>Null when this node should search, or the other one could not answer.</summary>
    public async ValueTask<RouteAnswer?> TryAsync(RouteRequest request, long version, CancellationToken cancellation)
    {
        if (request.Mode is not (null or RouteMode.Exact) || BestNode(request) is not { } node)
        {
            return null;
        }

        try
        {
            var pinned = request with { Version = version, MinVersion = null, MaxAgeS = null };
            var reply = await rpc.AskAsync(node, new ForwardRoute(mapId, PackedRequest.Of(pinned)), cancellation);
            return (reply as PackedAnswer)?.ToAnswer(map.Grid);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            // If the cause is not that node's own, the search here meets it too, and reports it.
            return null;
        }
    }

    private string? BestNode(RouteRequest request)
    {
        var points = RequestRules.Validate(request, map);
        var shares = new Dictionary<string, int> { [rpc.Self] = 0 };
        for (var leg = 1; leg < points.Count; leg++)
        {
            var (from, to) = (points[leg - 1].Cell, points[leg].Cell);
            var samples = 1 + ((Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y)) / tiling.Stride);
            for (var i = 0L; i <= samples; i++)
            {
                var cell = new Cell(from.X + (int)((to.X - from.X) * i / samples), from.Y + (int)((to.Y - from.Y) * i / samples), 0);
                if (homeOf(tiling.OwnerOf(cell)) is { } home)
                {
                    shares[home] = shares.GetValueOrDefault(home) + 1;
                }
            }
        }

        var (best, share) = shares.MaxBy(pair => pair.Value);
        return share > Math.Max(shares[rpc.Self], FewTiles) ? best : null;
    }
}
