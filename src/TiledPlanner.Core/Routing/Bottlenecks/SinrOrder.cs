using System.Runtime.CompilerServices;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Bottlenecks;

/// <summary>
/// A tile's cells in the order of their SINR, with no two equal. Blocked and unheard cells are no part of it.
/// </summary>
internal readonly ref struct SinrOrder(CellBox box, ReadOnlySpan<float> sinrDb)
{
    public const int NoKey = int.MinValue;

    private readonly ReadOnlySpan<float> sinrDb = sinrDb;

    /// <summary>The cell of a rank.</summary>
    public static int IndexOf(long rank) => (int)rank;

    public static long RankOf(int key, int index) => key == NoKey ? long.MinValue : ((long)key << 32) | (uint)index;

    /// <summary>
    /// Orders cells by SINR, then by place, alike in every tile that shares them. <see cref="long.MinValue"/> is no rank.
    /// </summary>
    public long RankOf(int index) => RankOf(KeyOf(sinrDb[index]), index);

    /// <summary>Writes integers in the order of the SINR, for the cells from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyKeys(int first, Span<int> keys)
    {
        var values = sinrDb.Slice(first, keys.Length);
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = KeyOf(values[i]);
        }
    }

    public Saddle SaddleAt(Cell cell) => new(sinrDb[box.IndexOf(cell)], cell);

    /// <summary>The highest of a cell and its neighbours in the tile.</summary>
    public Cell BestNeighbour(Cell cell)
    {
        var (top, rank) = (cell, RankOf(box.IndexOf(cell)));
        foreach (var step in Steps.All)
        {
            var next = step.From(cell);
            if (box.Contains(next) && RankOf(box.IndexOf(next)) is var other && other > rank)
            {
                (top, rank) = (next, other);
            }
        }

        return top;
    }

    public Cell MaximumAbove(Cell cell)
    {
        while (BestNeighbour(cell) is var next && next != cell)
        {
            cell = next;
        }

        return cell;
    }

    /// <summary>The cells of a side that are higher than all their neighbours on it.</summary>
    public List<Cell> MaximaOf(SideLine line)
    {
        var side = new CellBox(line.X, line.Y, line.Z, line.Dx == 1 ? line.Length : 1, line.Dy == 1 ? line.Length : 1, line.Layers);
        var maxima = new List<Cell>();
        for (var i = 0; i < side.Count; i++)
        {
            if (side.CellAt(i) is var cell && IsMaximum(cell, side))
            {
                maxima.Add(cell);
            }
        }

        return maxima;
    }

    private bool IsMaximum(Cell cell, CellBox within)
    {
        var rank = RankOf(box.IndexOf(cell));
        foreach (var step in Steps.All)
        {
            if (rank == long.MinValue || (step.From(cell) is var next && within.Contains(next) && RankOf(box.IndexOf(next)) > rank))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int KeyOf(float db) =>
        db > float.NegativeInfinity && BitConverter.SingleToInt32Bits(db) is var bits ? bits ^ ((bits >> 31) & int.MaxValue) : NoKey;
}
