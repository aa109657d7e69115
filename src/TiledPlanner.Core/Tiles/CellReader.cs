using System.Collections.Immutable;
using System.Runtime.InteropServices;
using MessagePack;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Tiles;

/// <summary>Reads chosen cells from the tiles that own them, in one round.</summary>
internal static class CellReader
{
    public static async Task<CellReading[]> ReadAsync(TileRounds rounds, ReadOnlyMemory<Cell> cells) =>
        (await ReadAsync(rounds, cells, withDetails: false).ConfigureAwait(false)).Readings;

    public static Task<(CellReading[] Readings, CellDetail[] Details)> ReadDetailedAsync(TileRounds rounds, ReadOnlyMemory<Cell> cells) =>
        ReadAsync(rounds, cells, withDetails: true);

    private static async Task<(CellReading[] Readings, CellDetail[] Details)> ReadAsync(
        TileRounds rounds, ReadOnlyMemory<Cell> cells, bool withDetails)
    {
        var runs = RunsByTile(rounds.Tiling, cells.Span);
        var replies = await rounds.CallAsync<CellsReply>(
            [.. runs.Select(tile => new CellsCall(tile.Key, Gather(cells.Span, tile.Value), withDetails))])
            .ConfigureAwait(false);
        return (Scatter(reply => reply.Readings), withDetails ? Scatter(reply => reply.Details) : []);

        T[] Scatter<T>(Func<CellsReply, ImmutableArray<T>> part)
        {
            var all = new T[cells.Length];
            foreach (var (ofTile, reply) in runs.Values.Zip(replies))
            {
                var next = 0;
                foreach (var (start, length) in ofTile)
                {
                    part(reply).AsSpan(next, length).CopyTo(all.AsSpan(start));
                    next += length;
                }
            }

            return all;
        }
    }

    // A route stays in one tile for many cells, so cells are sorted a run at a time.
    private static Dictionary<int, List<(int Start, int Length)>> RunsByTile(Tiling tiling, ReadOnlySpan<Cell> cells)
    {
        var runs = new Dictionary<int, List<(int, int)>>();
        for (int start = 0, end = 0; start < cells.Length; start = end)
        {
            if (cells[start] is var first && !tiling.Grid.Cells.Contains(first))
            {
                throw new BadInputException("outside_region", $"The cell ({first.X}, {first.Y}, {first.Z}) lies outside the region.");
            }

            var tile = tiling.OwnerOf(first);
            for (var owned = tiling.OwnedBy(tile); end < cells.Length && owned.Contains(cells[end]);)
            {
                end++;
            }

            (CollectionsMarshal.GetValueRefOrAddDefault(runs, tile, out _) ??= []).Add((start, end - start));
        }

        return runs;
    }

    private static ImmutableArray<Cell> Gather(ReadOnlySpan<Cell> cells, List<(int Start, int Length)> runs)
    {
        var gathered = ImmutableArray.CreateBuilder<Cell>(runs.Sum(run => run.Length));
        foreach (var (start, length) in runs)
        {
            gathered.AddRange(cells.Slice(start, length));
        }

        return gathered.MoveToImmutable();
    }
}

[MessagePackObject]
[WireTag(5)]
internal sealed record CellsCall(int Tile, [property: Key(1)] ImmutableArray<Cell> Cells, [property: Key(2)] bool WithDetails)
    : TileCall<(EffectiveSinr Sinr, TileGains? Gains)>(Tile)
{
    protected override async ValueTask<(EffectiveSinr, TileGains?)> ReadAsync(TileView tile) =>
        (await tile.SinrAsync().ConfigureAwait(false), WithDetails ? await tile.GainsAsync().ConfigureAwait(false) : null);

    protected override TileReply Answer((EffectiveSinr Sinr, TileGains? Gains) input, TileView tile)
    {
        var readings = input.Sinr.ReadingsAt(Cells.AsSpan());
        var details = input.Gains is null ? [] : input.Sinr.DetailsAt(Cells.AsSpan(), input.Gains.Slice, tile.Scenario.Radio.Uplink);
        return new CellsReply(
            ImmutableCollectionsMarshal.AsImmutableArray(readings), ImmutableCollectionsMarshal.AsImmutableArray(details));
    }
}

[MessagePackObject]
[WireTag(6)]
internal sealed record CellsReply(
    [property: Key(0)] ImmutableArray<CellReading> Readings, [property: Key(1)] ImmutableArray<CellDetail> Details) : TileReply;
