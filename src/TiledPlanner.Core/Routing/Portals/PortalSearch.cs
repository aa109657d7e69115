using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TiledPlanner.Core.Routing.Distances;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Portals;

/// <summary>
/// A* on the portal graph. It pauses where it lacks a tile's table, and its route does not depend on where that was. Every crossing of a
/// tile costs one unit more than its length, so that of equally short routes the one with the fewest crossings wins.
/// </summary>
internal sealed class PortalSearch : IDisposable
{
    private const int FromStart = -1;
    private const int TilesWanted = 8;

    private static readonly ConcurrentBag<PortalSearch> Idle = [];

    private readonly MinHeap open = new();

    // The open portals of the least priority, out of the heap, with the next one last.
    private readonly List<int> tied = [];

    // Portals are numbered as the search first touches their side.
    private readonly Dictionary<int, int> firstOfSide = [];

    // The numbers of the portals of each tile crossed so far, and where each tile's begin.
    private readonly Dictionary<int, int> firstOfTile = [];
    private readonly List<int> numbers = [];
    private Label[] labels = new Label[1024];

    // Apart from the labels, since most that are read are not improved.
    private long[] distances = new long[1024];
    private int[] improved = new int[64];
    private int count;
    private Borders borders = null!;
    private (Cell Cell, int Tile) start;
    private (Cell Cell, int Tile) goal;

    // Null once the start's tile is crossed.
    private SpreadReply? fromStart;
    private int[]? toGoal;

    // Long, so that a route beyond the range of a distance is told from no route.
    private long best;
    private int last;

    /// <summary>The shortest chain of tile crossings, or null when the ends are not connected. The search must have ended.</summary>
    public PortalRoute? Route => best == long.MaxValue ? null : TraceBack();

    /// <summary>Whether the chain is beyond the range of a distance, so that <see cref="Route"/> would throw.</summary>
    public bool IsTooLong => best is > Steps.Farthest and < long.MaxValue;

    public static PortalSearch Begin(Borders borders, Cell start, SpreadReply fromStart, Cell goal)
    {
        var search = Idle.TryTake(out var idle) ? idle : new PortalSearch();
        (search.start, search.goal) = ((start, borders.Tiling.OwnerOf(start)), (goal, borders.Tiling.OwnerOf(goal)));
        (search.borders, search.fromStart, search.toGoal, search.count, search.last) = (borders, fromStart, null, 0, FromStart);
        search.best = fromStart.AtProbe == Steps.Unreached ? long.MaxValue : fromStart.AtProbe;
        return search;
    }

    /// <summary>Searches as far as the tables reach. Returns the tiles whose tables it needs next, or none when it has ended.</summary>
    /// <param name="fromGoal">Null if it is not known yet. The search then also pauses where it would enter the goal's tile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int> Run(PortalTable?[] tables, SpreadReply? fromGoal)
    {
        if (tables[start.Tile] is not { } atStart || tables[goal.Tile] is not { } atGoal)
        {
            return [start.Tile, goal.Tile];
        }

        if (fromStart is not null)
        {
            Cross(FromStart, 0, start.Tile, PortalsOf(start.Tile, atStart), atStart.AtPortals(fromStart.Sides));
            fromStart = null;
        }

        toGoal ??= fromGoal is null ? null : atGoal.AtPortals(fromGoal.Sides);
        while (Peek() is var portal and >= 0 && PriorityOf(portal) < best)
        {
            var (distance, tile) = (distances[portal], TileAhead(portal));
            if (tables[tile] is not { } table || (tile == goal.Tile && toGoal is null))
            {
                return tables[tile] is null ? TilesAheadWithout(tables) : [tile];
            }

            tied.RemoveAt(tied.Count - 1);
            var portals = PortalsOf(tile, table);
            var inTile = portals.IndexOf(portal);
            Cross(portal, distance, tile, portals, table.DistancesFrom(inTile));
            if (tile == goal.Tile && toGoal![inTile] is var rest and not Steps.Unreached && distance + rest < best)
            {
                (best, last) = (distance + rest, portal);
            }
        }

        return [];
    }

    public void Dispose()
    {
        open.Clear();
        tied.Clear();
        firstOfSide.Clear();
        firstOfTile.Clear();
        numbers.Clear();
        Idle.Add(this);
    }

