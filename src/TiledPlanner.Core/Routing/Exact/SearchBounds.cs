using System.Collections.Immutable;
using MessagePack;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing.Distances;
using TiledPlanner.Core.Routing.Portals;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Exact;

/// <summary>
/// What a coordinator prepares in idle time for criteria in heavy use: the whole portal graph, whose route is an upper bound, and
/// landmarks, which give lower bounds; and for fast routes the paths between portals. They make a search faster, and never change its
/// route.
/// </summary>
/// <param name="Version">The version that they were made on.</param>
internal sealed record SearchBounds(long Version, PortalTable[] Tables, ImmutableArray<Landmark> Landmarks) : ISized
{
    private const int LandmarkCount = 12;

    // A step is lost when a new version comes, so it is kept short.
    private const int CrossingsInStep = 16;

    /// <summary>By tile; null where they are not made yet.</summary>
    public TileCrossings?[] Crossings { get; init; } = new TileCrossings?[Tables.Length];

    public long Bytes =>
        Tables.Sum(table => table.Bytes) + Landmarks.Sum(landmark => landmark.Bytes) + Crossings.Sum(ofTile => ofTile?.Bytes ?? 0);

    /// <summary>Without portals there is nowhere to put a landmark.</summary>
    private bool HasLandmarks => Landmarks.Length == LandmarkCount || Array.TrueForAll(Tables, table => table.Distances.IsEmpty);

    public static CacheKey KeyOf(Criteria criteria) => new Key(criteria);

    /// <summary>One step: brings the portal graph up to the search's version, or else adds to a wanted part that is lacking.</summary>
    public static async Task<SearchBounds> ImproveAsync(TileRounds rounds, SearchBounds? before, BoundsParts wanted)
    {
        if (before?.Version == rounds.State.Version)
        {
            return before.Lacks(wanted & BoundsParts.Landmarks)
                ? await before.WithLandmarkAsync(rounds).ConfigureAwait(false)
                : await before.WithCrossingsAsync(rounds).ConfigureAwait(false);
        }

        var graph = PortalsCall.Graph(rounds);
        await graph.FetchAsync(Enumerable.Range(0, rounds.Tiling.Count)).ConfigureAwait(false);
        PortalTable[] tables = graph.ByTile!;
        var unchanged = before?.Tables.Select(table => table.Fingerprint).SequenceEqual(tables.Select(table => table.Fingerprint)) is true;
        return new SearchBounds(rounds.State.Version, tables, unchanged ? before!.Landmarks : [])
        {
            Crossings = [.. tables.Select((table, tile) => before?.CrossingsOf(tile, table))],
        };
    }

    public bool Lacks(BoundsParts parts) =>
        (parts.HasFlag(BoundsParts.Landmarks) && !HasLandmarks) || (parts.HasFlag(BoundsParts.Crossings) && Crossings.Contains(null));

    /// <summary>A tile's crossings, if they were made on the cells that have this table. These may be of any version.</summary>
    public TileCrossings? CrossingsOf(int tile, PortalTable table) =>
        Crossings[tile]?.Fingerprint == table.Fingerprint ? Crossings[tile] : null;

    /// <summary>
    /// Whether they hold between two ends on another version, for routes up to a length. They do if no tile that such a route could enter
    /// has changed.
    /// </summary>
    /// <param name="first">Tiles that any search will need. A change in one of them spares asking the others.</param>
    /// <param name="unchanged">Tiles that are known not to have changed.</param>
    public async Task<bool> HoldAsync(TileRounds rounds, RouteEnds ends, int length, int[] first, int[] unchanged)
    {
        var others = Enumerable.Range(0, Tables.Length).Where(IsWithinReach).Except([.. first, .. unchanged]);
        return await AreUnchangedAsync(rounds, first.Except(unchanged)).ConfigureAwait(false)
            && await AreUnchangedAsync(rounds, others).ConfigureAwait(false);

        bool IsWithinReach(int tile) =>
            rounds.Tiling.ColumnsOf(tile) is var box && (long)Gap(box, ends.Start) + Gap(box, ends.Goal) <= length;

        static int Gap(CellBox box, Cell cell) => Steps.Octile(
            cell, cell with { X = Math.Clamp(cell.X, box.X, box.X + box.Nx - 1), Y = Math.Clamp(cell.Y, box.Y, box.Y + box.Ny - 1) });
    }

