using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Feasibility;

/// <summary>
/// A <see cref="CellMask"/> in the order that the sweep kernels read: bit i of a strip's word r is its cell (i, r - 2i).
/// </summary>
internal sealed class SkewedCells
{
    /// <summary>How many rows the last lane of a group lags behind the first.</summary>
    public const int Lag = 2 * (CellMask.WordBits - 1);

    /// <summary>A tile with more layers than this has <see cref="Spans"/>.</summary>
    public const int FewLayers = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SkewedCells(CellMask covered)
    {
        Box = covered.Box;
        var (width, layers) = (Vector256<ushort>.Count, Box.Nz);
        var stripLength = StripLength = (Box.Ny + Lag + width - 1) / width * width;
        Words = GC.AllocateUninitializedArray<ushort>(covered.Groups * layers * stripLength);
        ColumnWords = new ushort[covered.Groups * stripLength];
        Present = new uint[(2 * CellMask.WordBits * (covered.Groups - 1)) + Box.Ny + Lag];
        Spans = layers > FewLayers ? new LayerSpan[covered.Groups * stripLength] : null;
        Span<ushort> padded = stackalloc ushort[Lag + stripLength];
        padded.Clear();
        for (var group = 0; group < covered.Groups; group++)
        {
            var inAnyLayer = ColumnWords.AsSpan(group * stripLength, stripLength);
            for (var z = 0; z < layers; z++)
            {
                var strip = Words.AsSpan(((group * layers) + z) * stripLength, stripLength);
                covered.Strip(z, group).CopyTo(padded[Lag..]);
                for (var row = 0; row < stripLength; row += width)
                {
                    var (words, bit) = (Vector256<ushort>.Zero, Vector256<ushort>.One);
                    for (var lag = Lag; lag >= 0; lag -= 2, bit += bit)
                    {
                        words |= Vector256.LoadUnsafe(ref padded[row], (nuint)lag) & bit;
                    }

                    words.CopyTo(strip[row..]);
                    (words | Vector256.Create<ushort>(inAnyLayer[row..])).CopyTo(inAnyLayer[row..]);
                }

                for (var row = 0; Spans is not null && row < stripLength; row++)
                {
                    ref var span = ref Spans[(group * stripLength) + row];
                    span = strip[row] == 0 ? span : new(span.End == 0 ? (ushort)z : span.First, (ushort)(z + 1));
                }
            }

            var present = Present.AsSpan(2 * CellMask.WordBits * group, Box.Ny + Lag);
            for (var row = 0; row < present.Length; row++)
            {
                present[row] |= ((inAnyLayer[row] + 0xFFFFu) >> 16) << group;
            }
        }
    }

    public CellBox Box { get; }

    public int StripLength { get; }

    /// <summary>Ordered (x / 16, z, row).</summary>
    public ushort[] Words { get; }

    /// <summary>The plan view, ordered (x / 16, row): the columns that have a cell in any layer.</summary>
    public ushort[] ColumnWords { get; }

    /// <summary>For each row (y + 2x) of the tile, a bit for each group of 16 columns that has a cell there.</summary>
    public uint[] Present { get; }

    /// <summary>The layers in which each word has cells, ordered (x / 16, row). Over terrain these are few of the tile's.</summary>
    public LayerSpan[]? Spans { get; }

    /// <summary>For a column counted from the box's corner.</summary>
    public bool HasColumn(int x, int y) => ((ColumnWords[((x >> 4) * StripLength) + y + (2 * (x & 15))] >> (x & 15)) & 1) != 0;

    /// <summary>The layers that hold the cells of one row of a group, counted from the start of its strips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int End) LayersOf(int group, int row) =>
        Spans is { } spans && spans[(group * StripLength) + row] is var span ? (span.First, span.End) : (0, Box.Nz);

    public long Bytes =>
        (sizeof(ushort) * (Words.Length + ColumnWords.Length)) + (sizeof(uint) * (Present.Length + (Spans?.Length ?? 0)));
}

/// <summary>Counted from a tile's lowest layer, up to but not including <paramref name="End"/>.</summary>
internal readonly record struct LayerSpan(ushort First, ushort End);
