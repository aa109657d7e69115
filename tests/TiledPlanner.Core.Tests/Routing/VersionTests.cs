using System.Collections.Concurrent;
using TiledPlanner.Cli.LoadTests;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Examples;
using TiledPlanner.Core.Gains;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Planning;
using TiledPlanner.Core.Radio;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Distances;
using TiledPlanner.Core.Routing.Portals;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Tests.Routing;

/// <summary>What is carried from one version to the next must never show in an answer.</summary>
public class VersionTests
{
    private const double TargetDb = 2;
    private const int Side = 96;
    private const int Reach = 14;

    [Fact]
    public async Task Routes_stay_optimal_and_the_same_with_tables_landmarks_and_crossings_of_earlier_versions()
    {
        var random = new Random(1);
        var scenario = Patchwork(random);
        var planner = await LocalPlanner.BuildAsync(scenario);
        var (found, held, broken, bounds) = (0, 0, 0, await PreparedBounds.PrepareAsync(planner, TargetDb));
        for (var update = 1; update <= 40; update++)
        {
            planner.UpdateLoads(new Dictionary<string, double> { [random.GetItems(scenario.Stations.AsSpan(), 1)[0].Id] = random.Next(2) });
            bounds = update % 3 == 0 ? await PreparedBounds.PrepareAsync(planner, TargetDb) : bounds;
            var state = planner.StateOf(null);
            var fresh = await LocalPlanner.BuildAsync(
                scenario with { Stations = [.. scenario.Stations.Zip(state.Loads, (station, load) => station with { Load = load })] });
            var flat = new FlatSearch(scenario.Grid, (await fresh.ReadLayerAsync(new LayerRequest(LayerKind.Sinr))).Values, TargetDb);
            for (var route = 0; route < 8; route++)
            {
                var (from, to) = (AnyCell(random), AnyCell(random));
                var request = TestMap.Request(from, to) with { Target = new Target(TargetDb) };
                var (carried, afresh) = (await planner.PlanAsync(request), await fresh.PlanAsync(request));
                Assert.Equal(flat.LengthM(from, to) ?? -1, (carried as FoundRoute)?.LengthM ?? -1, tolerance: 0.001);
                Assert.Equal((afresh as FoundRoute)?.Path.ToArray(), (carried as FoundRoute)?.Path.ToArray());
                Assert.Equal((afresh as NoRoute)?.Message, (carried as NoRoute)?.Message);
                var fast = request with { Mode = RouteMode.Fast };
                Assert.Equal(
                    (await fresh.PlanAsync(fast) as FoundRoute)?.Path.ToArray(),
                    (await planner.PlanAsync(fast) as FoundRoute)?.Path.ToArray());
                found += carried is FoundRoute ? 1 : 0;
                if (carried is FoundRoute { LengthM: var lengthM } && bounds.Version != state.Version)
                {
                    var rounds = planner.Coordinator.Rounds(state, new Criteria(TargetDb), default);
                    _ = await bounds.HoldAsync(rounds, await RouteEnds.JoinAsync(rounds, from, to), (int)(lengthM * Steps.Straight), [], [])
                        ? held++
                        : broken++;
                }
            }
        }

        Assert.True(found > 30 && held > 5 && broken > 5, $"{found} routes found; old bounds held for {held} and not for {broken}");
    }

    [Fact]
    public async Task An_update_sends_jobs_only_to_the_tiles_that_hear_the_station()
    {
        var scenario = Patchwork(new Random(2));
        var (planner, jobs) = WatchedPlanner(scenario, new MemoryBudget());
        await PreparedBounds.PrepareAsync(planner, TargetDb, isWhole: false);
        jobs.Clear();

        planner.UpdateLoads(new Dictionary<string, double> { [scenario.Stations[0].Id] = 0.123 });
        await PreparedBounds.PrepareAsync(planner, TargetDb, isWhole: false);

        var (builder, tiling) = (new GainSliceBuilder(scenario), scenario.Tiling);
        var hearing = Enumerable.Range(0, tiling.Count).Where(tile =>
            builder.Build(tiling.BoxOf(tile), default).HeardStations.Contains(0)).ToList();
        Assert.Equal(hearing, jobs.Select(job => job.Tile).Distinct().Order());
        Assert.InRange(hearing.Count, 1, tiling.Count / 2);
        Assert.DoesNotContain(jobs, job => job.Job is LoadGains);
    }

    [Fact]
    public async Task An_outage_tolerant_route_makes_no_portal_table_and_a_zone_to_avoid_no_gains_or_sinr()
    {
        var scenario = ExampleScenarios.Paper() with { TileSide = 16 };
        var (planner, jobs) = WatchedPlanner(scenario, new MemoryBudget());
        await planner.Coordinator.PreloadAsync(planner.StateOf(null), null, 1, default);
        jobs.Clear();

        var avoid = new NoFlyZone("crane", Footprint.Rectangle(200, 200, 300, 300), 0, 200);
        await planner.PlanAsync(scenario.Route! with { Target = new Target(9), MaxOutageM = 20, Avoid = [avoid] });

        Assert.NotEmpty(jobs);
        Assert.DoesNotContain(jobs, job => job.Job is LoadGains or ApplyVersion || job.Job.Reply.Task.Result is PortalTable);
    }

