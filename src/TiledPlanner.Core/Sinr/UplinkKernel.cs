using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using TiledPlanner.Core.Gains;
using static TiledPlanner.Core.Gains.BlockLayout;

namespace TiledPlanner.Core.Sinr;

/// <summary>Finds the <see cref="UplinkGains"/> of a block of a gain slice, in one pass over the entries that can matter.</summary>
internal readonly ref struct UplinkKernel(GainSlice gains, SinrSlice sinr)
{
    private readonly EntryTable<Vector512<float>> blocks = gains.Data.Blocks;
    private readonly StrongestEntries? strongest = gains.Data.Tolerance is null ? gains.Strongest : null;
    private readonly GainCode code = gains.Data.Code;
    private readonly ReadOnlySpan<double> loads = sinr.LoadBySlot;

    /// <param name="asked">A bit for each lane that is wanted. These must lie in the slice's box.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int block, uint asked, ref UplinkGains found)
    {
        if (strongest is null)
        {
            ReadPatch(block, asked, ref found);
        }
        else
        {
            ReadExact(block, asked, ref found);
        }
    }

    /// <summary>Has the processor fetch the entries of some blocks, which along a route lie far apart in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Prefetch(ReadOnlySpan<int> wanted)
    {
        if (strongest is null || !Sse.IsSupported)
        {
            return;
        }

        foreach (var block in wanted)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in MemoryMarshal.GetReference(strongest.In(block))));
        }

        foreach (var block in wanted)
        {
            foreach (var (entry, _) in strongest.In(block))
            {
                var words = (float*)Unsafe.AsPointer(ref blocks.Entries[entry]);
                Sse.Prefetch0(words);
                Sse.Prefetch0(words + Words - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadExact(int block, uint asked, ref UplinkGains found)
    {
        sinr.ReadServing(block, ref found.Serving);
        found.Own = found.Other = default;
        foreach (var (entry, slot) in strongest!.In(block))
        {
            if (loads[slot] < 0)
            {
                ReadAll(block, ref found);
                return;
            }

            Take(entry, slot, ref found);
        }

        // A busy station may serve though it is not among the strongest.
        for (var lanes = asked & found.LanesWithoutOwn(); lanes != 0; lanes &= (lanes - 1) & found.LanesWithoutOwn())
        {
            var (first, slot) = (blocks.Starts[block], (int)found.Serving[BitOperations.TrailingZeroCount(lanes)] - 1);
            Take(first + blocks.Slots[first..blocks.Starts[block + 1]].IndexOf((ushort)slot), slot, ref found);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadAll(int block, ref UplinkGains found)
    {
        for (var entry = blocks.Starts[block]; entry < blocks.Starts[block + 1]; entry++)
        {
            if (loads[blocks.Slots[entry]] >= 0)
            {
                Take(entry, blocks.Slots[entry], ref found);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int entry, int slot, ref UplinkGains found)
    {
        ref readonly var words = ref blocks.Entries[entry];
        var (row0, row1) = (code.DecodeRow(in words, 0), code.DecodeRow(in words, 1));
        found.Take(gains, slot, row0, row1, code.DecodeRow(in words, 2), code.DecodeRow(in words, 3));
    }

    // From the block up to its patch, so that the nearest stations come first and rule most others out.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPatch(int block, uint asked, ref UplinkGains found)
    {
        found = default;
        var (data, runs, gainAtNoise) = (gains.Data, gains.Runs, gains.GainAtNoise);
        var (around, stack, z) = (data.Layout.Box, data.Layout.StackOf(block), block % data.Box.Nz);

        // A bit for each serving station's slot and carrier, modulo 64.
        ulong slotBits = 0, carrierBits = 0;
        for (; asked != 0; asked &= asked - 1)
        {
            var lane = BitOperations.TrailingZeroCount(asked);
            if (sinr.SlotAt(new(stack.X + (lane % Width), stack.Y + (lane / Width), around.Z + z)) is >= 0 and var slot)
            {
                found.Serving[lane] = slot + 1;
                (slotBits, carrierBits) = (slotBits | (1UL << slot), carrierBits | (1UL << (runs[slot] >> 1)));
            }
        }

        if (carrierBits == 0)
        {
            return;
        }

        var coarse = data.CoarseBlocks;
        var step = data.Tolerance!.Value.Step;
        for (var entry = coarse.Starts[block]; entry < coarse.Starts[block + 1]; entry++)
        {
            ref readonly var cells = ref coarse.Entries[entry];
            if (coarse.Slots[entry] is var slot && Matters(slot, carrierBits))
            {
                found.Take(gains, slot, cells.Row(0, step), cells.Row(1, step), cells.Row(2, step), cells.Row(3, step));
            }
        }

        var quadratics = data.Quadratics;
        var (x, y) = (stack.X % PatchTree.Side, stack.Y % PatchTree.Side);
        var first = PatchTree.FirstNode(around, stack.X - around.X, stack.Y - around.Y, z);
        var least = found.LeastOther();
        for (var node = PatchTree.LeafAt(x, y); node > 0; node /= 2)
        {
            var box = PatchTree.Boxes[node];
            for (int entry = quadratics.Starts[first + node], last = quadratics.Starts[first + node + 1]; entry < last; entry++)
            {
                var slot = quadratics.Slots[entry];
                ref var packed = ref quadratics.Entries[entry];
                if ((packed.Bound * gainAtNoise[slot] > least || ((slotBits >> slot) & 1) != 0) && Matters(slot, carrierBits))
                {
                    var columns = packed.Times(1).At(Quadratic.Coordinates(x - box.X, box.Nx));
                    var (v, dv) = (Quadratic.Coordinate(y - box.Y, box.Ny), 2f / box.Ny);
                    found.Take(gains, slot, columns.At(v), columns.At(v + dv), columns.At(v + (2 * dv)), columns.At(v + (3 * dv)));
                    least = found.LeastOther();
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Matters(int slot, ulong carrierBits) => ((carrierBits >> (gains.Runs[slot] >> 1)) & 1) != 0 && loads[slot] >= 0;
}
