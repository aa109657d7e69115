using System.Collections.Immutable;
using System.Runtime.InteropServices;
using MessagePack;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Routing.Sweeps;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Portals;

/// <summary>A tile's portals, and the shortest distances between them inside it.</summary>
/// <param name="Sides">For each of the four sides, its portals as indices into arrays over that side.</param>
/// <param name="Distances">A square matrix over the portals of all sides in order.</param>
/// <param name="Fingerprint">Half of <see cref="FeasibleCells.Fingerprint"/>.</param>
[MessagePackObject]
[WireTag(10)]
internal sealed record PortalTable(
    [property: Key(0)] ImmutableArray<ImmutableArray<int>> Sides,
    [property: Key(1)] ImmutableArray<int> Distances,
    [property: Key(2)] ulong Fingerprint) : TileReply, ISized
{
    [IgnoreMember]
    public long Bytes => 256L + (sizeof(int) * Distances.Length);

    [IgnoreMember]
    public int Count { get; } = Sides.Sum(places => places.Length);

    /// <summary>The table that a tile holds, or is asked to build.</summary>
    public static ValueTask<PortalTable> OfAsync(TileView tile, int number) =>
        tile.StructureAsync(null, cells => Of(cells, tile.Borders, number));

    public static PortalTable Of(FeasibleCells feasible, Borders borders, int tile)
    {
        var box = feasible.Box;
        var sides = new ImmutableArray<int>[Borders.PerTile];
        var cells = new List<Cell>();
        for (var way = 0; way < sides.Length; way++)
        {
            sides[way] = [];
            if (borders.LineOf(tile, way) is { } line)
            {
                sides[way] = PortalPlacement.Along(line, feasible.Flown);
                cells.AddRange(sides[way].Select(line.CellAt));
            }
        }

        var distances = new int[cells.Count * cells.Count];
        for (var from = 0; from < cells.Count - 1; from++)
        {
            var field = DistanceField.Of(feasible, [Seed.At(box, cells[from], 0)], Ceiling.None(box));
            for (var to = from + 1; to < cells.Count; to++)
            {
                distances[(from * cells.Count) + to] = distances[(to * cells.Count) + from] = field[cells[to]];
            }
        }

        return new PortalTable([.. sides], ImmutableCollectionsMarshal.AsImmutableArray(distances), (ulong)feasible.Fingerprint);
    }

    /// <summary>The portals' cells, in the table's order.</summary>
    public IEnumerable<Cell> Cells(Borders borders, int tile) =>
        Sides.SelectMany((places, way) => places.Select(place => borders.LineOf(tile, way)!.Value.CellAt(place)));

    /// <summary>The distances from one portal to all.</summary>
    public ReadOnlySpan<int> DistancesFrom(int portal) => Distances.AsSpan(portal * Count, Count);

    /// <summary>Picks the portals out of the distances on the tile's sides.</summary>
    public int[] AtPortals(ImmutableArray<ImmutableArray<int>> sides)
    {
        var (distances, next) = (new int[Count], 0);
        for (var way = 0; way < Sides.Length; way++)
        {
            foreach (var place in Sides[way])
            {
                distances[next++] = sides[way].IsEmpty ? Steps.Unreached : sides[way][place];
            }
        }

        return distances;
    }
}

[MessagePackObject]
[WireTag(9)]
internal sealed record PortalsCall(int Tile) : TileCall<PortalTable>(Tile)
{
    /// <summary>The portal graph of a search's version and criteria, as far as it is known.</summary>
    public static TileSummaries<PortalTable> Graph(TileRounds rounds) => new(rounds, null, tile => new PortalsCall(tile));

    protected override ValueTask<PortalTable> ReadAsync(TileView tile) => PortalTable.OfAsync(tile, Tile);

    protected override TileReply Answer(PortalTable table, TileView tile) => table;
}
