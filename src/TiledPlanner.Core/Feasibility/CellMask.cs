using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MessagePack;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Feasibility;

/// <summary>One bit for each cell of a tile, in 16-bit words along x, ordered (z, x / 16, y).</summary>
[MessagePackObject]
internal sealed record CellMask([property: Key(0)] CellBox Box, [property: Key(1)] ImmutableArray<byte> Bits)
{
    public const int WordBits = 16;

    [IgnoreMember]
    public int Groups { get; } = (Box.Nx + WordBits - 1) / WordBits;

    /// <summary>The cells at or above a target. Negative infinity gives the unblocked cells.</summary>
    public static CellMask At(double targetDb, CellBox box, ReadOnlySpan<float> sinrDb)
    {
        var least = (float)targetDb;
        var threshold = Vector256.Create(least < targetDb ? float.BitIncrement(least) : least);
        var groups = (box.Nx + WordBits - 1) / WordBits;
        var bits = new byte[box.Nz * groups * box.Ny * sizeof(ushort)];
        var words = MemoryMarshal.Cast<byte, ushort>(bits.AsSpan());
        Span<float> ragged = stackalloc float[WordBits];
        ragged.Fill(float.NaN);
        for (var z = 0; z < box.Nz; z++)
        {
            for (var y = 0; y < box.Ny; y++)
            {
                var row = sinrDb.Slice(((z * box.Ny) + y) * box.Nx, box.Nx);
                var word = (z * groups * box.Ny) + y;
                for (; row.Length >= WordBits; row = row[WordBits..], word += box.Ny)
                {
                    words[word] = WordOf(row, threshold);
                }

                if (!row.IsEmpty)
                {
                    row.CopyTo(ragged);
                    words[word] = WordOf(ragged, threshold);
                }
            }
        }

        return new CellMask(box, ImmutableCollectionsMarshal.AsImmutableArray(bits));
    }

    /// <summary>Whether a cell is in the mask. Its column must lie in <see cref="Box"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int x, int y, int z) => (uint)(z - Box.Z) < (uint)Box.Nz && new Reader(this).Has(x - Box.X, y - Box.Y, z - Box.Z);

    public bool Has(Cell cell) => Has(cell.X, cell.Y, cell.Z);

    /// <summary>The words of 16 columns of one layer, from south to north.</summary>
    public ReadOnlySpan<ushort> Strip(int z, int group) =>
        MemoryMarshal.Cast<byte, ushort>(Bits.AsSpan()).Slice(((z * Groups) + group) * Box.Ny, Box.Ny);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort WordOf(ReadOnlySpan<float> cells, Vector256<float> threshold) =>
        (ushort)(Vector256.GreaterThanOrEqual(Vector256.Create(cells), threshold).ExtractMostSignificantBits()
            | (Vector256.GreaterThanOrEqual(Vector256.Create(cells[8..]), threshold).ExtractMostSignificantBits() << 8));

    /// <summary>All that a look-up needs, to be kept at hand through many.</summary>
    internal readonly struct Reader(CellMask mask)
    {
        private readonly ImmutableArray<byte> bits = mask.Bits;
        private readonly int groupBytes = mask.Box.Ny * sizeof(ushort);
        private readonly int layerBytes = mask.Groups * mask.Box.Ny * sizeof(ushort);

        /// <summary>For a cell of the box, counted from its corner.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Has(int x, int y, int z) =>
            ((bits[(z * layerBytes) + ((x >> 4) * groupBytes) + (y * sizeof(ushort)) + ((x >> 3) & 1)] >> (x & 7)) & 1) != 0;
    }
}
