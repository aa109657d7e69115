using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using TiledPlanner.Core.Gains;

namespace TiledPlanner.Core.Sinr;

/// <summary>The two gains that the uplink depends on, in each lane of a block. Both are 0 where there is no such station.</summary>
internal struct UplinkGains
{
    /// <summary>The serving station's slot plus 1, and so 0 for none.</summary>
    public BlockFloats Serving;

    /// <summary>The serving station's gain.</summary>
    public BlockFloats Own;

    /// <summary>The highest other gain on its carrier.</summary>
    public BlockFloats Other;

    /// <summary>Takes in the powers of a station that is on the air.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(GainSlice gains, int slot, Vector256<float> row0, Vector256<float> row1, Vector256<float> row2, Vector256<float> row3)
    {
        var (scale, which) = (Vector256.Create(gains.GainAtNoise[slot]), Vector256.Create((float)(slot + 1)));
        var carrier = gains.SlotsOnCarrierOf[slot];
        var (first, end) = (Vector256.Create((float)carrier.First), Vector256.Create((float)carrier.End));
        Take(0, row0 * scale, which, first, end);
        Take(1, row1 * scale, which, first, end);
        Take(2, row2 * scale, which, first, end);
        Take(3, row3 * scale, which, first, end);
    }

    /// <summary>A bit for each lane that is served by a station whose powers have not been taken in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint LanesWithoutOwn() => WithoutOwn(0) | WithoutOwn(1) | WithoutOwn(2) | WithoutOwn(3);

    /// <summary>The least of <see cref="Other"/>, over the lanes that have a serving station.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LeastOther()
    {
        var least = Vector256.Create(float.MaxValue);
        for (var row = 0; row < BlockLayout.Height; row++)
        {
            var unserved = Vector256.Equals(Serving.Rows[row], default);
            least = Vector256.MinNative(least, Vector256.ConditionalSelect(unserved, least, Other.Rows[row]));
        }

        var half = Vector128.MinNative(least.GetLower(), least.GetUpper());
        return float.MinNative(float.MinNative(half[0], half[1]), float.MinNative(half[2], half[3]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint WithoutOwn(int row) =>
        Vector256.AndNot(Vector256.Equals(Own.Rows[row], default), Vector256.Equals(Serving.Rows[row], default))
            .ExtractMostSignificantBits() << (row * BlockLayout.Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int row, Vector256<float> gain, Vector256<float> slot, Vector256<float> first, Vector256<float> end)
    {
        var serving = Serving.Rows[row];
        var serves = Vector256.Equals(serving, slot);
        var isNeighbour = Vector256.AndNot(Vector256.GreaterThan(serving, first) & Vector256.LessThanOrEqual(serving, end), serves);
        Own.Rows[row] = Vector256.MaxNative(Own.Rows[row], gain & serves);
        Other.Rows[row] = Vector256.MaxNative(Other.Rows[row], gain & isNeighbour);
    }
}
