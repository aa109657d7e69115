using TiledPlanner.Cluster.Ledgers;
using TiledPlanner.Cluster.Storage;
using TiledPlanner.Core;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Gains;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Planning;
using TiledPlanner.Core.Threading;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Cluster.Maps;

/// <summary>Imports and deletes maps. An import is built under an id of its own, and gets its name in one last step.</summary>
internal sealed class Importer(NodeParts node, ServedMaps maps, Peers peers)
{
    private static readonly TimeSpan TouchPause = TimeSpan.FromSeconds(2);

    public async Task<ImportResult> ImportAsync(
        string name, Scenario scenario, bool replace, IProgress<double>? progress, CancellationToken cancellation)
    {
        var offered = await OfferAsync(name, scenario, cancellation);
        var outcome = await CheckNameAsync(name, offered, replace, cancellation);
        var old = outcome == ImportOutcome.Replaced ? await offered.TryOpenAsync(cancellation) : null;
        var fits = await FitsAsync(scenario, cancellation);
        while (outcome != ImportOutcome.Unchanged)
        {
            if (await node.Catalog.TryBeginAsync(name, offered.Fingerprint, node.Clock.GetUtcNow(), cancellation) is { } entry)
            {
                outcome = await PublishAsync(
                    entry, offered, replace, () =>
                        BuildAsync(entry, scenario, old?.IsFed ?? false, fits, progress, cancellation), cancellation);
                break;
            }

            // Nodes that start together import the same scenario: one builds it, and the others find it there.
            await Task.Delay(2 * Timeouts.Retry, cancellation);
            outcome = await CheckNameAsync(name, offered, replace, cancellation);
        }

        var map = await ReadyAsync(offered, preload: fits && outcome == ImportOutcome.Unchanged, progress, cancellation);
        var hasMovedOn = outcome == ImportOutcome.Unchanged && map.Newest.Network.Version > 0;
        string?[] warnings =
        [
            fits ? null : await OnDemandAsync(scenario, cancellation),
            outcome == ImportOutcome.Replaced && old is not null ? Deleted(old) : null,
            hasMovedOn && await offered.PendingChangesAsync(map, cancellation) is [_, ..] changes
                ? "The map has changed since it was given this scenario, and stays as it is. "
                    + $"An update to the scenario would mean: {changes}."
                : null,
        ];
        return new ImportResult(outcome, map) { Warnings = [.. warnings.OfType<string>()] };
    }

    public async Task<ImportResult> UpdateAsync(string name, Scenario scenario, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (await node.Catalog.FindAsync(name, cancellation) is not { } live)
        {
            return await ImportAsync(name, scenario, replace: false, progress, cancellation);
        }

        var offered = await OfferAsync(name, scenario, cancellation);
        var map = await offered.OpenAsync(cancellation);
        var isUnchanged = await offered.IsKnownAsync(live, cancellation) && await offered.PendingChangesAsync(map, cancellation) == "";
        var receipt = isUnchanged ? null : await map.Updater.UpdateToAsync(scenario, offered.Fingerprint, cancellation);
        map = await ReadyAsync(offered, preload: await FitsAsync(scenario, cancellation), progress, cancellation);
        return new ImportResult(isUnchanged ? ImportOutcome.Unchanged : ImportOutcome.Updated, map)
        {
            Changes = receipt?.Changes,
            Warnings = [.. offered.StillOffAir(map.Map)],
        };
    }

    public async Task DeleteAsync(string name, CancellationToken cancellation)
    {
        if (await node.Catalog.FindAsync(name, cancellation) is not { } entry || !await node.Catalog.KillAsync(entry, cancellation))
        {
            throw Errors.NoSuchMap(name);
        }

        await TidyAsync();
    }

    private static string Deleted(ServedMap old) =>
        $"Deleted the earlier map {old.Entry.Id} with its history up to version {old.Status.Version}, and ended its watches."
        + (old.IsFed ? " Its live loads are gone: requests with \"max_age_s\" (--max-age) are refused until the next load update." : "");

    private static Task<string> OnDemandAsync(Scenario scenario, CancellationToken cancellation) => Workers.BuildAsync(
        () => FormattableString.Invariant(
            $"The map's gains, about {MemoryEstimate.GainBytes(scenario) / 1e6:N0} MB, do not fit the nodes' ")
            + "memory with room to work, so it is served on demand: a route waits for the tiles that it is the first to need.",
        inBackground: false,
        cancellation);

    private async Task<ScenarioComparer> OfferAsync(string name, Scenario scenario, CancellationToken cancellation)
    {
        MapName.Checked(name);
        RadioRules.Validate(scenario);
        return new(
            node, maps, name, scenario, await Workers.BuildAsync(() => StoredMap.Fingerprint(scenario), inBackground: false, cancellation));
    }

