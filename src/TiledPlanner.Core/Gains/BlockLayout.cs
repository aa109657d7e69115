using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Gains;

/// <summary>
/// A box cut into blocks of 8 x 4 cells of one layer, so that one station's gains in a block fill one cache line. Blocks are numbered by
/// row, then column, then layer. A block's cells are its lanes, row by row. Its 16-bit values are kept in 16 words: word w has lane w in
/// its low half and lane w + 16 in its high half, which vectors of any width unpack by shifting.
/// </summary>
internal readonly record struct BlockLayout(CellBox Box)
{
    public const int Width = 8;
    public const int Height = 4;
    public const int Lanes = Width * Height;
    public const int Words = Lanes / 2;

    public int Columns { get; } = (Box.Nx + Width - 1) / Width;

    public int Rows { get; } = (Box.Ny + Height - 1) / Height;

    public int Count => Columns * Rows * Box.Nz;

    /// <summary>Where a lane lies when a block's words are read as 16-bit values.</summary>
    public static int HalfOf(int lane) => (int)((2 * ((uint)lane % Words)) + ((uint)lane / Words));

    /// <summary>For a cell counted from the box's corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Block, int Lane) Locate(int x, int y, int z)
    {
        // Unsigned, so that each division is one shift.
        var (row, column) = ((int)((uint)y / Height), (int)((uint)x / Width));
        return ((((row * Columns) + column) * Box.Nz) + z, (int)(((uint)y % Height * Width) + ((uint)x % Width)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Block, int Lane) Locate(Cell cell) => Locate(cell.X - Box.X, cell.Y - Box.Y, cell.Z - Box.Z);

    /// <summary>The cells of the box that lie in a block or in those above and below it.</summary>
    public CellBox StackOf(int block)
    {
        var (row, column) = Math.DivRem(block / Box.Nz, Columns);
        return Part(column * Width, row * Height, Width, Height);
    }

    /// <summary>The box's cells in some columns, counted from its corner.</summary>
    public CellBox Part(int x, int y, int nx, int ny) =>
        new(Box.X + x, Box.Y + y, Box.Z, Math.Min(nx, Box.Nx - x), Math.Min(ny, Box.Ny - y), Box.Nz);

    /// <summary>For an index in (z, y, x) order.</summary>
    public (int Block, int Lane) Locate(int index) => Locate(index % Box.Nx, index / Box.Nx % Box.Ny, index / Box.Nx / Box.Ny);
}

/// <summary>A float for each lane of a block.</summary>
[InlineArray(BlockLayout.Lanes)]
internal struct BlockFloats
{
    private float first;

    [UnscopedRef]
    public Span<Vector256<float>> Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<float, Vector256<float>>(ref first), BlockLayout.Height);
    }
}
