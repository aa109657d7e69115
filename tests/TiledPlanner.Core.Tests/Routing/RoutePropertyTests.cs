using TiledPlanner.Cli.LoadTests;
using TiledPlanner.Core.Flights;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Tests.Routing;

public class RoutePropertyTests
{
    private const int MapsOfEachPattern = 24;
    private const double Millimetre = 0.001;

    [Theory]
    [MemberData(nameof(RandomMaps.HolePatterns), MemberType = typeof(RandomMaps))]
    public async Task Exact_has_the_length_of_a_flat_search_and_fast_finds_a_route_whenever_one_exists(HolePattern holes)
    {
        var (found, refused) = (0, 0);
        await foreach (var (map, start, goals) in CasesAsync(holes))
        {
            var lengths = PlainSearch.Lengths(map, start);
            var flat = new FlatSearch(map.Grid, map.SinrDb, TestMap.TargetDb);
            foreach (var goal in goals)
            {
                var request = TestMap.Request(start, goal) with { Explain = false };
                var exact = await map.Planner.PlanAsync(request);
                var fast = await map.Planner.PlanAsync(request with { Mode = RouteMode.Fast });
                if (lengths.TryGetValue(goal, out var length))
                {
                    found++;
                    Assert.Equal(length, CoveredChain(map, exact, start, goal).LengthM, Millimetre);
                    Assert.True(CoveredChain(map, fast, start, goal).LengthM >= length - Millimetre);
                    Assert.Equal(length, flat.LengthM(start, goal)!.Value, Millimetre);
                }
                else
                {
                    refused++;
                    Assert.All([exact, fast], answer => Assert.Equal(NoRouteReason.Disconnected, Assert.IsType<NoRoute>(answer).Reason));
                    Assert.Null(flat.LengthM(start, goal));
                }
            }
        }

        Assert.True(found > 50 && (refused > 0 || holes == HolePattern.Maze), $"{found} found, {refused} refused");
    }

    [Theory]
    [MemberData(nameof(RandomMaps.HolePatterns), MemberType = typeof(RandomMaps))]
    public async Task Portal_graphs_and_landmarks_never_change_a_route(HolePattern holes)
    {
        await foreach (var (map, start, goals) in CasesAsync(holes, maps: 12))
        {
            var requests = goals.SelectMany(
                goal => (RouteMode[])[RouteMode.Exact, RouteMode.Fast], (goal, mode) => TestMap.Request(start, goal) with { Mode = mode });
            var before = await Task.WhenAll(requests.Select(request => PathAsync(map, request)));

            await PreparedBounds.PrepareAsync(map.Planner, TestMap.TargetDb);

            Assert.Equal(before, await Task.WhenAll(requests.Select(request => PathAsync(map, request))));
        }
    }

    [Theory]
    [MemberData(nameof(RandomMaps.HolePatterns), MemberType = typeof(RandomMaps))]
    public async Task A_route_exists_at_the_best_target_and_none_just_above_it(HolePattern holes)
    {
        await foreach (var (map, start, goals) in CasesAsync(holes, maps: 12))
        {
            var bests = PlainSearch.BestTargets(map, start);
            foreach (var goal in goals.Take(4))
            {
                var request = TestMap.Request(start, goal);
                var answer = await map.Planner.PlanAsync(request with { Target = Target.Best });
                if (!bests.TryGetValue(goal, out var best))
                {
                    Assert.Null(Assert.IsType<NoRoute>(answer).BestTargetDb);
                    continue;
                }

                var route = Assert.IsType<FoundRoute>(answer);
                Assert.InRange(best - route.TargetDb, 0, 0.001);
                Assert.Equal(PlainSearch.Lengths(map, start, route.TargetDb)[goal], route.LengthM, Millimetre);
                Assert.Equal(map.CellsOf(route), await PathAsync(map, request with { Target = new Target(route.TargetDb) }));
                var above = Assert.IsType<NoRoute>(
                    await map.Planner.PlanAsync(request with { Target = new Target(route.TargetDb + 0.001) }));
                Assert.Equal(route.TargetDb, above.BestTargetDb);
                Assert.Equal(best, map.At(map.Grid.CellAt(above.Bottleneck!.Value.Position)!.Value));
            }
        }
    }

