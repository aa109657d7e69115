using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Exact;
using TiledPlanner.Core.Routing.Outages;
using TiledPlanner.Core.Routing.Quantized;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Planning;

/// <summary>The way of one valid request: look at its points, settle the target, find each leg, and answer.</summary>
internal sealed class RouteQuery(RouteRequest request, TileRounds rounds)
{
    private readonly Refusals refusals = new(rounds.State.Map, request, rounds.State.Version);

    public async Task<RouteAnswer> AnswerAsync(List<RoutePoint> given)
    {
        var answer = await SearchAsync(await RoutePoint.ReadAsync(rounds, given).ConfigureAwait(false)).ConfigureAwait(false);
        if (answer is NoRoute refusal && request is { Explain: not false } and not { UplinkTargetDb: null, HarmLimitDb: null })
        {
            answer = await WithClosingLimitsAsync(refusal, given).ConfigureAwait(false);
        }

        return answer with
        {
            Kappa = request.Kappa,
            MaxOutageM = request.MaxOutageM,
            AssumeLoad = request.AssumeLoad,
            StaleAfterS = request.StaleAfterS,
            StaleStations = request.StaleAfterS is null ? null : rounds.Context.View.StaleStations,
            LoadMargin = request.LoadMargin,
            Costs = request.Costs,
            UplinkTargetDb = request.UplinkTargetDb,
            HarmLimitDb = request.HarmLimitDb,
            Confidence = request.Confidence,
            Effort = rounds.Effort,
        };
    }

    private static RoutePoint? First(RoutePoint[] points, Predicate<RoutePoint> faulty) =>
        Array.FindAll(points, faulty).MinBy(point => point.Role);

    private async Task<RouteAnswer> SearchAsync(RoutePoint[] points)
    {
        if (First(points, point => point.Reading.IsBlocked) is { } blocked)
        {
            var cells = Enumerable.Range(0, rounds.Grid.Nz).Select(z => blocked.Cell with { Z = z }).ToArray();
            var column = rounds.State.Map.Terrain is null ? null : await CellReader.ReadAsync(rounds, cells).ConfigureAwait(false);
            return refusals.Blocked(blocked, column) with { ExactRouteExists = request.Mode == RouteMode.Quantized ? false : null };
        }

        if (First(points, point => float.IsNaN(point.Reading.EffectiveDb)) is { } harmful)
        {
            return refusals.Harmful(harmful, await DetailOfAsync(harmful).ConfigureAwait(false));
        }

        var targetDb = request.Target?.Db ?? (await BestTarget.FindAsync(rounds, points).ConfigureAwait(false)).RoundedDb();
        var endsMayBeUncovered = request.MaxOutageM > 0 || request.Costs?.Outage is not null;
        bool MustBeCovered(RoutePoint point) => point.Role == PointRole.Via || !endsMayBeUncovered;
        if (First(points, point => MustBeCovered(point) && !point.Reading.IsCovered(targetDb ?? double.MinValue)) is { } uncovered)
        {
            return await ExplainAsync(
                refusals.Uncovered(uncovered, await DetailOfAsync(uncovered).ConfigureAwait(false)), points).ConfigureAwait(false);
        }

        if (targetDb is null)
        {
            return refusals.AtNoTarget();
        }

        // The best target is one at which the points are connected.
        var (atTarget, isConnected) = (rounds.At(targetDb.Value), request.Target?.Db is null);
        return await (request switch
        {
            { MaxOutageM: > 0 and var limitM } => ChainAsync(atTarget, points, new OutageSearch(atTarget, limitM).FindAsync),
            { Kappa: ({ Xy: > 1 } or { Z: > 1 }) and var (xy, z) } => ThroughBlocksAsync(points, new Blocks(xy, z)),
            { Costs: { HasPrices: true } or { Outage: not null } } =>
                ChainAsync(atTarget, points, (from, to) => CoveredSearch.CheapestAsync(atTarget, from.Cell, to.Cell)),
            { Mode: RouteMode.Fast } => ChainAsync(atTarget, points, (from, to) => CoveredSearch.FastAsync(atTarget, from.Cell, to.Cell)),
            _ => ChainAsync(atTarget, points, (from, to) => CoveredSearch.ExactAsync(atTarget, from.Cell, to.Cell, isConnected)),
        }).ConfigureAwait(false);
    }

