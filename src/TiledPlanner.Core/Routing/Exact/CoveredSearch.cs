using TiledPlanner.Core.Routing.Distances;
using TiledPlanner.Core.Routing.Portals;
using TiledPlanner.Core.Routing.Waves;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Threading;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Exact;

/// <summary>Exact, cheapest and fast legs. Each gives null when the two are not connected.</summary>
internal static class CoveredSearch
{
    // A detour to a portal weighs heavily on a route this short, and an exact one costs little more.
    private const double NearInTiles = 2;

    /// <summary>The cheapest leg. Whether there is one is settled without prices, which is faster and cannot overflow.</summary>
    public static async Task<Leg?> CheapestAsync(TileRounds rounds, Cell start, Cell goal)
    {
        var costs = rounds.Criteria.Costs!;
        if (costs.HasPrices
            && !await AreConnectedAsync(
                rounds.With(rounds.Criteria with { Costs = costs.WithoutPrices }), start, goal).ConfigureAwait(false))
        {
            return null;
        }

        return await ExactAsync(rounds, start, goal, isConnected: costs.HasPrices).ConfigureAwait(false) is { Cells: var path }
            ? await Leg.AlongAsync(rounds, path, path).ConfigureAwait(false)
            : null;
    }

    /// <summary>The shortest leg, with the coordinator's bounds where they hold, and otherwise with those of a plan view.</summary>
    public static async Task<Leg?> ExactAsync(TileRounds rounds, Cell start, Cell goal, bool isConnected = false)
    {
        var ends = await RouteEnds.JoinAsync(rounds, start, goal).ConfigureAwait(false);
        if (ends.IsShutIn)
        {
            return null;
        }

        // On a map that keeps changing, the ends' own tiles mostly show that the bounds no longer hold.
        int[] endTiles = [ends.StartTile, ends.GoalTile];
        if (rounds.Cache.Find<SearchBounds>(SearchBounds.KeyOf(rounds.Criteria)) is { } bounds
            && await bounds.AreUnchangedAsync(rounds, endTiles).ConfigureAwait(false)
            && TryPortals(rounds.Borders, ends, bounds.Tables, out var route)
            && (bounds.Version == rounds.State.Version || (route is not null
                && await bounds.HoldAsync(rounds, ends, route.Length, [.. route.Crossings.Select(part => part.Tile)], endTiles)
                    .ConfigureAwait(false))))
        {
            return route is null && !isConnected
                ? null
                : await FindAsync(new(rounds, ends, route?.Length, bounds.Landmarks), true).ConfigureAwait(false);
        }

        return PlanViewPays(rounds, ends)
            ? await WithPlanViewAsync(rounds, ends, isConnected).ConfigureAwait(false)
            : await FindAsync(new(rounds, ends, null, []), isConnected).ConfigureAwait(false);
    }

    /// <summary>The shortest leg through portals. Tiles make their tables as the search reaches them.</summary>
    public static async Task<Leg?> FastAsync(TileRounds rounds, Cell start, Cell goal)
    {
        // The search needs the goal's distances only near its end, so an idle core can find those meanwhile.
        var graph = PortalsCall.Graph(rounds);
        var (leaving, joiningGoal) = await Workers
            .BothAsync(LeaveStartAsync, () => RouteEnds.JoinOneAsync(rounds, goal, null), rounds.Context.Cancellation)
            .ConfigureAwait(false);
        var (fromStart, begun) = await leaving.ConfigureAwait(false);
        using var search = begun;
        var ends = RouteEnds.Of(rounds, start, fromStart, goal, await joiningGoal.ConfigureAwait(false));

        // A* must make every table that it can reach to say "no route". A wavefront from both ends says so far sooner.
        var fetchesLeft = ends.IsShutIn ? 0 : 4 + (Steps.Octile(start, goal) / Steps.Straight / rounds.Tiling.Stride);
        while (search.Run(graph.ByTile, ends.FromGoal) is { Count: > 0 } wanted)
        {
            if (fetchesLeft-- == 0 && !await AreConnectedAsync(rounds, ends).ConfigureAwait(false))
            {
                return null;
            }

            await graph.FetchAsync(wanted).ConfigureAwait(false);
        }

        return search.Route switch
        {
            null => null,
            var near when near.Length <= NearInTiles * rounds.Tiling.Side * Steps.Straight =>
                await FindAsync(new(rounds, ends, near.Length, []), true).ConfigureAwait(false),
            var route => await TraceAsync(rounds, route, graph.ByTile).ConfigureAwait(false),
        };

        async Task<(SpreadReply, PortalSearch)> LeaveStartAsync()
        {
            var distances = await RouteEnds.JoinOneAsync(rounds, start, goal).ConfigureAwait(false);
            var paused = PortalSearch.Begin(rounds.Borders, start, distances, goal);
            paused.Run(graph.ByTile, null);
            return (distances, paused);
        }
    }

