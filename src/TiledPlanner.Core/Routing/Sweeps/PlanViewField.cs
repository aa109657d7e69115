using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Sweeps;

/// <summary>
/// Shortest distances inside one tile in plan view, by the sweeps of <see cref="DistanceField"/> on one layer. They only serve as lower
/// bounds, so they are kept in 16 bits from the nearest seed, and one that does not fit comes out too short. It is scratch memory for one
/// thread: each <see cref="Solve"/> replaces the last.
/// </summary>
internal sealed unsafe class PlanViewField
{
    /// <summary>Every distance is a multiple of this. The two steps are then 0.2% longer than those of <see cref="Steps"/>.</summary>
    public const int Unit = 142;

    public const ushort Straight = 29;
    public const ushort Diagonal = 41;

    /// <summary>The highest distance from the nearest seed, in units: about 2,250 cells.</summary>
    public const ushort Longest = Unreached - Diagonal - 1;

    private const ushort Unreached = ushort.MaxValue;
    private const int Lanes = FieldLayout.GroupLanes;

    [ThreadStatic]
    private static PlanViewField? ofThisThread;

    private ushort[] memory = [];

    // For each row, the last sweep that changed it.
    private int[] changedIn = [];
    private FieldLayout layout;
    private SkewedCells columns = null!;
    private int origin;
    private int nearest;
    private bool isSaturated;

    /// <summary>The distance of a column of the tile, or <see cref="Steps.Unreached"/>.</summary>
    public int this[Cell column] => DistanceAt(column.X - columns.Box.X, column.Y - columns.Box.Y);

    /// <summary>Distances from the seeds, in the calling thread's field. Do not keep that across an await.</summary>
    /// <param name="seeds">In open columns, at multiples of <see cref="Unit"/>.</param>
    public static PlanViewField Of(SkewedCells columns, ReadOnlySpan<Seed> seeds)
    {
        var field = ofThisThread ??= new PlanViewField();
        field.Solve(columns, seeds);
        return field;
    }

    /// <summary>The distances along one side of the tile. Empty if none was reached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Read(SideLine side)
    {
        var (distances, all) = (GC.AllocateUninitializedArray<int>(side.Pitch), Steps.Unreached);
        var (x, y) = (side.X - columns.Box.X, side.Y - columns.Box.Y);
        var (index, along, from) = (origin + layout.Offset(x, y, 0), layout.Offset(side.Dx, side.Dy, 0), (uint)nearest);
        for (var position = 0; position < side.Length; position++, index += along)
        {
            var units = memory[index];
            var distance = (int)(from + ((uint)units * Unit));
            all &= distances[position] = isSaturated
                ? DistanceAt(x + (position * side.Dx), y + (position * side.Dy))
                : distance | ((distance | (Unreached - 1 - units)) >> 31);
        }

        distances.AsSpan(side.Length).Fill(Steps.Unreached);
        return all == Steps.Unreached ? [] : distances;
    }