    [Fact]
    public async Task Landmarks_save_tile_calls_behind_a_wall()
    {
        // The straight way leads into a pocket, which only a landmark knows to be a dead end.
        var map = await TestMap.BuildAsync(
            new CellBox(0, 0, 0, 120, 120, 1), cell => cell.X == 100 && cell.Y > 3 ? TestMap.Hole : TestMap.Covered, tileSide: 9);
        var request = TestMap.Request(new Cell(60, 100, 0), new Cell(110, 100, 0));
        await PreparedBounds.PrepareAsync(map.Planner, TestMap.TargetDb, isWhole: false);
        var without = await map.Planner.PlanAsync(request);

        await PreparedBounds.PrepareAsync(map.Planner, TestMap.TargetDb);

        Assert.InRange((await map.Planner.PlanAsync(request)).Effort.TileCalls, 1, without.Effort.TileCalls * 2 / 3);
    }

    [Theory]
    [InlineData(HolePattern.Hills, 128)]
    [InlineData(HolePattern.Noise, 128)]
    [InlineData(HolePattern.Hills, 200)]
    public async Task Large_tiles_give_the_lengths_of_small_ones_in_every_kind_of_route(HolePattern holes, int tileSide)
    {
        var (random, box) = (new Random(tileSide), new CellBox(0, 0, 0, 290, 270, 2));
        var covered = RandomMaps.Pattern(holes, box, tileSide - 1, random);
        var large = await TestMap.BuildAsync(box, cell => covered(cell) || random.Next(3) == 0 ? 5.5f + random.NextSingle() : 2, tileSide);
        var small = await LocalPlanner.BuildAsync(large.Scenario with { TileSide = 17 });
        var (flat, cells, found) = (new FlatSearch(large.Grid, large.SinrDb, TestMap.TargetDb), large.CoveredCells().ToArray(), 0);
        for (var i = 0; i < 6; i++)
        {
            var (from, to) = (random.GetItems(cells, 1)[0], random.GetItems(cells, 1)[0]);
            var exact = TestMap.Request(from, to) with { Explain = false };
            var route = await large.Planner.PlanAsync(exact) as FoundRoute;
            Assert.Equal(flat.LengthM(from, to) ?? -1, route?.LengthM ?? -1, Millimetre);
            found += route is null ? 0 : 1;
            RouteRequest[] kinds =
                [exact with { MaxOutageM = 2.5 }, exact with { Target = Target.Best },
                    exact with { Mode = RouteMode.Quantized, Kappa = new(3, 1) }];
            foreach (var request in kinds)
            {
                Assert.Equal(
                    (await small.PlanAsync(request) as FoundRoute)?.LengthM ?? -1,
                    (await large.Planner.PlanAsync(request) as FoundRoute)?.LengthM ?? -1,
                    2 * Millimetre);
            }
        }

        Assert.True(found > 3, $"{found} found");
    }

    /// <summary>Maps with a covered start and covered goals, of which half are known to be connected to it.</summary>
    internal static async IAsyncEnumerable<(TestMap Map, Cell Start, Cell[] Goals)> CasesAsync(
        HolePattern holes, int maps = MapsOfEachPattern)
    {
        for (var seed = 0; seed < maps; seed++)
        {
            var (map, random) = (await RandomMaps.BuildAsync(holes, seed), new Random(seed));
            if (map.CoveredCells().ToArray() is { Length: > 0 } covered)
            {
                var start = covered[random.Next(covered.Length)];
                var connected = PlainSearch.Lengths(map, start).Keys.ToArray();
                yield return (map, start, [.. Enumerable.Range(0, 10)
                    .Select(i => random.GetItems(i % 2 == 0 ? covered : connected, 1)[0])]);
            }
        }
    }

    private static async Task<Cell[]> PathAsync(TestMap map, RouteRequest request) =>
        await map.Planner.PlanAsync(request) is FoundRoute route ? map.CellsOf(route) : [];

    private static FoundRoute CoveredChain(TestMap map, RouteAnswer answer, Cell start, Cell goal)
    {
        var route = Assert.IsType<FoundRoute>(answer);
        var cells = map.CellsOf(route);
        Assert.Equal((start, goal), (cells[0], cells[^1]));
        Assert.Equal(cells.Select(map.At), route.Path.Select(point => point.SinrDb));
        Assert.Equal(cells.Min(map.At), route.MinSinrDb);
        Assert.True(route.MinSinrDb >= TestMap.TargetDb);
        var steps = route.Path.Zip(route.Path.Skip(1), (a, b) => a.Position.DistanceTo(b.Position)).ToList();
        Assert.True(steps.TrueForAll(step => step is >= 1 and < 1.8));
        Assert.Equal(steps.Sum(), route.LengthM, Millimetre);
        Assert.True(route.Flight.LengthM <= route.LengthM + Millimetre);
        Assert.All(new Trace(map.Grid, route.Flight.Waypoints).Cells, cell => Assert.True(map.At(cell) >= TestMap.TargetDb));
        return route;
    }
}
