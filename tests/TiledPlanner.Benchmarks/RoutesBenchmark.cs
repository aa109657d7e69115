using System.Diagnostics;
using TiledPlanner.Cli.LoadTests;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Exact;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Benchmarks;

/// <summary>
/// Whole answers through the actors, with path and flight, against a flat A* that gives only the path. Only ends that are connected
/// are timed, since a flat search floods the map to say "no route". Every timed route is new to the planner; others warm it up.
/// </summary>
internal sealed class RoutesBenchmark : IBenchmark
{
    private const int WarmUpRoutes = 300;

    // Long enough for the compiler's last tier.
    private const double WarmUpSeconds = 6;

    public string Name => "routes";

    public async Task RunAsync(BenchmarkOptions options)
    {
        await using var city = await BenchmarkCity.StartAsync(options);
        var (coordinator, state, criteria) = (city.Planner.Coordinator, city.Planner.StateOf(null), new Criteria(options.TargetDb));
        var warmUp = await city.ConnectedEndsAsync(seed: 1, WarmUpRoutes);
        var ends = await city.ConnectedEndsAsync(seed: 2, options.Routes);
        var (flatMs, lengthsM) = Flat(city, options.TargetDb, warmUp, ends);

        // Straight to the coordinator, or the planner would start on its bounds by itself.
        var bare = await TimeAsync(request => coordinator.PlanAsync(request, state, default), request => request);
        Report("exact, no bounds", bare, $"{flatMs / bare.MeanMs:0} times faster");
        CheckLengths(bare.Routes, lengthsM);

        await city.PrepareBoundsAsync(criteria);
        var exact = await TimeAsync(request => city.Planner.PlanAsync(request), request => request);
        Report("exact", exact, $"{flatMs / exact.MeanMs:0} times faster");
        CheckLengths(exact.Routes, lengthsM);

        await city.PrepareBoundsAsync(criteria, BoundsParts.Crossings);
        var fast = await TimeAsync(request => city.Planner.PlanAsync(request), request => request with { Mode = RouteMode.Fast });
        var excess = fast.Routes.Zip(lengthsM, (route, optimum) => (route.LengthM / optimum) - 1).ToList();
        Report(
            "fast", fast, $"{flatMs / fast.MeanMs:0} times faster, {excess.Average():P2} longer on average and {excess.Max():P2} at worst");

        // Each a little lower than the last, so that the ends stay connected.
        var asked = 0;
        var fresh = await TimeAsync(
            request => city.Planner.PlanAsync(request),
            request => request with { Target = new Target(options.TargetDb - (++asked * 1e-5)) });
        Report("a new target", fresh, $"{fresh.MeanMs / exact.MeanMs:0.0} times as long as exact");

        var best = await TimeAsync(request => city.Planner.PlanAsync(request), request => request with { Target = Target.Best });
        Report("best target", best, $"{best.MeanMs / exact.MeanMs:0.0} times as long as exact");
        Console.WriteLine(
            $"{"flight",-20} {exact.Routes.Average(route => 1 - (route.Flight.LengthM / route.LengthM)):P1} shorter than the path, " +
            $"with {exact.Routes.Average(route => (double)route.Flight.Waypoints.Length / route.Path.Length):P1} of its points");

        async Task<Timing> TimeAsync(Func<RouteRequest, Task<RouteAnswer>> plan, Func<RouteRequest, RouteRequest> kind)
        {
            var clock = Stopwatch.StartNew();
            for (var i = 0; clock.Elapsed.TotalSeconds < WarmUpSeconds; i++)
            {
                await plan(kind(city.Request(warmUp[i % warmUp.Count])));
            }

            var timing = new Timing([], []);
            foreach (var request in ends.Select(city.Request).Select(kind))
            {
                clock.Restart();
                timing.Routes.Add((FoundRoute)await plan(request));
                timing.Ms.Add(clock.Elapsed.TotalMilliseconds);
            }

            return timing;
        }
    }

    private static (double MeanMs, List<double> LengthsM) Flat(
        BenchmarkCity city, double targetDb, List<(Cell From, Cell To)> warmUp, List<(Cell From, Cell To)> ends)
    {
        var flat = new FlatSearch(city.Grid, city.SinrDb, targetDb);
        warmUp.Take(5).ToList().ForEach(pair => flat.LengthM(pair.From, pair.To));
        var clock = Stopwatch.StartNew();
        var lengthsM = ends.ConvertAll(
            pair => flat.LengthM(pair.From, pair.To) ?? throw new InvalidOperationException($"The flat search finds no route for {pair}."));
        var meanMs = clock.Elapsed.TotalMilliseconds / ends.Count;
        Console.WriteLine(
            $"{"flat A*",-20} {meanMs:0.0} ms a route, over {ends.Count} routes of {lengthsM.Average() / 1000:0.0} km on average");
        return (meanMs, lengthsM);
    }

    public static void CheckLengths(List<FoundRoute> routes, List<double> lengthsM)
    {
        foreach (var (route, optimum) in routes.Zip(lengthsM))
        {
            if (Math.Abs(route.LengthM - optimum) > 0.001 + (1e-6 * optimum))
            {
                throw new InvalidOperationException($"An exact route is {route.LengthM} m long, where the flat search finds {optimum} m.");
            }
        }
    }

    private static void Report(string name, Timing timing, string ratio) => Console.WriteLine(
        $"{name,-20} {timing.MeanMs:0.000} ms a route (median {timing.Ms.Order().ElementAt(timing.Ms.Count / 2):0.000}), " +
        $"{timing.Routes.Average(route => route.Effort.TileCalls):0} tile calls " +
        $"in {timing.Routes.Average(route => route.Effort.Rounds):0} rounds: {ratio}");

    private sealed record Timing(List<FoundRoute> Routes, List<double> Ms)
    {
        public double MeanMs => Ms.Average();
    }
}
