using System.Collections.Immutable;
using MessagePack;
using TiledPlanner.Cluster.Storage;
using TiledPlanner.Cluster.Wire;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Cluster.Sharding;

/// <summary>One round's calls to the tiles of one node. The reply is <see cref="TilesReplied"/> or <see cref="StateWanted"/>.</summary>
/// <param name="State">Null, unless the node has asked for it.</param>
[MessagePackObject]
[Manifest("tile-calls")]
internal sealed record CallTiles(
    [property: Key(0)] string MapId,
    [property: Key(1)] long Version,
    [property: Key(2)] PackedState? State,
    [property: Key(3)] PackedCriteria Criteria,
    [property: Key(4)] TileCall[] Calls,
    [property: Key(5)] bool InBackground) : IMessage;

/// <param name="Others">As the keys of a request. Null for criteria that are a target alone, as most are.</param>
[MessagePackObject]
internal readonly record struct PackedCriteria([property: Key(0)] double TargetDb, [property: Key(1)] PackedRequest? Others)
{
    public static PackedCriteria Of(Criteria criteria) =>
        new(criteria.TargetDb, criteria == new Criteria(criteria.TargetDb) ? null : PackedRequest.Of(criteria.ToRequest()));

    public Criteria ToCriteria() => Others is null ? new Criteria(TargetDb) : Criteria.Of(Others.ToRequest());
}

/// <summary>A version, for a node that has not heard of it yet.</summary>
[MessagePackObject]
internal sealed record PackedState(
    [property: Key(0)] ImmutableArray<double> Loads,
    [property: Key(1)] ImmutableArray<long> LoadTimesMs,
    [property: Key(2)] long NetworkVersion)
{
    public static PackedState Of(MapState state) => new(state.Loads, state.LoadTimesMs, state.Network.Version);
}

[MessagePackObject]
[Manifest("tiles-replied")]
internal sealed record TilesReplied([property: Key(0)] TileReply[] Replies) : IMessage;

[MessagePackObject]
[Manifest("state-wanted")]
internal sealed record StateWanted : IMessage;
