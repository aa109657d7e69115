using System.Diagnostics;
using TiledPlanner.Cluster.Nodes;
using TiledPlanner.Core;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Examples;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Exact;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Benchmarks;

/// <summary>The benchmark city behind its actors, with a copy of its SINR for the flat baselines.</summary>
internal sealed class BenchmarkCity(InProcessActors actors, ReadOnlyMemory<float> sinrDb, double targetDb) : IAsyncDisposable
{
    public LocalPlanner Planner => actors.Planner;

    public InProcessActors Actors => actors;

    public Grid Grid => Planner.Map.Grid;

    public ReadOnlyMemory<float> SinrDb => sinrDb;

    public static async Task<BenchmarkCity> StartAsync(BenchmarkOptions options)
    {
        var actors = await InProcessActors.StartAsync(
            ExampleScenarios.City(options.Km, options.Stations) with { TileSide = options.TileSide });
        await actors.PreloadAsync();
        return new BenchmarkCity(actors, (await actors.Planner.ReadLayerAsync(new LayerRequest(LayerKind.Sinr))).Values, options.TargetDb);
    }

    /// <summary>An endless seeded series of starts and goals, uniform over the covered cells. Some pairs are not connected.</summary>
    public IEnumerable<(Cell From, Cell To)> RandomEnds(int seed)
    {
        var random = new Random(seed);
        while (true)
        {
            yield return (Covered(), Covered());
        }

        Cell Covered()
        {
            int index;
            while (!(sinrDb.Span[index = random.Next(sinrDb.Length)] >= targetDb))
            {
            }

            return Grid.Cells.CellAt(index);
        }
    }

    public RouteRequest Request((Cell From, Cell To) ends) =>
        new() { From = PositionOf(ends.From), To = PositionOf(ends.To), Target = new Target(targetDb), Explain = false };

    /// <summary>The first so many ends of a series that have a route.</summary>
    public async Task<List<(Cell From, Cell To)>> ConnectedEndsAsync(int seed, int count, Criteria? criteria = null)
    {
        var rounds = Planner.Coordinator.Rounds(Planner.StateOf(null), criteria ?? new Criteria(targetDb), default);
        var connected = new List<(Cell, Cell)>();
        foreach (var (from, to) in RandomEnds(seed).TakeWhile(_ => connected.Count < count))
        {
            if (await CoveredSearch.AreConnectedAsync(rounds, from, to))
            {
                connected.Add((from, to));
            }
        }

        return connected;
    }

    /// <summary>Makes at once what the coordinator's actor makes in idle time: the portal graph, and one part of the bounds.</summary>
    public async Task PrepareBoundsAsync(Criteria criteria, BoundsParts part = BoundsParts.Landmarks)
    {
        var (clock, state, key) = (Stopwatch.StartNew(), Planner.StateOf(null), SearchBounds.KeyOf(criteria));
        var bounds = actors.Coordinator.Cache.Find<SearchBounds>(key)
            ?? (await Planner.Coordinator.ImproveBoundsAsync(state, criteria, null, part, default))!;
        var tablesS = clock.Elapsed.TotalSeconds;
        while (bounds.Version != state.Version || bounds.Lacks(part))
        {
            bounds = (await Planner.Coordinator.ImproveBoundsAsync(state, criteria, bounds, part, default))!;
        }

        actors.Coordinator.Cache.Post(new Store(key, bounds));
        Console.WriteLine(
            $"{"",-20} portal tables take {tablesS:0.00} s, and {part.ToString().ToLowerInvariant()} " +
            $"{clock.Elapsed.TotalSeconds - tablesS:0.00} s; {bounds.Bytes / 1e6:0.0} MB in all");
    }

    public ValueTask DisposeAsync() => actors.DisposeAsync();

    private LocalPosition PositionOf(Cell cell)
    {
        var centre = Grid.CentreOf(cell);
        return new LocalPosition(centre.X, centre.Y, centre.Z);
    }
}
