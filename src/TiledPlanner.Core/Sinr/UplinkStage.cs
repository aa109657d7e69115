using System.Runtime.CompilerServices;
using TiledPlanner.Core.Gains;
using TiledPlanner.Core.Radio;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Vectors;
using static TiledPlanner.Core.Gains.BlockLayout;

namespace TiledPlanner.Core.Sinr;

/// <summary>
/// The uplink to each cell's serving station, and its harm to the worst-hit other station on that carrier, both in dB above a station's
/// noise. They are NaN in a blocked cell, and -inf without such a station. With a tolerance the uplink errs low and the harm high.
/// </summary>
internal static class UplinkStage
{
    // The cells whose gains are fetched ahead together.
    private const int Batch = 128;

    /// <summary>For all cells of the slice's box, in (z, y, x) order.</summary>
    /// <param name="sinr">Made from these gains, or equal ones. It says which stations serve, and which are off the air.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float[] UplinkDb, float[] HarmDb) Uplink(this GainSlice gains, SinrSlice sinr, UplinkSettings settings)
    {
        var (box, around) = (gains.Box, gains.Data.Layout);
        var (own, other, found) = (new float[box.Count], new float[box.Count], default(UplinkGains));
        var kernel = new UplinkKernel(gains, sinr);
        for (var block = 0; block < around.Count; block++)
        {
            var stack = around.StackOf(block);
            var (west, east) = (Math.Max(box.X - stack.X, 0), Math.Min(box.X + box.Nx - stack.X, Width));
            var (south, north) = (Math.Max(box.Y - stack.Y, 0), Math.Min(box.Y + box.Ny - stack.Y, Height));
            uint asked = 0;
            for (var y = south; y < north && west < east; y++)
            {
                asked |= ((1u << east) - (1u << west)) << (y * Width);
            }

            if (asked == 0)
            {
                continue;
            }

            kernel.Read(block, asked, ref found);
            for (var y = south; y < north; y++)
            {
                var index = box.IndexOf(new Cell(stack.X + west, stack.Y + y, box.Z + (block % box.Nz)));
                for (var lane = (y * Width) + west; lane < (y * Width) + east; lane++, index++)
                {
                    (own[index], other[index]) = (float.IsNaN(sinr.SinrDb[index]) ? float.NaN : found.Own[lane], found.Other[lane]);
                }
            }
        }

        return InDb(own, other, settings, gains.Data.Tolerance);
    }

    /// <summary>The same values for some cells of the box. It is quickest when neighbours follow each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float[] UplinkDb, float[] HarmDb) Uplink(
        this GainSlice gains, SinrSlice sinr, UplinkSettings settings, ReadOnlySpan<Cell> cells)
    {
        var (box, around) = (gains.Box, gains.Data.Layout);
        var (own, other, found) = (new float[cells.Length], new float[cells.Length], default(UplinkGains));
        var kernel = new UplinkKernel(gains, sinr);

        // For each run of cells in one block: the block, the lanes, and where the run ends.
        Span<int> blocks = stackalloc int[Batch], asked = stackalloc int[Batch], ends = stackalloc int[Batch];
        for (var next = 0; next < cells.Length;)
        {
            int run = -1, lanes = 0;
            for (int i = next, last = -1, end = Math.Min(next + Batch, cells.Length); i < end; i++)
            {
                var (block, lane) = around.Locate(cells[i]);
                var isNew = Unsafe.BitCast<bool, byte>(block != last);
                (run, lanes, last) = (run + isNew, (lanes & (isNew - 1)) | (1 << lane), block);
                (blocks[run], asked[run], ends[run]) = (block, lanes, i + 1);
            }

            kernel.Prefetch(blocks[..(run + 1)]);
            for (var i = 0; i <= run; i++)
            {
                for (kernel.Read(blocks[i], (uint)asked[i], ref found); next < ends[i]; next++)
                {
                    var (lane, isBlocked) = (around.Locate(cells[next]).Lane, float.IsNaN(sinr.SinrDb[box.IndexOf(cells[next])]));
                    (own[next], other[next]) = (isBlocked ? float.NaN : found.Own[lane], found.Other[lane]);
                }
            }
        }

        return InDb(own, other, settings, gains.Data.Tolerance);
    }

    /// <summary>Turns the two gains of each cell into its uplink and its harm, in place. An own gain of NaN makes both NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float[] UplinkDb, float[] HarmDb) InDb(float[] own, float[] other, UplinkSettings settings, GainTolerance? tolerance)
    {
        var (ratio, whole) = (tolerance?.Ratio ?? 1, own.Length / Width * Width);
        for (var first = 0; first < whole; first += Width)
        {
            InDb(ref own[first], ref other[first], settings, ratio);
        }

        Span<float> lastOwn = stackalloc float[Width], lastOther = stackalloc float[Width];
        own.AsSpan(whole).CopyTo(lastOwn);
        other.AsSpan(whole).CopyTo(lastOther);
        InDb(ref lastOwn[0], ref lastOther[0], settings, ratio);
        lastOwn[..(own.Length - whole)].CopyTo(own.AsSpan(whole));
        lastOther[..(own.Length - whole)].CopyTo(other.AsSpan(whole));
        return (own, other);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InDb(ref float own, ref float other, UplinkSettings settings, float ratio)
    {
        var gain = Lanes256.Load(in own, 0);
        var gainDb = SinrKernel<Lanes256>.ToDb(gain);

        // The floor keeps 0 times infinity out, where there is no station.
        var madeUp = Lanes256.Of((float)settings.Alpha) * Lanes256.Max(gainDb, Lanes256.Of(-1000));
        var power = Lanes256.Min(Lanes256.Of((float)settings.MaxPowerDbm), Lanes256.Of((float)settings.P0Dbm) - madeUp)
            - Lanes256.Of((float)settings.NoiseDbm) + (gain * Lanes256.Of(0));
        (power + gainDb).Store(ref own, 0);
        (power + SinrKernel<Lanes256>.ToDb(Lanes256.Load(in other, 0) * Lanes256.Of(ratio))).Store(ref other, 0);
    }
}
