using System.Collections.Immutable;
using MessagePack;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Routing.Distances;
using TiledPlanner.Core.Routing.Sweeps;
using TiledPlanner.Core.Routing.Waves;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Portals;

/// <summary>The shortest way between two cells inside one tile.</summary>
internal readonly record struct Crossing(int Tile, Cell From, Cell To, int Length)
{
    public TraceCall Trace(CellBox box) => new(Tile, [Seed.At(box, From, 0)], new Trail(To, Length, 0, 0));
}

/// <summary>What a tile would answer if asked to trace each crossing between two of its portals, made ahead of time.</summary>
/// <param name="Starts">For each pair of portals, ordered (from, to), its first run; and then the number of runs.</param>
/// <param name="Runs">Straight runs, from the end back: an index in <see cref="Steps.All"/>, and above it how many steps.</param>
/// <param name="Fingerprint">As that of the tile's <see cref="PortalTable"/>.</param>
[MessagePackObject]
[WireTag(45)]
internal sealed record TileCrossings(
    [property: Key(0)] ImmutableArray<Cell> Portals,
    [property: Key(1)] ImmutableArray<int> Starts,
    [property: Key(2)] ImmutableArray<ushort> Runs,
    [property: Key(3)] CellMask Covered,
    [property: Key(4)] ulong Fingerprint) : TileReply
{
    // The work grows with the square of the portals. A tile with more of them traces each crossing when it is asked.
    private const int MostPortals = 48;

    private const int StepBits = 5;
    private const int LongestRun = ushort.MaxValue >> StepBits;

    [IgnoreMember]
    public long Bytes =>
        256L + (sizeof(int) * ((3 * Portals.Length) + Starts.Length)) + (sizeof(ushort) * Runs.Length) + Covered.Bits.Length;

    public static TileCrossings Of(FeasibleCells cells, PortalTable table, Borders borders, int tile)
    {
        ImmutableArray<Cell> portals = table.Count <= MostPortals ? [.. table.Cells(borders, tile)] : [];
        var (starts, runs) = (ImmutableArray.CreateBuilder<int>(), ImmutableArray.CreateBuilder<ushort>());
        foreach (var (from, start) in portals.Index())
        {
            foreach (var (to, end) in portals.Index())
            {
                starts.Add(runs.Count);
                if (table.DistancesFrom(from)[to] is > 0 and var length)
                {
                    AddRuns(new Crossing(tile, start, end, length).Trace(cells.Box).AnswerOn(cells).StepsBack, runs);
                }
            }
        }

        starts.Add(runs.Count);
        return new TileCrossings(portals, starts.ToImmutable(), runs.ToImmutable(), cells.Covered, table.Fingerprint);
    }

    /// <summary>Null unless both of its ends are among <see cref="Portals"/>.</summary>
    public TraceReply? Find(Crossing crossing)
    {
        var (from, to) = (Portals.IndexOf(crossing.From), Portals.IndexOf(crossing.To));
        if (from < 0 || to < 0)
        {
            return null;
        }

        var (pair, count) = ((from * Portals.Length) + to, 1);
        var runs = Runs.AsSpan(Starts[pair]..Starts[pair + 1]);
        foreach (var run in runs)
        {
            count += run >> StepBits;
        }

        var (path, cell, heading) = (ImmutableArray.CreateBuilder<Cell>(count), crossing.To, 0);
        path.Add(cell);
        foreach (var run in runs)
        {
            var step = Steps.All[heading = run & ((1 << StepBits) - 1)];
            for (var left = run >> StepBits; left > 0; left--)
            {
                path.Add(cell = step.From(cell));
            }
        }

        return new TraceReply(path.MoveToImmutable(), new Trail(cell, 0, 0, heading), Covered);
    }

    private static void AddRuns(ImmutableArray<Cell> path, ImmutableArray<ushort>.Builder runs)
    {
        for (int first = 0, last; first < path.Length - 1; first = last)
        {
            var heading = 0;
            while (Steps.All[heading].From(path[first]) != path[first + 1])
            {
                heading++;
            }

            last = first + 1;
            while (last < Math.Min(path.Length - 1, first + LongestRun) && Steps.All[heading].From(path[last]) == path[last + 1])
            {
                last++;
            }

            runs.Add((ushort)(heading | ((last - first) << StepBits)));
        }
    }
}

[MessagePackObject]
[WireTag(44)]
internal sealed record CrossingsCall(int Tile) : TileCall<(FeasibleCells Cells, PortalTable Table)>(Tile)
{
    protected override async ValueTask<(FeasibleCells, PortalTable)> ReadAsync(TileView tile) =>
        (await tile.FeasibleAsync().ConfigureAwait(false), await PortalTable.OfAsync(tile, Tile).ConfigureAwait(false));

    protected override TileReply Answer((FeasibleCells Cells, PortalTable Table) input, TileView tile) =>
        TileCrossings.Of(input.Cells, input.Table, tile.Borders, Tile);
}
