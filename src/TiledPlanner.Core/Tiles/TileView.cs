using System.Collections.Immutable;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Measurements;
using TiledPlanner.Core.Sinr;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Tiles;

/// <summary>
/// The four stages of one tile, for one version and one request's criteria. Each is looked up in the tile's snapshot by what it depends
/// on, and asked of the tile's owner if it is not there. An earlier stage is read only when a later one is missing.
/// </summary>
internal sealed class TileView(int id, Cache cache, GainLoader loader, CallContext context)
{
    public CellBox Box => View.Network.Tiling.BoxOf(id);

    public Borders Borders => Borders.Of(View.Network.Tiling);

    public MapInfo Map => View.Network.Map;

    public Scenario Scenario => View.Network.Scenario;

    public MemoryBudget Budget => cache.Budget;

    public Criteria Criteria => View.Criteria;

    public bool HoldsGains => cache.Peek<TileGains>().Any();

    private MapView View => context.View;

    /// <summary>
    /// Where a change touched no station that the tile hears, the gains that it holds serve the versions before and after.
    /// </summary>
    public async ValueTask<TileGains> GainsAsync() => cache.Find<TileGains>(new GainsKey(View.Network.GainsVersion))
        ?? cache.Peek<TileGains>().FirstOrDefault(held => held.Heard == cache.Find<HeardStations>(new HeardKey(View.Network.GainsVersion)))
        ?? await AskAsync<TileGains>(new LoadGains(loader, id, View.Network, cache, context.InBackground)).ConfigureAwait(false);

    public async ValueTask<EffectiveSinr> SinrAsync() => await SinrAsync(await InputsAsync().ConfigureAwait(false)).ConfigureAwait(false);

    public async ValueTask<FeasibleCells> FeasibleAsync()
    {
        var key = new FeasibleKey(await InputsAsync().ConfigureAwait(false), Criteria.TargetDb, Criteria.Costs);
        if (cache.Find<FeasibleCells>(key) is { } found)
        {
            return found;
        }

        var sinr = await SinrAsync(key.Inputs).ConfigureAwait(false);
        return await PrepareAsync(key, () => sinr.Feasible(Box, Map.Grid.CellM, key.TargetDb, key.Costs)).ConfigureAwait(false);
    }

    /// <summary>A search structure that depends on the feasible cells and on <paramref name="parameters"/> alone.</summary>
    public async ValueTask<T> StructureAsync<T>(object? parameters, Func<FeasibleCells, T> build)
        where T : class, ISized
    {
        var cells = await FeasibleAsync().ConfigureAwait(false);
        var key = new StructureKey<T>(cells.Fingerprint, parameters);
        return cache.Find<T>(key)
            ?? await AskAsync<T>(new BuildSearchStructure(key, context.InBackground, () => build(cells))).ConfigureAwait(false);
    }

    /// <summary>A search structure that depends on the effective SINR, and so serves every target.</summary>
    public async ValueTask<T> StructureAsync<T>(Func<EffectiveSinr, T> build)
        where T : class, ISized
    {
        var inputs = await InputsAsync().ConfigureAwait(false);
        var key = new StructureKey<T>(inputs, null);
        if (cache.Find<T>(key) is { } found)
        {
            return found;
        }

        var sinr = await SinrAsync(inputs).ConfigureAwait(false);
        return await AskAsync<T>(new BuildSearchStructure(key, context.InBackground, () => build(sinr))).ConfigureAwait(false);
    }

    private Task<T> AskAsync<T>(Job job) => cache.AskAsync<T>(job, context.Cancellation);

    private Task<T> PrepareAsync<T>(CacheKey key, Func<T> compute)
        where T : class, ISized => AskAsync<T>(new PrepareCriteria(key, context.InBackground, compute));