    public static async Task<bool> AreConnectedAsync(TileRounds rounds, Cell start, Cell goal) =>
        await AreConnectedAsync(rounds, await RouteEnds.JoinAsync(rounds, start, goal).ConfigureAwait(false)).ConfigureAwait(false);

    private static async Task<bool> AreConnectedAsync(TileRounds rounds, RouteEnds ends)
    {
        using var wave = new DistanceWavefront(rounds, ends, null, []);
        return await wave.ConnectAsync().ConfigureAwait(false);
    }

    // Tiles are asked only for the crossings that the coordinator does not hold.
    private static async Task<Leg> TraceAsync(TileRounds rounds, PortalRoute route, PortalTable?[] tables)
    {
        var bounds = rounds.Cache.Find<SearchBounds>(SearchBounds.KeyOf(rounds.Criteria));
        var held = route.Crossings.ConvertAll(crossing => bounds?.CrossingsOf(crossing.Tile, tables[crossing.Tile]!)?.Find(crossing));
        var lacking = route.Crossings.Where((_, i) => held[i] is null).Select(part => part.Trace(rounds.Tiling.BoxOf(part.Tile)));
        var traced = new Queue<TraceReply>(await rounds.CallAsync<TraceReply>([.. lacking]).ConfigureAwait(false));
        return DistanceWavefront.LegOf(held.ConvertAll(piece => piece ?? traced.Dequeue()));
    }

    // False if their route is too long to count. A shorter one may still exist.
    private static bool TryPortals(Borders borders, RouteEnds ends, PortalTable[] tables, out PortalRoute? route)
    {
        using var search = PortalSearch.Begin(borders, ends.Start, ends.FromStart, ends.Goal);
        search.Run(tables, ends.FromGoal);
        route = search.IsTooLong ? null : search.Route;
        return !search.IsTooLong;
    }

    // A plan view knows nothing of prices, and a short route has few tiles to spare.
    private static bool PlanViewPays(TileRounds rounds, RouteEnds ends) =>
        rounds.Criteria.Costs?.HasPrices is not true
        && Steps.Octile(ends.Start, ends.Goal) > NearInTiles * rounds.Tiling.Side * Steps.Straight;

    private static async Task<Leg?> WithPlanViewAsync(TileRounds rounds, RouteEnds ends, bool isConnected)
    {
        if (await DistanceWavefront.PlanViewAsync(rounds, ends.Start, ends.Goal, isConnected).ConfigureAwait(false) is not { } plan)
        {
            return null;
        }

        // Most routes are hardly longer than their plan view, and a search for only those keeps to a narrow corridor.
        using (var corridor = new DistanceWavefront(rounds, ends, plan))
        {
            corridor.Limit(plan.Reach);
            await corridor.FinishAsync().ConfigureAwait(false);
            if (corridor.HasArrived)
            {
                return await corridor.LegAsync().ConfigureAwait(false);
            }
        }

        return await FindAsync(new(rounds, ends, plan), isConnected).ConfigureAwait(false);
    }

    private static async Task<Leg?> FindAsync(DistanceWavefront wave, bool isConnected)
    {
        using (wave)
        {
            return isConnected || await wave.ConnectAsync().ConfigureAwait(false) ? await wave.LegAsync().ConfigureAwait(false) : null;
        }
    }
}
