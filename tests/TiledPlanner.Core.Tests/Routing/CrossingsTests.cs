using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Tests.Routing;

public class CrossingsTests
{
    [Theory]
    [InlineData(1, 9, 1, 0.2)]
    [InlineData(2, 17, 3, 0.6)]
    [InlineData(3, 40, 4, 0.5)]
    public async Task Crossings_made_ahead_give_the_same_fast_route_in_fewer_calls(int seed, int tileSide, int layers, double holes)
    {
        var (random, box) = (new Random(seed), new CellBox(0, 0, 0, 6 * tileSide, 5 * tileSide, layers));
        var map = await TestMap.BuildAsync(box, _ => random.NextDouble() < holes ? TestMap.Hole : TestMap.Covered, tileSide);
        var requests = random.GetItems(map.CoveredCells().ToArray(), 120).Chunk(2)
            .Select(ends => TestMap.Request(ends[0], ends[1]) with { Mode = RouteMode.Fast }).ToList();
        await PreparedBounds.PrepareAsync(map.Planner, TestMap.TargetDb, isWhole: false);
        var traced = await RoutesAsync();

        await PreparedBounds.PrepareAsync(map.Planner, TestMap.TargetDb);

        var held = await RoutesAsync();
        Assert.Equal(traced.Select(map.CellsOf), held.Select(map.CellsOf));
        Assert.Equal(traced.Select(route => route.Flight.Waypoints.ToArray()), held.Select(route => route.Flight.Waypoints.ToArray()));
        Assert.InRange(held.Zip(traced).Count(pair => pair.First.Effort.TileCalls < pair.Second.Effort.TileCalls), 15, requests.Count);

        async Task<List<FoundRoute>> RoutesAsync() =>
            [.. (await Task.WhenAll(requests.Select(request => map.Planner.PlanAsync(request)))).OfType<FoundRoute>()];
    }
}