    private async ValueTask<SinrInputs> InputsAsync()
    {
        var key = new HeardKey(View.Network.GainsVersion);
        if (cache.Find<HeardStations>(key) is not { } heard)
        {
            heard = (await GainsAsync().ConfigureAwait(false)).Heard;
            cache.Post(new Store(key, heard));
        }

        // Loads change the serving station, so limits on the uplink hold on the version's own as well as on assumed ones.
        var sinr = new SinrKey(heard, heard.HashOf(View.Loads, View.Network.OnAir)) { Limit = Criteria.AssumesLoads ? 4 : 3 };
        var uplink = Criteria is { UplinkTargetDb: null, HarmLimitDb: null }
            ? null
            : new UplinkKey(sinr, OnOwnLoads(sinr), Criteria.UplinkTargetDb, Criteria.HarmLimitDb);
        var zones = View.Zones.IsEmpty ? View.Zones : View.Zones.In(Map.Grid.BoundsOf(Box).GrownBy(Scenario.Obstacles.ClearanceM));
        return new SinrInputs(sinr, zones, uplink, MeasuredMap.Of(Scenario), Criteria.Confidence);

        SinrKey OnOwnLoads(SinrKey planned) =>
            Criteria.AssumesLoads ? planned with { Loads = heard.HashOf(View.State.Loads, View.Network.OnAir) } : planned;
    }

    private async ValueTask<EffectiveSinr> SinrAsync(SinrInputs inputs) => new(
        await SinrAsync(inputs.Sinr, View.Loads).ConfigureAwait(false),
        inputs.Zones.IsEmpty ? null : await ZonesAsync(inputs.Zones).ConfigureAwait(false),
        inputs.Uplink is null ? null : await UplinkAsync(inputs.Uplink).ConfigureAwait(false),
        inputs.Measured is null ? new(null, (float)Scenario.Radio.SigmaDb) : await MeasuredAsync(inputs.Measured).ConfigureAwait(false),
        inputs.Confidence is { } confidence ? (float)Normal.Quantile(confidence) : 0);

    private async ValueTask<SinrSlice> SinrAsync(SinrKey key, ImmutableArray<double> loads)
    {
        if (cache.Find<TileSinr>(key) is { } found)
        {
            return found.Slice;
        }

        var (gains, version) = ((await GainsAsync().ConfigureAwait(false)).Slice, View.State.Version);
        var applied = await AskAsync<TileSinr>(new ApplyVersion(key, context.InBackground, () =>
        {
            var nearest = cache.Peek<TileSinr>().Where(other => other.Heard == key.Heard).MinBy(other => Math.Abs(other.Version - version));
            return new TileSinr(gains.Sinr(loads.AsSpan(), View.Network.OnAir.AsSpan(), nearest?.Slice), key.Heard, version);
        })).ConfigureAwait(false);
        return applied.Slice;
    }

    private async ValueTask<ZoneMask> ZonesAsync(ZoneSet zones) => cache.Find<ZoneMask>(new ZonesKey(zones)) ?? await PrepareAsync(
        new ZonesKey(zones),
        () => new ZoneMask(BlockedCells.ByZones(Scenario.Grid, Scenario.Terrain, Box, zones.Zones, Scenario.Obstacles.ClearanceM)))
        .ConfigureAwait(false);

    private async ValueTask<UplinkMask> UplinkAsync(UplinkKey key)
    {
        if (cache.Find<UplinkMask>(key) is { } found)
        {
            return found;
        }

        var gains = (await GainsAsync().ConfigureAwait(false)).Slice;
        var planned = await SinrAsync(key.Planned, View.Loads).ConfigureAwait(false);
        var own = await SinrAsync(key.Own, View.State.Loads).ConfigureAwait(false);
        var figures = new[] { planned, own }.Distinct().Select(sinr => gains.Uplink(sinr, Scenario.Radio.Uplink));
        return await PrepareAsync(key, () => UplinkMask.Of(figures, key.TargetDb, key.HarmLimitDb)).ConfigureAwait(false);
    }

    private async ValueTask<TileMeasurements> MeasuredAsync(MeasuredMap measured)
    {
        var key = new MeasuredKey(measured);
        if (cache.Find<TileMeasurements>(key) is { } found)
        {
            return found;
        }

        var whole = await measured.WithGainMapsAsync(() => loader.WholeScenarioAsync(View.Network, default)).ConfigureAwait(false);
        return await PrepareAsync(key, () => new TileMeasurements(whole.CellsIn(Box, default), (float)whole.OtherSigmaDb))
            .ConfigureAwait(false);
    }
}
