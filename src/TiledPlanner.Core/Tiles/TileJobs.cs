using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Gains;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Threading;

namespace TiledPlanner.Core.Tiles;

/// <summary>Stage 1: reads a tile's gains from the store, builds them, or changes those that it holds to another network's.</summary>
internal sealed record LoadGains(GainLoader Loader, int Tile, Network Network, Cache Cache, bool InBackground)
    : Job(new GainsKey(Network.GainsVersion))
{
    public override async Task<ISized> RunAsync(CancellationToken cancellation) =>
        await Loader.LoadAsync(this, cancellation).ConfigureAwait(false);
}

/// <summary>A job that is a pure function of values that its sender has read from the snapshot.</summary>
internal abstract record ComputeJob(CacheKey Key, bool InBackground, Func<ISized> Compute) : Job(Key)
{
    public sealed override Task<ISized> RunAsync(CancellationToken cancellation) =>
        Workers.ComputeAsync(Compute, InBackground, cancellation);
}

/// <summary>Stage 2: SINR under a version's loads.</summary>
internal sealed record ApplyVersion(CacheKey Key, bool InBackground, Func<ISized> Compute) : ComputeJob(Key, InBackground, Compute);

/// <summary>Stage 3: what zones, the uplink and flight logs say of the cells, and which a request may fly.</summary>
internal sealed record PrepareCriteria(CacheKey Key, bool InBackground, Func<ISized> Compute) : ComputeJob(Key, InBackground, Compute);

/// <summary>Stage 4: a portal table, or another structure that one kind of search needs.</summary>
internal sealed record BuildSearchStructure(CacheKey Key, bool InBackground, Func<ISized> Compute) : ComputeJob(Key, InBackground, Compute);

/// <param name="StoreFailure">Why the slice, which had to be built, is not in the store.</param>
internal sealed record TileGains(
    GainSlice Slice, Network Network, HeardStations Heard, PlannerUnavailableException? StoreFailure = null) : ISized
{
    public long Bytes => Slice.Bytes;
}
