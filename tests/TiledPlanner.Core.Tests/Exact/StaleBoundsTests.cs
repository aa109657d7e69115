using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Exact;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tests.Routing;

namespace TiledPlanner.Core.Tests.Exact;

public class StaleBoundsTests
{
    [Fact]
    public async Task An_earlier_portal_route_that_is_too_long_to_count_refuses_nothing()
    {
        var planner = (await TestMap.BuildAsync(new CellBox(0, 0, 0, 50, 8, 1), _ => TestMap.Covered, tileSide: 8)).Planner;
        var request = TestMap.Request(new Cell(0, 0, 0), new Cell(49, 0, 0));
        var criteria = Criteria.Of(request);
        var bounds = await PreparedBounds.PrepareAsync(planner, criteria, isWhole: false);
        var winding = bounds.Tables.Select(table => table with { Distances = [.. table.Distances.Select(_ => Steps.Farthest / 2)] });
        var cache = planner.Coordinator.Rounds(planner.StateOf(null), criteria, default).Cache;
        cache.Post(new Store(SearchBounds.KeyOf(criteria), new SearchBounds(-1, [.. winding], [])));

        Assert.Equal(-1, cache.Find<SearchBounds>(SearchBounds.KeyOf(criteria))?.Version);
        Assert.Equal(49, Assert.IsType<FoundRoute>(await planner.PlanAsync(request)).LengthM);
    }
}