    [Fact]
    public async Task An_old_version_gives_its_old_route_even_with_no_cache_at_all()
    {
        var scenario = ExampleScenarios.Paper() with { TileSide = 33 };
        var none = new MemoryBudget(derivedLimitBytes: 0);
        var planner = LocalPlanner.Open(scenario, none);
        var request = scenario.Route! with { Target = Target.Best };
        var then = Assert.IsType<FoundRoute>(await planner.PlanAsync(request));

        planner.UpdateLoads(scenario.Stations.ToDictionary(station => station.Id, _ => 1.0));

        Assert.Equal(then.Path.ToArray(), Assert.IsType<FoundRoute>(await planner.PlanAsync(request with { Version = 0 })).Path.ToArray());
        Assert.True(Assert.IsType<FoundRoute>(await planner.PlanAsync(request)).TargetDb < then.TargetDb);
        Assert.True(SpinWait.SpinUntil(() => none.DerivedBytes == 0, 10_000));
    }

    [Fact]
    public void Every_version_reads_back_and_an_update_costs_its_own_size_and_not_the_maps()
    {
        const int Stations = 20_000, Updates = 5_000;
        var scenario = new Scenario(
            new Grid(new(0, 0, 90), 10, 8, 8, 1), [.. Enumerable.Range(0, Stations).Select(i => new Station($"s{i}", default))]);
        var planner = LocalPlanner.Open(scenario, new MemoryBudget());
        var before = GC.GetAllocatedBytesForCurrentThread();

        for (var version = 1; version <= Updates; version++)
        {
            planner.UpdateLoads(new Dictionary<string, double>
            {
                [$"s{version % 7}"] = version / 1e4,
                [$"s{Stations - version}"] = 0,
                ["s9"] = 0,
                ["s10"] = 0
            });
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Updates * 4000L);
        Assert.All((int[])[1, 3999, 4000, 4001, 4002, Updates], version => Assert.Equal(
            (version / 1e4, 0, 1),
            planner.StateOf(version).Loads is var loads
                ? (loads[version % 7], loads[Stations - version], loads[Stations - version - 1])
                : default));
    }

    [Theory]
    [InlineData("s1", 1.5, "bad_load")]
    [InlineData("s1", double.NaN, "bad_load")]
    [InlineData("nobody", 0.5, "unknown_station")]
    public async Task A_bad_update_changes_nothing(string station, double load, string code)
    {
        var planner = await LocalPlanner.BuildAsync(ExampleScenarios.Paper());

        var fault = Assert.Throws<BadInputException>(
            () => planner.UpdateLoads(new Dictionary<string, double> { ["s2"] = 0, [station] = load }));

        Assert.Equal((code, 0), (fault.Code, (await planner.ReadLoadsAsync()).Version));
    }

    /// <summary>A planner, and the jobs that its tiles are sent.</summary>
    internal static (LocalPlanner Planner, ConcurrentQueue<(int Tile, Job Job)> Jobs) WatchedPlanner(Scenario scenario, MemoryBudget budget)
    {
        var (first, jobs) = (MapState.Of(scenario), new ConcurrentQueue<(int, Job)>());
        var caches = new Cache[first.Network.Tiling.Count];
        foreach (var tile in Enumerable.Range(0, caches.Length))
        {
            caches[tile] = new Cache(budget, message =>
            {
                if (message is Job job)
                {
                    jobs.Enqueue((tile, job));
                }

                // One lock for all, since a message to one cache may have the budget send one to another.
                lock (caches)
                {
                    caches[tile].Handle(message);
                }
            });
        }

        var coordinator = new Coordinator(new LocalTiles(tile => caches[tile], new GainLoader()), Cache.WithoutActor(budget));
        return (new LocalPlanner(first, coordinator), jobs);
    }

    private static Cell AnyCell(Random random) => new(random.Next(Side), random.Next(Side), random.Next(2));

    /// <summary>Stations that are each heard in a small square, so that an update changes a few tiles.</summary>
    private static Scenario Patchwork(Random random)
    {
        var stations = Enumerable.Range(0, 81).Select(i =>
        {
            var box = new CellBox((i % 9 * 12) - Reach, (i / 9 * 12) - Reach, 0, 2 * Reach, 2 * Reach, 2);
            var gains = Enumerable.Range(0, (int)box.Count).Select(box.CellAt)
                .Select(cell => (float)(-70 - (0.9 * double.Hypot(cell.X - box.X - Reach, cell.Y - box.Y - Reach)) - random.NextDouble()));
            return new Station($"s{i}", default) { PowerDbm = 0, Load = random.NextDouble(), GainMap = new GainMap(box, [.. gains]) };
        });
        return new Scenario(new Grid(default, 1, Side, Side, 2), [.. stations]) { TileSide = 11 };
    }
}
