using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using TiledPlanner.Cluster.Ledgers;
using TiledPlanner.Cluster.Storage;
using TiledPlanner.Cluster.Tiles;
using TiledPlanner.Cluster.Wire;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Cluster.Sharding;

/// <summary>What this node holds of one import, building or live.</summary>
internal sealed class HeldMap(StoredMap stored, NetworkStore networks, HeldTiles tiles)
{
    public const int VersionsKept = 32;

    public StoredMap Stored => stored;

    public NetworkStore Networks => networks;

    public HeldTiles Tiles => tiles;

    /// <summary>The versions that were used lately, so that calls need not carry them.</summary>
    public RecentValues<long, MapState> States { get; } = new(VersionsKept);

    public async ValueTask<MapState> StateAsync(long version, PackedState packed, CancellationToken cancellation) => States.Add(
        version,
        new(version, await networks.ReadAsync(packed.NetworkVersion, cancellation), packed.Loads) { LoadTimesMs = packed.LoadTimesMs });
}

/// <summary>This node's share of every map's tiles, and its answers to other nodes' calls on them.</summary>
internal sealed class HeldMaps(Database database, MemoryBudget budget, ILogger log)
{
    private readonly ConcurrentDictionary<string, HeldMap> byMapId = new();

    public IReadOnlyDictionary<string, HeldMap> All => byMapId;

    public HeldMap Of(string mapId) => byMapId.GetOrAdd(mapId, id =>
    {
        var stored = new StoredMap(database, id);
        var networks = new NetworkStore(database, id, stored);
        var loader = new GainLoader(stored, stored.WithGainMapsAsync)
        {
            Imported = cancellation => networks.ReadAsync(0, cancellation),
            OnDamaged = log.SliceDamaged,
            OnBuilt = (tile, failure) =>
            {
                if (failure is not null)
                {
                    log.SliceNotStored(tile, failure.Message);
                }
            },
        };
        return new HeldMap(stored, networks, new HeldTiles(loader, budget));
    });

    public void Drop(string mapId)
    {
        if (byMapId.TryRemove(mapId, out var held))
        {
            held.Tiles.Dispose();
        }
    }

    public async Task<IMessage> AnswerAsync(CallTiles call, CancellationToken cancellation)
    {
        var held = byMapId.GetValueOrDefault(call.MapId) ?? throw HeldTiles.Moved(call.Calls[0].Tile);
        var state = held.States.Find(call.Version)
            ?? (call.State is { } packed ? await held.StateAsync(call.Version, packed, cancellation) : null);
        return state is null ? new StateWanted() : new TilesReplied(await held.Tiles.CallAsync(
            new CallContext(new MapView(state, call.Criteria.ToCriteria()), call.InBackground, cancellation), call.Calls));
    }
}