    /// <summary>
    /// The next open portal, or -1. Of equal priorities the one on the lowest side comes first, which decides among equally short routes.
    /// A crossing raises the priority, so all portals of one priority are open before the first of them is taken.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Peek()
    {
        while (open.Count > 0 && (tied.Count == 0 || open.LeastPriority == PriorityOf(tied[^1])))
        {
            var (priority, portal) = open.Pop();
            if (priority == PriorityOf(portal))
            {
                var place = 0;
                while (place < tied.Count && labels[tied[place]].Side > labels[portal].Side)
                {
                    place++;
                }

                tied.Insert(place, portal);
            }
        }

        return tied.Count == 0 ? -1 : tied[^1];
    }

    private List<int> TilesAheadWithout(PortalTable?[] tables) =>
    [
        .. Enumerable.Reverse(tied).Concat(open.ItemsNearTop()).Select(TileAhead).Where(tile => tables[tile] is null)
            .Distinct().Take(TilesWanted),
    ];

    // Priorities beyond 32 bits share the highest. Such a route is refused as too long, so only connection matters there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint PriorityOf(int portal) => (uint)Math.Min(distances[portal] + labels[portal].Bound, uint.MaxValue);

    /// <summary>Crossing one tile twice running is never shortest, so only the other tile of a portal is tried.</summary>
    private int TileAhead(int portal) => borders.Across(labels[portal].Side, labels[portal].Tile);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross(int from, long distance, int tile, ReadOnlySpan<int> portals, ReadOnlySpan<int> lengths)
    {
        // Which portals improve is too irregular to predict, so they are first listed without a branch.
        var (known, listed, found) = (distances, improved, 0);
        for (var i = 0; i < lengths.Length; i++)
        {
            listed[found] = i;
            found += (int)((ulong)((distance + lengths[i] + 1 - known[portals[i]]) & ~(long)lengths[i]) >> 63);
        }

        foreach (var i in listed.AsSpan(0, found))
        {
            var portal = portals[i];
            (known[portal], labels[portal].From, labels[portal].Tile) = (distance + lengths[i] + 1, from, tile);
            open.Push(PriorityOf(portal), portal);
        }
    }

    /// <summary>The numbers of a tile's portals, in the order of its table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> PortalsOf(int tile, PortalTable table)
    {
        var first = firstOfTile.TryGetValue(tile, out var known) ? known : Enter(tile, table);
        return CollectionsMarshal.AsSpan(numbers).Slice(first, table.Count);
    }

    private int Enter(int tile, PortalTable table)
    {
        improved = improved.Length < table.Count ? new int[table.Count] : improved;
        for (var way = 0; way < Borders.PerTile; way++)
        {
            var places = table.Sides[way];
            var first = places.IsEmpty ? 0 : FirstOf(borders.SidesOf(tile)[way], places.AsSpan());
            for (var portal = first; portal < first + places.Length; portal++)
            {
                numbers.Add(portal);
            }
        }

        return firstOfTile[tile] = numbers.Count - table.Count;
    }

    private int FirstOf(int side, ReadOnlySpan<int> places)
    {
        if (firstOfSide.TryGetValue(side, out var first))
        {
            return first;
        }

        if (labels.Length < count + places.Length)
        {
            Array.Resize(ref labels, 2 * (count + places.Length));
            Array.Resize(ref distances, labels.Length);
        }

        var line = borders.LineOf(side);
        foreach (var place in places)
        {
            var cell = line.CellAt(place);
            (distances[count], labels[count++]) = (long.MaxValue, new Label(Steps.Octile(cell, goal.Cell), FromStart, 0, side, cell));
        }

        return firstOfSide[side] = count - places.Length;
    }

    private PortalRoute TraceBack()
    {
        if (IsTooLong)
        {
            throw RequestRules.TooLong(borders.Tiling.Grid);
        }

        var crossings = new List<Crossing>();
        var (tile, to, until) = (goal.Tile, goal.Cell, best);
        for (var portal = last; portal != FromStart; portal = labels[portal].From)
        {
            crossings.Add(new Crossing(tile, labels[portal].Cell, to, (int)(until - distances[portal])));
            (tile, to, until) = (labels[portal].Tile, labels[portal].Cell, distances[portal] - 1);
        }

        crossings.Add(new Crossing(tile, start.Cell, to, (int)until));
        return new PortalRoute(crossings);
    }

    /// <summary>A portal, and how it was best reached: from which portal, across which tile.</summary>
    private record struct Label(int Bound, int From, int Tile, int Side, Cell Cell);
}

/// <param name="Crossings">From the goal back.</param>
internal sealed record PortalRoute(List<Crossing> Crossings)
{
    public int Length => Crossings.Sum(crossing => crossing.Length);
}
