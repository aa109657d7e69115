using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static TiledPlanner.Core.Gains.BlockLayout;

namespace TiledPlanner.Core.Gains;

/// <summary>
/// The few exact entries whose gain is, in some cell, one of the two highest on their carrier. While their stations are on the air, the
/// highest gain but that of the serving station is always among them, whatever the loads.
/// </summary>
internal sealed class StrongestEntries
{
    // Of one carrier in one block: two for each cell, and neighbouring cells mostly have the same two.
    private const int UsualCount = 5;

    private readonly int[] starts;
    private readonly Listed[] listed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StrongestEntries(GainSlice gains)
    {
        var blocks = gains.Data.Blocks;
        var (runs, scales, code) = (gains.Runs, gains.GainAtNoise, gains.Data.Code);
        var (found, isStrong) = (new List<Listed>(4 * blocks.Starts.Length), new bool[runs.Length]);
        starts = new int[blocks.Starts.Length];
        var block = 0;
        for (int first = 0, end; first < blocks.Slots.Length; first = end)
        {
            while (blocks.Starts[block + 1] <= first)
            {
                starts[++block] = found.Count;
            }

            end = first + 1;
            while (end < blocks.Starts[block + 1] && runs[blocks.Slots[end]] >> 1 == runs[blocks.Slots[first]] >> 1)
            {
                end++;
            }

            for (var row = 0; row < Height; row++)
            {
                Vector256<float> highest = Vector256.Create(float.Epsilon), second = highest;
                for (var entry = first; entry < end; entry++)
                {
                    var gain = code.DecodeRow(in blocks.Entries[entry], row) * scales[blocks.Slots[entry]];
                    second = Vector256.MaxNative(second, Vector256.MinNative(highest, gain));
                    highest = Vector256.MaxNative(highest, gain);
                }

                for (var entry = first; entry < end; entry++)
                {
                    var gain = code.DecodeRow(in blocks.Entries[entry], row) * scales[blocks.Slots[entry]];
                    isStrong[entry - first] |= Vector256.GreaterThanOrEqualAny(gain, second);
                }
            }

            for (var entry = first; entry < end; isStrong[entry++ - first] = false)
            {
                if (isStrong[entry - first])
                {
                    found.Add(new Listed(entry, blocks.Slots[entry]));
                }
            }
        }

        starts.AsSpan(block + 1).Fill(found.Count);
        listed = [.. found];
    }

    /// <summary>About the memory that they will take, for a slice with so many carriers.</summary>
    public static long BytesFor(SliceData data, int carriers) => (sizeof(int) * data.Layout.Count)
        + (Unsafe.SizeOf<Listed>() * Math.Min(data.Blocks.Slots.Length, (long)UsualCount * carriers * data.Layout.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Listed> In(int block) => listed.AsSpan(starts[block], starts[block + 1] - starts[block]);

    /// <summary>An index into <see cref="SliceData.Blocks"/>, and the slot that stands there.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 2)]
    internal readonly record struct Listed(int Entry, ushort Slot);
}
