using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using MessagePack;
using TiledPlanner.Cluster.Storage;
using TiledPlanner.Cluster.Wire;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Cluster.Sharding;

/// <summary>
/// Asks another node for an exact route on the request's version. The reply is a <see cref="PackedAnswer"/> or <see cref="RouteDeclined"/>.
/// </summary>
[MessagePackObject]
[Manifest("forward-route")]
internal sealed record ForwardRoute([property: Key(0)] string MapId, [property: Key(1)] PackedRequest Request) : IMessage;

/// <summary>The asking node must find the answer itself.</summary>
[MessagePackObject]
[Manifest("route-declined")]
internal sealed record RouteDeclined : IMessage;

/// <summary>A <see cref="RouteAnswer"/> between nodes. Its path, which is nearly all of it, goes as plain arrays.</summary>
/// <param name="Json">Every other member, so that one added later comes along by itself.</param>
/// <param name="Servers">For each cell, an index into <paramref name="ServerIds"/>.</param>
[MessagePackObject]
[Manifest("packed-answer")]
internal sealed record PackedAnswer(
    [property: Key(0)] bool IsFound,
    [property: Key(1)] byte[] Json,
    [property: Key(2)] Cell[] Cells,
    [property: Key(3)] float[] SinrDb,
    [property: Key(4)] int[] Servers,
    [property: Key(5)] string?[] ServerIds) : IMessage
{
    private static readonly JsonSerializerOptions Options =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals, IgnoreReadOnlyProperties = true };

    public static PackedAnswer Of(RouteAnswer answer, Grid grid)
    {
        var path = (answer as FoundRoute)?.Path ?? [];
        var (cells, sinrDb, servers, ids) = (new Cell[path.Length], new float[path.Length], new int[path.Length], new List<string?>());
        for (var i = 0; i < path.Length; i++)
        {
            if (i == 0 || ids[^1] != path[i].Station)
            {
                ids.Add(path[i].Station);
            }

            (cells[i], sinrDb[i], servers[i]) = (grid.CellAt(path[i].Position)!.Value, path[i].SinrDb, ids.Count - 1);
        }

        var rest = answer is FoundRoute route ? route with { Path = [] } : answer;
        return new(
            answer is FoundRoute, JsonSerializer.SerializeToUtf8Bytes(rest, rest.GetType(), Options), cells, sinrDb, servers, [.. ids]);
    }

    public RouteAnswer ToAnswer(Grid grid) => !IsFound
        ? JsonSerializer.Deserialize<NoRoute>(Json, Options)!
        : JsonSerializer.Deserialize<FoundRoute>(Json, Options)! with { Path = PathOn(grid) };

    private ImmutableArray<PathPoint> PathOn(Grid grid)
    {
        var path = ImmutableArray.CreateBuilder<PathPoint>(Cells.Length);
        for (var i = 0; i < Cells.Length; i++)
        {
            path.Add(new PathPoint(grid.CentreOf(Cells[i]), SinrDb[i], ServerIds[Servers[i]]));
        }

        return path.MoveToImmutable();
    }
}