    // Beyond the range, an open column cannot be told from one that is cut off. It is taken as reached.
    private int DistanceAt(int x, int y) =>
        memory[origin + layout.Offset(x, y, 0)] is var units && (units != Unreached || (isSaturated && columns.HasColumn(x, y)))
            && nearest + ((long)Math.Min(units, Longest) * Unit) is var distance and <= Steps.Farthest
            ? (int)distance
            : Steps.Unreached;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(SkewedCells open, ReadOnlySpan<Seed> seeds)
    {
        (columns, layout, nearest) = (open, new FieldLayout(open.Box.Nx, open.Box.Ny, 1), int.MaxValue);
        if (memory.Length < layout.Length + Lanes || changedIn.Length < layout.Rows)
        {
            // Pinned, so that groups stay within cache lines.
            memory = GC.AllocateUninitializedArray<ushort>(Math.Max(memory.Length, layout.Length + Lanes), pinned: true);
            changedIn = new int[Math.Max(changedIn.Length, layout.Rows)];
        }

        origin = layout.Origin + (int)((-(long)Unsafe.AsPointer(ref memory[0]) & 31) / sizeof(ushort));
        memory.AsSpan(0, layout.Length + Lanes).Fill(Unreached);
        Array.Fill(changedIn, -1);
        foreach (var seed in seeds)
        {
            nearest = Math.Min(nearest, seed.Distance);
        }

        var (rows, furthest) = (0L, 0);
        foreach (var seed in seeds)
        {
            var (x, y, _) = seed.InTile;
            if (open.HasColumn(x, y))
            {
                ref var units = ref memory[origin + layout.Offset(x, y, 0)];
                units = (ushort)Math.Min(units, Math.Min((seed.Distance - nearest) / Unit, Longest));
                (changedIn[y + (2 * x)], rows, furthest) = (1, rows + y + (2 * x), Math.Max(furthest, units));
            }
        }

        var highest = Vector256.Create((ushort)furthest);
        fixed (ushort* first = &memory[origin], words = open.ColumnWords)
        {
            var forwards = 2 * rows <= (long)seeds.Length * layout.Rows;
            for (var (sweep, hasChanged) = (1, true); hasChanged || sweep == 2; sweep++, forwards = !forwards)
            {
                hasChanged = forwards
                    ? Sweep<Forwards>(first, words, sweep, ref highest)
                    : Sweep<Backwards>(first, words, sweep, ref highest);
            }
        }

        isSaturated = Vector256.GreaterThanAny(highest, Vector256.Create((ushort)(Longest - Diagonal)));
    }

    /// <summary>
    /// One pass, in which each column takes the minimum over its four neighbours in earlier rows. Whole rows are relaxed or skipped: on one
    /// layer, that costs less than to keep track of groups.
    /// </summary>
    /// <param name="highest">Raised to each distance that is written, plus 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Sweep<TDirection>(ushort* first, ushort* words, int sweep, ref Vector256<ushort> highest)
        where TDirection : struct, IDirection
    {
        var (straight, diagonal, most) = (Vector256.Create(Straight), Vector256.Create(Diagonal), highest);
        var bits = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, (ushort)32768);
        nint rowStep = TDirection.Sign * layout.RowPitch, nextWord = columns.StripLength - FieldLayout.FirstRowOf(1);
        var (present, changed, hasChanged, toRelax) = (columns.Present, changedIn, false, 0);
        for (var row = TDirection.Sign > 0 ? 0 : present.Length - 1; (uint)row < (uint)present.Length; row += TDirection.Sign)
        {
            if (toRelax-- > 0 && present[row] is not 0 and var groups)
            {
                var group = BitOperations.TrailingZeroCount(groups);
                var word = words + row + (group * nextWord);
                var start = first + (row * TDirection.Sign * rowStep);
                var (same, end) = (Vector256<ushort>.AllBitsSet, (nint)start + (BitOperations.Log2(groups) * Lanes * sizeof(ushort)));
                for (var cell = start + (group * Lanes); (nint)cell <= end; cell += Lanes, word += nextWord)
                {
                    var back = cell - rowStep;
                    var edge = Vector256.Min(Vector256.Load(back), Vector256.Load(back - rowStep - TDirection.Sign));
                    var corner = Vector256.Min(
                        Vector256.Load(back - TDirection.Sign), Vector256.Load(back - (2 * rowStep) - TDirection.Sign));
                    var walls = Vector256.Equals(Vector256.Create(*word) & bits, Vector256<ushort>.Zero);
                    var before = Vector256.Load(cell);
                    var after = Vector256.Min(
                        before, Vector256.Min(Vector256.AddSaturate(edge, straight), Vector256.AddSaturate(corner, diagonal)) | walls);
                    after.Store(cell);
                    same &= Vector256.Equals(before, after);
                    most = Vector256.Max(most, after - Vector256<ushort>.AllBitsSet);
                }

                if (same != Vector256<ushort>.AllBitsSet)
                {
                    (changed[row], hasChanged) = (sweep, true);
                }
            }

            toRelax = changed[row] >= sweep - 1 ? FieldLayout.Reach : toRelax;
        }

        highest = most;
        return hasChanged;
    }
}