    /// <summary>Whether some tiles have the same feasible cells on the version of <paramref name="rounds"/>.</summary>
    public async Task<bool> AreUnchangedAsync(TileRounds rounds, IEnumerable<int> tiles)
    {
        List<TileCall> calls = Version == rounds.State.Version ? [] : [.. tiles.Select(tile => new FingerprintCall(tile))];
        var replies = await rounds.CallAsync<FingerprintReply>(calls).ConfigureAwait(false);
        return calls.Zip(replies).All(pair => Tables[pair.First.Tile].Fingerprint == pair.Second.Fingerprint);
    }

    /// <summary>Evenly spaced places around the region, the corners among them, in an order that spreads out the first few.</summary>
    private static Cell OnEdge(Grid grid, int landmark)
    {
        var (along, edge) = Math.DivRem(landmark, 4);
        var (x, y) = (grid.Nx * along / (LandmarkCount / 4), grid.Ny * along / (LandmarkCount / 4));
        return edge switch
        {
            0 => new Cell(x, 0, 0),
            1 => new Cell(grid.Nx, y, 0),
            2 => new Cell(grid.Nx - x, grid.Ny, 0),
            _ => new Cell(0, grid.Ny - y, 0),
        };
    }

    private async Task<SearchBounds> WithLandmarkAsync(TileRounds rounds)
    {
        var place = OnEdge(rounds.Grid, Landmarks.Length);
        var source = LargestComponent(rounds.Borders).MinBy(cell => Steps.Octile(cell, place));
        return this with { Landmarks = Landmarks.Add(await DistanceWavefront.LandmarkAsync(rounds, source).ConfigureAwait(false)) };
    }

    private async Task<SearchBounds> WithCrossingsAsync(TileRounds rounds)
    {
        var lacking = Enumerable.Range(0, Tables.Length).Where(tile => Crossings[tile] is null).Take(CrossingsInStep).ToList();
        var replies = await rounds.CallAsync<TileCrossings>(lacking.ConvertAll(tile => new CrossingsCall(tile))).ConfigureAwait(false);
        TileCrossings?[] crossings = [.. Crossings];
        foreach (var (tile, reply) in lacking.Zip(replies))
        {
            crossings[tile] = reply;
        }

        return this with { Crossings = crossings };
    }

    /// <summary>The cells of the largest set of portals that are connected to each other.</summary>
    private IEnumerable<Cell> LargestComponent(Borders borders)
    {
        var (numbers, sets) = (new Dictionary<Cell, int>(), new DisjointSets(Tables.Sum(table => table.Count)));
        foreach (var (tile, table) in Tables.Index())
        {
            var cells = table.Cells(borders, tile);
            int[] portals = [.. cells.Select(cell => numbers.TryAdd(cell, numbers.Count) ? numbers.Count - 1 : numbers[cell])];
            for (var i = 0; i < portals.Length; i++)
            {
                sets.Join(portals[i], portals[table.DistancesFrom(i).IndexOfAnyExcept(Steps.Unreached)]);
            }
        }

        return numbers.GroupBy(pair => sets.Find(pair.Value), pair => pair.Key).MaxBy(component => component.Count())!;
    }

    private sealed record Key(Criteria Criteria) : CacheKey(4);
}

/// <summary>What <see cref="SearchBounds"/> may have beside the portal graph.</summary>
[Flags]
internal enum BoundsParts
{
    None = 0,
    Landmarks = 1,
    Crossings = 2,
    All = Landmarks | Crossings,
}

[MessagePackObject]
[WireTag(23)]
internal sealed record FingerprintCall(int Tile) : FeasibleCall(Tile)
{
    protected override TileReply Answer(FeasibleCells cells, TileView tile) => new FingerprintReply((ulong)cells.Fingerprint);
}

[MessagePackObject]
[WireTag(24)]
internal sealed record FingerprintReply([property: Key(0)] ulong Fingerprint) : TileReply;