    /// <summary>By the whole budget, since what other maps hold can be dropped.</summary>
    private Task<bool> FitsAsync(Scenario scenario, CancellationToken cancellation) => Workers.BuildAsync(
        () => MemoryEstimate.Fits(scenario, node.Budget.LimitBytes, Math.Max(1, node.Members.Count)), inBackground: false, cancellation);

    private async Task<ImportOutcome> CheckNameAsync(string name, ScenarioComparer offered, bool replace, CancellationToken cancellation) =>
        await node.Catalog.FindAsync(name, cancellation) switch
        {
            null => ImportOutcome.Created,
            var live when await offered.IsKnownAsync(live, cancellation) => ImportOutcome.Unchanged,
            _ when replace => ImportOutcome.Replaced,
            _ => throw await offered.NameTakenAsync(cancellation),
        };

    private async Task<ServedMap> ReadyAsync(
        ScenarioComparer offered, bool preload, IProgress<double>? progress, CancellationToken cancellation)
    {
        var map = await offered.OpenAsync(cancellation);
        await (preload ? PreloadAsync(map.Entry.Id, map.Newest, mustBeStored: false, progress, cancellation) : Task.CompletedTask);
        await map.WaitUntilReadyAsync(cancellation);
        progress?.Report(1);
        return map;
    }

    /// <summary>Keeps the claim on a name alive during a build, and then points the name to it. A failure leaves nothing.</summary>
    private async Task<ImportOutcome> PublishAsync(
        MapEntry entry, ScenarioComparer offered, bool replace, Func<Task> build, CancellationToken cancellation)
    {
        using var building = new CancellationTokenSource();
        var touching = BackgroundTasks.RepeatAsync(
            "Keeping an import alive", TouchPause, token => node.Catalog.TouchAsync(entry.Id, token), node.Log, building.Token);
        try
        {
            // Another import may have gone live between the last look and the claim.
            var outcome = await CheckNameAsync(entry.Name, offered, replace, cancellation);
            if (outcome == ImportOutcome.Unchanged)
            {
                return outcome;
            }

            await build();
            return await node.Catalog.PublishAsync(entry, cancellation)
                ? outcome
                : throw new PlannerUnavailableException(
                    NodeErrors.StorageUnavailable, "The import lost touch with the database for too long. Try it again.");
        }
        finally
        {
            await building.CancelAsync();
            await touching;
            await ((Task)node.Catalog.KillAsync(entry, CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await TidyAsync();
        }
    }

    private async Task BuildAsync(
        MapEntry entry, Scenario scenario, bool wasFed, bool fits, IProgress<double>? progress, CancellationToken cancellation)
    {
        var stored = node.HeldMaps.Of(entry.Id).Stored;
        await stored.WriteScenarioAsync(scenario, cancellation);
        var first = MapState.Of(await stored.ReadOutlineAsync(cancellation));
        var open = new OpenLedger(entry.Id, first.Loads, entry.Imported.ToUnixTimeMilliseconds(), wasFed);

        // Of a map that is served on demand one tile near a station is built, so that a map whose tiles cannot fit is refused now.
        var (grid, z) = (scenario.Grid, scenario.Grid.CentreOf(default).Z);
        var probe = scenario.Stations.Select(station => grid.CellAt(station.Position with { Z = z }))
            .FirstOrDefault(cell => cell is not null);
        await Task.WhenAll(
            node.LedgerOf(entry.Id).AskAsync(open, Timeouts.Import, cancellation),
            fits
                ? PreloadAsync(entry.Id, first, mustBeStored: true, progress, cancellation)
                : CoordinatorOf(entry.Id, first).ReadCellsAsync([probe ?? default], first, Criteria.None, cancellation));
    }

    private Coordinator CoordinatorOf(string mapId, MapState state) =>
        new(node.TilesOf(mapId, state.Network.Tiling, Timeouts.Import), Cache.WithoutActor(node.Budget));

    private Task<bool> PreloadAsync(
        string mapId, MapState state, bool mustBeStored, IProgress<double>? progress, CancellationToken cancellation)
    {
        return CoordinatorOf(mapId, state).PreloadAsync(state, OnTile, node.Members.Count, cancellation);

        void OnTile(PreloadReply reply, double done)
        {
            if (mustBeStored && reply.StoreFailure is { } failure)
            {
                throw new PlannerUnavailableException(reply.StoreFailureCode!, failure);
            }

            progress?.Report(0.98 * done);
        }
    }

    /// <summary>
    /// Tells every node of a change and deletes what it left behind. Each node also does both by itself, so failing here is harmless.
    /// </summary>
    private async Task TidyAsync()
    {
        await peers.AnnounceCatalogAsync();
        await node.Catalog.SweepAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
