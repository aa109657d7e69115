using System.Collections.Immutable;
using System.Runtime.InteropServices;
using MessagePack;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Routing.Sweeps;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Distances;

/// <summary>Asks how far a tile's border cells are from some seeds, and how far one more cell is.</summary>
[MessagePackObject]
[WireTag(11)]
internal sealed record SpreadCall(
    int Tile,
    [property: Key(1)] ImmutableArray<Seed> Seeds,
    [property: Key(2)] Ceiling Ceiling,
    [property: Key(3)] Cell? Probe) : FeasibleCall(Tile)
{
    protected override TileReply Answer(FeasibleCells cells, TileView tile)
    {
        var field = DistanceField.Of(cells, Seeds.AsSpan(), Ceiling);
        return SpreadReply.Of(tile.Borders, Tile, field.Read, Probe is { } probe ? field[probe] : Steps.Unreached);
    }
}

/// <summary>The same in plan view: the seeds, the probe and the reply are columns, at z = 0.</summary>
[MessagePackObject]
[WireTag(43)]
internal sealed record PlanViewCall(int Tile, [property: Key(1)] ImmutableArray<Seed> Seeds, [property: Key(2)] Cell? Probe)
    : FeasibleCall(Tile)
{
    protected override TileReply Answer(FeasibleCells cells, TileView tile)
    {
        var field = PlanViewField.Of(cells.Skewed, Seeds.AsSpan());
        return SpreadReply.Of(tile.Borders, Tile, field.Read, Probe is { } probe ? field[probe] : Steps.Unreached);
    }
}

/// <param name="Sides">The distances over each of the four sides; empty where none was reached.</param>
[MessagePackObject]
[WireTag(12)]
internal sealed record SpreadReply([property: Key(0)] ImmutableArray<ImmutableArray<int>> Sides, [property: Key(1)] int AtProbe)
    : TileReply
{
    public static SpreadReply Of(Borders borders, int tile, Func<SideLine, int[]> read, int atProbe)
    {
        var sides = new ImmutableArray<int>[Borders.PerTile];
        for (var way = 0; way < sides.Length; way++)
        {
            sides[way] = borders.LineOf(tile, way) is { } line ? ImmutableCollectionsMarshal.AsImmutableArray(read(line)) : [];
        }

        return new SpreadReply(ImmutableCollectionsMarshal.AsImmutableArray(sides), atProbe);
    }
}
