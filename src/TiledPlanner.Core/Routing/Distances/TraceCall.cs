using System.Collections.Immutable;
using MessagePack;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Routing.Sweeps;
using TiledPlanner.Core.Routing.Waves;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Distances;

/// <summary>Asks for a shortest path back from a cell at a known distance, as far towards the seeds as the tile can take it.</summary>
[MessagePackObject]
[WireTag(13)]
internal sealed record TraceCall(int Tile, [property: Key(1)] ImmutableArray<Seed> Seeds, [property: Key(2)] Trail Trail)
    : FeasibleCall(Tile)
{
    public TraceReply AnswerOn(FeasibleCells cells)
    {
        var (end, distance) = (Trail.Place, Trail.Distance);

        // From one seed, the first path of the known length will do. Many seeds depend on the search's bounds, and the path must not.
        var field = DistanceField.Of(cells, Seeds.AsSpan(), Ceiling.Towards(end, distance), Seeds.Length == 1 ? end : null);
        if (field[end] != distance)
        {
            throw new InvalidOperationException($"Tile {Tile} finds {end} at distance {field[end]}, where the search had {distance}.");
        }

        var path = new List<Cell>(2 * cells.Box.Nx) { end };
        var heading = field.TraceBack(end, Trail.Heading, path);
        return new TraceReply([.. path], new Trail(path[^1], field[path[^1]], 0, heading), cells.Covered);
    }

    protected override TileReply Answer(FeasibleCells cells, TileView tile) => AnswerOn(cells);
}