    private async Task<RouteAnswer> ChainAsync(TileRounds atTarget, RoutePoint[] points, Func<RoutePoint, RoutePoint, Task<Leg?>> find)
    {
        var legs = new List<Leg>();
        for (var i = 1; i < points.Length; i++)
        {
            if (await find(points[i - 1], points[i]).ConfigureAwait(false) is not { } leg)
            {
                return await ExplainAsync(refusals.Disconnected(points[i - 1], points[i]), points).ConfigureAwait(false);
            }

            legs.Add(leg);
        }

        return await new RouteAssembler(request, atTarget).AssembleAsync(points, legs).ConfigureAwait(false);
    }

    private async Task<RouteAnswer> ThroughBlocksAsync(RoutePoint[] points, Blocks blocks)
    {
        if (First(points, point => !blocks.WholeIn(rounds.Grid).Contains(blocks.Of(point.Cell))) is { } cut)
        {
            return await ExplainAsync(refusals.InCutBlock(cut), points).ConfigureAwait(false);
        }

        var search = new QuantizedSearch(rounds, blocks);
        foreach (var point in points.OrderBy(point => point.Role))
        {
            if (!await search.IsCoveredAsync(point.Cell).ConfigureAwait(false))
            {
                return await ExplainAsync(refusals.InUncoveredBlock(point), points).ConfigureAwait(false);
            }
        }

        return await ChainAsync(rounds, points, (from, to) => search.FindAsync(from.Cell, to.Cell)).ConfigureAwait(false);
    }

    private async Task<CellDetail> DetailOfAsync(RoutePoint point) =>
        (await CellReader.ReadDetailedAsync(rounds, new[] { point.Cell }).ConfigureAwait(false)).Details[0];

    /// <summary>Plans again without each limit on the uplink, and then without both.</summary>
    private async Task<NoRoute> WithClosingLimitsAsync(NoRoute refusal, List<RoutePoint> given)
    {
        var plain = request with { Explain = false, IncludePath = false, Costs = request.Costs?.WithoutPrices };
        List<string> keys = [];
        if (request.UplinkTargetDb is not null && await HasRouteAsync(plain with { UplinkTargetDb = null }).ConfigureAwait(false))
        {
            keys.Add("uplink_target_db");
        }

        if (request.HarmLimitDb is not null && await HasRouteAsync(plain with { HarmLimitDb = null }).ConfigureAwait(false))
        {
            keys.Add("harm_limit_db");
        }

        var onlyTogether = keys.Count == 0 && request is { UplinkTargetDb: not null, HarmLimitDb: not null }
            && await HasRouteAsync(plain with { UplinkTargetDb = null, HarmLimitDb = null }).ConfigureAwait(false);
        return Refusals.ClosedBy(refusal, onlyTogether ? ["uplink_target_db", "harm_limit_db"] : [.. keys], onlyTogether);

        async Task<bool> HasRouteAsync(RouteRequest relaxed) =>
            await new RouteQuery(relaxed, rounds.With(Criteria.Of(relaxed))).AnswerAsync(given).ConfigureAwait(false) is FoundRoute;
    }

    private async Task<bool> HasExactRouteAsync(RoutePoint[] points)
    {
        var connected = Array.TrueForAll(points, point => point.IsCovered(rounds.Criteria));
        for (var i = 1; connected && i < points.Length; i++)
        {
            connected = await CoveredSearch.AreConnectedAsync(rounds, points[i - 1].Cell, points[i].Cell).ConfigureAwait(false);
        }

        return connected;
    }

    private async Task<NoRoute> ExplainAsync(NoRoute refusal, RoutePoint[] points)
    {
        if (request.Mode == RouteMode.Quantized)
        {
            refusal = Refusals.WithExactVerdict(refusal, await HasExactRouteAsync(points).ConfigureAwait(false));
        }

        if (request.Explain == false || request.Target?.Db is null
            || await BestTarget.ExplainAsync(rounds, points).ConfigureAwait(false) is not { } best)
        {
            return refusal;
        }

        return best.RoundedDb() is { } bestDb
            ? refusals.WithBestTarget(
                refusal, bestDb, best.Cell, (await CellReader.ReadAsync(rounds, new[] { best.Cell }).ConfigureAwait(false))[0])
            : refusals.WithNoBestTarget(refusal);
    }
}
