using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using TiledPlanner.Core.Gains;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Sinr;

/// <summary>SINR and serving station over a <see cref="GainSlice"/>'s box, under one set of loads. Immutable.</summary>
internal sealed class SinrSlice(
    BlockLayout layout, ImmutableArray<int> stationBySlot, double[] loadBySlot, float[] sinrDb, ushort[] serving)
{
    /// <summary>In (z, y, x) order: NaN where blocked, -inf where no station that serves is heard.</summary>
    public ReadOnlySpan<float> SinrDb => sinrDb;

    /// <summary>The memory that it holds.</summary>
    public long Bytes =>
        (sinrDb.LongLength * sizeof(float)) + (serving.LongLength * sizeof(ushort)) + (loadBySlot.LongLength * sizeof(double));

    /// <summary>How many blocks were worked out for it, and not taken from an earlier result.</summary>
    public int RebuiltBlocks { get; init; }

    public BlockLayout Layout => layout;

    public ImmutableArray<int> StationBySlot => stationBySlot;

    /// <summary>Negative for a station that is off the air.</summary>
    public ReadOnlySpan<double> LoadBySlot => loadBySlot;

    /// <summary>
    /// The serving station's map-wide number, or -1. Of equals, the one on the lowest carrier and then with the lowest number serves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StationAt(Cell cell) => SlotAt(cell) is >= 0 and var slot ? stationBySlot[slot] : -1;

    /// <inheritdoc cref="StationAt(Cell)"/>
    public int StationAt(int index) => StationAt(layout.Box.CellAt(index));

    /// <summary>The serving station's slot, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotAt(Cell cell) => serving[PlaceOf(cell)] - 1;

    /// <summary>The serving station's slot plus 1, in each lane of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadServing(int block, ref BlockFloats slots)
    {
        var words = MemoryMarshal.Cast<ushort, Vector256<int>>(serving.AsSpan(block * BlockLayout.Lanes, BlockLayout.Lanes));
        var (rows, low) = (words[0], Vector256.Create(0xFFFF));
        (slots.Rows[0], slots.Rows[2]) = (Vector256.ConvertToSingle(rows & low), Vector256.ConvertToSingle(rows >>> 16));
        (slots.Rows[1], slots.Rows[3]) = (Vector256.ConvertToSingle(words[1] & low), Vector256.ConvertToSingle(words[1] >>> 16));
    }

    /// <summary>Has the processor fetch some cells, which along a route lie far apart in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Prefetch(ReadOnlySpan<Cell> cells)
    {
        var box = layout.Box;
        foreach (var cell in cells)
        {
            if (Sse.IsSupported && box.Contains(cell))
            {
                Sse.Prefetch0(Unsafe.AsPointer(ref sinrDb[box.IndexOf(cell)]));
                Sse.Prefetch0(Unsafe.AsPointer(ref serving[PlaceOf(cell)]));
            }
        }
    }

    public void CopyTo(Span<float> otherSinrDb, Span<ushort> otherServing)
    {
        sinrDb.CopyTo(otherSinrDb);
        serving.CopyTo(otherServing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(Cell cell)
    {
        var (block, lane) = layout.Locate(cell);
        return (block * BlockLayout.Lanes) + BlockLayout.HalfOf(lane);
    }
}
