using System.Collections.Immutable;
using System.Runtime.InteropServices;
using TiledPlanner.Core.Flights;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Threading;
using TiledPlanner.Core.Tiles;
using static System.FormattableString;

namespace TiledPlanner.Core.Planning;

/// <summary>Turns legs into an answer: one path, its flight, and the figures of both on the version's own loads.</summary>
internal sealed class RouteAssembler(RouteRequest request, TileRounds rounds)
{
    private readonly MapInfo map = rounds.State.Map;
    private readonly TileRounds truth = rounds.With(rounds.Criteria.OnOwnLoads());
    private readonly double targetDb = rounds.Criteria.TargetDb;

    public async Task<FoundRoute> AssembleAsync(RoutePoint[] points, List<Leg> legs)
    {
        // The path needs nothing of the flight, so an idle core can straighten the one while the other is scored.
        var cells = Chain(legs);
        var (scoringPath, (flight, crossed, warning)) = await Workers
            .BothAsync(() => ScorePathAsync(cells), () => Straighten(points, legs), rounds.Context.Cancellation).ConfigureAwait(false);
        var (readings, flightLink) = await ReadAsync(crossed).ConfigureAwait(false);
        var flown = PathScore.OfCovered(readings, targetDb) ?? Score(flight.Waypoints, readings);
        var (path, score, link) = await scoringPath.ConfigureAwait(false);
        return new FoundRoute
        {
            Version = rounds.State.Version,
            Mode = request.Mode ?? RouteMode.Exact,
            TargetDb = targetDb,
            LengthM = Math.Round(Steps.LengthInCells(cells) * map.Grid.CellM, 3),
            MinSinrDb = score.MinSinrDb,
            Handovers = score.Handovers,
            Outages = score.Outages,
            Path = path,
            Link = link,
            Flight = flight with { MinSinrDb = flown.MinSinrDb, Handovers = flown.Handovers, Outages = flown.Outages, Link = flightLink },
            Warnings = [.. ((string?[])[warning, rounds.Criteria.AssumesLoads ? TrueOutageWarning(score, flown) : null]).OfType<string>()],
        };
    }

    /// <summary>A via point ends one leg and begins the next; it is listed once.</summary>
    private static Cell[] Chain(List<Leg> legs) =>
        legs.Count == 1 ? legs[0].Cells : [legs[0].Cells[0], .. legs.SelectMany(leg => leg.Cells.Skip(1))];

    private (Flight Flight, CrossedCells Crossed, string? Warning) Straighten(RoutePoint[] points, List<Leg> legs)
    {
        var states = new RouteCells(truth.Tiling, legs);
        var (exact, paths) = (Array.ConvertAll(points, point => point.Point), legs.ConvertAll(leg => leg.Cells));
        var (flight, warning) = request.Costs is { HasPrices: true } or { Outage: not null }
            ? (FlightBuilder.BuildCosted(map.Grid, exact, paths, ShortcutsAt(request.Costs, states)), null)
            : FlightBuilder.Build(map.Grid, exact, paths, ref states, request.MaxOutageM ?? 0);
        return (flight, CrossedCells.OfLegs(map.Grid, flight.Waypoints.AsSpan()), warning);
    }

    private CostedShortcuts ShortcutsAt(Costs costs, RouteCells states) =>
        new(map.Grid, cell => states.PriceAt(cell, isOutageFlown: costs.Outage is not null), costs.HandoverM ?? 0);

    private async Task<(ImmutableArray<PathPoint> Path, TraceScore Score, LinkFigures? Link)> ScorePathAsync(Cell[] cells)
    {
        if (request.Kappa is not ({ Xy: > 1 } or { Z: > 1 }))
        {
            var (readings, link) = await ReadAsync(CrossedCells.OfChain(map.Grid, cells)).ConfigureAwait(false);
            return (PathOf(cells, readings), PathScore.Of(map.Grid, cells, readings, targetDb), link);
        }

        // A quantized path crosses other cells between its points.
        var centres = Array.ConvertAll(cells, map.Grid.CentreOf);
        var (crossed, crossedLink) = await ReadAsync(CrossedCells.OfLegs(map.Grid, centres)).ConfigureAwait(false);
        return (PathOf(cells, await CellReader.ReadAsync(truth, cells).ConfigureAwait(false)), Score(centres, crossed), crossedLink);
    }

    /// <summary>A line's cells and link figures on the version's own loads, with its cost on the loads that it was planned on.</summary>
    private async Task<(CellReading[] Readings, LinkFigures? Link)> ReadAsync(CrossedCells line)
    {
        var (readings, details) = await CellReader.ReadDetailedAsync(truth, line.Cells).ConfigureAwait(false);
        var planned = request.Costs is not null && rounds.Criteria.AssumesLoads
            ? await CellReader.ReadAsync(rounds, line.Cells).ConfigureAwait(false)
            : readings;
        return (readings, Link(line.LengthsM.Span, readings, details, planned));
    }

    private LinkFigures? Link(ReadOnlySpan<double> lengthsM, CellReading[] own, CellDetail[] details, CellReading[] planned)
    {
        var (link, cost) = (new LinkSum(), new CostSum(request.Costs?.HandoverM ?? 0));
        for (var i = 0; i < lengthsM.Length; i++)
        {
            link.Add(lengthsM[i], own[i], details[i]);
            if (request.Costs is { } costs)
            {
                cost.Add(lengthsM[i], planned[i], costs, targetDb);
            }
        }

        return link.Figures(request.Costs is null ? null : cost.CostM);
    }

    private ImmutableArray<PathPoint> PathOf(Cell[] cells, CellReading[] readings)
    {
        var path = new PathPoint[request.IncludePath == false ? 0 : cells.Length];
        for (var i = 0; i < path.Length; i++)
        {
            path[i] = new PathPoint(
                map.Grid.CentreOf(cells[i]), readings[i].SinrDb, readings[i].Station < 0 ? null : map.Stations[readings[i].Station].Id);
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(path);
    }

    /// <summary>The flight was straightened on the assumed map too, so it can meet a hole that the path misses.</summary>
    private string? TrueOutageWarning(TraceScore path, TraceScore flown)
    {
        var (pathM, flownM) = (path.Outages.Sum(outage => outage.LengthM), flown.Outages.Sum(outage => outage.LengthM));
        return (path.Outages.IsEmpty && flown.Outages.IsEmpty) || (request.AssumeLoad is null && request.Costs?.Outage is not null)
            ? null
            : (request.AssumeLoad is { } load ? Invariant($"Planned with every load at {load}. ") : "Planned with raised loads. ")
                + Invariant($"On the true loads, {pathM:0.#} m of the path and {flownM:0.#} m of the flight are below the target.");
    }

    private TraceScore Score(IReadOnlyList<Point3> polyline, CellReading[] readings) =>
        new Trace(map.Grid, polyline).Score(readings, targetDb);
}
