using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Distances;
using TiledPlanner.Core.Routing.Sweeps;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tests.Routing;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Tests.Exact;

public class PlanViewTests
{
    private static readonly int[] StepUnits = [0, PlanViewField.Straight, PlanViewField.Diagonal];
    private static readonly int[] StepLengths = [0, Steps.Straight, Steps.Diagonal, Steps.SpaceDiagonal];

    [Fact]
    public void Sweeps_find_the_distances_of_a_heap_search_over_the_open_columns()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var shape = new CellBox(0, 0, 0, random.Next(1, 70), random.Next(1, 40), random.Next(1, 4));
            var covered = RandomMaps.Pattern((HolePattern)(seed % 5), shape, 15, random);
            var cells = Enumerable.Range(0, (int)shape.Count).Select(shape.CellAt).Where(covered).ToHashSet();
            var seeds = Enumerable.Range(0, random.Next(1, 9))
                .Select(_ => (shape.CellAt(random.Next(shape.Nx * shape.Ny)), 1_000_000.0 + random.Next(400))).ToList();

            Assert.All(Solve(shape, cells, seeds), column => Assert.Equal(column.Plain, column.Found));
        }
    }

    [Theory]
    [InlineData(90, 0)]
    [InlineData(9, 100_000)]
    public void A_distance_beyond_16_bits_comes_out_too_short_and_never_unreached(int side, double secondSeed)
    {
        // One lane that winds through the tile, and a last row that only the second seed reaches.
        var box = new CellBox(0, 0, 0, side, side + 2, 1);
        var cells = Enumerable.Range(0, (int)box.Count).Select(box.CellAt)
            .Where(cell => cell.Y == side + 1 || (cell.Y < side && (cell.Y % 2 == 0 || cell.X == (cell.Y % 4 == 1 ? side - 1 : 0))));

        var columns = Solve(box, [.. cells], [(default, 0), (new Cell(0, side + 1, 0), secondSeed)]).FindAll(column => column.Plain >= 0);

        Assert.Contains(columns, column => column.Plain > ushort.MaxValue * PlanViewField.Unit);
        Assert.All(columns, column => Assert.Equal(Math.Min(column.Plain, PlanViewField.Longest * PlanViewField.Unit), column.Found));
    }

    [Theory]
    [MemberData(nameof(RandomMaps.HolePatterns), MemberType = typeof(RandomMaps))]
    public async Task No_bound_exceeds_the_distance_to_the_goal(HolePattern holes)
    {
        var raised = 0;
        await foreach (var (map, goal, starts) in RoutePropertyTests.CasesAsync(holes, maps: 12))
        {
            var rounds = Rounds(map);
            var plain = PlainSearch.Dijkstra(
                map.Grid.Cells, cell => map.At(cell) >= TestMap.TargetDb, [(goal, 0)], (cost, _, axes) => cost + StepLengths[axes]);
            foreach (var start in starts.Where(plain.ContainsKey).Take(3))
            {
                var plan = await DistanceWavefront.PlanViewAsync(rounds, start, goal, isConnected: false);
                foreach (var (side, line) in Enumerable.Range(0, rounds.Borders.Count).Select(side => (side, rounds.Borders.LineOf(side))))
                {
                    var bounds = new int[line.Count];
                    plan!.Raise(side, line, bounds);
                    foreach (var (i, bound) in bounds.Index().Where(at => at.Index % line.Pitch < line.Length))
                    {
                        Assert.True(bound <= plain.GetValueOrDefault(line.CellAt(i), int.MaxValue), $"{line.CellAt(i)} has {bound}");
                        raised += plain.ContainsKey(line.CellAt(i)) && bound > Steps.Octile(line.CellAt(i), goal) ? 1 : 0;
                    }
                }
            }
        }

        Assert.True(raised > 0);
    }

    [Fact]
    public async Task Behind_a_wall_the_search_through_cells_keeps_to_a_corridor()
    {
        var map = await TestMap.BuildAsync(
            new CellBox(0, 0, 0, 240, 240, 2), cell => cell.X == 200 && cell.Y > 3 ? TestMap.Hole : TestMap.Covered, tileSide: 9);
        var (start, goal) = (new Cell(190, 200, 0), new Cell(220, 200, 1));
        var (guided, plain) = (Rounds(map), Rounds(map));
        var ends = await RouteEnds.JoinAsync(Rounds(map), start, goal);
        var plan = await DistanceWavefront.PlanViewAsync(Rounds(map), start, goal, isConnected: true);
        using DistanceWavefront corridor = new(guided, ends, plan!), wide = new(plain, ends, null, []);

        corridor.Limit(plan!.Reach);

        Assert.Equal((await wide.LegAsync()).Cells, (await corridor.LegAsync()).Cells);
        Assert.InRange(guided.Effort.TileCalls, 1, plain.Effort.TileCalls / 2);
    }

    [Theory]
    [InlineData(17)]
    [InlineData(60)]
    public async Task A_route_that_climbs_far_more_than_its_plan_view_shows_is_still_the_shortest(int width)
    {
        var box = new CellBox(0, 0, 0, width, 9, 20);
        var map = await TestMap.BuildAsync(box, cell => cell.X == 8 && cell.Z < 19 ? TestMap.Hole : TestMap.Covered, tileSide: 9);
        var (start, goal) = (default(Cell), new Cell(width - 1, 8, 0));

        var route = Assert.IsType<FoundRoute>(await map.Planner.PlanAsync(TestMap.Request(start, goal)));

        Assert.Equal(PlainSearch.Lengths(map, start)[goal], route.LengthM, 0.001);
    }

    [Fact]
    public async Task Columns_that_touch_at_different_heights_are_no_route()
    {
        var map = await TestMap.BuildAsync(
            new CellBox(0, 0, 0, 60, 9, 3), cell => cell.Z == (cell.X < 30 ? 0 : 2) ? TestMap.Covered : TestMap.Hole, tileSide: 9);

        var answer = await map.Planner.PlanAsync(TestMap.Request(default, new Cell(59, 8, 2)));

        Assert.Equal(NoRouteReason.Disconnected, Assert.IsType<NoRoute>(answer).Reason);
    }

    private static TileRounds Rounds(TestMap map) =>
        map.Planner.Coordinator.Rounds(map.Planner.StateOf(null), new Criteria(TestMap.TargetDb), default);

    /// <param name="seeds">In units.</param>
    private static List<(int Plain, int Found)> Solve(CellBox box, HashSet<Cell> cells, List<(Cell Cell, double Units)> seeds)
    {
        var mask = CellMask.At(0, box, [.. Enumerable.Range(0, (int)box.Count).Select(i => cells.Contains(box.CellAt(i)) ? 1f : -1f)]);
        var (open, level) = (cells.Select(cell => cell with { Z = 0 }).ToHashSet(), box with { Nz = 1 });
        var plain = PlainSearch.Dijkstra(level, open.Contains, seeds, (cost, _, axes) => cost + StepUnits[axes]);
        var field = PlanViewField.Of(
            new SkewedCells(mask), [.. seeds.Select(seed => Seed.At(level, seed.Cell, (int)seed.Units * PlanViewField.Unit))]);
        foreach (var side in Enumerable.Range(0, Borders.PerTile).Select(way => SideLine.EdgeOf(level, way)))
        {
            int[] along = [.. Enumerable.Range(0, side.Count).Select(i => side.CellAt(i)).Select(c => level.Contains(c) ? field[c] : -1)];
            Assert.Equal(along.Max() < 0 ? [] : along, field.Read(side));
        }

        return
        [
            .. Enumerable.Range(0, (int)level.Count).Select(level.CellAt)
                .Select(column => (plain.TryGetValue(column, out var units) ? (int)units * PlanViewField.Unit : -1, field[column])),
        ];
    }
}
